"""Headless Chromium with an empty cache, driven through WebDriver."""

import json
import os
import re
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any
from urllib.request import ProxyHandler, Request, build_opener

from . import debian
from .process import BenchError

FLAGS = [
    "--headless",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


def call(method: str, url: str, body: object = None) -> Any:
    request = Request(url, None if body is None else json.dumps(body).encode(), method=method)
    with build_opener(ProxyHandler({})).open(request) as response:
        return json.load(response)["value"]


@dataclass(frozen=True)
class Browser:
    session: str

    def open(self, url: str) -> None:
        call("POST", f"{self.session}/url", {"url": url})

    def evaluate(self, script: str, *arguments: object) -> Any:
        """Run the body of a function. If it returns a promise, wait for that."""
        return call("POST", f"{self.session}/execute/sync", {"script": script, "args": arguments})


@contextmanager
def start() -> Iterator[Browser]:
    debian.require("chromium", "chromium-driver")
    # Chromium does not start as root with its sandbox on.
    options = {"args": FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else [])}
    with subprocess.Popen(["chromedriver", "--port=0"], stdout=subprocess.PIPE, text=True) as driver:
        try:
            ports = (re.search(r"successfully on port (\d+)", line) for line in driver.stdout or ())
            port = next(filter(None, ports), None)
            if port is None:
                raise BenchError("chromedriver did not start")
            sessions = f"http://127.0.0.1:{port[1]}/session"
            opened = call("POST", sessions, {"capabilities": {"alwaysMatch": {"goog:chromeOptions": options}}})
            session = f"{sessions}/{opened['sessionId']}"
            try:
                yield Browser(session)
            finally:
                call("DELETE", session)
        finally:
            driver.terminate()
