"""A web server on loopback that waits before each answer, as a distant one would."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path


class Server(ThreadingHTTPServer):
    # With the default of 5, a burst of connections would wait a second for the kernel to retry.
    request_queue_size = 256


@contextmanager
def serve(root: Path, seconds: float) -> Iterator[str]:
    """Serve `root`, adding `seconds` to each request, and yield its address."""

    class Handler(SimpleHTTPRequestHandler):
        protocol_version = "HTTP/1.1"
        disable_nagle_algorithm = True

        def do_GET(self) -> None:
            time.sleep(seconds)
            super().do_GET()

        def log_message(self, format: str, *args: object) -> None:
            """Keep the benchmark's output readable."""

    with Server(("127.0.0.1", 0), partial(Handler, directory=str(root))) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()
