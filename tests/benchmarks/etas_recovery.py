"""How well ``fit_space_etas`` recovers a known model, on simulated catalogs.

It prints the table of docs/methods/etas.md. An argument sets the catalogs for each row.
"""

import sys
import warnings
from dataclasses import replace

import numpy as np

import seis_helpers as sh

BOX = (-122, -114, 32, 37)
EVEN = sh.SpaceEtas(mu=0.05, region=BOX)
NAMES = ("mu", "branching", "alpha", "c", "p", "d", "q", "gamma")
TRIALS = 40


def row(model, neighbors, trials):
    """Give each parameter's mean, and the share of 95% intervals that hold the true value."""
    setting = {"mc": 3, "region": BOX, "max_magnitude": model.max_magnitude, "progress": False}
    fits = []
    for number in range(trials):
        events = sh.simulate_etas(model, start=1990, end=2020, rng=100 + number)
        fits.append(sh.fit_space_etas(events, start=1997, end=2020, neighbors=neighbors, **setting))
    cells = []
    for name in NAMES:
        found, error = np.array([(getattr(fit, name), fit.errors[name]) for fit in fits]).T
        covered = np.abs(found - getattr(model, name)) < 1.96 * error
        cells.append(f"{found.mean():#.3g} ({covered.mean():.0%})")
    return cells


def main(trials=TRIALS):
    warnings.simplefilter("ignore", sh.EtasWarning)
    real = sh.select(sh.load_catalog("california"), region=BOX, min_magnitude=4)
    patchy = replace(EVEN, epicenters=real[sh.decluster(real)], smoothing=5)
    print("| Background | `neighbors` | μ | Branching | α | c | p | d | q | γ |")
    print("|---" * 10 + "|")
    print("| True values |", *(f"| {getattr(EVEN, name):g}" for name in NAMES), "|")
    for label, model in (("Even", EVEN), ("Patchy", patchy)):
        for neighbors in (5, 10, 20):
            cells = " | ".join(row(model, neighbors, trials))
            print(f"| {label} | {neighbors} | {cells} |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
