"""The SETAR search beside aeon's AutoTAR, after its compilation."""

import numpy as np
from timing import best

import seis_helpers as sh


def run() -> list[dict]:
    from aeon.forecasting.stats import AutoTAR

    x = np.random.default_rng(0).normal(size=1000)
    for t in range(3, x.size):
        x[t] += 0.6 * x[t - 1] - 0.3 * x[t - 2] if x[t - 3] <= 0.2 else -0.5 * x[t - 1]

    def ours():
        return sh.select_setar(x, max_delay=5, max_order=7, trim=0.15)

    def reference():
        return AutoTAR(max_delay=5, max_order=7).fit(x)

    # AutoTAR tries 100 thresholds and pools the variance, so the picks agree only roughly.
    model, peer = ours(), reference()
    assert model.delay == peer.delay_ == 3
    assert abs(model.threshold - peer.threshold_) < 0.1
    orders = (peer.p_below_, peer.p_above_)
    same = sh.fit_setar(x, delay=peer.delay_, orders=orders, threshold=peer.threshold_)
    np.testing.assert_allclose(same.forecast(1), peer.forecast_, atol=1e-6)
    return [
        {
            "job": "SETAR search, 1,000 points, delays to 5, orders to 7",
            "ours": best(ours),
            "reference": best(reference),
            "against": "aeon's AutoTAR, once compiled",
            "most": 0.5,
        }
    ]
