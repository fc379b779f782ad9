"""The steps of KSeF's sessions, each on its own, so that a caller can record between them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar
from urllib.parse import urlsplit

import httpx
from django.conf import settings
from ksef_client import models as api
from ksef_client.exceptions import KsefHttpError
from ksef_client.services.batch import encrypt_batch_parts
from ksef_client.services.crypto import (
    EncryptionData,
    build_encryption_data,
    build_send_invoice_request,
    sha256_base64,
)

from billing.ksef.operations.connection import Connection, Declined, status_text
from billing.ksef.rules.states import Answer
from common.notes import Obstacle, note

Result = TypeVar("Result")

PART_BYTES = 100_000_000
PAGE_SIZE = 1000
UPLOAD_SECONDS = 300
KEY_WITHDRAWN, WRONG_STATUS = 21470, 21180
_FORM = api.FormCode(system_code="FA (3)", schema_version="1-0E", value="FA")


@dataclass(frozen=True)
class Opened:
    reference: str
    offline: bool
    encryption: EncryptionData = field(repr=False)
    #: For a batch: each encrypted part, and where it goes.
    parts: list[tuple[Any, bytes]] = field(default_factory=list, repr=False)


class Status(NamedTuple):
    code: int
    text: str
    #: The references of the receipt's pages.
    receipts: list[str]


class Gateway(Connection):
    _public_key: api.PublicKeyCertificate | None = None

    def open_batch(self, archive: bytes, is_offline: Callable[[], bool]) -> Opened:
        """`is_offline` is asked at each try, since midnight may pass between them."""

        def open_with(encryption: EncryptionData, token: str) -> Opened:
            parts, described = encrypt_batch_parts(
                archive, encryption.key, encryption.iv, max_part_size=PART_BYTES
            )
            offline = is_offline()
            assert encryption.encryption_info
            request = api.OpenBatchSessionRequest(
                form_code=_FORM,
                batch_file=described,
                encryption=encryption.encryption_info,
                offline_mode=offline,
            )
            reply = self.client.sessions.open_batch_session(request, access_token=token)
            targets = [
                (each, parts[each.ordinal_number - 1]) for each in reply.part_upload_requests
            ]
            return Opened(reply.reference_number, offline, encryption, targets)

        return self._with_new_key(open_with, "batch")

    def open_online(self) -> Opened:
        def open_with(encryption: EncryptionData, token: str) -> Opened:
            assert encryption.encryption_info
            request = api.OpenOnlineSessionRequest(
                form_code=_FORM, encryption=encryption.encryption_info
            )
            reply = self.client.sessions.open_online_session(request, access_token=token)
            return Opened(reply.reference_number, True, encryption)

        return self._with_new_key(open_with, "")

    def upload(self, session: Opened) -> None:
        for target, part in session.parts:
            _require_safe(target.url)
            self.call(lambda target=target, part=part: _put(target, part))  # type: ignore[misc]

    def post_technical_correction(self, session: Opened, xml: bytes, corrects: str) -> None:
        keys = session.encryption
        request = build_send_invoice_request(
            xml, keys.key, keys.iv, offline_mode=True, hash_of_corrected_invoice=corrects
        )
        send = self.client.sessions.send_online_invoice
        self.authorised(
            lambda token: send(session.reference, request, access_token=token),
            "invoice",
            repeatable=False,
        )

    def close(self, reference: str, *, is_online: bool) -> bool:
        """False if its status allows no closing, as when the first reply was lost."""
        sessions = self.client.sessions
        close = sessions.close_online_session if is_online else sessions.close_batch_session
        try:
            self.authorised(lambda token: close(reference, token))
        except Declined as refusal:
            if WRONG_STATUS not in refusal.codes:
                raise
            return False
        return True

    def status(self, reference: str) -> Status:
        ask = self.client.sessions.get_session_status
        reply = self.authorised(lambda token: ask(reference, token), "status")
        pages = [page.reference_number for page in reply.upo.pages] if reply.upo else []
        return Status(reply.status.code, status_text(reply.status), pages)

    def answers(self, reference: str) -> list[Answer]:
        found: list[Answer] = []
        following = None

        def ask(token: str) -> api.SessionInvoicesResponse:
            return self.client.sessions.get_session_invoices(
                reference, page_size=PAGE_SIZE, continuation_token=following, access_token=token
            )

        while True:
            page = self.authorised(ask, "listing")
            found += map(_answer, page.invoices)
            if not (following := page.continuation_token):
                return found

    def receipt(self, reference: str, page: str) -> bytes:
        """Through the API, because the link that comes with a status expires."""
        ask = self.client.sessions.get_session_upo
        return self.authorised(lambda token: ask(reference, page, access_token=token), "status")

    def digest_of(self, ksef_number: str) -> str:
        def ask(token: str) -> bytes:
            return self.client.http_client.request(
                "GET",
                f"/invoices/ksef/{ksef_number}",
                headers={"Accept": "application/xml"},
                access_token=token,
            ).content

        return sha256_base64(self.authorised(ask, "download"))

    def _with_new_key(self, request: Callable[[EncryptionData, str], Result], kind: str) -> Result:
        def attempt() -> Result:
            ask = self.client.security.get_public_key_certificate
            key = self._public_key or self.call(lambda: ask("SymmetricKeyEncryption"))
            self._public_key = key

            def with_token(token: str) -> Result:
                fresh = build_encryption_data(key.certificate, public_key_id=key.public_key_id)
                return request(fresh, token)

            return self.authorised(with_token, kind)

        try:
            return attempt()
        except Declined as refusal:
            if KEY_WITHDRAWN not in refusal.codes:
                raise
        self._public_key = None
        return attempt()


def _answer(entry: api.SessionInvoiceStatusResponse) -> Answer:
    more = entry.status.extensions or {}
    return Answer(
        entry.invoice_hash or "",
        entry.status.code,
        status_text(entry.status),
        entry.ksef_number or "",
        more.get("originalKsefNumber") or "",
        more.get("originalSessionReferenceNumber") or "",
    )


def _require_safe(url: str) -> None:
    target = urlsplit(url)
    is_double = settings.KSEF_URL and target.hostname == urlsplit(settings.KSEF_URL).hostname
    if target.scheme != "https" and not is_double:
        raise Obstacle(note("ksef_unsafe_upload"))


def _put(target: api.PartUploadRequest, part: bytes) -> None:
    """Not by the library, which refuses a double's address. The link needs no token."""
    headers = {name: value for name, value in target.headers.items() if value is not None}
    try:
        reply = httpx.request(
            target.method, target.url, content=part, headers=headers, timeout=UPLOAD_SECONDS
        )
    except httpx.HTTPError as error:
        raise KsefHttpError(0, "upload") from error
    if not reply.is_success:
        raise KsefHttpError(
            reply.status_code, "upload", retry_after_raw=reply.headers.get("Retry-After")
        )
