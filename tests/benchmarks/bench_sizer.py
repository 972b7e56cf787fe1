"""SiZer against the time of the FFTs that an inexact version would need."""

import numpy as np
from direct_sums import sizer_sums
from scipy import fft
from timing import best, peak_bytes

import seis_helpers as sh

REGIONS = "east_china west_china xinjiang tibet north_china south_china northeast_china taiwan"


def run():
    comcat = sh.load_catalog("comcat")
    span = {"start": 1973, "end": 2025}
    cube = sh.strain_series(comcat, regions=REGIONS.split(), eta=np.linspace(0, 2, 6), **span)
    result = sh.sizer(cube).isel(region=0, eta=-1)
    days = (cube.time - cube.time[0]).values / np.timedelta64(1, "D")
    for h in result.bandwidth.values[::8]:
        row = result.sel(bandwidth=h)
        error = sizer_sums(days, cube.values[0, -1], h)[2]
        shown = row.trend.notnull().values
        np.testing.assert_allclose(row.slope_se[shown], error[shown], rtol=1e-7)

    padded = np.random.default_rng(0).random((48, 4096))

    def transforms():
        for _ in range(164):
            fft.irfft(fft.rfft(padded))

    small, large = (
        sh.strain_series(comcat, regions=None, eta=np.linspace(0, 2, 6), bins=bins, **span)
        for bins in (2048, 20480)
    )
    growth = [
        {
            "job": f"SiZer, ten times the bins: {what}",
            "ours": measure(lambda: sh.sizer(large)),
            "reference": measure(lambda: sh.sizer(small)),
            "against": "2,048 bins",
            "most": 13,
        }
        for what, measure in (("time", best), ("memory", peak_bytes))
    ]
    all_48, one = best(lambda: sh.sizer(cube)), cube.isel(region=0, eta=1)
    slider_job = {
        "job": "SiZer, one series again on the same grid, 2,048 bins × 41 bandwidths",
        "ours": best(lambda: sh.sizer(one), 5),
        "reference": all_48,
        "against": "48 series",
        "most": 0.1,
    }
    cube_job = {
        "job": "SiZer, 8 regions × 6 η × 2,048 bins × 41 bandwidths",
        "ours": all_48,
        "reference": best(transforms),
        "against": "164 forward and inverse FFTs of 48 × 4,096",
        "most": 3,
    }
    return [cube_job, slider_job, *growth]
