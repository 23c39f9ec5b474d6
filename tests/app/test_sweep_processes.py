"""Sweeps whose processes are killed. The scheduler and its workers listen on loopback only."""

import json
import socket
import subprocess
import sys

import psutil
import pytest
from helpers.sweeps import SHEAR, beam_file, saved, start, sweep, table, wait_until

from girderlab import InputError
from girderlab.base import workers as parallel

CASES = 30
VARIED = (*SHEAR, "--vary", f"girder.concrete.fc=30..59:{CASES}")


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    """The girder file, and its table from one process."""
    folder = tmp_path_factory.mktemp("undisturbed")
    sweep(file := beam_file(folder), folder, *VARIED)
    return file, table(folder)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_killed_sweep_leaves_no_process_and_resumes_to_the_same_table(undisturbed, tmp_path):
    file, expected = undisturbed
    with start(file, tmp_path, *VARIED, "--workers", "2") as process:
        wait_until(lambda: len(saved(tmp_path)) >= 5, "the first cases")
        children = psutil.Process(process.pid).children(recursive=True)
        process.kill()
    wait_until(lambda: all(map(has_ended, children)), "the workers to end")
    kept = len(saved(tmp_path))
    assert len(children) >= 2
    assert 5 <= kept < CASES
    assert sweep(file, tmp_path, *VARIED)["computed"] == CASES - kept
    assert table(tmp_path) == expected


@pytest.fixture
def cluster(tmp_path):
    """A scheduler and two workers, each a process. Without a nanny, nothing restarts a worker that is killed."""
    from distributed import Client

    def launch(*arguments):
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", "dask", *arguments, *local, "--scheduler-file", str(tmp_path / "dask.json")]
        return subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

    processes = [launch("scheduler", "--port", "0")]
    try:
        processes += [launch("worker", "--nthreads", "1", "--no-nanny", "--local-directory", ".") for _ in range(2)]
        with Client(scheduler_file=str(tmp_path / "dask.json"), timeout=300, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=300)
            address = client.scheduler.address
        yield address, processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_on_dask_a_killed_worker_loses_and_doubles_no_case(undisturbed, cluster, tmp_path):
    (file, expected), (address, (scheduler, worker, _)) = undisturbed, cluster
    with start(file, tmp_path, *VARIED, "--scheduler", address) as process:
        wait_until(lambda: len(saved(tmp_path)) >= 5, "the first cases")
        worker.kill()
        assert len(saved(tmp_path)) < CASES
        summary = json.loads(process.communicate(timeout=300)[0])
    assert summary["statuses"] == {"ok": CASES}
    assert len({json.loads(line)["case"] for line in saved(tmp_path)}) == len(saved(tmp_path)) == CASES
    assert table(tmp_path) == expected

    with start(file, tmp_path / "again", *VARIED, "--scheduler", address) as process:
        wait_until(lambda: saved(tmp_path / "again"), "the first case")
        scheduler.kill()
        message = process.communicate(timeout=300)[1]
    assert process.returncode == 2
    assert "was lost" in message


def test_a_scheduler_that_is_not_there_is_bad_input(monkeypatch):
    monkeypatch.setattr(parallel, "CONNECT_SECONDS", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="no Dask scheduler answers"):
            list(parallel.run_cases(abs, [1], scheduler=f"tcp://127.0.0.1:{silent.getsockname()[1]}"))


def test_a_scheduler_with_no_workers_is_told_and_given_up(monkeypatch):
    from distributed import LocalCluster

    monkeypatch.setenv(parallel.WAIT_SETTING, "0.1")
    local = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0", "scheduler_port": 0}
    with (
        LocalCluster(n_workers=0, processes=False, **local) as empty,
        pytest.warns(UserWarning, match="has no workers"),
        pytest.raises(InputError, match=r"had no workers for 0\.1 s"),
    ):
        list(parallel.run_cases(abs, [1], scheduler=empty.scheduler_address))
