import matplotlib.pyplot as plt
import numpy as np
import pytest

import seis_helpers as sh


@pytest.fixture
def events():
    yield sh.simulate_etas(sh.SpaceEtas(mu=0.1, region=(0, 3, 0, 3)), start=2000, end=2010, rng=0)
    plt.close("all")


def test_the_threshold_divides_the_dots(events):
    neighbors = sh.nearest_neighbors(events)
    lines = sh.plot.proximity(neighbors, threshold=-4).lines
    above, below = (line.get_xydata().sum(axis=1) for line in lines if len(line.get_xdata()) > 2)
    assert below.max() < -4 <= above.min()
    assert above.size + below.size == len(events) - 1
    assert sum(lines[-1].get_xy1()) == pytest.approx(-4)


def test_bars_and_fit_are_events_a_year(events):
    ax = sh.plot.rate_trend(sh.rate_trend(events, start=2000, end=2010))
    for heights in ([bar.get_height() for bar in ax.patches], ax.lines[0].get_ydata()):
        assert np.mean(heights) == pytest.approx(len(events) / 10, rel=1e-3)


def test_the_legend_of_the_proximities_hides_no_event_in_a_narrow_panel():
    found = sh.find_clusters(sh.select(sh.load_catalog("california"), start=2015))
    with plt.rc_context():
        sh.plot.use_style()
        figure, (ax, *_) = sh.plot.panels(3, height=3.2)
        sh.plot.proximity(found.neighbors, threshold=found.threshold, ax=ax)
        figure.canvas.draw()
    dots = ax.transData.transform(found.neighbors[["log10_time", "log10_distance"]].dropna())
    assert ax.get_legend().get_window_extent().count_contains(dots) == 0
