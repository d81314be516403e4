"""The first publish of the corpus."""

import gzip
import json
from pathlib import Path

from .. import apt, debian
from ..context import Benchmark, Context
from ..corpus import Corpus
from ..model import Contender, Result, Target
from ..process import Sample, expect_count, expect_same, timed

REPREPRO_BATCH = 10_000
"""Files in one call, to stay below the kernel's limit on arguments."""


def bare(context: Context) -> Result:
    ours = jib_publish(context, ["--without", "facets,info,site"], pool_files=["*.jib"])
    return compare(context, ours, apt_ftparchive(context.corpus))


def with_facets(context: Context) -> Result:
    ours = jib_publish(context, ["--facet-depth", "1", "--without", "site"], pool_files=["*.jib", "*.info"])
    return compare(context, ours, aptly(context.corpus), *([reprepro(context.corpus)] if context.all_peers else []))


def with_site(context: Context) -> Result:
    ours = jib_publish(context, ["--facet-depth", "1"], pool_files=["*.jib", "*.info"], with_pages=True)
    return compare(context, ours, aptly(context.corpus))


def compare(context: Context, ours: Contender, *peers: Contender) -> Result:
    result = context.compare(ours, peers, floor=plain_copy(context.corpus))
    result.notes.append(f"{context.corpus.count:,} packages.")
    return result


def jib_publish(context: Context, options: list[str], pool_files: list[str], *, with_pages: bool = False) -> Contender:
    corpus = context.corpus

    def publish(folder: Path) -> Sample:
        jib, repo = context.jib(), folder / "repo"
        sample = jib.timed("publish", corpus.jibs, "--repo", repo, *options)
        for pattern in pool_files:
            expect_count(f"{pattern} in the pool", count_files(repo / "pool", pattern), corpus.count)
        expect_same("names in the catalog", jib.search_names("--repo", repo), corpus.names)
        if with_pages:
            expect_count("badges on the site", count_files(repo / "site/badge", "*.svg"), len(corpus.names))
        jib.run("verify", repo)
        return sample

    return Contender("jib", publish, corpus.jibs)


def apt_ftparchive(corpus: Corpus) -> Contender:
    def publish(folder: Path) -> Sample:
        sample = apt.write_index(corpus.debs, folder)
        expect_count("packages in apt-ftparchive's index", count_hashes(folder / "Packages.gz"), corpus.count)
        return sample

    return Contender("`apt-ftparchive` + `gzip`", publish, corpus.debs)


def aptly(corpus: Corpus) -> Contender:
    def publish(folder: Path) -> Sample:
        debian.require("aptly")
        config = folder / "aptly.conf"
        config.write_text(json.dumps({"rootDir": str(folder), "architectures": ["amd64"]}))
        command = ["aptly", f"-config={config}"]
        skips = ["-skip-signing", "-skip-contents", "-skip-bz2"]
        sample = (
            timed([*command, "repo", "create", "-distribution=bench", "bench"])
            .then(timed([*command, "repo", "add", "bench", corpus.debs]))
            .then(timed([*command, "publish", "repo", *skips, "bench"]))
        )
        index = folder / "public/dists/bench/main/binary-amd64/Packages.gz"
        expect_count("packages in aptly's index", count_hashes(index), corpus.count)
        return sample

    return Contender("`aptly`", publish, corpus.debs, slow=True)


def reprepro(corpus: Corpus) -> Contender:
    def publish(folder: Path) -> Sample:
        debian.require("reprepro")
        (folder / "conf").mkdir()
        (folder / "conf/distributions").write_text("Codename: bench\nArchitectures: amd64\nComponents: main\n")
        command = ["reprepro", "--basedir", str(folder)]
        files = sorted(path.relative_to(corpus.debs) for path in corpus.debs.rglob("*.deb"))
        sample = Sample((), 0)
        for start in range(0, len(files), REPREPRO_BATCH):
            batch = files[start : start + REPREPRO_BATCH]
            include = timed([*command, "--export=silent-never", "includedeb", "bench", *batch], cwd=corpus.debs)
            sample = sample.then(include)
        sample = sample.then(timed([*command, "export"]))
        # reprepro keeps one version of each name.
        index = folder / "dists/bench/main/binary-amd64/Packages.gz"
        expect_count("packages in reprepro's index", count_hashes(index), len(corpus.names))
        return sample

    return Contender("`reprepro`", publish, corpus.debs, slow=True)


def plain_copy(corpus: Corpus) -> Contender:
    def copy(folder: Path) -> Sample:
        sample = timed(["cp", "-r", corpus.jibs, folder]).then(timed(["sync", "--file-system", folder]))
        expect_count("copied files", count_files(folder, "*.jib"), corpus.count)
        return sample

    return Contender("`cp -r` + `sync`", copy, corpus.jibs)


def count_files(folder: Path, pattern: str) -> int:
    return sum(1 for _ in folder.rglob(pattern))


def count_hashes(index: Path) -> int:
    with gzip.open(index) as lines:
        return sum(line.startswith(b"SHA256: ") for line in lines)


BENCHMARKS = [
    Benchmark("publish", "first publish, `--without facets,info,site`", Target(1, megabytes=200), bare),
    Benchmark("publish-facets", "first publish, `--facet-depth 1` with info files", Target(0.2), with_facets),
    Benchmark("publish-site", "first publish, `--facet-depth 1` with the site", Target(1 / 3), with_site),
]
