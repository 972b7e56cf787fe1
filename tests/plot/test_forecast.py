import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose

import seis_helpers as sh

X = np.random.default_rng(0).normal(size=80)


@pytest.fixture
def ax():
    yield plt.subplots()[1]
    plt.close("all")


def test_each_regime_is_drawn_between_its_thresholds(ax):
    model = sh.fit_setar(X, delay=2, orders=(3, 1, 0), threshold=(-0.5, 0.5))
    assert sh.plot.setar_regimes(model, ax=ax) is ax
    low, middle, high = (line.get_xdata() for line in ax.lines[:3])
    assert (low.size, middle.size, high.size) == model.counts
    assert low.max() <= -0.5 < middle.min() < middle.max() <= 0.5 < high.min()


def test_the_fan_follows_the_series_on_the_same_scale(ax):
    band = sh.select_setar(X).forecast_interval(3, draws=50, rng=0)
    sh.plot.forecast_fan(X, band, transform=np.exp, last=10, ax=ax)
    assert_allclose(ax.lines[0].get_data(), [range(71, 81), np.exp(X[-10:])])
    assert_allclose(ax.lines[1].get_data(), [[81, 82, 83], np.exp(band.forecast)])
    assert_allclose(
        ax.collections[0].get_segments()[0][:, 1], np.exp([band.lower[0], band.upper[0]])
    )


def test_each_rolling_forecast_has_its_models_name(ax):
    result = sh.rolling_forecasts(X, first=75)
    drawn = {line.get_label(): line for line in sh.plot.rolling_forecasts(result, ax=ax).lines}
    for model in result.model.values:
        assert_allclose(drawn[model].get_ydata(), result.forecast.sel(model=model))


def test_the_spline_is_drawn_with_its_knot(ax):
    t = np.arange(10)
    _, curve, knot = sh.plot.spline_fit(sh.fit_spline(t, t**2, knots=4), t, t**2, ax=ax).lines
    assert_allclose(curve.get_ydata(), curve.get_xdata() ** 2, atol=1e-9)
    assert_allclose(knot.get_xydata(), [[4, 16]])


def test_what_came_is_drawn_over_the_intervals(ax):
    band = sh.select_setar(X[:-3]).forecast_interval(3, draws=50, rng=0)
    sh.plot.forecast_fan(X[:-3], band, transform=np.exp, outcome=X[-3:], ax=ax)
    assert_allclose(ax.lines[-1].get_data(), [[78, 79, 80], np.exp(X[-3:])])
    with pytest.raises(ValueError, match="needs 3 values"):
        sh.plot.forecast_fan(X[:-3], band, outcome=X[-2:], ax=ax)
