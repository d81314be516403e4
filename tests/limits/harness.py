"""Runs `jib` at a limit and past it, each time in an empty folder and under caps on memory and time."""

import os
import subprocess
import tempfile
from collections.abc import Callable
from contextlib import chdir
from dataclasses import dataclass
from pathlib import Path

KIB, MIB, GIB = 1 << 10, 1 << 20, 1 << 30
# The allocator reserves address space that it never uses, so this cap only guards the machine. What counts is the
# resident peak, which is measured.
ADDRESS_SPACE = 6 * GIB

# Makes the input of size `n` in the current folder, and gives the arguments of `jib`, with spaces between them.
Setup = Callable[[int], str | list[str]]


@dataclass(frozen=True)
class Limit:
    setup: Setup
    at: int
    past: tuple[int, ...]
    says: str
    megabytes: int
    seconds: int
    is_fatal: bool


LIMITS: list[Limit] = []


def limit(
    at: int, says: str, *, past: int = 0, far: int = 0, megabytes: int = 200, seconds: int = 5, is_fatal: bool = True
) -> Callable[[Setup], Setup]:
    """Size `at` must work. `past`, by default one more, and `far` must print `says`, and fail if `is_fatal`."""

    def register(setup: Setup) -> Setup:
        sizes = (past or at + 1, far) if far else (past or at + 1,)
        LIMITS.append(Limit(setup, at, sizes, says, megabytes, seconds, is_fatal))
        return setup

    return register


def write(path: str, content: str | bytes = "") -> None:
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_bytes(content.encode() if isinstance(content, str) else content)


def padded(path: str, text: str, size: int, filler: str = "\n") -> None:
    """Writes `text` and fills up to `size` bytes; beyond 100 MiB with a hole, which takes no room."""
    write(path, text.ljust(min(size, 100 * MIB), filler))
    os.truncate(path, size)


def package(more: str = "", folder: str = "p", name: str = "p", version: str = "1") -> None:
    write(f"{folder}/_jib/META.info", f"Name: {name}\nVersion: {version}\n{more}\n")


def jib(*arguments: str) -> str:
    """For a step that prepares a trial."""
    return subprocess.run([os.environ["JIB"], *arguments], check=True, capture_output=True, text=True).stdout


def attempt(case: Limit, size: int) -> bool:
    """Prints a line for one run, and says whether it went as it should."""
    with tempfile.TemporaryDirectory(prefix="jib-limits-") as folder, chdir(folder):
        os.environ.update(HOME=folder, JIB_HOME=f"{folder}/home", XDG_CACHE_HOME=f"{folder}/cache")
        arguments = case.setup(size)
        caps = ["timeout", str(20 * case.seconds), "prlimit", f"--as={ADDRESS_SPACE}", f"--cpu={4 * case.seconds}"]
        command = [os.environ["JIB"], *(arguments.split() if isinstance(arguments, str) else arguments)]
        timed = ["time", "--output=usage", "--format=%U %S %M", *caps, *command]
        run = subprocess.run(timed, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        user, system, kilobytes = Path("usage").read_text().split()[-3:]
    seconds, megabytes, said = float(user) + float(system), int(kilobytes) / 1000, run.stderr.decode(errors="replace")
    is_past = size != case.at
    checks = {
        f"exit code {run.returncode}": run.returncode in ((1, 2) if is_past and case.is_fatal else (0,)),
        f"the message lacks {case.says!r}": not is_past or case.says in said,
        "a message of over 8 KiB": not is_past or len(said) <= 8 * KIB,
        f"over {case.seconds} s": seconds <= case.seconds,
        f"over {case.megabytes} MB": megabytes <= case.megabytes,
    }
    faults = [fault for fault, holds in checks.items() if not holds]
    verdict = f"FAILED: {', '.join(faults)}\n    {said[:400].strip()}" if faults else "past" if is_past else "works"
    print(f"{case.setup.__name__:28}{size:>15,}{seconds:7.2f} s{megabytes:6.0f} MB  {verdict}", flush=True)
    return not faults
