"""The twin corpus: the same packages as .jib and as .deb files."""

import re
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from . import debian
from .process import run, say

WRITER = Path(__file__).resolve().parents[1] / "debian-corpus"


@dataclass(frozen=True)
class Corpus:
    jibs: Path
    debs: Path
    descriptions: list[tuple[str, str]]
    """The name and description of each package. A few names have two versions."""

    @property
    def count(self) -> int:
        return len(self.descriptions)

    @property
    def names(self) -> set[str]:
        return {name for name, _ in self.descriptions}


def load(work: Path, limit: int | None, copies: int = 1) -> Corpus:
    """Open the corpus under `work`, writing it first if it is absent. Several copies have no .deb twins."""
    folder = work / ("corpus" + (f"-{limit}" if limit else "") + (f"-x{copies}" if copies > 1 else ""))
    if not folder.exists():
        say(f"writing {folder}")
        debian.require_lists()
        partial = folder.with_suffix(".partial")
        shutil.rmtree(partial, ignore_errors=True)
        options = [f"--limit={limit}"] if limit else []
        options += [f"--copies={copies}", "--only=jib"] if copies > 1 else []
        run([sys.executable, WRITER, partial, *options])
        partial.rename(folder)
    index = (folder / "Packages").read_text(encoding="utf-8")
    fields = (re.findall(rf"^{field}: (.*)", index, re.MULTILINE) for field in ("Package", "Description"))
    return Corpus(folder / "jib", folder / "deb", list(zip(*fields, strict=True)))
