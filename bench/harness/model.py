"""What a benchmark is made of: contenders, a target and a result."""

import statistics
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from .process import Sample


@dataclass(frozen=True)
class Contender:
    """One way to do a job. `run` gets an empty folder, times the job and then checks that it was done."""

    label: str
    run: Callable[[Path], Sample]
    inputs: Path | None = None
    """A tree to read into the page cache before each run."""
    slow: bool = False
    """Whether to run only once."""
    cold: bool = False
    """Whether `inputs` leaves the page cache instead."""


@dataclass(frozen=True)
class Score:
    """All the runs of one contender."""

    label: str
    samples: list[Sample] = field(default_factory=list)

    @property
    def seconds(self) -> float:
        return statistics.median(sample.seconds for sample in self.samples)

    @property
    def peak_bytes(self) -> int:
        return max(sample.peak_bytes for sample in self.samples)

    @property
    def read_bytes(self) -> float:
        return statistics.median(sample.read_bytes for sample in self.samples)

    @property
    def size(self) -> int | None:
        return max((sample.size for sample in self.samples if sample.size), default=None)


@dataclass(frozen=True)
class Result:
    ours: Score
    peers: list[Score]
    floor: Score | None
    notes: list[str] = field(default_factory=list)

    @property
    def peer(self) -> Score | None:
        """The peer to beat: the fastest."""
        return min(self.peers, key=lambda score: score.seconds, default=None)


@dataclass(frozen=True)
class Target:
    """Upper bounds. The ratios are ours over the peer's."""

    time_ratio: float | None
    megabytes: int | None = None
    size_ratio: float | None = None
    size: int | None = None
    """In bytes. A row with this bound needs no peer."""

    def misses(self, ours: Score, peer: Score | None) -> list[str]:
        missed = []
        if self.size is not None and not (ours.size and ours.size <= self.size):
            missed.append("size")
        if self.megabytes is not None and ours.peak_bytes >= self.megabytes * 1e6:
            missed.append("memory")
        if peer is None:
            return missed
        if self.time_ratio is not None and ours.seconds > self.time_ratio * peer.seconds:
            missed.append("time")
        if self.size_ratio is not None and not (ours.size and peer.size and ours.size <= self.size_ratio * peer.size):
            missed.append("size")
        return missed
