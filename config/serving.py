"""Serving with waitress, which needs nothing but Python."""

import gc
from collections.abc import Callable
from contextlib import suppress

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler
from django.core.wsgi import get_wsgi_application
from django.db import DatabaseError, connection
from django.urls import reverse
from waitress.server import create_server

from config.settings.environment import LOCAL_URL
from core.background import run_own_tasks
from core.backups.releases import require_up_to_date
from core.commission.selectors import require_own_kind_of_data
from core.errors import InputError

# A little over the largest upload, so that an oversized file gets Niyamak's own explanation.
_LARGEST_REQUEST = 64 * 1024 * 1024


def warmed() -> WSGIHandler:
    """The application with every view imported, so that the first visitor does not wait for that."""
    application = get_wsgi_application()
    reverse("home")
    with suppress(DatabaseError):  # /healthz reports that, and the server recovers when the database does
        require_own_kind_of_data()
        require_up_to_date()
    connection.close()
    # Each full garbage collection would otherwise walk all that was imported, which stalls a page by about 100 ms.
    gc.freeze()
    return application


def serve(host: str, port: int, announce: Callable[[str], None]) -> None:
    """Announce the address only once it is listening, then serve until interrupted."""
    if not 0 <= port <= 65535:
        raise InputError.at("--port", "Give a port from 1 to 65535.")
    try:
        server = create_server(
            warmed(),
            host=host,
            port=port,
            threads=8,
            max_request_body_size=_LARGEST_REQUEST,
            clear_untrusted_proxy_headers=not settings.PROXY_COUNT,
        )
    except (OSError, ValueError) as error:
        raise InputError.at("--port", f"Cannot listen on {host}:{port} ({error}). Choose another port.") from None
    port = getattr(server, "effective_port", port)
    if settings.SITE_URL == LOCAL_URL:
        settings.SITE_URL = f"http://127.0.0.1:{port}"  # for links, now that the port is known
    run_own_tasks()
    announce(f"http://{host}:{port}/")
    server.run()
