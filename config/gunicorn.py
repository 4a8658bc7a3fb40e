"""gunicorn's settings. WEB_CONCURRENCY and PORT are named as hosting services set them."""

import os

bind = f"{os.environ.get('NIYAMAK_BIND', '0.0.0.0')}:{os.environ.get('PORT', '8000')}"
workers = int(os.environ.get("WEB_CONCURRENCY") or 2)
threads = 4
preload_app = True
graceful_timeout = 60
control_socket_disable = True  # nothing uses it, and two servers on one machine would share its path


def post_worker_init(worker: object) -> None:
    from core.background import run_own_tasks  # threads do not outlive a fork

    run_own_tasks()
