"""A regex search over descriptions, with a warm cache."""

import re
from pathlib import Path

from .. import apt, floors, nginx
from ..context import Benchmark, Context
from ..jib import fingerprint
from ..model import Contender, Result, Target
from ..process import BenchError, Sample, expect_same, run, timed
from ..published import BARE, published

# apt-cache also searches names. No name holds a space, so both sides must find the same packages.
PATTERN = "(image|audio|video|xml|json) .*(librar|pars|tool)"


def search(context: Context) -> Result:
    corpus = context.corpus
    wanted = {name for name, description in corpus.descriptions if re.search(PATTERN, description, re.IGNORECASE)}
    if not wanted:
        raise BenchError(f"nothing in this corpus matches `{PATTERN}`; raise --limit")
    repo = published(context, BARE, "read").repo
    peers = [] if context.skip_peers else [apt_cache(context, wanted)]

    with nginx.serve(repo, context.folder()) as server:
        client = context.jib()
        query = ["--repo", server.url, f"description:{PATTERN}"]
        client.run("search", "--trust", fingerprint(repo), *query)
        with server.counting() as traffic:
            client.run("search", *query)

        def jib_search(folder: Path) -> Sample:
            sample = client.timed("search", *query, output=folder / "hits")
            # The table is for people, so the exact check repeats the search as JSON.
            expect_same("jib's hits", client.search_names(*query), wanted)
            return sample

        floor = floors.hashing("the records", repo / "dists/index.gz")
        result = context.compare(Contender("jib", jib_search), peers, floor, repeat=5)

    result.notes.append(
        f"`{PATTERN}` finds {len(wanted):,} of {len(corpus.names):,} names. "
        f"Requests by jib: {traffic.requests}, for {traffic.body_bytes:,} bytes."
    )
    return result


def apt_cache(context: Context, wanted: set[str]) -> Contender:
    repo, state = context.folder(), context.folder()
    apt.write_index(context.corpus.debs, repo)
    apt.write_release(repo)
    with nginx.serve(repo, context.folder()) as server:
        env = apt.private_state(state, server.url)
        run(["apt-get", "update", "--error-on=any"], env=env)
    run(["apt-cache", "search", PATTERN], env=env)
    if not (state / "var/cache/apt/pkgcache.bin").exists():
        raise BenchError("apt wrote no binary cache, so its time would be unfair")

    def apt_search(folder: Path) -> Sample:
        hits = folder / "hits"
        sample = timed(["apt-cache", "search", PATTERN], output=hits, env=env)
        expect_same("apt-cache's hits", {line.split()[0].decode() for line in hits.read_bytes().splitlines()}, wanted)
        return sample

    return Contender("`apt-cache search`", apt_search)


BENCHMARKS = [Benchmark("search", "regex search over descriptions, warm cache", Target(0.5), search)]
