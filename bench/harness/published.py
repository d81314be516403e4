"""A published corpus, to which packages are added."""

from dataclasses import dataclass
from pathlib import Path

from . import additions
from .context import Context
from .jib import Jib
from .process import Sample, expect_same, run

BARE = ("--without", "facets,info,site")
FACETS = ("--facet-depth", "1", "--without", "site")
SITE = ("--facet-depth", "1")


@dataclass(frozen=True)
class Published:
    """The corpus in an archive, with the `jib` that has its keys."""

    jib: Jib
    repo: Path

    def add(self, context: Context, folder: Path) -> Sample:
        package = additions.new_jib(context, folder)
        self._mark().touch()
        sample = self.jib.timed("publish", package, "--repo", self.repo)
        self.expect(self.repo, folder)
        return sample

    def expect(self, repo: Path, folder: Path) -> None:
        name = additions.new_name(folder)
        expect_same("the added package", self.jib.search_names("--repo", repo, f"module={name}"), {name})

    def changed(self) -> list[str]:
        """The files that the last `add` wrote."""
        return run(["find", self.repo, "-type", "f", "-cnewer", self._mark(), "-printf", "%P\n"]).splitlines()

    def _mark(self) -> Path:
        return self.repo.with_name("last-add")


def published(context: Context, options: tuple[str, ...], purpose: str = "add") -> Published:
    """Benchmarks with the same `purpose` share an archive."""

    def make() -> Published:
        archive = Published(context.jib(), context.folder() / "repo")
        archive.jib.run("publish", context.corpus.jibs, "--repo", archive.repo, *options)
        return archive

    return context.once((purpose, options), make)
