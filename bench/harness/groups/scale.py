"""Ten times the corpus, with `jib` on the corpus itself as the peer. Both are published with default settings."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from .. import corpus, floors, nginx
from ..context import Benchmark, Context
from ..jib import fingerprint
from ..model import Contender, Result, Target
from ..process import Sample, expect_count
from ..published import Published
from .resolve import Request

COPIES = 10
LISTS_OF_EVERYTHING = ("packages.manifest", "dists/index.gz")


@dataclass(frozen=True)
class Size:
    label: str
    copies: int

    def corpus(self, context: Context) -> corpus.Corpus:
        return context.once(("corpus", self), lambda: corpus.load(context.work, context.limit, self.copies))

    def publish(self, context: Context, folder: Path) -> tuple[Published, Sample]:
        packages, archive = self.corpus(context), Published(context.jib(), folder / "repo")
        sample = archive.jib.timed("publish", packages.jibs, "--repo", archive.repo)
        expect_count("packages in the pool", floors.count_files(archive.repo / "pool", "*.jib"), packages.count)
        expect_count("badges", floors.count_files(archive.repo / "site/badge"), len(packages.names))
        return archive, sample

    def archive(self, context: Context) -> Published:
        return context.once(self, lambda: self.publish(context, context.folder())[0])


LARGE, PLAIN = Size("jib, ten copies", COPIES), Size("jib, one copy", 1)


def compare(context: Context, contender: Callable[[Size], Contender]) -> Result:
    """Ten copies may not stay in the page cache, so one copy is also timed without it. The faster sets the ratio."""
    ours, peers = contender(LARGE), [] if context.skip_peers else [contender(PLAIN)]
    cold = [replace(peer, label=f"{peer.label}, cold", cold=True) for peer in peers if peer.inputs]
    return context.compare(ours, peers + cold)


def publish(context: Context) -> Result:
    def contender(size: Size) -> Contender:
        def measure(folder: Path) -> Sample:
            context.shared[size], sample = size.publish(context, folder)
            return sample

        return Contender(size.label, measure, size.corpus(context).jibs, slow=size is LARGE)

    result = compare(context, contender)
    result.notes.append(f"{LARGE.corpus(context).count:,} packages.")
    return result


def verify(context: Context) -> Result:
    def contender(size: Size) -> Contender:
        archive = size.archive(context)
        return Contender(size.label, lambda _: archive.jib.timed("verify", archive.repo), archive.repo, size is LARGE)

    return compare(context, contender)


def resolve(context: Context) -> Result:
    request, requests = Request(context, "git"), {}

    def contender(size: Size) -> Contender:
        repo = size.archive(context).repo

        def measure(folder: Path) -> Sample:
            with nginx.serve(repo, context.folder()) as server, server.counting() as traffic:
                sample = request.by_jib(server.url, fingerprint(repo))(folder)
            requests[size.label] = traffic.requests
            return replace(sample, size=traffic.body_bytes)

        return Contender(size.label, measure)

    result = compare(context, contender)
    result.notes.append("Requests: " + "; ".join(f"{label} {count}" for label, count in requests.items()) + ".")
    return result


def add(context: Context) -> Result:
    notes = {}

    def contender(size: Size) -> Contender:
        archive = size.archive(context)

        def measure(folder: Path) -> Sample:
            sample = archive.add(context, folder)
            sizes = {name: (archive.repo / name).stat().st_size for name in archive.changed()}
            lists = sum(sizes.pop(name) for name in LISTS_OF_EVERYTHING)
            facets = sum(sizes.pop(name) for name in list(sizes) if name.startswith("dists/"))
            notes[size.label] = (
                f"{size.label}: writes {lists / 1e6:.1f} MB of `packages.manifest` and `dists/index.gz`, "
                f"{facets / 1e6:.1f} MB of facets, and {sum(sizes.values()) / 1e6:.2f} MB in {len(sizes)} other files."
            )
            return replace(sample, size=lists + facets + sum(sizes.values()))

        return Contender(size.label, measure)

    result = compare(context, contender)
    result.notes.extend(notes.values())
    return result


BENCHMARKS = [
    Benchmark("scale-publish", "first publish of ten copies", Target(12, megabytes=1000), publish),
    Benchmark("scale-verify", "verify ten copies", Target(12, megabytes=1000), verify),
    Benchmark("scale-resolve", "`resolve-cold` in ten copies", Target(None, size_ratio=2), resolve),
    Benchmark("scale-add", "`add-site` in ten copies", Target(None), add),
]
