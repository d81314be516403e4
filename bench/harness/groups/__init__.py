"""The benchmarks, one module for each group. To add a group, list it here."""

from . import large, pack, publish, resolve, scale, search, site_search, update

GROUPS = (publish, pack, search, site_search, update, resolve, scale, large)
BENCHMARKS = {each.name: each for group in GROUPS for each in group.BENCHMARKS}
