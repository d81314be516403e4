"""Prints seeded markers and wheel tags as JSON, with what PyPI's `packaging` makes of them on this machine."""

import json
import platform
import random
import sys

from packaging.markers import Marker
from packaging.tags import parse_tag, sys_tags

rng = random.Random(508)

VERSIONS = ["2.7", "3", "3.9", "3.10", "3.11", "3.11.0", "3.11.4", "3.12", "3.*", "4.0rc1"]
VALUES = {
    "python_version": VERSIONS,
    "python_full_version": VERSIONS,
    "os_name": ["nt", "posix", "nt posix"],
    "sys.platform": ["linux", "win32", "lin", "darwin"],
    "platform_machine": ["x86_64", "aarch64", "x86_64 arm64"],
    "platform_python_implementation": ["CPython", "cpython", "PyPy"],
}


def comparison() -> str:
    if rng.random() < 0.15:
        return f"extra == '{rng.choice(['a-b', 'A_B', 'c'])}'"
    name = rng.choice(list(VALUES))
    operator = rng.choice(["==", "!=", "<", "<=", ">", ">=", " in ", " not in "])
    sides = [name, f'"{rng.choice(VALUES[name])}"']
    return operator.join(sides[::-1] if rng.random() < 0.2 else sides)


def marker(depth: int) -> str:
    text = f"({marker(depth - 1)})" if depth and rng.random() < 0.3 else comparison()
    return text + rng.choice([" and ", " or "]) + marker(depth - 1) if depth and rng.random() < 0.6 else text


def tags() -> list[str]:
    minor = sys.version_info.minor
    versions = [f"3{minor + step}" for step in (-2, -1, 0, 1)]
    pythons = ["py2", "py2.py3", "py38", f"py3{minor + 1}", f"pp3{minor}", *(f"cp{one}" for one in versions)]
    abis = ["none", "abi3", f"cp3{minor}t", *(f"cp{one}" for one in versions)]
    families = [
        "linux",
        "manylinux1",
        "manylinux2014",
        "manylinux_2_24",
        "manylinux_2_99",
        "musllinux_1_1",
        "macosx_11_0",
    ]
    platforms = ["any", "win_amd64", *(f"{one}_{cpu}" for one in families for cpu in (platform.machine(), "s390x"))]
    return [f"{python}-{abi}-{one}" for python in pythons for abi in abis for one in platforms]


def main() -> None:
    ranks = {tag: rank for rank, tag in reversed(list(enumerate(sys_tags())))}
    markers = [marker(3) for _ in range(1500)]
    answer = {
        "markers": {text: any(Marker(text).evaluate({"extra": one}) for one in ("", "a-b")) for text in markers},
        "tags": {text: min((ranks[tag] for tag in parse_tag(text) if tag in ranks), default=None) for text in tags()},
    }
    print(json.dumps(answer))


if __name__ == "__main__":
    main()
