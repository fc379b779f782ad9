"""Checks requests and replies against the ministry's description of the API."""

import json
import os
from functools import cache
from pathlib import Path

VARIABLE = "KSEF_OPEN_API"


def is_available():
    return bool(os.environ.get(VARIABLE))


@cache
def _api():
    from openapi_core import Config, OpenAPI

    described = json.loads(Path(os.environ[VARIABLE]).read_text(encoding="utf-8-sig"))
    described["servers"] = [{"url": "/v2"}]
    readers = {"application/xml": _text, "application/problem+json": _json}
    config = Config(extra_media_type_deserializers=readers, spec_validator_cls=None)
    return OpenAPI.from_dict(described, config=config)


def _text(content, **_parameters):
    return content.decode()


def _json(content, **_parameters):
    return json.loads(content)


def check(request, reply):
    from openapi_core.testing import MockRequest, MockResponse

    sent = MockRequest(
        "http://127.0.0.1",
        request.method,
        request.path,
        args=request.query,
        headers=dict(request.headers),
        data=request.body,
        content_type=request.headers.get("Content-Type", ""),
    )
    _api().validate_request(sent)
    # The description leaves out failures of the service itself.
    if 0 < reply.status < 500:
        answer = MockResponse(reply.content, reply.status, reply.headers, reply.content_type)
        _api().validate_response(sent, answer)
