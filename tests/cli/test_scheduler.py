"""--scheduler, on a cluster that the test starts on this machine."""

import json
import threading
import time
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
    for line in (
        "eval euclidean --L 0:3:300 --dps 8",
        "compare table",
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
    monkeypatch.setattr("precision_fapt.numerics.cluster._PATIENCE", 0.2)
    with distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0") as closed:
        address = closed.scheduler_address
    result = fapt("eval rho --L 1 --scheduler", address)
    assert (result.status, result.err.count("\n"), "no Dask scheduler" in result.err) == (2, 1, True)
