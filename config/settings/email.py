"""The mail server, from one address."""

from typing import Any
from urllib.parse import unquote, urlsplit

_USUAL_PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}


def settings_for(url: str) -> dict[str, Any]:
    try:
        parts = urlsplit(url)
        port = parts.port or _USUAL_PORTS[parts.scheme]
        if parts.scheme not in _USUAL_PORTS or not parts.hostname:
            raise ValueError
    except (KeyError, ValueError):
        raise SystemExit("NIYAMAK_SMTP_URL is not understood. Write it like smtp+tls://user:password@host.") from None
    return {
        "EMAIL_HOST": parts.hostname,
        "EMAIL_PORT": port,
        "EMAIL_HOST_USER": unquote(parts.username or ""),
        "EMAIL_HOST_PASSWORD": unquote(parts.password or ""),
        "EMAIL_USE_TLS": parts.scheme == "smtp+tls",
        "EMAIL_USE_SSL": parts.scheme == "smtps",
    }
