import os
import threading
import time

import pytest
import xarray as xr
from distributed import Client, LocalCluster

import regional
from regional import InputError, parallel
from regional.parallel import alongside, each
from tests.synthetic import World, study

pytestmark = pytest.mark.slow


def whole_job():
    atlas = regional.fit(study(*World().network(40, recording=5), regions={"simulations": 50}))
    return atlas.validate(), atlas.grid("1h", [10, 50], 1.5)


def kill_a_busy_worker(client, killed):
    while not killed:
        if busy := [address for address, tasks in client.processing().items() if tasks]:
            killed.append(client.run(os.getpid, workers=busy[:1])[busy[0]])
            os.kill(killed[0], 9)
        time.sleep(0.005)


def test_results_are_identical_on_any_workers_and_when_one_is_killed(monkeypatch):
    with regional.computing(workers=1):
        scores, grid = whole_job()
    with regional.computing(workers=3):
        threaded = whole_job()
    with monkeypatch.context() as patch, regional.computing(workers=2):
        patch.setattr(parallel, "_LARGE_NETWORK", 0)
        in_processes = whole_job()
    killed = []
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            silence_logs=50,
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
        regional.computing(cluster.scheduler_address),
    ):
        threading.Thread(target=kill_a_busy_worker, args=(client, killed), daemon=True).start()
        distributed = whole_job()
    assert killed
    for other_scores, other_grid in (threaded, in_processes, distributed):
        assert other_scores.equals(scores)
        assert other_grid.identical(grid)


def test_a_bad_address_is_a_clear_error():
    with pytest.raises(InputError, match="no Dask scheduler"), regional.computing("nonsense://"):
        pass


def test_work_apart_runs_in_other_processes_and_survives_the_death_of_one():
    here = os.getpid()

    def square(number):
        if number == 9 and os.getpid() != here:
            os._exit(1)
        return number**2, os.getpid()

    def refuse(number):
        raise InputError("it is wrong", "Mend it", file="a.csv")

    with regional.computing(workers=2):
        with pytest.raises(InputError, match=r"^a\.csv: it is wrong\. Mend it\.$"):
            list(each(refuse, range(3), "", apart=True))
        squares, processes = zip(*each(square, range(12), "", apart=True), strict=True)
    assert squares == tuple(number**2 for number in range(12))
    assert (processes[0] != here, processes[9] == here) == (True, True)


def test_work_apart_survives_a_cache_that_is_filled_while_it_is_sent():
    cache = {}

    class Meddler:  # stands for another thread
        def __reduce__(self):
            cache["solution"] = 7
            return int, ()

    cache.update(first=Meddler(), second=0)
    with regional.computing(workers=2):
        found = each(lambda key: cache[key], ["solution", "second"], "", apart=True)
        assert list(found) == [7, 0]


def test_a_worker_that_grows_is_replaced_without_a_warning(recwarn):
    held = []

    def grow(number):
        held.append(b"x" * 120_000_000)
        time.sleep(0.6)  # loky looks at a worker's memory once a second
        return os.getpid()

    with regional.computing(workers=2):
        processes = set(each(grow, range(16), "", apart=True))
    assert len(processes) > 2
    assert not recwarn.list


def test_a_job_alongside_raises_its_error_and_stops_when_the_block_fails():
    started, steps = threading.Event(), []

    def endless():
        for step in each(abs, range(10**7), ""):
            steps.append(step)
            started.set()

    with regional.computing(workers=2):
        with pytest.raises(ZeroDivisionError), alongside(lambda: 1 / 0):
            pass
        with pytest.raises(KeyError), alongside(endless):
            started.wait()
            raise KeyError
    assert 0 < len(steps) < 10**7


def test_rasters_written_alongside_the_pages_are_the_atlas_own(tmp_path, monkeypatch):
    monkeypatch.setattr(parallel, "_LARGE_NETWORK", 0)
    output = {"durations": ["1day"], "return_periods": [10]}
    settings = study(*World().network(8), output=output, area={"resolution_km": 2})
    with regional.computing(workers=2):
        regional.run(settings, tmp_path)
    monkeypatch.undo()
    atlas = regional.Atlas.open(tmp_path)
    assert atlas.validation is not None
    with xr.open_dataset(tmp_path / "maps/depths.nc") as stored:
        assert stored["depth"].variable.equals(atlas.grid()["depth"].variable)
