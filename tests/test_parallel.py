import os
import threading
import time

import pytest
from distributed import Client, LocalCluster

import regional
from regional import InputError
from tests.synthetic import World, study


def whole_job():
    atlas = regional.fit(study(*World().network(40, recording=5), regions={"simulations": 50}))
    return atlas.validate(), atlas.grid("1h", [10, 50], 1.5)


def kill_a_busy_worker(client, killed):
    while not killed:
        if busy := [address for address, tasks in client.processing().items() if tasks]:
            killed.append(client.run(os.getpid, workers=busy[:1])[busy[0]])
            os.kill(killed[0], 9)
        time.sleep(0.005)


def test_results_are_identical_on_any_workers_and_when_one_is_killed():
    with regional.computing(workers=1):
        scores, grid = whole_job()
    with regional.computing(workers=3):
        threaded = whole_job()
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
    for other_scores, other_grid in (threaded, distributed):
        assert other_scores.equals(scores)
        assert other_grid.identical(grid)


def test_a_bad_address_is_a_clear_error():
    with pytest.raises(InputError, match="no Dask scheduler"), regional.computing("nonsense://"):
        pass
