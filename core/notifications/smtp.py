"""Handing messages to the mail server, and telling a refusal for now from one for good."""

from contextlib import suppress
from smtplib import SMTPAuthenticationError, SMTPDataError, SMTPRecipientsRefused, SMTPResponseException
from typing import Self

from django.core import mail

_LONGEST_REPLY = 300


class Refusal(Exception):
    def __init__(self, why: str, *, is_final: bool = False) -> None:
        super().__init__(why)
        self.is_final = is_final


class Unreachable(Refusal):
    """No message was offered, so this says nothing against any one of them."""


class MailServer:
    """It connects for the first message, and again after any trouble."""

    def __init__(self) -> None:
        self._backend = mail.get_connection()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._close()

    def send(self, message: mail.EmailMessage, *, is_secret: bool = False) -> None:
        """Returns only if the server took it. A reply to a password or a secret body may quote it, so is not kept."""
        try:
            self._backend.open()
        except (OSError, ValueError) as error:
            self._close()
            if isinstance(error, SMTPAuthenticationError):
                raise Unreachable(f"The mail server refused our user name or password ({error.smtp_code}).") from None
            raise Unreachable(f"The mail server cannot be reached: {_words(error)}") from None
        try:
            self._backend.send_messages([message])
        except OSError as error:
            self._close()
            if (reply := _reply(error)) is None:
                raise Refusal(f"The connection to the mail server broke: {_words(error)}") from None
            said = str(reply[0]) if is_secret and isinstance(error, SMTPDataError) else _words(error)
            raise Refusal(f"The mail server answered {said}", is_final=500 <= reply[0] < 600) from None
        except ValueError as error:
            raise Refusal(f"It cannot be written as an email: {_words(error)}", is_final=True) from None

    def _close(self) -> None:
        with suppress(OSError):
            self._backend.close()


def _reply(error: Exception) -> tuple[int, bytes | str] | None:
    if isinstance(error, SMTPRecipientsRefused):
        return next(iter(error.recipients.values()))
    return (error.smtp_code, error.smtp_error) if isinstance(error, SMTPResponseException) else None


def _words(error: Exception) -> str:
    """One short line that any database can store."""
    code, said = _reply(error) or ("", str(error))
    line = f"{code} {said.decode(errors='replace') if isinstance(said, bytes) else said}"
    return " ".join("".join(each if each.isprintable() else " " for each in line).split())[:_LONGEST_REPLY]
