"""How often does SiZer color a map of a simulated catalog whose truth we know?

Prints the tables of docs/calibration.md, and writes its figure into the folder given.
"""

import argparse
import os
import warnings
from dataclasses import replace
from functools import partial
from pathlib import Path

import dask
import numpy as np
import pandas as pd
from scipy.stats import binomtest
from tqdm.dask import TqdmCallback

import seis_helpers as sh

SPAN = {"start": "1970-01-01", "end": "2001-08-31"}  # 11,565 days
MODEL = sh.SpaceEtas(mu=800 / 11565, region=(95, 110, 25, 40), mc=4, max_magnitude=8, d=4)
ETA = [0, 0.5, 1]
TRENDS = {"steady": 1, "× 1.5": 1.5, "× 2": 2}
IN_TIME = sh.Etas(mu=0.2, branching=0.7, alpha=1.8, c=0.01, p=1.15, beta=2.2, mc=3, max_magnitude=7)


def colored(result):
    return (abs(result["trend"]) == 1).any(["bandwidth", "time"]).values.ravel()


def trial(number, surrogates):
    """Test one catalog of each trend. Each has 800 background events on average."""
    rng = np.random.default_rng([2005, number])
    options = {**SPAN, "surrogates": surrogates, "rng": rng}
    rows = []
    for truth, trend in TRENDS.items():
        model = replace(MODEL, mu=MODEL.mu * 2 / (1 + trend), p=rng.uniform(1.05, 1.15))
        events = sh.simulate_etas(model, **SPAN, trend=trend, rng=rng)
        found = sh.find_clusters(events)
        maps = {
            "calibrated": sh.event_sizer(events[found.background], eta=ETA, **options),
            "true background": sh.event_sizer(events[events["background"]], eta=ETA, **options),
            # At η = 0 a cluster counts once, so this would be the calibrated map again.
            "summed strain": sh.event_sizer(events, cluster=found.cluster, eta=ETA[1:], **options),
        }
        if trend == 1:  # A test that colors every steady catalog has no power to speak of.
            maps["published"] = sh.sizer(sh.strain_series(events, regions=None, eta=ETA, **SPAN))
        rows += [
            {"truth": truth, "test": test, "eta": eta, "colored": bool(hit)}
            for test, result in maps.items()
            for eta, hit in zip(result["eta"].values, colored(result), strict=True)
        ]
    return rows


def estimates(number):
    """Fit a catalog that has no past, as the likelihood assumes, and one with an unseen past."""
    rows = []
    for past, burn_in in (("none", 0), ("unseen", None)):
        events = sh.simulate_etas(IN_TIME, **SPAN, burn_in=burn_in, rng=number)
        with warnings.catch_warnings(action="ignore", category=sh.EtasWarning):
            fit = sh.fit_etas(events, mc=3, **SPAN)
        for name in ("mu", "k", "alpha", "c", "p", "beta"):
            true, found, error = getattr(IN_TIME, name), getattr(fit, name), fit.errors[name]
            covered = abs(found - true) < 1.96 * error
            numbers = {"true": true, "fitted": found, "error": error, "covered": covered}
            rows.append({"past": past, "parameter": name, **numbers})
    return rows


def repeat(job, args):
    tasks = [dask.delayed(job)(number) for number in range(args.trials)]
    scheduler = "processes" if args.jobs > 1 else "synchronous"
    with TqdmCallback(desc="Calibration", leave=False, disable=None):
        done = dask.compute(*tasks, scheduler=scheduler, num_workers=args.jobs)
    return pd.DataFrame(row for rows in done for row in rows)


def rates(trials):
    def summary(hits):
        low, high = binomtest(int(hits.sum()), len(hits)).proportion_ci()
        return pd.Series({"share": hits.mean(), "low": low, "high": high})

    return trials.groupby(["truth", "test", "eta"], sort=False)["colored"].apply(summary).unstack()


def draw(table, path):
    sh.plot.use_style()
    figure, axs = sh.plot.panels(len(TRENDS), sharey=True)
    for ax, truth in zip(axs, TRENDS, strict=True):
        for i, (test, rows) in enumerate(table.loc[truth].groupby("test", sort=False)):
            bars = 100 * np.array([rows["share"] - rows["low"], rows["high"] - rows["share"]])
            x = 2 * rows.index.get_level_values("eta") + 0.12 * (i - 1.5)
            ax.errorbar(x, 100 * rows["share"], bars, fmt="osD^"[i], label=test)
        ax.axhline(5, color="gray", ls=":")
        ax.set_xticks(range(len(ETA)), map(sh.plot.eta_label, ETA))
        ax.set_title(f"Background rate {truth}")
    axs[0].set_ylabel("Maps with any color (%)")
    figure.legend(*axs[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    figure.suptitle("SiZer on simulated ETAS catalogs")
    figure.savefig(path)


def main(argv=None):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--trials", type=int, default=200)
    parser.add_argument("--surrogates", type=int, default=59)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    args = parser.parse_args(argv)
    trials = repeat(partial(trial, surrogates=args.surrogates), args)
    args.folder.mkdir(parents=True, exist_ok=True)
    trials.to_csv(args.folder / "calibration_trials.csv", index=False)
    table = rates(trials)
    print((100 * table["share"]).unstack().to_string())
    draw(table, args.folder / "calibration.png")
    print(repeat(estimates, args).groupby(["past", "parameter"], sort=False).mean().round(4))


if __name__ == "__main__":
    main()
