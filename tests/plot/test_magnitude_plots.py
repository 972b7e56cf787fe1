import matplotlib.pyplot as plt
import numpy as np
import pytest
from public_calls import result

import seis_helpers as sh


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def test_b_history_draws_b_inside_two_standard_errors():
    b = result("b_over_time")
    ax = sh.plot.b_history(b)
    np.testing.assert_allclose(ax.lines[0].get_ydata(), b)
    band = ax.collections[0].get_paths()[0].vertices[:, 1]
    assert band.max() == pytest.approx(float((b + 2 * b["std"]).max()))
    with pytest.raises(ValueError, match="b_over_time"):
        sh.plot.b_history(result("completeness_over_time"))


def test_magnitude_step_draws_every_pair_and_both_levels():
    step = result("magnitude_step")
    dots, levels = sh.plot.magnitude_step(step).lines
    assert len(dots.get_xdata()) == step.n
    np.testing.assert_allclose(levels.get_ydata(), [0, 0, -0.25, -0.25], atol=0.01)
    assert levels.get_xdata()[1] == step.time


def test_the_legend_of_a_step_fits_in_half_a_figure():
    real = sh.select(sh.load_catalog("california"), start=1970, min_magnitude=5)
    changed = real.assign(magnitude=real["magnitude"] + 0.3 * (real["time"] >= "1992"))
    with plt.rc_context():
        sh.plot.use_style()
        figure, (_, right) = sh.plot.panels(2, width_ratios=[1, 1.7])
        sh.plot.magnitude_step(sh.magnitude_step(changed, real), ax=right)
        figure.canvas.draw()
    assert right.get_legend().get_window_extent().x1 <= right.get_window_extent().x1
