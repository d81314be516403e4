"""The bytes that a browser loads before a name search shows its first results."""

import gzip
import json
from pathlib import Path

from .. import browser, nginx
from ..context import Benchmark, Context
from ..model import Result, Score, Target
from ..process import BenchError, Sample
from ..published import SITE, published

# Enters a name, and gives the first row, when the name was entered and when that row appeared.
SEARCH = """
const [input, results, start] = [document.getElementById("q"), document.getElementById("results"), Date.now()];
return new Promise((resolve) => {
  new MutationObserver(() => {
    const link = results.querySelector("a");
    if (link) resolve([link.textContent, start / 1000, Date.now() / 1000]);
  }).observe(results, { childList: true });
  input.value = arguments[0];
  input.dispatchEvent(new Event("input", { bubbles: true }));
});
"""


def site_search(context: Context) -> Result:
    return measure(published(context, SITE).repo, context.folder())


def measure(repo: Path, state: Path) -> Result:
    """Search for the first name of the largest, the middle and the smallest page, with and without its prefix."""
    pages = json.loads((repo / "site/search/directory.json").read_text())["pages"]
    pages.sort(key=lambda page: (repo / page["href"]).stat().st_size)
    score, notes = Score("jib"), []
    with nginx.serve(repo, state) as server:
        for page in (pages[-1], pages[len(pages) // 2], pages[0]):
            record = json.loads(gzip.decompress((repo / page["href"]).read_bytes()).splitlines()[1])
            name = f"{record['Prefix']}-{record['Name']}"
            for typed in (record["Name"], name):
                with browser.start() as chromium, server.counting() as traffic:
                    chromium.open(server.url + "index.html")
                    first, start, shown = chromium.evaluate(SEARCH, typed)
                if first != name:
                    raise BenchError(f"a search for `{typed}` shows `{first}` first")
                size = traffic.bytes_until(shown)
                score.samples.append(Sample((shown - start,), 0, size))
                notes.append(f"`{typed}` {size / 1e3:.0f} KB")
    return Result(score, [], None, ["From the home page, with headers and an empty cache: " + ", ".join(notes) + "."])


BENCHMARKS = [
    Benchmark("site-search", "first results of a name search in a browser", Target(None, size=300_000), site_search)
]
