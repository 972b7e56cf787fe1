import matplotlib.pyplot as plt
import numpy as np
import pytest
import xarray as xr
from seis_helpers.study.randomization import boundary_scan

import seis_helpers as sh


@pytest.fixture(autouse=True)
def closed():
    yield
    plt.close("all")


@pytest.fixture(scope="module")
def fault():
    return sh.load_catalog("xianshuihe")


@pytest.fixture(scope="module")
def migration(fault):
    return sh.migration_test(fault, along="longitude", boundaries=[100.9, 101.35], draws=99, rng=0)


@pytest.fixture(scope="module")
def damping(fault):
    return sh.damping_test(fault, main_magnitude=7.5, radii_km=[50, 100], draws=99, rng=0)


def line(ax, label):
    (found,) = (line for line in ax.lines if line.get_label() == label)
    return found.get_xydata().T


def test_the_histogram_has_a_bar_for_each_count(migration):
    _, given = plt.subplots()
    assert sh.plot.null_distribution(migration, ax=given) is given
    bars = {round(bar.get_center()[0]): bar.get_height() for bar in given.patches}
    assert bars[1] == pytest.approx((migration["null"] == 1).mean())
    assert given.lines[0].get_xdata()[0] == migration["observed"]


def test_the_path_rings_the_event_that_breaks_a_rule(migration):
    year, position = line(sh.plot.migration_path(migration), "breaks a rule")
    assert (year.astype(int).tolist(), position.tolist()) == ([1792], [101.2])


def test_the_map_shows_each_segments_events(migration):
    dots = sh.plot.fault_segments(migration).collections[-3:]
    assert [len(part.get_offsets()) for part in dots] == np.bincount(migration["segment"])[
        1:
    ].tolist()


def test_the_grid_prints_the_violations(fault):
    scan = boundary_scan(fault, along="longitude", cuts=[7], draws=19, rng=0)
    with pytest.raises(ValueError, match="one magnitude cut"):
        sh.plot.boundary_grid(scan)
    printed = [int(text.get_text()) for text in sh.plot.boundary_grid(scan.isel(cut=0)).texts]
    assert printed == scan["observed"].to_series().dropna().tolist()


def test_the_waiting_curve_rises_at_each_wait(damping):
    one = damping.sel(radius=100)
    ax = sh.plot.waiting_curves(one)
    wait, share = line(ax, "observed")
    np.testing.assert_allclose(wait[1:], np.sort(one["wait"]))
    np.testing.assert_allclose(share, [0, 0.25, 0.5, 0.75, 1])
    assert sorted(line(ax, "still waiting")[0]) == sorted(one["wait"][one["censored"]])


@pytest.mark.parametrize("name", ["waiting_curves", "null_distribution"])
def test_several_radii_are_refused(damping, name):
    with pytest.raises(ValueError, match="Choose one radius"):
        getattr(sh.plot, name)(damping)


def test_p_values_are_drawn_by_radius():
    p = xr.DataArray([[0.1, 0.2], [0.3, 0.4]], coords={"test": ["a", "b"], "radius": [50, 100]})
    assert line(sh.plot.p_by_radius(p, level=0.2), "100 km")[0].tolist() == [0.2, 0.4]
