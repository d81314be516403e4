"""A real source tree to pack: the first 300 MB of Debian's Linux source, in its tarball's order."""

import re
import shutil
import tarfile
import tempfile
from pathlib import Path, PurePosixPath

from . import debian
from .process import BenchError, run, say

SIZE = 300_000_000


def load(work: Path, limit: int | None) -> Path:
    """Return the tree under `work`, assembling it first if it is absent. `limit` caps its files."""
    tree = work / (f"source-{limit}" if limit else "source")
    if not tree.exists():
        say(f"writing {tree}")
        with tempfile.TemporaryDirectory(dir=work) as scratch:
            tarball, version = download(Path(scratch))
            partial = Path(scratch, "tree")
            extract(tarball, partial, limit)
            (partial / "_jib").mkdir()
            (partial / "_jib/META.info").write_text(f'Name: linux\nVersion: 1\nUpstream-Version: "{version}"\n')
            partial.rename(tree)
    return tree


def download(scratch: Path) -> tuple[Path, str]:
    debian.require_lists()
    package = re.search(r"linux-source-\S+", run(["apt-cache", "depends", "linux-source"]))
    if package is None:
        raise BenchError("apt knows no linux-source package")
    run(["apt-get", "download", package[0]], cwd=scratch)
    (deb,) = scratch.glob("*.deb")
    run(["dpkg-deb", "--extract", deb, scratch / "deb"])
    return scratch / f"deb/usr/src/{package[0]}.tar.xz", run(["dpkg-deb", "--field", deb, "Version"]).strip()


def extract(tarball: Path, tree: Path, limit: int | None) -> None:
    """Copy regular files, without those that would make `jib pack` and tar take different sets."""
    size = 0
    taken: set[str] = set()
    with tarfile.open(tarball, "r|xz") as archive:
        for member in archive:
            path = PurePosixPath(*PurePosixPath(member.name).parts[1:])
            folded = str(path).lower()
            if not member.isfile() or ".." in path.parts or path.name.startswith(".git") or folded in taken:
                continue
            content = archive.extractfile(member)
            assert content is not None
            (tree / path).parent.mkdir(parents=True, exist_ok=True)
            with (tree / path).open("wb") as copy:
                shutil.copyfileobj(content, copy)
            taken.add(folded)
            size += member.size
            if size >= SIZE or len(taken) == limit:
                return
    raise BenchError(f"{tarball.name} holds less than {SIZE} bytes of source")
