"""What KSeF does: it checks the signature, decrypts, validates, and keeps one invoice a number."""

import random
from base64 import b64decode, b64encode
from dataclasses import dataclass, field
from functools import cache
from io import BytesIO
from secrets import token_hex
from zipfile import ZipFile

import xmlsec
from cryptography.hazmat.primitives import hashes, padding
from cryptography.hazmat.primitives.asymmetric.padding import MGF1, OAEP
from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes
from django.utils import timezone
from lxml import etree

from tests.billing.ksef.double.certificates import DER, self_signed
from tests.billing.ksef.double.replies import (
    Refusal,
    Reply,
    bad_request,
    digest,
    moment,
    unauthorised,
)
from tests.billing.ksef.fa3 import ksef_number, schema


def reference(kind):
    return f"20260101-{kind}-{token_hex(5)}-{token_hex(5)}-00".upper()


@cache
def ministry_key(generation):
    return self_signed(f"Fikcyjny klucz {generation}", elliptic=False)


@dataclass
class Invoice:
    number: str
    ksef_number: str
    digest: str
    session: str
    offline: bool
    xml: bytes


@dataclass
class Session:
    reference: str
    nip: str
    request: dict
    key: bytes
    code: int = 100
    parts: dict = field(default_factory=dict)
    entries: list = field(default_factory=list)
    polls: int = 0

    def decrypt(self, content):
        vector = b64decode(self.request["encryption"]["initializationVector"])
        cipher = Cipher(algorithms.AES256(self.key), modes.CBC(vector)).decryptor()
        unpadder = padding.PKCS7(128).unpadder()
        return unpadder.update(cipher.update(content) + cipher.finalize()) + unpadder.finalize()


