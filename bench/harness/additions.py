"""New packages to add to the corpus, as twin .jib and .deb files."""

import random
from pathlib import Path

from .context import Context
from .process import run

# The corpus's largest author and language, so that the largest facets change, and its most needed package.
AUTHOR, LANGUAGE, DEPENDENCY = "pkg-perl-maintainers", "other", "libc6"


def new_name(folder: Path) -> str:
    return "lib" + folder.name.removeprefix("tmp").replace("_", "0") + "-added"


def new_jib(context: Context, folder: Path) -> Path:
    source = folder / "source"
    (source / "_jib").mkdir(parents=True)
    (source / "_jib/META.info").write_text(
        f"Prefix: deb\nName: {new_name(folder)}\nVersion: 1\nAuthority: debian+main\nAuthor: {AUTHOR}\n"
        f"Language: {LANGUAGE}\nDescription: one more package\nDepends: [deb-{DEPENDENCY}]\n"
    )
    (source / "payload.bin").write_bytes(random.Random(1).randbytes(4096))
    context.jib().run("pack", source, "--out", folder)
    return next(folder.glob("*.jib"))


def new_deb(folder: Path) -> Path:
    source, name = folder / "source", new_name(folder)
    (source / "DEBIAN").mkdir(parents=True)
    (source / "DEBIAN/control").write_text(
        f"Package: {name}\nVersion: 1\nArchitecture: all\nSection: misc\nPriority: optional\n"
        f"Maintainer: {AUTHOR} <{AUTHOR}@example.org>\nDescription: one more package\nDepends: {DEPENDENCY}\n"
    )
    (source / "payload.bin").write_bytes(random.Random(1).randbytes(4096))
    run(["dpkg-deb", "-Zgzip", "--build", source, folder / f"{name}_1_all.deb"])
    return folder / f"{name}_1_all.deb"
