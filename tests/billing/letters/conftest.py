import socket
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller


class Mailbox:
    """Keeps what an SMTP server receives, and turns away the addresses in `refused`."""

    def __init__(self):
        self.messages, self.refused = [], set()

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.refused:
            return "550 No such mailbox"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.messages.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"

    @property
    def recipients(self):
        return [message["To"] for message in self.messages]


@pytest.fixture
def silent_port(settings):
    """Mail is set up for a loopback port of ours on which nothing listens."""
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        settings.EMAIL_HOST, settings.EMAIL_PORT = reserved.getsockname()
        settings.EMAIL_USE_TLS = settings.EMAIL_USE_SSL = False
        settings.EMAIL_HOST_USER = settings.EMAIL_HOST_PASSWORD = ""
        settings.DEFAULT_FROM_EMAIL = "biuro@cieplo.example"
        yield reserved


@pytest.fixture
def smtp(silent_port):
    host, port = silent_port.getsockname()
    silent_port.close()
    server = Controller(Mailbox(), hostname=host, port=port, server_hostname="localhost")
    server.start()
    yield server.handler
    server.stop()
