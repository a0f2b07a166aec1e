"""--scheduler, on a cluster that the test starts on this machine."""

import json
import subprocess
import sys
import threading
import time
from contextlib import ExitStack
from pathlib import Path

import pytest

distributed = pytest.importorskip("distributed")
psutil = pytest.importorskip("psutil")


@pytest.fixture(scope="module")
def cluster():
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0", silence_logs=50
    ) as found:
        yield found


def test_each_command_gives_what_it_gives_alone(fapt, cluster):
    Path("table").write_text(fapt("eval euclidean --L 0:3:40 --loops 2 --dps 12 --format csv").out)
    Path("suite.toml").write_text('[[check]]\nid = "mine"\ntable = "table"')
    for line in (
        "eval euclidean --L 0:3:300 --dps 8",
        "compare table",
        "validate --suite suite.toml --format json",
        "validate --only images/elementary --format json",
    ):
        assert fapt(line, "--scheduler", cluster.scheduler_address) == fapt(line, "--jobs", 1)


def test_a_worker_is_lost_on_the_way(fapt, cluster):
    line, killed = "eval gamma3 --L 0:3:96 --nu 1:2:2 --loops 2 --dps 15 --format json", []

    def kill_a_busy_worker():
        for _ in range(2000):
            for state in list(cluster.scheduler.workers.values()):
                if state.processing:
                    killed.append(psutil.Process(state.pid).kill())
                    return
            time.sleep(0.01)

    killer = threading.Thread(target=kill_a_busy_worker)
    killer.start()
    result = fapt(line, "--scheduler", cluster.scheduler_address)
    killer.join()
    assert (result.status, len(killed)) == (0, 1)
    assert json.loads(result.out) == json.loads(fapt(line).out)


def test_no_scheduler_gets_one_line(fapt, monkeypatch):
    monkeypatch.setattr("precision_fapt.execution.cluster._PATIENCE", 0.2)
    with distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0") as closed:
        address = closed.scheduler_address
    result = fapt("eval rho --L 1 --scheduler", address)
    assert (result.status, result.err.count("\n"), "no Dask scheduler" in result.err) == (2, 1, True)


def test_no_worker_gets_one_line(fapt, monkeypatch):
    monkeypatch.setattr("precision_fapt.execution.cluster._PATIENCE", 1)
    with distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0") as empty:
        result = fapt("eval rho --L 1 --scheduler", empty.scheduler_address)
    assert (result.status, result.err.count("\n"), "has no worker" in result.err) == (2, 1, True)


@pytest.mark.slow
@pytest.mark.parametrize(("lost", "cause"), [("scheduler", "scheduler was lost"), ("worker", "no worker")])
def test_the_rows_so_far_outlive_the_cluster(tmp_path, lost, cause):
    """In processes of their own, which end without a word, and whose every line of complaint is seen."""

    def start(*words, **streams):
        streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL} | streams
        process = stack.enter_context(subprocess.Popen([sys.executable, *words], cwd=tmp_path, **streams))
        stack.callback(process.kill)
        return process

    # The third result that the command takes ends the other process.
    program = """
import os, sys
from precision_fapt.cli import main
from precision_fapt.execution import cluster
cluster._RESTART, taken, result = 2, [], cluster._Pending.result
def counted(future, *more):
    taken.append(future)
    if len(taken) == 3:
        os.kill(int(sys.argv[1]), 9)
    return result(future, *more)
cluster._Pending.result = counted
sys.exit(main(sys.argv[2:]))
"""
    local = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        "at",
    ]
    with ExitStack() as stack:
        parts = {
            "scheduler": start("-m", "dask", "scheduler", "--port", "0", *local),
            "worker": start("-m", "dask", "worker", "--no-nanny", "--nthreads", "1", *local),
        }
        with distributed.Client(scheduler_file=str(tmp_path / "at"), timeout=60) as client:
            client.wait_for_workers(1, timeout=60)
            address = client.scheduler.address
        line = f"eval rho --L 1:2:200000 --dps 8 --format json --scheduler {address}"
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        command = start("-c", program, str(parts[lost].pid), *line.split(), **pipes)
        out, err = command.communicate(timeout=90)
    assert (command.returncode, err.count("\n"), cause in err) == (3, 1, True), err
    assert 400 <= len(json.loads(out)["results"]) < 200_000
