"""One more package in an archive that holds the corpus: publishing it, mirroring it, and a client's update."""

import gzip
import time
import urllib.request
from dataclasses import replace
from pathlib import Path

from .. import additions, apt, debian, floors, nginx
from ..context import Benchmark, Context
from ..jib import fingerprint
from ..model import Contender, Result, Target
from ..process import BenchError, Sample, run, timed
from ..published import BARE, FACETS, SITE, published
from . import publish


def add(context: Context, options: tuple[str, ...], *, with_apt: bool = True) -> Result:
    archive = published(context, options)
    peers = [] if context.skip_peers else [reprepro(context), *([apt_ftparchive(context)] if with_apt else [])]
    floor = floors.copying_files(archive.repo, archive.changed)
    result = context.compare(Contender("jib", lambda folder: archive.add(context, folder)), peers, floor, repeat=3)
    archive.jib.run("verify", archive.repo)
    return result


def reprepro(context: Context) -> Contender:
    def fill() -> Path:
        base = context.folder()
        publish.reprepro(context.corpus).run(base)
        return base

    base = context.once("reprepro", fill)

    def include(folder: Path) -> Sample:
        sample = timed(["reprepro", "--basedir", base, "includedeb", "bench", additions.new_deb(folder)])
        expect_listed(base / "dists/bench/main/binary-amd64/Packages.gz", folder)
        return sample

    return Contender("`reprepro includedeb`", include)


def apt_ftparchive(context: Context) -> Contender:
    def index(base: Path) -> Sample:
        command = ["apt-ftparchive", *apt.SHA256_ONLY, "--db", str(base / "cache.db"), "packages", "."]
        return timed(command, ["gzip"], cwd=base / "debs", output=base / "Packages.gz")

    def fill() -> Path:
        debian.require("apt-utils")
        base = context.folder()
        run(["cp", "-al", context.corpus.debs, base / "debs"])
        index(base)
        return base

    base = context.once("apt-ftparchive", fill)

    def include(folder: Path) -> Sample:
        run(["cp", additions.new_deb(folder), base / "debs/l"])
        sample = index(base)
        expect_listed(base / "Packages.gz", folder)
        return sample

    return Contender("`apt-ftparchive --db` + `gzip`", include)


def expect_listed(index: Path, folder: Path) -> None:
    if f"Package: {additions.new_name(folder)}\n".encode() not in gzip.decompress(index.read_bytes()):
        raise BenchError(f"{index} lacks the added package")


def mirror(context: Context, options: tuple[str, ...]) -> Result:
    debian.require("rsync")
    archive, jib = published(context, options), context.jib()
    copies = {"jib": context.folder() / "copy", "rsync": context.folder() / "copy"}
    syncs = {
        "jib": lambda: jib.timed("mirror", archive.repo, copies["jib"]),
        "rsync": lambda: timed(["rsync", "-a", f"{archive.repo}/", copies["rsync"]]),
    }

    def contender(label: str, tool: str) -> Contender:
        def sync(folder: Path) -> Sample:
            # Untimed, so that each side copies exactly one change.
            syncs[tool]()
            archive.add(context, folder)
            run(["sync"])
            sample = syncs[tool]()
            archive.expect(copies[tool], folder)
            return sample

        return Contender(label, sync)

    floor = floors.copying_files(archive.repo, archive.changed)
    result = context.compare(contender("jib", "jib"), [contender("`rsync -a`", "rsync")], floor, repeat=2)
    jib.run("verify", copies["jib"], "--trust", fingerprint(archive.repo))
    return result


def client_update(context: Context) -> Result:
    archive, client = published(context, FACETS), context.jib()
    with nginx.serve(archive.repo, context.folder()) as server:
        query = ["--repo", server.url, "description:one more package|game"]
        client.run("search", "--trust", fingerprint(archive.repo), *query)
        requests = []

        def update(folder: Path) -> Sample:
            archive.add(context, folder)
            with server.counting() as traffic:
                sample = client.timed("search", *query)
            if additions.new_name(folder) not in client.search_names("--offline", *query):
                raise BenchError("the update did not bring the added package")
            requests.append(traffic.requests)
            return replace(sample, size=traffic.body_bytes)

        def download(folder: Path) -> Sample:
            start = time.perf_counter()
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
                f"{server.url}dists/index.gz"
            ) as body:
                size = len(body.read())
            return Sample((time.perf_counter() - start,), 0, size)

        result = context.compare(Contender("jib", update), [Contender("downloading `dists/index.gz`", download)])
    result.notes.append(f"A search of all records, in at most {max(requests)} requests.")
    return result


BENCHMARKS = [
    Benchmark("add", "add one package, `--without facets,info,site`", Target(0.1), lambda context: add(context, BARE)),
    Benchmark(
        "add-facets", "add one package, `--facet-depth 1`, info files", Target(0.2), lambda each: add(each, FACETS)
    ),
    Benchmark(
        "add-site",
        "add one dependent of `deb-libc6`, `--facet-depth 1` with the site",
        Target(0.25),
        lambda context: add(context, SITE, with_apt=False),
    ),
    Benchmark("mirror", "mirror sync after `add`", Target(1 / 3), lambda context: mirror(context, BARE)),
    Benchmark(
        "mirror-facets", "mirror sync after `add-facets`", Target(1 / 3), lambda context: mirror(context, FACETS)
    ),
    Benchmark("update", "warm client update after `add-facets`", Target(None, size_ratio=0.02), client_update),
]
