"""How often does SiZer color a map of a simulated catalog whose truth we know?

Prints the tables of docs/calibration.md, and writes its figure into the folder given.
"""

import argparse
import warnings
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import binomtest
from tqdm import tqdm

import seis_helpers as sh

MODEL = sh.Etas(mu=0.2, branching=0.7, alpha=1.8, c=0.01, p=1.15, beta=2.2, mc=3, max_magnitude=7)
SPAN = {"start": "1970-01-01", "end": "2001-08-31"}  # 11,565 days
ETA = [0, 0.5, 1]
BANDWIDTHS = np.geomspace(2 * 11565 / 512, 11565, 21)
TRENDS = {"no trend": 1, "doubled": 2, "tripled": 3}
PARAMETERS = ["mu", "k", "alpha", "c", "p", "beta"]


def series(catalog):
    return sh.strain_series(catalog, regions=None, eta=ETA, bins=512, **SPAN).isel(region=0)


def colored(data, null=None):
    trend = sh.sizer(data, bandwidths=BANDWIDTHS, null=null).trend
    return (abs(trend) == 1).any(["bandwidth", "time"]).values


def fitted(catalog):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", sh.EtasWarning)
        return sh.fit_etas(catalog, mc=3, **SPAN)


def estimates(number):
    """Fit a catalog that has no past, as the likelihood assumes, and one with an unseen past."""
    rows = []
    for past, burn_in in (("none", 0), ("unseen", None)):
        fit = fitted(sh.simulate_etas(MODEL, **SPAN, burn_in=burn_in, rng=number))
        for name in PARAMETERS:
            true, found, error = getattr(MODEL, name), getattr(fit, name), fit.errors[name]
            covered = abs(found - true) < 1.96 * error
            numbers = {"true": true, "fitted": found, "error": error, "covered": covered}
            rows.append({"past": past, "parameter": name, **numbers})
    return rows


def trial(number, surrogates):
    """Test one catalog of each trend. Each trial draws its own nulls, to be independent."""
    rng = np.random.default_rng([2005, number])
    known = series(sh.simulate_etas(MODEL, **SPAN, surrogates=surrogates, rng=rng))
    rows = []
    for truth, trend in TRENDS.items():
        catalog = sh.simulate_etas(MODEL, **SPAN, trend=trend, rng=rng)
        data = series(catalog).isel(surrogate=0, drop=True)
        found = {"published": colored(data), "known null": colored(data, known)}
        fit = fitted(catalog)
        found["fitted null"] = np.full(len(ETA), np.nan)
        if fit.stable:
            null = series(sh.simulate_etas(fit, **SPAN, surrogates=surrogates, rng=rng))
            found["fitted null"] = colored(data, null)
        rows += [
            {"truth": truth, "test": test, "eta": eta, "colored": float(hit)}
            for test, hits in found.items()
            for eta, hit in zip(ETA, hits, strict=True)
        ]
    return rows


def rates(trials):
    """An unstable fit colors nothing, so it counts against the power."""

    def summary(hits):
        low, high = binomtest(int(hits.sum()), len(hits)).proportion_ci()
        share = hits.fillna(0).mean()
        return pd.Series({"share": share, "low": low, "high": high, "unstable": hits.isna().mean()})

    return trials.groupby(["truth", "test", "eta"], sort=False)["colored"].apply(summary).unstack()


def draw(table, path):
    sh.plot.use_style()
    figure, axs = sh.plot.panels(len(TRENDS), sharey=True)
    for ax, truth in zip(axs, TRENDS, strict=True):
        for i, (test, rows) in enumerate(table.loc[truth].groupby("test", sort=False)):
            bars = 100 * np.array([rows["share"] - rows["low"], rows["high"] - rows["share"]])
            x = np.arange(len(ETA)) + 0.15 * (i - 1)
            ax.errorbar(x, 100 * rows["share"], bars, fmt="so^"[i], label=test)
        ax.axhline(5, color="gray", ls=":")
        ax.set_xticks(range(len(ETA)), map(sh.plot.eta_label, ETA))
        ax.set_title(f"Background rate: {truth}")
    axs[0].set_ylabel("Maps with any color (%)")
    figure.legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    figure.suptitle("SiZer on simulated ETAS catalogs")
    figure.savefig(path)


def main(argv=None):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--trials", type=int, default=200)
    parser.add_argument("--surrogates", type=int, default=99)
    parser.add_argument("--jobs", type=int, default=2)
    args = parser.parse_args(argv)
    with ProcessPoolExecutor(args.jobs) as pool:
        done = pool.map(trial, range(args.trials), [args.surrogates] * args.trials)
        trials = pd.DataFrame(row for rows in tqdm(done, total=args.trials) for row in rows)
        fits = pd.DataFrame(row for rows in pool.map(estimates, range(args.trials)) for row in rows)
    recovery = fits.groupby(["past", "parameter"], sort=False).mean()
    args.folder.mkdir(parents=True, exist_ok=True)
    trials.to_csv(args.folder / "calibration_trials.csv", index=False)
    table = rates(trials)
    print(table.round(3).to_string(), recovery.round(4).to_string(), sep="\n\n")
    draw(table, args.folder / "calibration.png")


if __name__ == "__main__":
    main()