class Service:
    def __init__(self):
        self.url = ""
        #: By the seller's NIP, the kind of invoice and its number.
        self.invoices, self.sessions = {}, {}
        self.challenges, self.logins, self.access, self.refreshing = set(), {}, {}, {}
        self.rejected_offline, self.corrected = set(), set()
        self.key_generation, self.login_codes = 0, [100, 200]
        #: By an invoice's number: the status that it gets, once.
        self.verdicts = {}
        #: The polls for which a closed session is still at work, and then has no receipt.
        self.busy_polls = self.receipt_polls = 0
        self.session_verdict, self.hides_other_sessions = None, False

    def challenge(self, request):
        self.challenges.add(challenge := reference("CR"))
        facts = {"timestamp": moment(), "timestampMs": 1, "clientIp": "127.0.0.1"}
        return Reply(200, facts | {"challenge": challenge})

    def sign(self, request):
        signed = etree.fromstring(request.body)
        context = xmlsec.SignatureContext()
        certificate = b64decode(signed.findtext(".//{*}X509Certificate"))
        context.key = xmlsec.Key.from_memory(certificate, xmlsec.KeyFormat.CERT_DER)
        xmlsec.tree.add_ids(signed, ["Id"])
        context.verify(signed.find("{*}Signature"))
        self.challenges.remove(signed.findtext("{*}Challenge"))
        token = token_hex()
        self.logins[token] = signed.findtext(".//{*}Nip"), list(self.login_codes)
        begun = {"referenceNumber": reference("AU"), "authenticationToken": _token(token)}
        return Reply(202, begun)

    def login_status(self, request, _reference):
        _nip, codes = self.logins[request.token]
        code = codes.pop(0) if len(codes) > 1 else codes[0]
        method = {"category": "XadesSignature", "code": "x", "displayName": "x"}
        return Reply(
            200,
            {"startDate": moment(), "authenticationMethod": "InternalCertificate"}
            | {"authenticationMethodInfo": method, "status": _status(code)},
        )

    def redeem(self, request):
        nip, codes = self.logins.pop(request.token, ("", []))
        if codes != [200]:
            return bad_request(21301)
        self.refreshing[refresh := token_hex()] = nip
        return Reply(200, {"accessToken": self._grant(nip), "refreshToken": _token(refresh)})

    def refresh(self, request):
        if request.token not in self.refreshing:
            return unauthorised()
        return Reply(200, {"accessToken": self._grant(self.refreshing[request.token])})

    def keys(self, request):
        certificate = ministry_key(self.key_generation)[0].public_bytes(DER)
        key = {"certificate": b64encode(certificate).decode(), "usage": ["SymmetricKeyEncryption"]}
        key |= {"certificateId": digest(certificate), "publicKeyId": self._key_id}
        return Reply(200, [key | {"validFrom": moment(days=-1), "validTo": moment(days=99)}])

    def open(self, request):
        session = self._open(request, "SB")
        uploads = [
            {"ordinalNumber": number, "method": "PUT", "headers": {"x-ms-blob-type": "BlockBlob"}}
            | {"url": f"{self.url}/storage/{session.reference}/{number}"}
            for number in (part["ordinalNumber"] for part in request.json["batchFile"]["fileParts"])
        ]
        return Reply(201, {"referenceNumber": session.reference, "partUploadRequests": uploads})

    def upload(self, request, session_reference, number):
        assert not request.token
        assert request.headers["x-ms-blob-type"] == "BlockBlob"
        session = self.sessions[session_reference]
        if session.code != 100:
            return Reply(403)
        session.parts[int(number)] = request.body
        return Reply(201)

    def close(self, request, session_reference):
        session = self._session(request, session_reference)
        if session.code != 100:
            return bad_request(21208 if session.code == 440 else 21180)
        package = session.request["batchFile"]
        if len(session.parts) < len(package["fileParts"]):
            return bad_request(21205)
        parts = [session.parts[each["ordinalNumber"]] for each in package["fileParts"]]
        archive = b"".join(map(session.decrypt, parts))
        for content, said in [(archive, package), *zip(parts, package["fileParts"], strict=True)]:
            assert (len(content), digest(content)) == (said["fileSize"], said["fileHash"])
        with ZipFile(BytesIO(archive)) as files:
            assert len(files.namelist()) <= 10_000
            for name in files.namelist():
                self._judge(session, files.read(name), session.request["offlineMode"])
        session.parts.clear()
        return self._end(session)

    def open_online(self, request):
        session = self._open(request, "SO")
        return Reply(201, {"referenceNumber": session.reference, "validUntil": moment(hours=12)})

    def post(self, request, session_reference):
        session, sent = self._session(request, session_reference), request.json
        encrypted = b64decode(sent["encryptedInvoiceContent"])
        xml = session.decrypt(encrypted)
        assert (digest(xml), digest(encrypted)) == (
            sent["invoiceHash"],
            sent["encryptedInvoiceHash"],
        )
        corrects = sent["hashOfCorrectedInvoice"]
        if corrects in self.corrected:
            return bad_request(21166, "Korekta techniczna niedostępna.")
        assert sent["offlineMode"]
        assert corrects in self.rejected_offline
        entry = self._judge(session, xml, offline=True)
        if entry["status"]["code"] == 200:
            self.corrected.add(corrects)
        return Reply(202, {"referenceNumber": entry["referenceNumber"]})

    def close_online(self, request, session_reference):
        session = self._session(request, session_reference)
        return self._end(session) if session.code == 100 else bad_request(21180)

    def status(self, request, session_reference):
        session = self._session(request, session_reference)
        session.polls += session.code != 100
        is_busy = 0 < session.polls <= self.busy_polls
        reply = {"dateCreated": moment(), "dateUpdated": moment(), "aFieldOfALaterVersion": 1}
        reply["status"] = _status(150 if is_busy else session.code)
        if session.code == 200 and session.polls > self.busy_polls + self.receipt_polls:
            page = {"referenceNumber": session.reference.replace("-S", "-U")}
            page |= {
                "downloadUrl": f"{self.url}/expired",
                "downloadUrlExpirationDate": moment(days=-1),
            }
            reply["upo"] = {"pages": [page]}
        return Reply(200, reply)

    def list(self, request, session_reference):
        entries = self._session(request, session_reference).entries
        start = int(request.headers.get("x-continuation-token", 0))
        end = start + int(request.query["pageSize"])
        following = {"continuationToken": str(end)} if end < len(entries) else {}
        return Reply(200, {"invoices": entries[start:end]} | following)

    def receipt(self, request, session_reference, _page):
        self._session(request, session_reference)
        return _xml(f"<Potwierdzenie>{session_reference}</Potwierdzenie>".encode())

    def download(self, request, number):
        self._nip(request)
        return _xml(next(each.xml for each in self.invoices.values() if each.ksef_number == number))

    def lodge_elsewhere(self, xml):
        """As another program would."""
        session = Session(reference("SO"), "", {}, b"", 200)
        session.nip = etree.fromstring(xml).findtext(".//{*}NIP")
        if not self.hides_other_sessions:
            self.sessions[session.reference] = session
        return self._judge(session, xml, offline=True)["ksefNumber"]

    @property
    def _key_id(self):
        return digest(bytes([self.key_generation]))

    def _grant(self, nip):
        self.access[token := token_hex()] = nip
        return _token(token)

    def _nip(self, request):
        if request.token not in self.access:
            raise Refusal(unauthorised())
        return self.access[request.token]

    def _session(self, request, session_reference):
        nip, session = self._nip(request), self.sessions.get(session_reference)
        if session is None or session.nip != nip:
            raise Refusal(bad_request(21173))
        return session

    def _open(self, request, kind):
        nip, sent = self._nip(request), request.json
        assert sent["formCode"] == {"systemCode": "FA (3)", "schemaVersion": "1-0E", "value": "FA"}
        if sent["encryption"]["publicKeyId"] != self._key_id:
            raise Refusal(bad_request(21470))
        wrapped = b64decode(sent["encryption"]["encryptedSymmetricKey"])
        oaep = OAEP(MGF1(hashes.SHA256()), hashes.SHA256(), None)
        key = ministry_key(self.key_generation)[1].decrypt(wrapped, oaep)
        session = Session(reference(kind), nip, sent, key)
        self.sessions[session.reference] = session
        return session

    def _end(self, session):
        is_any_good = any(entry["status"]["code"] == 200 for entry in session.entries)
        session.code = 200 if is_any_good else 445 if session.entries else 440
        random.Random(0).shuffle(session.entries)
        if self.session_verdict:
            session.code, session.entries, self.session_verdict = self.session_verdict, [], None
        return Reply(204)

    def _judge(self, session, xml, offline):
        root = etree.fromstring(xml)
        key = tuple(root.findtext(f".//{{*}}{name}") for name in ("NIP", "RodzajFaktury", "P_2"))
        today = timezone.localdate()
        assert offline == (root.findtext(".//{*}P_1") < today.isoformat()) or not session.request
        entry = {"ordinalNumber": len(session.entries) + 1, "referenceNumber": reference("EE")}
        entry |= {"invoiceHash": digest(xml), "invoicingDate": moment()}
        code = self.verdicts.pop(key[2], 200)
        code = 410 if key[0] != session.nip else code if schema().validate(root) else 450
        entry["status"] = _status(code)
        if code == 200 and (first := self.invoices.get(key)):
            original = {"originalKsefNumber": first.ksef_number}
            original["originalSessionReferenceNumber"] = first.session
            entry["status"] = _status(440) | {"extensions": original}
        elif code == 200:
            number = ksef_number(len(self.invoices) + 1, key[0], f"{today:%Y%m%d}")
            self.invoices[key] = Invoice(
                key[2], number, digest(xml), session.reference, offline, xml
            )
            entry["ksefNumber"] = number
        elif offline:
            self.rejected_offline.add(digest(xml))
        session.entries.append(entry)
        return entry


def _token(token):
    return {"token": token, "validUntil": moment(minutes=15)}


def _status(code):
    words = {450: "Błąd weryfikacji semantyki dokumentu faktury", 460: "Certyfikat odwołany"}
    return {"code": code, "description": words.get(code, f"Status {code}")}


def _xml(content):
    return Reply(200, content, "application/xml", {"x-ms-meta-hash": digest(content)})
