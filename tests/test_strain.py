import numpy as np
import pandas as pd
import pyproj
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

import seis_helpers as sh

SPAN = {"start": "1600-01-01", "end": "1600-04-10"}  # 100 days, before nanoseconds reach
START = np.datetime64(SPAN["start"], "us")
LENGTH = 100 * 86_400 * 10**6
BOX = (178, 182, -42, -38)
ETAS = [0, 0.5, 2]
seeds = st.integers(0, 10**6)


def simulated(seed, n=60):
    """Unsorted events in and around BOX and SPAN."""
    rng = np.random.default_rng(seed)
    return pd.DataFrame(
        {
            "time": START + rng.integers(-LENGTH // 20, LENGTH * 21 // 20, n).astype("m8[us]"),
            "latitude": rng.uniform(-42.5, -37.5, n),
            "longitude": (rng.uniform(177.5, 182.5, n) + 180) % 360 - 180,
            "magnitude": rng.uniform(2, 8, n).round(1),
        },
        index=rng.integers(0, 9, n),
    )


def in_box(event):
    return 178 <= event.longitude % 360 <= 182 and -42 <= event.latitude <= -38


def series_of(catalog, **options):
    return sh.strain_series(catalog, **{"regions": {"box": BOX}, "eta": ETAS} | SPAN | options)


def grid_of(catalog, **options):
    return sh.strain_grid(catalog, **{"region": BOX, "eta": ETAS, "cell_km": 60} | options)


@settings(max_examples=15)
@given(seeds, st.integers(1, 50), st.floats(-5, 12))
def test_series_matches_a_direct_sum(seed, bins, c):
    catalog = simulated(seed)
    expected = np.zeros((len(ETAS), bins))
    for event in filter(in_box, catalog.itertuples()):
        elapsed = int((event.time.to_datetime64() - START).astype(int))
        if 0 <= elapsed < LENGTH:
            size = 10 ** (1.5 * event.magnitude + c)
            expected[:, elapsed * bins // LENGTH] += [size**eta for eta in ETAS]
    series = series_of(catalog, bins=bins, c=c)
    assert series.dims == ("region", "eta", "time")
    np.testing.assert_allclose(series[0], expected, rtol=1e-12)
    np.testing.assert_array_equal(series.events[0], expected[0])


def test_an_event_on_an_edge_lands_in_the_later_bin():
    days = np.array([0, 25, 50, 100], dtype="m8[D]")
    time = np.concatenate([START + days, START + days[[0, 2]] - np.timedelta64(1, "us")])
    series = series_of(pd.DataFrame({"time": time, "magnitude": 4}), regions=None, bins=4)
    assert series.events.values.tolist() == [[1, 2, 1, 0]]
    assert ((series.time.values - START) / np.timedelta64(1, "D")).tolist() == [25, 50, 75, 100]
    assert series.bin_days == 25


def test_bins_and_regions_add_up(comcat):
    parts = ["northeast_china", "north_china", "south_china"]
    options = {"eta": ETAS, "start": 1973, "end": 2001}
    fine = sh.strain_series(comcat, regions=parts, bins=2048, **options)
    coarse = sh.strain_series(comcat, regions="east_china", bins=64, **options)
    np.testing.assert_allclose(fine.sum("region").values.reshape(3, 64, 32).sum(-1), coarse[0])


def test_times_in_utc_plus_8_give_the_same_series():
    catalog = simulated(1)
    local = catalog.assign(time=catalog.time.dt.tz_localize("UTC").dt.tz_convert("+08:00"))
    xr.testing.assert_identical(series_of(local, start="1600-01-01T08+08:00"), series_of(catalog))


@pytest.mark.parametrize("strain", [series_of, grid_of])
def test_each_surrogate_is_summed_alone(strain):
    parts = {0: simulated(1), 2: simulated(2)}
    both = pd.concat([part.assign(surrogate=i) for i, part in parts.items()])
    both["surrogate"] = pd.Categorical(both.surrogate, categories=range(3))
    result = strain(both)
    assert result.dims[0] == "surrogate"
    assert not result.sel(surrogate=1).any()
    for i, part in parts.items():
        xr.testing.assert_equal(result.sel(surrogate=i, drop=True), strain(part))


@pytest.mark.parametrize("strain", [series_of, grid_of])
def test_results_survive_netcdf(strain, tmp_path):
    catalog = simulated(1)
    catalog.attrs["name"] = "simulated"
    result = strain(catalog, **SPAN)
    assert (result.catalog, result.start[:10]) == ("simulated", SPAN["start"])
    result.to_netcdf(tmp_path / "strain.nc")
    coder = xr.coders.CFDatetimeCoder(time_unit="us")
    xr.testing.assert_identical(
        xr.load_dataarray(tmp_path / "strain.nc", decode_times=coder), result
    )


def test_an_empty_region_is_reported():
    with pytest.warns(UserWarning, match="No events in far"):
        series = series_of(simulated(1), regions={"box": BOX, "far": "tibet"})
    assert series.any(["eta", "time"]).values.tolist() == [True, False]


@settings(max_examples=15)
@given(seeds, st.floats(20, 600))
def test_grid_matches_a_direct_sum_across_180(seed, cell_km):
    catalog = simulated(seed, n=30)
    grid = grid_of(catalog, cell_km=cell_km)
    project = pyproj.Proj(grid.crs)
    expected = np.zeros(grid.shape)
    for event in filter(in_box, catalog.itertuples()):
        x, y = project(event.longitude, event.latitude)
        (row,) = np.flatnonzero(abs(grid.y.values - y) <= cell_km / 2)
        (col,) = np.flatnonzero(abs(grid.x.values - x) <= cell_km / 2)
        expected[:, row, col] += [10 ** (1.5 * event.magnitude * eta) for eta in ETAS]
    np.testing.assert_allclose(grid, expected, rtol=1e-12)
    np.testing.assert_array_equal(grid.events, expected[0])


def test_cells_have_their_stated_area_on_the_ellipsoid(comcat):
    grid = sh.strain_grid(comcat, region="west_china", eta=0)
    for x, y in [(grid.x[0], grid.y[0]), (grid.x[-1], grid.y[-1])]:
        corners = np.array([[-1, 1, 1, -1], [-1, -1, 1, 1]]) * 12.5 + [[x.item()], [y.item()]]
        degrees = pyproj.Proj(grid.crs)(*corners, inverse=True)
        area, _ = pyproj.Geod(ellps="WGS84").polygon_area_perimeter(*degrees)
        assert area / 1e6 == pytest.approx(625, rel=1e-4)
    assert grid.sum() == len(sh.select(comcat, region="west_china"))


def test_events_on_the_outline_stay_in_the_grid():
    rim = simulated(1, n=6).assign(longitude=[178, 180, -178] * 2, latitude=[-42] * 3 + [-38] * 3)
    assert grid_of(rim, cell_km=5).events.values.ravel().tolist().count(1) == 6


@settings(max_examples=15)
@given(seeds, st.integers(5, 200), st.integers(1, 60))
def test_filled_bins_matches_trying_every_number(seed, n, most):
    catalog = simulated(seed, n)
    elapsed = (catalog.time.to_numpy() - START).astype(int)
    elapsed = elapsed[(elapsed >= 0) & (elapsed < LENGTH)]
    filled = [bins for bins in range(1, most + 1) if len(set(elapsed * bins // LENGTH)) == bins]
    assert sh.filled_bins(catalog, most=most, **SPAN) == max(filled)


@pytest.mark.parametrize(
    ("strain", "options", "message"),
    [
        (series_of, {"regions": ["tibet"]}, "No events in tibet"),
        (series_of, {"bins": 0}, "bins must be"),
        (series_of, {"bins": 10**9}, "past the limit"),
        (series_of, {"bins": 10**6, "eta": np.linspace(0, 1, 600)}, "past the limit"),
        (series_of, {"end": "1600-01-01T00:00:00.001"}, "too short"),
        (series_of, {"eta": 50}, "overflow"),
        (series_of, {"eta": [1, 1]}, "repeats"),
        (series_of, {"c": np.nan}, "c must be"),
        (grid_of, {"region": "tibet"}, "no events"),
        (grid_of, {"region": (-180, 180, -60, 60)}, "Split the region"),
        (grid_of, {"cell_km": 0}, "above 0"),
        (grid_of, {"cell_km": 0.001}, "past the limit"),
        (sh.filled_bins, {"start": 1990, "end": 2000}, "no events"),
        (sh.filled_bins, SPAN | {"most": 0}, "most must be"),
    ],
)
def test_bad_settings(strain, options, message):
    with pytest.raises(ValueError, match=message):
        strain(simulated(1), **options)


@pytest.mark.parametrize("strain", [series_of, grid_of])
def test_bad_catalogs(strain):
    with pytest.raises(ValueError, match="no magnitude"):
        strain(simulated(1).assign(magnitude=np.nan))
    with pytest.raises(ValueError, match="no events"):
        strain(simulated(1)[:0])


def test_filled_bins_does_not_pool_surrogates():
    with pytest.raises(ValueError, match="several surrogates"):
        sh.filled_bins(simulated(1).assign(surrogate=[0, 1] * 30), **SPAN)
