"""Usage: checks.py FUNCTION. Checks the archive `public` that `tests/cli/site_browser.rs` has made."""

import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path
from urllib.parse import quote
from xml.etree import ElementTree

from axe_playwright_python.base import AXE_SCRIPT  # type: ignore[import-untyped]
from playwright.sync_api import expect
from visit import Visit, visit

ARCHIVE = Path("public")
AXE_RUN = "async options => (await axe.run(options)).violations"
QUERIES = r"""
chart
CHART plots
foo
p5-foo-bar
Foo::Bar
baz::qux
g++
t.js
ch.rt
longlong
"a chart"
"doesn't"
HÉLLO
author:KANE
AUTHOR=kane
author="Zoë B"
author='zoë b' chart
author=.net
author=nul language=c++
author=a.gz
author=éééééééééééééééééééééééééééééééééééééééééééééééééé
authority:cpan+KANE
authority=CPAN:kane
language:c++
language:^c++$
language:c++|perl
language=c
language=perl author=kane version=1.10
module=foo::bar
name:o-b
version:^1\.\d+$
description:^dr.*t$
description:(twice
description:(?=draws)
description:twice..and
description:\bh\w+o\b
description:\Aplots\s\(
description:[[:punct:]]h\pL
description:(?i)(?P<x>DRAWS|says)
description:[^a-z\s]{2}
name:foo\-bar\z
name:^\p{Latin}+$
depends:absent
größe=klein
x-team=core
lead:core
yanked:
license:
"""


def jib_search(text: str) -> list[list[str]]:
    """The name and version of each result."""
    command = [os.environ["JIB"], "search", "--repo", str(ARCHIVE), "--json", *shlex.split(text.replace("\\", "\\\\"))]
    ran = subprocess.run(command, capture_output=True, text=True, check=False)
    assert ran.returncode in (0, 1), ran.stderr
    records = map(json.loads, ran.stdout.splitlines())
    return [["-".join(filter(None, [each.get("Prefix"), each["Name"]])), each["Version"]] for each in records]


def site_search(site: Visit, text: str) -> list[list[str]]:
    site.page.fill("#q", text)
    site.settle()
    rows = "rows => rows.flatMap(li => li.dataset.versions.split(' ').map(v => [li.querySelector('a').text, v]))"
    return list(site.page.eval_on_selector_all("#results li", rows))


def same_results() -> None:
    with visit(ARCHIVE) as site:
        site.open("site/search.html")
        for text in QUERIES.strip().splitlines():
            found, wanted = site_search(site, text), jib_search(text)
            assert found == wanted, f"{text}: the site finds {found}, and jib {wanted}"
        assert site_search(site, "name:(?x)chart") == []
        expect(site.page.locator("#status")).to_contain_text("Only jib search understands (?x)")
        for name in ("g++", "chart.js", "long" * 40):
            site.open_search(name)
            site.page.click("#results a")
            expect(site.page.locator("h1")).to_contain_text(name)


def journey() -> None:
    with visit(ARCHIVE) as site:
        page = site.page
        site.open("index.html")
        page.locator("#q").press_sequentially("chart")
        site.settle()
        assert site.names() == ["chart", "chart.js", "barchart", "p5-Foo-Bar"]
        expect(page.locator("#results li").last).to_contain_text("1.10")
        expect(page.locator("#intro")).to_be_hidden()
        page.keyboard.press("Enter")
        page.keyboard.type(" language:^c")
        site.settle()
        assert site.names() == ["chart", "barchart"]
        for key in ("ArrowDown", "ArrowDown", "ArrowUp", "ArrowDown", "Enter"):
            page.keyboard.press(key)
        expect(page.locator("h1")).to_contain_text("barchart")
        page.get_by_role("link", name="chart", exact=True).first.click()
        expect(page).to_have_url(re.compile(r"/package/chart\.html$"))
        page.get_by_role("button", name="Copy").first.click()
        assert page.evaluate("navigator.clipboard.readText()").startswith("jib install chart ")

        page.go_back()
        for text, count in (("chart language:^c", 2), ("chart", 4), ("", 0)):
            page.go_back()
            expect(page.locator("#q")).to_have_value(text)
            expect(page.locator("#results li")).to_have_count(count)
        expect(page.locator("#intro")).to_be_visible()

        page.locator("#intro").get_by_role("link", name="lua").click()
        expect(page.locator("h1")).to_contain_text("lua")
        page.fill("#q", "filler")
        page.keyboard.press("Enter")
        expect(page.locator("#results li")).to_have_count(50)
        first = site.names()
        page.get_by_role("link", name="Next").click()
        expect(page.locator("#results li")).to_have_count(10)
        page.reload()
        site.settle()
        assert first + site.names() == [name for name, _ in jib_search("filler")]


