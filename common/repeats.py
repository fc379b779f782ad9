"""A form or button that is sent twice acts once. The second request gets the first one's answer.

Django masks the CSRF token anew for each page that it renders, so the token tells one filling-in
of a form from another, and no form needs a field of its own for this. The record is a file, since
a long import holds SQLite's only write lock and its cancel button must still work.
"""

import json
import time
from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
from html import unescape
from pathlib import Path
from typing import Any, TypedDict

from django.contrib import messages
from django.http import (
    HttpRequest,
    HttpResponse,
    HttpResponseBase,
    HttpResponseRedirect,
    JsonResponse,
)
from django.shortcuts import redirect
from django.utils.crypto import salted_hmac
from django.utils.html import strip_tags
from django.utils.safestring import SafeData
from django.utils.translation import gettext as _

from common.jobs.board import jobs_folder

#: Longer than any login lasts.
SECONDS_KEPT = 7 * 24 * 3600
#: A download leaves its page open, so a later click on it asks for a fresh file.
SECONDS_KEPT_FOR_DOWNLOAD = 5
SECONDS_OF_WAITING = 60
#: Their answer is a cookie, which a browser that dropped the first answer has not got.
_ALWAYS_ANSWERED = {"login", "logout", "set_language"}


class DownloadRedirect(HttpResponseRedirect):
    """Leads to a file."""


class _Answer(TypedDict):
    location: str
    #: In place of a location, for a form that a script sends.
    json: str
    messages: list[tuple[int, str]]
    is_download: bool


class ActOnceMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response
        self._next_sweep = 0.0

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        response = self.get_response(request)
        if record := vars(request).get("_sent_form"):
            _conclude(record, request, response)
            self._sweep(record.parent)
        return response

    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        if not _is_a_form(request):
            return None
        record = jobs_folder() / "forms" / _fingerprint(request)
        record.parent.mkdir(parents=True, exist_ok=True)
        deadline = time.monotonic() + SECONDS_OF_WAITING
        while time.monotonic() < deadline:
            with suppress(FileExistsError):
                record.touch(exist_ok=False)
                vars(request)["_sent_form"] = record
                return None
            if answer := _answer_in(record):
                return _again(request, answer)
            time.sleep(0.05)
        messages.warning(
            request,
            _("This form was sent before and has not been answered. Check what it has done."),
        )
        return redirect("admin:index")

    def _sweep(self, folder: Path) -> None:
        if time.time() < self._next_sweep:
            return
        self._next_sweep = time.time() + 3600
        for record in folder.iterdir():
            with suppress(FileNotFoundError):
                if _age(record) > SECONDS_KEPT:
                    record.unlink()


def _is_a_form(request: HttpRequest) -> bool:
    name = request.resolver_match.url_name if request.resolver_match else None
    return (
        request.method == "POST"
        and name not in _ALWAYS_ANSWERED
        and request.user.is_authenticated
        and "csrfmiddlewaretoken" in request.POST
    )


def _fingerprint(request: HttpRequest) -> str:
    """Keyed, because a form may hold a password."""
    files = []
    for name, uploads in request.FILES.lists():
        for upload in uploads:
            digest = sha256()
            for chunk in upload.chunks():
                digest.update(chunk)
            upload.seek(0)
            files.append((name, upload.name, digest.hexdigest()))
    sent = [request.user.pk, request.get_full_path(), sorted(request.POST.lists()), sorted(files)]
    return salted_hmac(__name__, json.dumps(sent), algorithm="sha256").hexdigest()


def _conclude(record: Path, request: HttpRequest, response: HttpResponseBase) -> None:
    """A form that acted leads on, or says so. One that came back or was refused may go again."""
    queued = getattr(getattr(request, "_messages", None), "_queued_messages", ())
    said = [(message.level, _plain(message.message)) for message in queued]
    is_refused = bool(said) and all(level == messages.ERROR for level, _text in said)
    sent_back = response.text if isinstance(response, JsonResponse) and said else ""
    if is_refused or not (sent_back or "Location" in response):
        record.unlink(missing_ok=True)
        return
    answer: _Answer = {
        "location": response.get("Location", ""),
        "json": sent_back,
        "messages": said,
        "is_download": isinstance(response, DownloadRedirect),
    }
    with suppress(FileNotFoundError):  # a restore has cleared the folder
        record.write_text(json.dumps(answer))


def _answer_in(record: Path) -> _Answer | None:
    """`None` while the first request is at work, or once the form may be sent again."""
    with suppress(FileNotFoundError, ValueError):
        answer: _Answer = json.loads(record.read_text())
        if not answer["is_download"] or _age(record) <= SECONDS_KEPT_FOR_DOWNLOAD:
            return answer
        record.unlink()
    return None


def _again(request: HttpRequest, answer: _Answer) -> HttpResponse:
    if not answer["is_download"]:
        # After a double click the browser shows only the second answer.
        waiting = messages.get_messages(request)
        unread = {_plain(message.message) for message in waiting}
        waiting.used = False  # type: ignore[union-attr]
        for level, text in answer["messages"]:
            if text not in unread:
                messages.add_message(request, level, text)
        messages.info(request, _("The form was sent twice, and carried out once."))
    if answer["json"]:
        return HttpResponse(answer["json"], content_type="application/json")
    return HttpResponseRedirect(answer["location"])


def _plain(text: str) -> str:
    """The admin's own messages hold links."""
    return unescape(strip_tags(text)) if isinstance(text, SafeData) else str(text)


def _age(record: Path) -> float:
    return time.time() - record.stat().st_mtime
