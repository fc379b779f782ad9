"""The web server and the worker processes that it looks after."""

import gc
import logging
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from waitress import create_server

from common.errors import Refused

WEB_THREADS = 8
SECONDS_BETWEEN_CHECKS = 2
SECONDS_TO_FINISH_A_CHUNK = 10

logger = logging.getLogger(__name__)


def listen(host: str, port: int) -> Any:
    proxy = {
        "trusted_proxy": settings.TRUSTED_PROXY,
        "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"},
    }
    application = get_wsgi_application()
    # Or the collector would walk every loaded library in the middle of a large page.
    gc.freeze()
    try:
        return create_server(
            application,
            host=host,
            port=port,
            threads=WEB_THREADS,
            ident="Taryfikator",
            **(proxy if settings.TRUSTED_PROXY else {}),
        )
    except (OSError, ValueError) as error:
        raise Refused(f"Cannot listen on {host}, port {port}: {error}") from error


class Workers:
    """Keeps a number of workers running for as long as it is entered."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._closing = threading.Event()
        self._minder = threading.Thread(target=self._replace_the_dead, daemon=True)

    def __enter__(self) -> None:
        self._processes = [_start_worker() for _ in range(self._count)]
        self._minder.start()

    def __exit__(self, *exception: object) -> None:
        self._closing.set()
        self._minder.join()
        for process in self._processes:
            process.terminate()
        for process in self._processes:
            try:
                process.wait(SECONDS_TO_FINISH_A_CHUNK)
            except subprocess.TimeoutExpired:
                process.kill()  # its chunk is rolled back, and done again after the next start

    def _replace_the_dead(self) -> None:
        while not self._closing.wait(SECONDS_BETWEEN_CHECKS):
            for index, process in enumerate(self._processes):
                if process.poll() is not None:
                    logger.warning("A worker ended with %s; starting another", process.returncode)
                    self._processes[index] = _start_worker()


def _start_worker() -> subprocess.Popen[bytes]:
    # The pipe closes however this process ends, so no worker outlives the server.
    return subprocess.Popen(
        [sys.executable, "-m", "config", "worker", "--until-input-ends"],
        stdin=subprocess.PIPE,
        cwd=Path(__file__).resolve().parent.parent,
    )