def loading() -> None:
    directory = "site/search/directory.json"
    pages = [page["href"] for page in json.loads((ARCHIVE / directory).read_text())["pages"]]
    assert len(pages) > 1
    wanted = [name for name, _ in jib_search("unit799")]
    with visit(ARCHIVE) as site:
        host, status = site.host, site.page.locator("#status")

        def fetched(text: str) -> list[str]:
            host.requests.clear()
            site.open_search(text)
            assert site.names() == list(dict.fromkeys(name for name, _ in jib_search(text))), text
            return [path for path in host.requests if path.endswith(".gz")]

        assert fetched("name=unit799") == pages[-1:]
        by_word = fetched("unit799")
        assert by_word[0] == pages[-1] and sorted(by_word) == sorted(pages)
        assert fetched("chart language=c") == ["dists/language/c.gz"]
        assert fetched("license:mit") == ["dists/index.gz"]
        host.labels_gzip = True
        fetched("unit799")
        host.labels_gzip = False

        stale = {path: Path("old", Path(path).name).read_bytes() for path in (directory, pages[-1])}
        for path, body in stale.items():
            host.answers = {path: [body]}
            site.open_search("unit799")
            assert site.names() == wanted and not host.answers[path]
        assert not site.faults

        cut = (ARCHIVE / pages[0]).read_bytes()[:-20]
        failures: list[tuple[str, bytes | int]] = [
            *stale.items(),
            (pages[0], 500),
            (pages[0], cut),
            (directory, b"<p>"),
        ]
        for path, answer in failures:
            host.answers = {path: [answer, answer]}
            site.open_search("unit799")
            expect(status).to_contain_text("The search failed")
            assert site.names() == []
            site.page.press("#q", "Enter")
            site.settle()
            assert site.names() == wanted
        host.answers = {"dists/language/c.gz": [403]}
        assert fetched("language=c") == ["dists/language/c.gz", "dists/index.gz"]
        assert fetched("language=cobol") == ["dists/language/cobol.gz"]
        expect(status).to_contain_text("No package")
        site.faults[:] = [fault for fault in site.faults if not fault.startswith("Failed to load resource")]


def accessibility() -> None:
    kinds = ["index", "404", "site/dists", "site/dists/author", "site/dists/language/lua", "site/dependents/chart"]
    kinds += [f"site/package/{name}" for name in ("barchart", "chart", "p5-foo-bar", "g%2B%2B", "absent")]
    violations = []
    with visit(ARCHIVE) as site:
        for path in [*(f"{kind}.html" for kind in kinds), "site/search.html?q=unit19", "index.html?q=foo"]:
            site.open(path)
            if "?" in path:
                site.settle()
            site.page.eval_on_selector_all("details", "all => all.forEach(each => each.open = true)")
            site.page.evaluate(AXE_SCRIPT)
            for scheme in ("light", "dark"):
                site.page.emulate_media(color_scheme=scheme)
                # Only colours differ between the two.
                only = {"runOnly": ["color-contrast", "link-in-text-block"]} if scheme == "dark" else {}
                for found in site.page.evaluate(AXE_RUN, {"resultTypes": ["violations"], **only}):
                    if found["impact"] in ("serious", "critical"):
                        violations.append(f"{path}, {scheme}: {found['id']} at {found['nodes'][0]['html']}")
    assert not violations, "\n".join(violations)


LIVE_MARKUP = """() => [...document.querySelectorAll("*")].filter(element =>
    element.matches("script:not([src]), iframe, object, embed, img[src=x]") ||
    [...element.attributes].some(({name, value}) => name.startsWith("on") ||
        /href$/.test(name) && !element.matches("link") && !/^https?:$/.test(new URL(value, location).protocol))
).map(element => element.outerHTML)"""


def markup() -> None:
    script = "<script>alert(1)</script>"
    # With the policy off, nothing but the escaping stands in the way.
    with visit(ARCHIVE, bypass_csp=True) as site:
        for file in ARCHIVE.rglob("*.html"):
            site.open(quote(str(file.relative_to(ARCHIVE))))
            assert site.page.evaluate(LIVE_MARKUP) == [], file
            expect(site.page.locator("meta[http-equiv=Content-Security-Policy]")).to_have_count(1)
        badges = [ElementTree.parse(file) for file in ARCHIVE.glob("site/badge/*.svg")]
        assert len(badges) == 3 and not any(badge.findall(".//{*}script") for badge in badges)
        site.open_search(script)
        assert site.names() == ["marked", "yanked"] and site.page.evaluate(LIVE_MARKUP) == []
        expect(site.page.locator("#results li").first).to_contain_text(script)
    with visit(ARCHIVE) as site:
        site.open("site/package/yanked.html")
        expect(site.page.locator("main")).to_contain_text(script)
        assert not site.faults
        site.page.evaluate("document.body.append(Object.assign(document.createElement('script'), {text: 'ran = 1'}))")
        assert site.page.evaluate("typeof ran") == "undefined"
        site.faults[:] = [fault for fault in site.faults if "Content Security Policy" not in fault]


if __name__ == "__main__":
    {check.__name__: check for check in (journey, same_results, loading, accessibility, markup)}[sys.argv[1]]()
