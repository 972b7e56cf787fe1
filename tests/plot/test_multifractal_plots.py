import matplotlib.pyplot as plt
import numpy as np
import pytest
import xarray as xr
from multifractal_reference import cascade
from numpy.testing import assert_allclose

import seis_helpers as sh
from seis_helpers.plot.multifractal import contrast_variants

SERIES = xr.DataArray(
    [[cascade([0.4, 0.6], 6), cascade([0.1, 0.9], 6)]],
    dims=("region", "eta", "time"),
    coords={"region": ["simulated"], "eta": [0, 1 / 3]},
)
SPECTRUM = sh.multifractal(SERIES, q=[2, -2, 1, 0])


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_partition_function_has_a_line_for_each_q():
    ax = sh.plot.partition_function(SPECTRUM.sel(eta=0))
    assert legend(ax) == ["q = -2", "q = 0", "q = 1", "q = 2"]
    assert ax.get_xlabel() == "Box size (bins)"
    assert_allclose(ax.lines[1].get_ydata(), np.log10(64 / ax.lines[1].get_xdata()))


def test_scaling_lines_pass_through_a_cascades_points():
    narrow = sh.multifractal(SERIES, q=1, box_sizes=[4, 8, 16])
    ax = sh.plot.scaling_lines(SPECTRUM.sel(q=1), fitted=narrow)
    assert legend(ax) == ["η = 0: D = 0.97", "η = 1/3: D = 0.47"]
    assert_allclose(ax.lines[1].get_xydata(), ax.lines[0].get_xydata()[2:5])


def test_dimensions_are_drawn_in_order_of_q_on_the_given_axes():
    _, ax = plt.subplots()
    assert sh.plot.generalized_dimensions(SPECTRUM, ax=ax) is ax
    assert ax.lines[1].get_xdata().tolist() == [-2, 0, 1, 2]
    assert_allclose(ax.lines[1].get_ydata(), SPECTRUM.dimension[0, 1].sortby("q"))


def test_the_branches_of_f_meet_at_the_peak():
    dense, sparse = sh.plot.singularity_spectrum(SPECTRUM.isel(eta=0, drop=True)).lines
    assert_allclose([dense.get_ydata()[0], sparse.get_ydata()[-1]], 1)
    assert dense.get_xdata().max() == sparse.get_xdata().min()


def test_holder_range_takes_the_extreme_orders():
    ax = sh.plot.holder_range(SPECTRUM)
    assert legend(ax) == ["q = -2", "q = 2"]
    assert_allclose(ax.lines[1].get_ydata(), SPECTRUM.alpha.sel(q=2)[0])


def test_bands_are_labeled_simulated_and_missing_ones_left_out():
    curve = SPECTRUM.dimension[0, 0]
    offsets = xr.DataArray([[-1, 1], [np.nan] * 2], {"null": ["a", "b"], "quantile": [0, 1]})
    assert legend(sh.plot.surrogate_bands(curve, curve + offsets)) == ["simulated: a", "observed"]
    with pytest.raises(ValueError, match="Select one curve"):
        sh.plot.surrogate_bands(SPECTRUM.dimension, curve + offsets)


def test_the_branches_have_a_key():
    assert legend(sh.plot.singularity_spectrum(SPECTRUM)) == ["η = 0", "η = 1/3", "q ≥ 0", "q < 0"]


def test_a_contrast_is_drawn_over_its_noise():
    coords = {"variant": ["a", "b"], "claim": "A claim", "noise": 0.2}
    bands = xr.DataArray([[1, 1, 1], [-1, 0, 2]], coords, ("variant", "quantile"))
    ax = contrast_variants(bands, published=0.5)
    assert ax.lines[-1].get_xydata().tolist() == [[1, 0], [0, 1]]
    assert (ax.patches[0].get_x(), ax.patches[0].get_width()) == (-0.2, 0.4)
    with pytest.raises(ValueError, match="one claim"):
        contrast_variants(bands.expand_dims("claim"), published=0.5)


@pytest.mark.parametrize(
    ("plot", "spectrum", "message"),
    [
        ("scaling_lines", SPECTRUM, "takes one q"),
        ("singularity_spectrum", SPECTRUM.sel(q=1), "needs a range of q"),
        ("generalized_dimensions", SPECTRUM * np.nan, "all NaN"),
        ("holder_range", SERIES, "must be the Dataset"),
    ],
)
def test_bad_input(plot, spectrum, message):
    with pytest.raises(ValueError, match=message):
        getattr(sh.plot, plot)(spectrum)
