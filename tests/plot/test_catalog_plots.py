import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import seis_helpers as sh


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def color_at(ax, x, y):
    ax.figure.canvas.draw()
    pixels = np.asarray(ax.figure.canvas.buffer_rgba())
    column, row = ax.transData.transform((x, y)).astype(int)
    return "#{:02X}{:02X}{:02X}".format(*pixels[len(pixels) - row, column, :3])


def test_a_map_across_180_has_land_and_sea_where_they_are():
    ax = sh.plot.map_axes((164, -170, -49, -33))  # centered on 177°E
    assert color_at(ax, 170 - 177, -45) == "#FAF8F2"
    assert color_at(ax, 185 - 177, -38) == "#E6EFF5"


def test_epicenters_take_the_place_of_ordinary_axes(comcat):
    events = sh.select(comcat, region="new_zealand", min_magnitude=6)
    figure, (left, _) = sh.plot.panels(2)
    ax = sh.plot.epicenters(events, regions=["new_zealand"], ax=left)
    assert len(figure.axes) == 2
    assert np.ptp(ax.get_xlim()) < 25
    assert len(ax.collections[1].get_offsets()) == len(events)


def test_frequency_magnitude_counts_and_draws_the_fit():
    catalog = pd.DataFrame({"magnitude": [2.0] * 100 + [3.0] * 10 + [4.0]})
    fit = sh.b_value(catalog["magnitude"], mc=2, delta_m=1)
    above, each, _, line = sh.plot.frequency_magnitude(catalog, fit=fit, mc=2).lines
    assert (above.get_ydata().tolist(), each.get_ydata().tolist()) == ([111, 11, 1], [100, 10, 1])
    np.testing.assert_allclose(line.get_ydata(), [111, 1.04], atol=0.03)


def test_magnitude_time_reaches_back_to_the_first_century():
    catalog = pd.DataFrame({"time": np.array(["0019", "1976"], "M8[us]"), "magnitude": [8, 7.8]})
    ax = sh.plot.magnitude_time(catalog)
    ax.figure.canvas.draw()
    assert "1500" in [label.get_text() for label in ax.get_xticklabels()]


def test_sizer_map_colors_a_rise_and_a_fall():
    x = np.arange(300.0)
    hill = xr.DataArray(np.sin(x / 300 * np.pi) + 0.05 * np.sin(x**2), coords={"x": x})
    result = sh.sizer(hill, dim="x", bandwidths=[30, 0.5, 10])
    ax = sh.plot.sizer_map(result)
    colors = [color_at(ax, *at) for at in ((60, 1.4), (240, 1.4), (60, -0.3))]
    assert colors == [sh.plot.COLORS["red"], sh.plot.COLORS["blue"], "#FFFFFF"]
    np.testing.assert_allclose(sh.plot.sizer_family(result).lines[-1].get_ydata(), result.smooth[0])
    with pytest.raises(ValueError, match="Pick one eta"):
        sh.plot.sizer_map(result.expand_dims(eta=2))


def test_verdict_bars_stack():
    ax = sh.plot.verdict_bars(pd.DataFrame({"yes": [2], "no": [3]}, index=["study"]))
    assert [(bar.get_x(), bar.get_width()) for bar in ax.patches] == [(0, 2), (2, 3)]


@pytest.mark.parametrize("method", ["classic", "positive"])
def test_the_line_of_b_meets_the_dots_of_magnitudes_in_fine_steps(method):
    magnitude = (2.995 + np.random.default_rng(0).exponential(1 / np.log(10), 20_000)).round(2)
    fit = sh.b_value(magnitude, mc=3.5, delta_m=0.01, method=method)
    ax = sh.plot.frequency_magnitude(pd.DataFrame({"magnitude": magnitude}), fit=fit, mc=3.5)
    dots, _, _, line = ax.lines
    assert list(dots.get_ydata()) == [np.sum(magnitude >= m) for m in dots.get_xdata()]
    assert line.get_ydata()[0] == np.sum(magnitude >= 3.5)
