"""Packing and installing one very large package: of 5 GB, or of 200,000 files."""

import random
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from .. import debian
from ..context import Benchmark, Context
from ..model import Contender, Result, Target
from ..process import Sample, run, timed

BLOCK = 1_000_000


def one_large_file(tree: Path, limit: int | None) -> None:
    """Random bytes, so that the package is as large as its content."""
    noise = random.Random(1)
    with (tree / "data.bin").open("wb") as file:
        for _ in range(min(limit or 5000, 5000)):
            file.write(noise.randbytes(BLOCK))


def many_files(tree: Path, limit: int | None) -> None:
    for number in range(limit or 200_000):
        folder = tree / f"source/part-{number // 10_000}/module-{number // 100}"
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"a-file-of-the-package-{number}.txt").write_text(f"This is file {number}.\n" * 10)


@dataclass(frozen=True)
class Shape:
    name: str
    work: str
    fill: Callable[[Path, int | None], None]

    def tree(self, context: Context) -> Path:
        def make() -> Path:
            tree = context.folder()
            (tree / "_jib").mkdir()
            (tree / "_jib/META.info").write_text("Name: large\nVersion: 1\n")
            self.fill(tree, context.limit)
            return tree

        return context.once(self, make)


def pack_and_install(shape: Shape, context: Context) -> Result:
    tree = shape.tree(context)

    def by_jib(folder: Path) -> Sample:
        jib = context.jib()
        sample = jib.timed("pack", tree, "--out", folder)
        (package,) = folder.glob("*.jib")
        sample = sample.then(jib.timed("install", package, "--prefix", folder / "prefix"))
        (installed,) = (folder / "prefix/packages").iterdir()
        run(["diff", "--recursive", "--brief", "--exclude=_jib", tree, installed])
        run(["find", folder, "-type", "f", "-size", "+100M", "-delete"])
        return sample

    def by_tar(folder: Path) -> Sample:
        debian.require("pigz")
        tarball, out = folder / "large.tgz", folder / "out"
        out.mkdir()
        sample = timed(["tar", "--sort=name", "-c", "."], ["pigz", "-6"], cwd=tree, output=tarball)
        sample = sample.then(timed(["pigz", "-dc", tarball], ["tar", "-x"], cwd=out))
        run(["diff", "--recursive", "--brief", tree, out])
        run(["find", folder, "-type", "f", "-size", "+100M", "-delete"])
        return sample

    result = context.compare(Contender("jib", by_jib, slow=True), [Contender("`tar` and `pigz`", by_tar, slow=True)])
    (sample,) = result.ours.samples
    result.notes.append(f"Packing takes {sample.laps[0]:.3g} s, and installing {sample.laps[1]:.3g} s.")
    return result


SHAPES = [Shape("large-file", "5 GB", one_large_file), Shape("many-files", "200,000 files", many_files)]
BENCHMARKS = [
    Benchmark(each.name, f"pack and install {each.work}", Target(None, megabytes=200), partial(pack_and_install, each))
    for each in SHAPES
]
