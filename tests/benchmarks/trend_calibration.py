"""How often ``rate_trend`` of the nearest-neighbor background is right, on simulated catalogs.

It prints the table of docs/methods/aftershocks.md.
"""

import warnings
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

import seis_helpers as sh

SPAN = {"start": 1990, "end": 2020}
START, DAYS = pd.Timestamp("1990"), 10_957
BACKGROUND = 800
TRIALS = {1: 1000, 1.5: 200, 2: 200}  # catalogs for each true ratio
FEWER_TRIALS = {1: 200, 1.5: 100}


@cache
def california():
    events = sh.select(sh.load_catalog("california"), start=1970)
    return events[sh.decluster(events)]


def model(trend, rng, **changes):
    """Give a model with 800 background events from M 3, and Omori's p from 1.05 to 1.15."""
    mu = BACKGROUND / DAYS / ((1 + trend) / 2)
    settings = {"mu": mu, "p": rng.uniform(1.05, 1.15), "epicenters": california()}
    return sh.SpaceEtas(**settings | changes)


def plain(trend, rng):
    return sh.simulate_etas(model(trend, rng), **SPAN, trend=trend, rng=rng)


def even(trend, rng):
    box = model(trend, rng, epicenters=None, region=(100, 106, 30, 36))
    return sh.simulate_etas(box, **SPAN, trend=trend, rng=rng)


def swarms(trend, rng):
    """Add 10 swarms of about 30 events, each within some 5 km and spread over 10 to 300 days."""
    swarm = np.repeat(np.arange(10), rng.poisson(30, 10))
    length = 10 ** rng.uniform(1, np.log10(300), 10)
    days = rng.uniform(-length, DAYS)[swarm] + rng.uniform(0, length[swarm])
    centers = california()[["longitude", "latitude"]].sample(10, random_state=rng).to_numpy()
    lon, lat = (centers[swarm] + rng.normal(0, 0.03, (swarm.size, 2))).T
    time = START + pd.to_timedelta(days, unit="D")
    planted = pd.DataFrame({"time": time, "longitude": lon, "latitude": lat})[days < DAYS]
    return sh.simulate_etas(model(trend, rng), **SPAN, trend=trend, planted=planted, rng=rng)


def missed_aftershocks(trend, rng):
    """Hide the events below M − 2.5 − 0.75 lg(days) after a large one, as a poor network does."""
    events = plain(trend, rng)
    days = ((events["time"] - START) / pd.Timedelta(days=1)).to_numpy()
    magnitude, seen = events["magnitude"].to_numpy(), np.ones(len(events), dtype=bool)
    for i in np.flatnonzero(magnitude >= 4.5):
        later = days > days[i]
        seen[later] &= magnitude[later] >= magnitude[i] - 2.5 - 0.75 * np.log10(
            days[later] - days[i]
        )
    return events[seen]


def better_network(events):
    """Let completeness improve from 3.2 to 3.0 in 2005."""
    return events[(events["time"] >= "2005") | (events["magnitude"] > 3.15)]


def changing_mc(trend, rng):
    return better_network(plain(trend, rng))


def changing_mc_cut(trend, rng):
    """Simulate more events, so that 800 background events are left above the higher cut."""
    base = model(trend, rng)
    events = sh.simulate_etas(replace(base, mu=base.mu * 10**0.2), **SPAN, trend=trend, rng=rng)
    return sh.select(better_network(events), min_magnitude=3.2)


CASES = {
    "ETAS, California's geography": plain,
    "ETAS, even over a 6° box": even,
    "Swarms added": swarms,
    "Early aftershocks missed": missed_aftershocks,
    "Mc falls from 3.2 to 3.0, cut at 3.2": changing_mc_cut,
    "Mc falls from 3.2 to 3.0, cut at 3.0": changing_mc,
}


def background(simulate, trend, seed):
    events = simulate(trend, np.random.default_rng([seed, int(10 * trend)]))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", sh.ClusterWarning)
        return events[sh.decluster(events, method="nearest_neighbor")]


def row(name, trend, trials):
    fits = [sh.rate_trend(background(CASES[name], trend, seed), **SPAN) for seed in range(trials)]
    ratio, low, high = np.array([(fit.ratio, fit.low, fit.high) for fit in fits]).T
    return (
        f"| {name if trend == 1 else ''} | {trend:g} | {trials:,} | {np.mean(low > 1):.1%} "
        f"| {np.mean(high < 1):.1%} | {np.exp(np.log(ratio).mean()):.2f} "
        f"| {np.mean((low <= trend) & (trend <= high)):.0%} |"
    )


def main():
    print("| Simulated catalog | True ratio | Catalogs | Rise | Fall | Mean ratio | Covered |")
    print("|---|---|---|---|---|---|---|")
    for name, simulate in CASES.items():
        for trend, trials in (TRIALS if simulate is plain else FEWER_TRIALS).items():
            print(row(name, trend, trials), flush=True)


if __name__ == "__main__":
    main()
