"""A Dask cluster that cannot make the runs says so. Each is started here, on the loopback address."""

import json
import os
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

import drybasin
from hydro.support.errors import Notice
from scenarios.runs import cluster_watch
from tests.support import COARSE

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def sweep(scheduler):
    ship = drybasin.load_ship("box-ferry", COARSE)
    return drybasin.sweep(ship, {"hs": [1]}, runs=1, duration=5, scheduler=scheduler)


def test_notice_while_there_are_no_workers_and_one_that_joins_is_probed(monkeypatch):
    from distributed import Client, LocalCluster

    options = {
        "processes": False,
        "protocol": "tcp://",
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
    }
    with LocalCluster(n_workers=0, **options) as cluster, Client(cluster, set_as_default=False) as client:
        with pytest.warns(Notice, match="has no workers"):
            watch = cluster_watch.ClusterWatch(client)
        cluster.scale(1)
        client.wait_for_workers(1)
        assert sweep(client).runs_done == 1
        monkeypatch.setattr(cluster_watch, "solver_digest", lambda: "another")
        monkeypatch.setattr(cluster_watch.solver_digest, "__module__", "scenarios.runs.design")
        with pytest.raises(drybasin.DrybasinError, match="has other versions"):
            watch.look()


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*has no workers")
@pytest.mark.parametrize("lacking", ["scheduler", "worker"])
def test_scheduler_or_late_worker_without_drybasin_is_named(tmp_path, lacking):
    for package in ("scenarios", "simulator", "hydro"):
        (tmp_path / f"{package}.py").write_text(f"raise ModuleNotFoundError('No module named {package}')")
    contact = tmp_path / "scheduler.json"

    def start(role, *arguments):
        without = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path)}} if role == lacking else {}
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *LOOPBACK, *arguments]
        process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL, **without))
        stack.callback(process.kill)

    with ExitStack() as stack:
        start("scheduler", "--port", "0", "--scheduler-file", str(contact))
        deadline = time.monotonic() + 60
        while not (contact.exists() and contact.read_text().rstrip().endswith("}")):
            assert time.monotonic() < deadline
            time.sleep(0.05)
        address = json.loads(contact.read_text())["address"]
        start("worker", address, "--nthreads", "1", "--no-nanny")
        with pytest.raises(drybasin.InputError, match=f"{lacking} tcp://127.0.0.1.*cannot import drybasin"):
            sweep(address)
