"""The Debian side of the twin corpus: its index, and an apt that knows no other."""

import os
from pathlib import Path

from . import debian
from .process import Environment, Sample, run, timed

SHA256_ONLY = ["--no-md5", "--no-sha1", "--no-sha512"]


def write_index(debs: Path, folder: Path) -> Sample:
    """Write `folder/Packages.gz`."""
    debian.require("apt-utils")
    return timed(["apt-ftparchive", *SHA256_ONLY, "packages", "."], ["gzip"], cwd=debs, output=folder / "Packages.gz")


def write_release(folder: Path) -> None:
    # apt skips an index unless Release also lists its uncompressed form.
    run(["gzip", "--decompress", "--keep", "Packages.gz"], cwd=folder)
    (folder / "Release").write_text(run(["apt-ftparchive", *SHA256_ONLY, "release", "."], cwd=folder))


def private_state(folder: Path, url: str) -> Environment:
    """Return the environment of an apt that lives in `folder` and reads only the flat repository at `url`.

    It ignores /etc/apt, where container images turn off the binary cache that makes apt fast.
    """
    for name in ("etc/apt/apt.conf.d", "etc/apt/preferences.d", "var/lib/apt/lists/partial", "var/cache/apt"):
        (folder / name).mkdir(parents=True)
    (folder / "status").touch()
    (folder / "etc/apt/sources.list").write_text(f"deb [trusted=yes] {url} ./\n")
    (folder / "apt.conf").write_text(
        f'Dir "{folder}/";\n'
        f'Dir::State::status "{folder}/status";\n'
        'Acquire::http::Proxy "DIRECT";\n'
        'Acquire::Languages "none";\n'
    )
    return {**os.environ, "APT_CONFIG": str(folder / "apt.conf")}
