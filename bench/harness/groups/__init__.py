"""The benchmarks, one module for each group. To add a group, list it here."""

from . import pack, publish, resolve, search, update

BENCHMARKS = {each.name: each for group in (publish, pack, search, update, resolve) for each in group.BENCHMARKS}
