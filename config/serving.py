"""Serving with waitress, which needs nothing but Python."""

from collections.abc import Callable

from django.core.wsgi import get_wsgi_application
from waitress.server import create_server

from core.errors import InputError

# A little over the largest upload, so that an oversized file gets Niyamak's own explanation.
_LARGEST_REQUEST = 64 * 1024 * 1024


def serve(host: str, port: int, announce: Callable[[str], None]) -> None:
    """Announce the address only once it is listening, then serve until interrupted."""
    if not 0 <= port <= 65535:
        raise InputError.at("--port", "Give a port from 1 to 65535.")
    try:
        server = create_server(
            get_wsgi_application(), host=host, port=port, threads=8, max_request_body_size=_LARGEST_REQUEST
        )
    except (OSError, ValueError) as error:
        raise InputError.at("--port", f"Cannot listen on {host}:{port} ({error}). Choose another port.") from None
    announce(f"http://{host}:{getattr(server, 'effective_port', port)}/")
    server.run()
