"""Mc by the Kolmogorov-Smirnov test beside SeismoStats, at the same cuts and number of draws."""

from pathlib import Path

import numpy as np
import pandas as pd
from timing import best

from seis_helpers.methods.magnitudes.mc import ks_distance, ks_p_value

DRAWS = 10_000
CUTS = np.arange(12, 20) / 10
MAGNITUDES = Path(__file__).parents[1] / "reference" / "magnitudes_incomplete.csv.gz"


def p_values(magnitudes):
    """Simulate at every cut, as the peer does. ``completeness`` spares the hopeless ones."""
    random, found = np.random.default_rng(0), []
    for cut in CUTS:
        above = magnitudes[magnitudes >= cut - 0.05]
        distance, b = ks_distance(above, cut, 0.1)
        found.append(
            ks_p_value(distance, n=above.size, b=b, delta_m=0.1, draws=DRAWS, random=random)
        )
    return found


def run():
    from seismostats.analysis import estimate_mc_ks

    magnitudes, answers = pd.read_csv(MAGNITUDES)["magnitude"].to_numpy(), []
    options = {"delta_m": 0.1, "mcs_test": CUTS, "stop_when_passed": False, "n": DRAWS}
    # The peer is slow, so one run gives both its time and its p-values.
    reference = best(lambda: answers.extend(estimate_mc_ks(magnitudes, **options)), repeats=1)
    np.testing.assert_allclose(p_values(magnitudes), answers[1]["p_values"], atol=0.04)
    return [
        {
            "job": f"Mc by Kolmogorov-Smirnov, {magnitudes.size:,} magnitudes, "
            f"{CUTS.size} cuts, {DRAWS:,} draws",
            "ours": best(lambda: p_values(magnitudes)),
            "reference": reference,
            "against": "SeismoStats estimate_mc_ks",
            "most": 1 / 20,
        }
    ]
