import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from public_calls import result

import seis_helpers as sh


@pytest.fixture(autouse=True)
def close():
    yield
    plt.close("all")


def test_the_dots_of_an_exact_omori_decay_lie_on_the_line():
    fit = sh.fit_omori(np.geomspace(0.1, 100.1, 20_001)[1::2] - 0.1, start=0.01, end=100)
    days, rate = sh.plot.omori_decay(fit).lines[0].get_data()
    assert list(rate) == pytest.approx(10_000 / np.log(1001) / (days + 0.1), rel=0.03)


def test_the_map_peaks_at_the_epicenter_across_180():
    place = pd.DataFrame({"longitude": [-178.0], "latitude": [-21.0]})
    model = sh.SpaceEtas(mu=1, region=(170, -170, -25, -10), epicenters=place, smoothing=50)
    (image,) = sh.plot.background_map(model).images
    rate, (left, right, south, north) = image.get_array(), image.get_extent()
    row, column = np.divide(np.unravel_index(rate.argmax(), rate.shape), rate.shape)
    assert 180 + left + column * (right - left) == pytest.approx(182, abs=0.1)
    assert south + row * (north - south) == pytest.approx(-21, abs=0.1)
    assert rate.max() == pytest.approx(365.25 * 10_000 / (2 * np.pi * 50**2), rel=0.01)


def test_residuals_take_a_fit_in_space():
    fit = result("fit_space_etas")
    assert sh.plot.etas_residuals(fit).lines[0].get_xdata().tolist() == fit.residual_times.tolist()


def test_the_bar_of_a_lone_event_stays_above_zero():
    days = np.append(0.0012, np.geomspace(0.1, 100, 300) - 0.05)
    ax = sh.plot.omori_decay(sh.fit_omori(days, start=0.001, end=100))
    (_, low), (_, high) = ax.collections[0].get_segments()[0]
    assert high / low == pytest.approx(np.e**2)
