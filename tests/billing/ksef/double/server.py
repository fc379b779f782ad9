"""Serves the double, and plays the faults that a test has planned."""

import json
import re
import threading
from collections import defaultdict
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlsplit

from tests.billing.ksef.double import contract
from tests.billing.ksef.double.replies import SILENCE, Refusal, Reply
from tests.billing.ksef.double.service import Service

ROUTES = {
    "POST /v2/auth/challenge": "challenge",
    "POST /v2/auth/xades-signature": "sign",
    "POST /v2/auth/token/redeem": "redeem",
    "POST /v2/auth/token/refresh": "refresh",
    "GET /v2/auth/*": "login_status",
    "GET /v2/security/public-key-certificates": "keys",
    "POST /v2/sessions/batch": "open",
    "PUT /storage/*/*": "upload",
    "POST /v2/sessions/batch/*/close": "close",
    "POST /v2/sessions/online": "open_online",
    "POST /v2/sessions/online/*/invoices": "post",
    "POST /v2/sessions/online/*/close": "close_online",
    "GET /v2/sessions/*": "status",
    "GET /v2/sessions/*/invoices": "list",
    "GET /v2/sessions/*/upo/*": "receipt",
    "GET /v2/invoices/ksef/*": "download",
}


@dataclass
class Request:
    method: str
    path: str
    query: dict
    headers: object
    body: bytes

    @property
    def token(self):
        return self.headers.get("Authorization", "").removeprefix("Bearer ")

    @property
    def json(self):
        return json.loads(self.body)


class Double(Service):
    """`before[step]` and `after[step]` hold faults, each played once: a reply or a function.

    A fault's reply replaces the real one. After the step, the work has been done all the same.
    """

    def __init__(self):
        super().__init__()
        self.before, self.after = defaultdict(list), defaultdict(list)
        #: The steps asked for, and whatever the client or the double got wrong.
        self.steps, self.errors = [], []
        self._server = HTTPServer(("127.0.0.1", 0), _Handler)
        self._server.double = self
        self.url = f"http://127.0.0.1:{self._server.server_port}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *error):
        self._server.shutdown()
        self._server.server_close()

    def answer(self, request):
        step, arguments = _route(request)
        self.steps.append(step)
        try:
            reply = _play(self.before[step]) or getattr(self, step)(request, *arguments)
        except Refusal as refusal:
            (reply,) = refusal.args
        if contract.is_available() and step != "upload":
            contract.check(request, reply)
        return _play(self.after[step]) or reply


def _route(request):
    for pattern, step in ROUTES.items():
        if found := re.fullmatch(
            pattern.replace("*", "([^/]+)"), f"{request.method} {request.path}"
        ):
            return step, found.groups()
    raise LookupError(request.path)


def _play(faults):
    fault = faults.pop(0) if faults else None
    reply = fault() if callable(fault) else fault
    return reply if isinstance(reply, Reply) else None


class _Handler(BaseHTTPRequestHandler):
    def respond(self):
        address, double = urlsplit(self.path), self.server.double
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        query = dict(parse_qsl(address.query))
        try:
            reply = double.answer(Request(self.command, address.path, query, self.headers, body))
        except Exception as error:  # noqa: BLE001 - the test reports it
            double.errors.append(error)
            reply = Reply(500)
        if reply is SILENCE:
            return
        self.send_response(reply.status)
        headers = {"Content-Type": reply.content_type, "Content-Length": len(reply.content)}
        for name, value in (headers | reply.headers).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(reply.content)

    do_GET = do_POST = do_PUT = respond

    def log_message(self, *arguments):
        pass
