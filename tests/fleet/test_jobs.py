import subprocess
import sys
import threading
from pathlib import Path

import pytest

from linerisk.cli import main
from linerisk.fleet import cluster
from linerisk.fleet.files import WRITERS
from tests.fleet import synthetic as made

COMMAND = "fleet grid.geojson --stations 2021.zip --lines lines.csv --conductor linnet --max-temperature 75 -o o.csv"
PARENT = """
import os, time
from linerisk.fleet.workers import local_processes
with local_processes() as executor:
    print(executor.submit(os.getpid).result(), flush=True)
    executor.submit(time.sleep, 60).result()
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in (made.ROUTES | made.stations() | made.TABLE).items():
        (tmp_path / name).write_bytes(content)
    return tmp_path


def local_cluster(workers):
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None, "processes": False}
    return distributed.LocalCluster(n_workers=workers, threads_per_worker=1, scheduler_port=0, **options)


def test_a_worker_exits_when_its_parent_is_killed():
    with subprocess.Popen([sys.executable, "-c", PARENT], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as parent:
        assert int(parent.stdout.readline()) != parent.pid
        parent.kill()
        # Every worker inherited the pipe, which therefore reaches its end only when all of them have exited.
        assert parent.communicate(timeout=30)[0] == b""


def test_the_command_gets_the_same_table_from_a_dask_cluster(folder):
    with local_cluster(2) as dask:
        assert main([*COMMAND.replace("2021.zip", "*.zip").split(), "--scheduler", dask.scheduler_address]) == 0
    assert (folder / "o.csv").read_bytes() == WRITERS[".csv"](made.rated())


@pytest.mark.usefixtures("folder")
def test_a_dask_cluster_without_workers_is_reported(monkeypatch, capsys):
    monkeypatch.setattr(cluster, "PATIENCE_S", 2.0)
    with local_cluster(0) as dask:
        assert main([*COMMAND.split(), "--scheduler", dask.scheduler_address]) == 2
    assert "no workers" in capsys.readouterr().err


@pytest.mark.usefixtures("folder")
def test_a_lost_dask_scheduler_is_reported(monkeypatch, capsys):
    check = cluster.Cluster.check
    with local_cluster(0) as dask:
        closing = threading.Thread(target=dask.close)

        def close_and_check(connection):
            if closing.ident is None:
                closing.start()
            check(connection)

        monkeypatch.setattr(cluster.Cluster, "check", close_and_check)
        assert main([*COMMAND.split(), "--scheduler", dask.scheduler_address]) == 2
        closing.join()
    assert "was lost" in capsys.readouterr().err


@pytest.mark.usefixtures("folder")
def test_the_command_names_the_defaults_that_it_needs(capsys):
    assert (
        main(["fleet", "grid.geojson", "--stations", "2021.zip", "--conductor", "CAA 636 Grosbeak", "-o", "o.kml"]) == 2
    )
    error = capsys.readouterr().err
    assert "--max-temperature" in error
    assert "--conductor" not in error
    assert not Path("o.kml").exists()
