"""Serves moto's S3 on loopback, with one public bucket called `bucket`, until stdin closes.

It prints its port, and logs each request to the file `requests` in the working folder. moto checks a write's
condition and then writes, with no lock between the two, so requests are handled one at a time.

A file `fault` that holds `KIND TEXT` spoils the next PUT whose path has TEXT in it:

- `lose`: the write happens, but the answer is 503.
- `stall`: `fault` is renamed to `stalled`, and the write waits until that is removed.
- `drop`: the same, but then the write does not happen.
- `ignore`: conditions are ignored, for this and every later such PUT.

`conflict` instead spoils the next completion of a multipart upload: that upload is answered 409 from then on.
"""

import json
import logging
import sys
import threading
import time
from collections.abc import Iterable
from http import HTTPStatus
from io import BytesIO
from pathlib import Path
from wsgiref.types import StartResponse, WSGIEnvironment

from moto.moto_server.werkzeug_app import DomainDispatcherApplication, create_backend_app
from werkzeug import Client, Request, Response
from werkzeug.serving import make_server
from werkzeug.test import run_wsgi_app

FAULT, STALLED, LOG = Path("fault"), Path("stalled"), Path("requests")
PUBLIC = {"Effect": "Allow", "Principal": "*", "Action": "s3:GetObject", "Resource": "arn:aws:s3:::bucket/*"}

moto = DomainDispatcherApplication(create_backend_app)
turn = threading.Lock()
conflicted: set[str] = set()


def fault_for(request: Request) -> str | None:
    completed = request.args.get("uploadId") if request.method == "POST" else None
    if completed in conflicted:
        return "conflict"
    if not FAULT.exists():
        return None
    kind, text = FAULT.read_text().split()
    if text not in request.path or not (completed if kind == "conflict" else request.method == "PUT"):
        return None
    if completed:
        conflicted.add(completed)
        FAULT.unlink()
    elif kind in {"stall", "drop"}:
        FAULT.rename(STALLED)
    elif kind == "lose":
        FAULT.unlink()
    return kind


def serve(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
    request = Request(environ)
    # Read first, so that a stopped client holds up no other.
    body = request.get_data()
    if len(body) < (request.content_length or 0):
        return Response(status=400)(environ, start_response)
    environ["wsgi.input"] = BytesIO(body)
    with turn:
        with LOG.open("a") as log:
            print(request.method, request.full_path.rstrip("?"), file=log)
        fault = fault_for(request)
    if fault == "conflict":
        return Response("<Error><Code>ConditionalRequestConflict</Code></Error>", 409)(environ, start_response)
    while fault in {"stall", "drop"} and STALLED.exists():
        time.sleep(0.02)
    if fault == "ignore":
        environ.pop("HTTP_IF_MATCH", None)
        environ.pop("HTTP_IF_NONE_MATCH", None)
    with turn:
        answer = None if fault == "drop" else run_wsgi_app(moto, environ, buffered=True)
    if answer is None or fault == "lose":
        return Response(status=503)(environ, start_response)
    content, status, headers = answer
    start_response(status, headers.to_wsgi_list())
    return content


def main() -> None:
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    client = Client(moto)
    for path, body in [("/bucket", ""), ("/bucket?policy", json.dumps({"Statement": [PUBLIC]}))]:
        answer = client.put(path, data=body, base_url="http://127.0.0.1:1")
        if answer.status_code >= HTTPStatus.MULTIPLE_CHOICES:
            sys.exit(answer.text)
    server = make_server("127.0.0.1", 0, serve, threaded=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    print(server.port, flush=True)
    sys.stdin.read()


if __name__ == "__main__":
    main()
