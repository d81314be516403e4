"""Running programs, with and without a stopwatch."""

import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]
Environment = Mapping[str, str]


class BenchError(Exception):
    """A program failed, or did not do the job that it was timed for."""


@dataclass(frozen=True)
class Sample:
    """What one run cost. `laps` has the seconds of each step; `size` is the output's, where that is compared."""

    laps: tuple[float, ...]
    peak_bytes: int
    size: int | None = None
    read_bytes: int = 0
    """What came from the disk, and not from the page cache."""

    @property
    def seconds(self) -> float:
        return sum(self.laps)

    def then(self, other: "Sample") -> "Sample":
        peak = max(self.peak_bytes, other.peak_bytes)
        return Sample(self.laps + other.laps, peak, read_bytes=self.read_bytes + other.read_bytes)


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def expect_count(what: str, found: int, wanted: int) -> None:
    if found != wanted:
        raise BenchError(f"{what}: found {found}, expected {wanted}")


def expect_same(what: str, found: set[str], wanted: set[str]) -> None:
    if found != wanted:
        missing, extra = sorted(wanted - found), sorted(found - wanted)
        raise BenchError(f"{what}: {len(missing)} missing {missing[:5]}, {len(extra)} unexpected {extra[:5]}")


def failure(command: Command, status: int, stderr: str) -> BenchError:
    return BenchError(f"`{shlex.join(map(str, command[:12]))}` exited with {status}\n{stderr[-2000:]}".rstrip())


def run(command: Command, *, cwd: Path | None = None, env: Environment | None = None) -> str:
    """Run `command` untimed and return what it printed."""
    done = subprocess.run(command, cwd=cwd, env=env, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    if done.returncode != 0:
        raise failure(command, done.returncode, done.stderr.decode(errors="replace"))
    return done.stdout.decode()


def timed(
    *pipeline: Command,
    output: Path | None = None,
    cwd: Path | None = None,
    env: Environment | None = None,
    statuses: Sequence[int] = (0,),
) -> Sample:
    """Time commands joined by pipes, the last writing to `output`. Their peaks add up, as they run together.

    Each must exit with one of `statuses`.
    """
    with tempfile.TemporaryDirectory() as scratch, open(output or "/dev/null", "wb") as sink:
        peaks = [Path(scratch, f"peak-{stage}") for stage in range(len(pipeline))]
        errors = Path(scratch, "stderr")
        children: list[subprocess.Popen[bytes]] = []
        with errors.open("wb") as stderr:
            start = time.perf_counter()
            for command, peak in zip(pipeline, peaks, strict=True):
                upstream = children[-1].stdout if children else None
                # A child's ru_maxrss starts at its parent's size, so the tiny GNU time calls wait4 in our place.
                child = subprocess.Popen(
                    ["/usr/bin/time", "--quiet", "--format=%M %I", f"--output={peak}", *command],
                    stdin=upstream or subprocess.DEVNULL,
                    stdout=sink if peak is peaks[-1] else subprocess.PIPE,
                    stderr=stderr,
                    cwd=cwd,
                    env=env,
                )
                children.append(child)
                if upstream:
                    upstream.close()
            exits = [child.wait() for child in children]
            seconds = time.perf_counter() - start
        for command, status in zip(pipeline, exits, strict=True):
            if status not in statuses:
                raise failure(command, status, errors.read_text(errors="replace"))
        kibibytes, sectors = zip(*(map(int, peak.read_text().split()) for peak in peaks), strict=True)
        return Sample((seconds,), sum(kibibytes) * 1024, read_bytes=sum(sectors) * 512)
