import json
from base64 import b64encode
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from hashlib import sha256


@dataclass
class Reply:
    status: int
    body: object = None
    content_type: str = "application/json"
    headers: dict = field(default_factory=dict)

    @property
    def content(self):
        if self.body is None or isinstance(self.body, bytes):
            return self.body or b""
        return json.dumps(self.body).encode()


class Refusal(Exception):
    """Ends a request with its reply."""


#: The connection is closed with nothing said.
SILENCE = Reply(0)
UNAVAILABLE = Reply(503, b"", "text/plain")


def moment(**later):
    return (datetime.now(UTC) + timedelta(**later)).isoformat()


def digest(content):
    return b64encode(sha256(content).digest()).decode()


def bad_request(code, text="Błąd."):
    details = [{"exceptionCode": code, "exceptionDescription": text}]
    return Reply(400, {"exception": {"exceptionDetailList": details}})


def unauthorised():
    body = {"title": "Unauthorized", "status": 401, "detail": "Token.", "timestamp": moment()}
    return Reply(401, body, "application/problem+json")


def too_many(seconds):
    status = {"code": 429, "description": "Too Many Requests", "details": ["Limit."]}
    return Reply(429, {"status": status}, headers={"Retry-After": str(seconds)})
