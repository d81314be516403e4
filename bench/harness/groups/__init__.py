"""The benchmarks, one module for each group. To add a group, list it here."""

from . import pack, publish, search

BENCHMARKS = {each.name: each for group in (publish, pack, search) for each in group.BENCHMARKS}
