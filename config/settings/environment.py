"""Settings that an operator gives, checked before anything is served."""

import os
from urllib.parse import urlsplit

LOCAL_URL = "http://127.0.0.1:8000"
_SHORTEST_SECRET = 50


def whole_number(name: str, usual: int) -> int:
    text = os.environ.get(name, "").strip()
    if text and not text.isdecimal():
        raise SystemExit(f"{name} must be a whole number.")
    return int(text) if text else usual


def secret_key() -> str:
    key = os.environ.get("NIYAMAK_SECRET_KEY", "")
    if 0 < len(key) < _SHORTEST_SECRET:
        raise SystemExit(f"NIYAMAK_SECRET_KEY needs {_SHORTEST_SECRET} random characters. Try: openssl rand -hex 32")
    return key


def site_url() -> str:
    url = (os.environ.get("NIYAMAK_URL") or "https://localhost").rstrip("/")
    parts = urlsplit(url)
    if parts.scheme not in ("http", "https") or not parts.hostname or parts.path:
        raise SystemExit("NIYAMAK_URL is not understood. Write it like https://niyamak.example.org, with no path.")
    return url
