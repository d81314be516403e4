"""Headless Chromium, looking at an archive that is served on loopback under a sub-path, with no folder index."""

import mimetypes
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from playwright.sync_api import Dialog, Page, expect, sync_playwright

SUB_PATH = "/some/where/"


@dataclass
class Host:
    folder: Path
    url: str = ""
    requests: list[str] = field(default_factory=list)
    """Paths from the top of the archive."""
    answers: dict[str, list[bytes | int]] = field(default_factory=dict)
    """What the next requests for a path get in place of the file: a body, or a status."""
    labels_gzip: bool = False

    def answer(self, handler: BaseHTTPRequestHandler) -> None:
        path = unquote(urlsplit(handler.path).path).removeprefix(SUB_PATH)
        self.requests.append(path)
        file = self.folder / path
        if self.answers.get(path):
            body = self.answers[path].pop(0)
        else:
            body = file.read_bytes() if not path.startswith("/") and file.is_file() else 404
        handler.send_response(body if isinstance(body, int) else 200)
        handler.send_header("Content-Type", mimetypes.types_map.get(file.suffix, "application/octet-stream"))
        if self.labels_gzip and file.suffix == ".gz":
            handler.send_header("Content-Encoding", "gzip")
        handler.end_headers()
        handler.wfile.write(b"" if isinstance(body, int) else body)


@contextmanager
def serve(folder: Path) -> Iterator[Host]:
    host = Host(folder)

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            host.answer(self)

        def log_message(self, format: str, *args: object) -> None:
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        host.url = f"http://127.0.0.1:{server.server_port}{SUB_PATH}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield host
        server.shutdown()


@dataclass
class Visit:
    host: Host
    page: Page
    faults: list[str]
    """Console errors, exceptions, dialogs and requests that left the archive."""

    def open(self, path: str) -> None:
        self.page.goto(self.host.url + path)

    def open_search(self, text: str) -> None:
        self.open(f"site/search.html?q={quote(text)}")
        self.settle()

    def settle(self) -> None:
        self.page.wait_for_selector("#results[aria-busy=false]", state="attached")

    def names(self) -> list[str]:
        return self.page.locator("#results a").all_inner_texts()


@contextmanager
def visit(folder: Path, bypass_csp: bool = False) -> Iterator[Visit]:
    """Fails at the end if the visit has any fault."""
    program = shutil.which("chromium")
    assert program, "chromium is not on PATH"
    flags = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--no-proxy-server"]
    flags.append("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
    expect.set_options(timeout=30_000)
    with serve(folder) as host, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=flags)
        context = browser.new_context(permissions=["clipboard-read", "clipboard-write"], bypass_csp=bypass_csp)
        faults: list[str] = []
        context.on("request", lambda sent: None if sent.url.startswith(host.url) else faults.append(sent.url))
        page = context.new_page()
        page.on("console", lambda message: faults.append(message.text) if message.type == "error" else None)
        page.on("pageerror", lambda error: faults.append(str(error)))

        def on_dialog(dialog: Dialog) -> None:
            faults.append(f"a dialog on {page.url}")
            dialog.dismiss()

        page.on("dialog", on_dialog)
        yield Visit(host, page, faults)
        faults += [path for path in host.requests if path.startswith("/")]
        assert not faults, faults
