"""Packing a large source tree."""

import tarfile
from dataclasses import replace
from pathlib import Path
from typing import IO

from .. import debian, floors, source_tree
from ..context import Benchmark, Context
from ..model import Contender, Result, Target
from ..process import BenchError, Sample, expect_same, timed


def pack(context: Context) -> Result:
    tree = source_tree.load(context.work, context.limit)
    sizes = {str(path.relative_to(tree)): path.stat().st_size for path in tree.rglob("*") if path.is_file()}
    del sizes["_jib/META.info"]
    wanted = {f"{name} {size}" for name, size in sizes.items()}

    def jib_pack(folder: Path) -> Sample:
        sample = context.jib().timed("pack", tree, "--out", folder)
        (package,) = folder.glob("*.jib")
        with tarfile.open(package) as outer:
            data = outer.extractfile("data.tgz")
            if data is None:
                raise BenchError(f"{package}: data.tgz is not a file")
            expect_same("files in the package", listing(data), wanted)
        return replace(sample, size=package.stat().st_size)

    def tar_pigz(folder: Path) -> Sample:
        debian.require("pigz")
        tarball = folder / "source.tgz"
        # Sorting puts like files together, as jib does; directory order would compress worse.
        sample = timed(["tar", "--sort=name", "--exclude=./_jib", "-c", "."], ["pigz", "-6"], cwd=tree, output=tarball)
        with tarball.open("rb") as data:
            expect_same("files in the tarball", listing(data), wanted)
        return replace(sample, size=tarball.stat().st_size)

    peer = Contender("`tar` + `pigz -6`", tar_pigz, tree)
    result = context.compare(Contender("jib", jib_pack, tree), [peer], floors.hashing("the tree", tree))
    version = (tree / "_jib/META.info").read_text().split()[-1].strip('"')
    result.notes.append(f"{sum(sizes.values()) / 1e6:.0f} MB in {len(sizes):,} files of linux-source {version}.")
    return result


def listing(tgz: IO[bytes]) -> set[str]:
    with tarfile.open(fileobj=tgz, mode="r|gz") as archive:
        return {f"{member.name.removeprefix('./')} {member.size}" for member in archive if member.isfile()}


BENCHMARKS = [Benchmark("pack", "pack a source tree", Target(0.6, megabytes=100, size_ratio=1.03), pack)]
