"""A real mail server, which a test tells how to answer."""

import asyncio
from contextlib import contextmanager
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller

from config.settings.email import settings_for
from tests.processes import free_port


class MailServer:
    """`at_recipient` and `at_data` give the reply for an address. It keeps silent after a message while `stalls`."""

    def __init__(self, settings):
        self.port, self.stalls = free_port(), False
        self.at_recipient, self.at_data, self.offered, self.taken = {}, {}, [], []
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        for name, value in settings_for(f"smtp://127.0.0.1:{self.port}").items():
            setattr(settings, name, value)

    @contextmanager
    def running(self, **options):
        controller = Controller(self, hostname="127.0.0.1", port=self.port, ready_timeout=60, **options)
        controller.start()
        try:
            yield self
        finally:
            controller.stop()

    async def handle_RCPT(self, server, session, envelope, address, options):
        envelope.rcpt_tos.append(address)
        return self.at_recipient.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        message = message_from_bytes(envelope.content, policy=policy.default)
        self.offered.append(message)
        while self.stalls:
            await asyncio.sleep(0.01)
        if (reply := self.at_data.get(envelope.rcpt_tos[0])) == "hang up":
            server.transport.abort()
        elif not reply:
            self.taken.append(message)
        return (reply or "250 OK").format(body=" ".join(message.get_content().split()))
