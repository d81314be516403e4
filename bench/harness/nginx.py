"""A private nginx on loopback that counts what it serves."""

import os
import shutil
import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from . import debian
from .process import BenchError

CONFIG = """
daemon off;
{user}
pid nginx.pid;
events {{}}
http {{
    log_format sizes "$body_bytes_sent $bytes_sent $msec $request_uri";
    access_log access.log sizes;
    client_body_temp_path temp;
    fastcgi_temp_path temp;
    proxy_temp_path temp;
    scgi_temp_path temp;
    uwsgi_temp_path temp;
    types {{ text/html html; text/css css; text/javascript js; image/svg+xml svg; }}
    default_type application/octet-stream;
    sendfile on;
    log_not_found off;
    server {{
        listen 127.0.0.1:{port};
        root "{root}";
    }}
}}
"""


@dataclass
class Traffic:
    requests: int = 0
    body_bytes: int = 0
    paths: list[str] = field(default_factory=list)
    responses: list[tuple[float, int]] = field(default_factory=list)
    """When each was sent, and its size with headers."""

    def bytes_until(self, moment: float) -> int:
        return sum(size for sent, size in self.responses if sent <= moment)


@dataclass(frozen=True)
class Server:
    url: str
    access_log: Path

    @contextmanager
    def counting(self) -> Iterator[Traffic]:
        """Yield a `Traffic` that is filled in when the block ends."""
        traffic = Traffic()
        before = len(self._log())
        yield traffic
        log = self._log()[before:]
        traffic.requests, traffic.body_bytes = len(log), sum(int(body) for body, *_ in log)
        traffic.responses = [(float(sent), int(size)) for _, size, sent, _ in log]
        traffic.paths = [path for *_, path in log]

    def _log(self) -> list[list[str]]:
        # nginx logs a request after it has answered, so the client can finish first.
        time.sleep(0.05)
        return [line.split() for line in self.access_log.read_text().splitlines()]


@contextmanager
def serve(root: Path, state: Path) -> Iterator[Server]:
    """Serve `root`, keeping the configuration and logs in `state`."""
    debian.require("nginx")
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    # Root's workers would otherwise run as nobody, who may not be able to read the work folder.
    user = "user root;" if os.geteuid() == 0 else ""
    (state / "nginx.conf").write_text(CONFIG.format(user=user, port=port, root=root))
    program = shutil.which("nginx") or "/usr/sbin/nginx"
    with subprocess.Popen([program, "-p", state, "-c", "nginx.conf", "-e", "stderr"]) as nginx:
        try:
            # The pid file is written once the port is open.
            while not (state / "nginx.pid").exists():
                if nginx.poll() is not None:
                    raise BenchError(f"nginx exited with {nginx.returncode}")
                time.sleep(0.02)
            yield Server(f"http://127.0.0.1:{port}/", state / "access.log")
        finally:
            nginx.terminate()
