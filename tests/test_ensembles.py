import socket
import threading
import time
from functools import partial

import pytest
import xarray as xr
from distributed import Client, LocalCluster

import seis_helpers as sh
from seis_helpers import ensembles

MODEL = sh.Etas(mu=0.3, branching=0.5, alpha=1, c=0.05, p=1.5, beta=2.3, mc=3, max_magnitude=6)
SPAN = {"start": 2000, "end": 2002}
simulate = partial(sh.simulate_etas, MODEL, **SPAN)
measure = partial(sh.strain_series, regions=None, eta=[0, 0.5], bins=64, **SPAN)


def calibrated(chunk, measure=measure):
    series = sh.strain_series(
        simulate(trend=4, rng=1), regions=None, eta=[0, 0.5], bins=64, **SPAN
    ).isel(surrogate=0, drop=True)
    null = sh.ensemble(simulate, measure, surrogates=39, chunk=chunk, rng=5)
    return sh.sizer(series, bandwidths=[40, 200], null=null)


@pytest.mark.parametrize("chunk", [1, 4, 50])
def test_equals_one_call_whatever_the_chunks(chunk):
    lazy = sh.ensemble(simulate, measure, surrogates=9, chunk=chunk, rng=5)
    assert lazy.chunks
    assert lazy.events.chunks
    xr.testing.assert_identical(sh.compute(lazy), measure(simulate(surrogates=9, rng=5)))


def test_a_dataset_keeps_its_fixed_variables_and_nothing_runs_early():
    sizes = []

    def summary(catalog):
        sizes.append(catalog["surrogate"].nunique())
        return xr.Dataset({"total": measure(catalog).sum("time"), "fixed": 3})

    lazy = sh.ensemble(simulate, summary, surrogates=7, chunk=3, rng=0)
    assert sizes == [1]
    assert sh.compute(lazy)["fixed"] == 3
    assert sorted(sizes) == [1, 1, 3, 3]


def test_a_cluster_gives_the_same_result_even_if_a_worker_stops(tmp_path):
    expected = sh.compute(calibrated(chunk=39))
    assert (expected.trend == 1).any()
    started, stopped = tmp_path / "started", tmp_path / "stopped"

    def held_up(catalog, measure=measure):
        """Let the first chunks finish, and hold the later ones until a worker has gone."""
        if catalog["surrogate"].cat.categories[0] >= 6:
            started.touch()
            while not stopped.exists():
                time.sleep(0.02)
        return measure(catalog)

    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with (
        LocalCluster(n_workers=2, **options) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        # As in a notebook, no default client is at hand.
        address = cluster.scheduler_address
        xr.testing.assert_allclose(sh.compute(calibrated(chunk=5), scheduler=address), expected)
        worker = next(iter(cluster.workers.values()))
        lost = worker.worker_address

        def stop_one():
            try:
                deadline = time.monotonic() + 120
                while not started.exists() and time.monotonic() < deadline:
                    time.sleep(0.02)
                cluster.sync(worker.kill, timeout=1)
            finally:
                stopped.touch()

        stopper = threading.Thread(target=stop_one)
        lazy = calibrated(chunk=3, measure=held_up)
        stopper.start()
        result = sh.compute(lazy, scheduler=address)
        stopper.join()
        assert started.exists()
        assert lost not in client.nthreads()
    xr.testing.assert_allclose(result, expected)


def test_bad_input_names_its_cause(monkeypatch, closed_port):
    with pytest.raises(ValueError, match="surrogate dimension"):
        sh.ensemble(simulate, len, surrogates=3)
    monkeypatch.setattr(ensembles, "CONNECT_SECONDS", 0.2)
    with pytest.raises(ValueError, match="No dask scheduler answers"):
        sh.compute(xr.DataArray([1]), scheduler=f"tcp://127.0.0.1:{closed_port}")


@pytest.fixture
def closed_port():
    """A port that this test holds, and on which nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]
