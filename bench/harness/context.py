"""What benchmarks share, and the one way in which they are timed."""

import os
import tempfile
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar, cast

from . import corpus
from .jib import Jib
from .model import Contender, Result, Score, Target
from .process import say, timed

Made = TypeVar("Made")


@dataclass
class Context:
    work: Path
    scratch: Path
    program: Path
    limit: int | None
    runs: int
    skip_peers: bool
    all_peers: bool
    shared: dict[Hashable, Any] = field(default_factory=dict)

    @cached_property
    def corpus(self) -> corpus.Corpus:
        return corpus.load(self.work, self.limit)

    def once(self, key: Hashable, make: Callable[[], Made]) -> Made:
        """Set-up that several benchmarks share."""
        if key not in self.shared:
            self.shared[key] = make()
        return cast(Made, self.shared[key])

    def folder(self) -> Path:
        """A new empty folder. All are deleted together at the end: ext4 allocates slowly after a mass delete."""
        return Path(tempfile.mkdtemp(dir=self.scratch))

    def jib(self) -> Jib:
        """A `jib` with no keys, pins or cache."""
        return Jib(self.program, self.folder())

    def compare(
        self, ours: Contender, peers: Sequence[Contender], floor: Contender | None = None, repeat: int = 1
    ) -> Result:
        """Run the contenders in turn. `repeat` multiplies the rounds, for jobs so short that they are noisy."""
        if self.skip_peers:
            peers, floor = [], None
        scores = {each: Score(each.label) for each in (ours, *peers, floor) if each}
        for turn in range(self.runs * repeat):
            for contender, score in scores.items():
                if contender.slow and turn > 0:
                    continue
                folder = self.folder()
                if contender.inputs:
                    (evict if contender.cold else warm)(contender.inputs)
                os.sync()
                sample = contender.run(folder)
                say(f"  {contender.label}: {sample.seconds:.3f} s, {sample.peak_bytes / 1e6:.0f} MB")
                score.samples.append(sample)
        return Result(scores[ours], [scores[peer] for peer in peers], scores[floor] if floor else None)


@dataclass(frozen=True)
class Benchmark:
    """One row of the table."""

    name: str
    work: str
    target: Target
    run: Callable[[Context], Result]


def warm(tree: Path) -> None:
    # Through a pipe, as tar reads nothing if it writes to /dev/null.
    timed(["tar", "-c", "-C", tree, "."], ["cat"])


def evict(tree: Path) -> None:
    for folder, _, names in os.walk(tree):
        for name in names:
            with Path(folder, name).open("rb") as file:
                os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
