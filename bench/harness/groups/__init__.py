"""The benchmarks, one module for each group. To add a group, list it here."""

from . import pack, publish, search, update

BENCHMARKS = {each.name: each for group in (publish, pack, search, update) for each in group.BENCHMARKS}
