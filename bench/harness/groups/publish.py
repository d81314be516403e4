"""The first publish of the corpus."""

import gzip
import json
from pathlib import Path

from .. import apt, debian
from ..context import Benchmark, Context
from ..corpus import Corpus
from ..floors import copying, count_files
from ..model import Contender, Result, Target
from ..process import Sample, expect_count, expect_same, timed
from ..published import BARE, FACETS, SITE

REPREPRO_BATCH = 10_000
"""Files in one call, to stay below the kernel's limit on arguments."""


def bare(context: Context) -> Result:
    return compare(context, BARE, [apt_ftparchive(context.corpus)])


def with_facets(context: Context) -> Result:
    return compare(context, FACETS, [aptly(context.corpus), *([reprepro(context.corpus)] if context.all_peers else [])])


def with_site(context: Context) -> Result:
    return compare(context, SITE, [aptly(context.corpus)])


def compare(context: Context, options: tuple[str, ...], peers: list[Contender]) -> Result:
    corpus, repos = context.corpus, []

    def publish(folder: Path) -> Sample:
        jib, repo = context.jib(), folder / "repo"
        sample = jib.timed("publish", corpus.jibs, "--repo", repo, *options)
        for pattern in ["*.jib"] if options == BARE else ["*.jib", "*.info"]:
            expect_count(f"{pattern} in the pool", count_files(repo / "pool", pattern), corpus.count)
        expect_same("names in the catalog", jib.search_names("--repo", repo), corpus.names)
        if options == SITE:
            expect_count("badges on the site", count_files(repo / "site/badge", "*.svg"), len(corpus.names))
        jib.run("verify", repo)
        repos.append(repo)
        return sample

    floor = copying("the finished archive", lambda: repos[-1], slow=options != BARE)
    result = context.compare(Contender("jib", publish, corpus.jibs), peers, floor)
    result.notes.append(f"{corpus.count:,} packages make {count_files(repos[-1]):,} files.")
    return result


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


def count_hashes(index: Path) -> int:
    with gzip.open(index) as lines:
        return sum(line.startswith(b"SHA256: ") for line in lines)


BENCHMARKS = [
    Benchmark("publish", "first publish, `--without facets,info,site`", Target(1, megabytes=200), bare),
    Benchmark("publish-facets", "first publish, `--facet-depth 1` with info files", Target(0.2), with_facets),
    Benchmark("publish-site", "first publish, `--facet-depth 1` with the site", Target(1 / 3), with_site),
]
