"""Resolving: every package of the corpus, one request with an empty cache, and a large one with a warm cache."""

import json
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from .. import apt, debian, delay, floors, nginx
from ..context import Benchmark, Context
from ..jib import fingerprint
from ..model import Contender, Result, Target
from ..process import BenchError, Environment, Sample, expect_same, run, timed
from ..published import BARE, published

DELAY_SECONDS = 0.05
UPDATE = ["apt-get", "update", "--error-on=any"]
COLD_APT = "`apt-get update`, then `apt-get -s install`"


def archive(context: Context) -> Path:
    """The corpus alone: the archives of other groups gain packages as they are measured."""
    return published(context, BARE, "read").repo


def twin(context: Context) -> Path:
    def make() -> Path:
        repo = context.folder()
        if not context.skip_peers:
            apt.write_index(context.corpus.debs, repo)
            apt.write_release(repo)
        return repo

    return context.once("resolve-twin", make)


def names_in(records: Path) -> set[str]:
    return {json.loads(line)["Name"] for line in records.read_bytes().splitlines()}


def check(context: Context) -> Result:
    repo, jib = archive(context), context.jib()
    found: dict[str, set[str]] = {}

    def jib_check(folder: Path) -> Sample:
        sample = jib.timed("check", "--repo", repo, "--json", output=folder / "broken", statuses=(0, 1))
        found["jib"] = names_in(folder / "broken")
        return sample

    def installcheck(folder: Path) -> Sample:
        debian.require("libsolv-tools")
        command = ["installcheck", "amd64", "Packages"]
        sample = timed(command, cwd=context.corpus.debs.parent, output=folder / "broken", statuses=(0, 1))
        # It prints NAME-VERSION.ARCHITECTURE, and the corpus's versions are plain numbers.
        report = (folder / "broken").read_text()
        wanted = set(re.findall(r"^can't install (\S+)-\d+\.all:", report, re.MULTILINE))
        expect_same("the packages that jib cannot install, against installcheck's", found["jib"], wanted)
        found["installcheck"] = wanted
        return sample

    result = context.compare(
        Contender("jib", jib_check, inputs=repo / "catalog"),
        [Contender("`installcheck`", installcheck)],
        floors.hashing("the records", repo / "dists/index.gz"),
    )
    compared = "; `installcheck` names the same" if "installcheck" in found else ""
    result.notes.append(f"{len(found['jib']):,} of {len(context.corpus.names):,} names cannot be installed{compared}.")
    return result


class Request:
    """One package to resolve. It keeps the size of each side's plan, which differ where there is a choice."""

    def __init__(self, context: Context, name: str) -> None:
        if name not in context.corpus.names:
            raise BenchError(f"this corpus lacks `{name}`; leave out --limit")
        self.context, self.name = context, name
        self.sizes: dict[str, int] = {}

    def by_jib(self, url: str, trust: str | None = None) -> Callable[[Path], Sample]:
        """A client of its own, whose cache is empty at the first call."""
        jib, trust = self.context.jib(), trust or fingerprint(archive(self.context))

        def resolve(folder: Path) -> Sample:
            arguments = [f"deb-{self.name}", "--repo", url, "--trust", trust, "--json"]
            sample = jib.timed("resolve", *arguments, output=folder / "plan")
            self.expect("jib", names_in(folder / "plan"))
            return sample

        return resolve

    def by_apt(self, folder: Path, env: Environment) -> Sample:
        command = ["apt-get", "-s", "--no-install-recommends", "install", self.name]
        sample = timed(command, output=folder / "plan", env=env)
        self.expect("apt", set(re.findall(r"^Inst (\S+)", (folder / "plan").read_text(), re.MULTILINE)))
        return sample

    def by_cold_apt(self, folder: Path, url: str) -> Sample:
        env = apt.private_state(folder, url)
        return timed(UPDATE, env=env).then(self.by_apt(folder, env))

    def expect(self, tool: str, names: set[str]) -> None:
        if self.name not in names or len(names) < 2:
            raise BenchError(f"the plan of {tool} lacks `{self.name}` or its dependencies")
        self.sizes[tool] = len(names)

    def note(self) -> str:
        return "Packages in the plan: " + ", ".join(f"{tool} {size:,}" for tool, size in self.sizes.items()) + "."


def cold(context: Context) -> Result:
    request, requests = Request(context, "git"), {}

    def counted(label: str, server: nginx.Server, job: Callable[[Path], Sample]) -> Contender:
        def measure(folder: Path) -> Sample:
            with server.counting() as traffic:
                sample = job(folder)
            requests[label] = traffic.paths
            return replace(sample, size=traffic.body_bytes)

        return Contender(label, measure)

    with (
        nginx.serve(archive(context), context.folder()) as ours,
        nginx.serve(twin(context), context.folder()) as theirs,
    ):
        result = context.compare(
            counted("jib", ours, lambda folder: request.by_jib(ours.url)(folder)),
            [counted(COLD_APT, theirs, lambda folder: request.by_cold_apt(folder, theirs.url))],
            floors.fetching(ours.url, lambda: requests["jib"]),
        )
    counts = "; ".join(f"{label} {len(paths)}" for label, paths in requests.items())
    result.notes.append(f"{request.note()} Requests: {counts}.")
    return result


def distant(context: Context) -> Result:
    request = Request(context, "git")
    with delay.serve(archive(context), DELAY_SECONDS) as ours, delay.serve(twin(context), DELAY_SECONDS) as theirs:
        result = context.compare(
            Contender("jib", lambda folder: request.by_jib(ours)(folder)),
            [Contender(COLD_APT, lambda folder: request.by_cold_apt(folder, theirs))],
        )
    rounds = int(result.ours.seconds / DELAY_SECONDS)
    result.notes.append(f"{request.note()} By its time, jib waits for at most {rounds} round trips in a row.")
    return result


def warm(context: Context) -> Result:
    request, peers = Request(context, "gnome"), []
    if not context.skip_peers:
        with nginx.serve(twin(context), context.folder()) as server:
            env = apt.private_state(context.folder(), server.url)
            run(UPDATE, env=env)
        run(["apt-cache", "gencaches"], env=env)
        peers.append(Contender("`apt-get -s install`", lambda folder: request.by_apt(folder, env)))
    with nginx.serve(archive(context), context.folder()) as server:
        resolve = request.by_jib(server.url)
        resolve(context.folder())
        with server.counting() as traffic:
            resolve(context.folder())
        result = context.compare(Contender("jib", resolve), peers, floors.fetching(server.url, lambda: traffic.paths))
    result.notes.append(f"{request.note()} Requests by jib: {traffic.requests}.")
    return result


BENCHMARKS = [
    Benchmark("check", "find every package that cannot be installed", Target(1), check),
    Benchmark("resolve-cold", "resolve `git` over HTTP, empty cache", Target(0.1, size_ratio=1 / 6), cold),
    Benchmark("resolve-distant", "`resolve-cold` with 50 ms added to each request", Target(None), distant),
    Benchmark("resolve-warm", "resolve `gnome`, warm cache", Target(1 / 30), warm),
]
