"""Floors: what standard programs take for only the copying, hashing or fetching that a job cannot avoid."""

from collections.abc import Callable, Sequence
from pathlib import Path

from . import debian
from .model import Contender
from .process import Sample, expect_count, run, timed


def count_files(folder: Path, pattern: str = "*") -> int:
    return len(run(["find", folder, "-type", "f", "-name", pattern, "-printf", "."]))


def copying(what: str, tree: Callable[[], Path], *, slow: bool = False) -> Contender:
    """`tree` is asked at each turn, so it may be what the job has just written."""

    def copy(folder: Path) -> Sample:
        sample = timed(["cp", "-r", tree(), folder]).then(timed(["sync", "--file-system", folder]))
        expect_count("copied files", count_files(folder), count_files(tree()))
        return sample

    return Contender(f"`cp -r` and `sync` of {what}", copy, slow=slow)


def copying_files(tree: Path, files: Callable[[], Sequence[str]]) -> Contender:
    def copy(folder: Path) -> Sample:
        names = files()
        sample = timed(["cp", "--parents", *names, folder], cwd=tree).then(timed(["sync", "--file-system", folder]))
        expect_count("copied files", count_files(folder), len(names))
        return sample

    return Contender("`cp` and `sync` of the changed files", copy)


def hashing(what: str, path: Path) -> Contender:
    """Through OpenSSL, as `sha256sum` may not use the processor's SHA instructions."""
    debian.require("openssl")
    digest = ["openssl", "dgst", "-sha256"]
    pipeline = [["tar", "-c", "-C", str(path), "."], digest] if path.is_dir() else [[*digest, str(path)]]
    return Contender(f"SHA-256 of {what}", lambda _: timed(*pipeline))


def fetching(url: str, paths: Callable[[], Sequence[str]]) -> Contender:
    debian.require("curl")

    def fetch(_: Path) -> Sample:
        return timed(["curl", "--silent", "--noproxy", "*", *(url + path.lstrip("/") for path in paths())])

    return Contender("`curl` of the same files", fetch)
