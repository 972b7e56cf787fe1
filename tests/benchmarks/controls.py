"""Run each measure's whole test on simulated catalogs, with the effect absent and present.

A study's file ``controls_<study>.py`` has ``TRIALS``, which maps a measure to a function
``trial(present, rng)``. That simulates one data set of the real size, and returns the test's
``(estimate, low, high)``. If the claimed size differs by region, ``CLAIMED`` maps the measure
to the size that is planted.
"""

import argparse
import importlib
import os
import sys
import zlib
from pathlib import Path

HERE = Path(__file__).resolve().parent
TABLE = HERE.parents[1] / "docs" / "controls.csv"
CONTROLS = {"absent": False, "present": True}


def studies():
    sys.path.extend([str(HERE), str(HERE.parent)])
    return {path.stem.removeprefix("controls_"): path.stem for path in HERE.glob("controls_*.py")}


def one_trial(module, measure, control, number, seed):
    import numpy as np

    studies()  # a worker starts with the bare search path
    rng = np.random.default_rng([seed, zlib.crc32(f"{measure} {control}".encode()), number])
    return tuple(importlib.import_module(module).TRIALS[measure](CONTROLS[control], rng))


def run(module, measure, control, args):
    import dask
    import numpy as np
    from tqdm.dask import TqdmCallback

    import seis_helpers as sh

    asked = sh.study.question(measure)
    claimed = getattr(importlib.import_module(module), "CLAIMED", {}).get(measure, asked["claimed"])
    task = dask.delayed(one_trial)
    tasks = [task(module, measure, control, number, args.seed) for number in range(args.trials)]
    scheduler = "processes" if args.workers > 1 else "synchronous"
    with TqdmCallback(desc=f"{measure}, {control}", leave=False, disable=None):
        found = np.array(dask.compute(*tasks, scheduler=scheduler, num_workers=args.workers))
    marks = {"no_effect": asked["no_effect"], "claimed": claimed}
    verdicts = np.array([sh.study.verdict(low, high, **marks) for _, low, high in found])
    shares = {
        name.replace(" ", "_"): round(float(np.mean(verdicts == name)), 3)
        for name in ("survives", "does not survive", "undecided")
    }
    truth = claimed if CONTROLS[control] else asked["no_effect"]
    covers = np.mean((found[:, 1] <= truth) & (truth <= found[:, 2]))
    middle = np.nanmedian(found, axis=0).round(3)
    print(f"{measure}, {control}: {shares}; medians {middle}; holds {truth} in {covers:.0%}")
    return {"measure": measure, "control": control, "trials": args.trials, **shares}


def store(rows):
    """Replace these rows of the table, and keep those of other measures."""
    import pandas as pd

    old = [pd.read_csv(TABLE)] if TABLE.is_file() else []
    table = pd.concat([*old, pd.DataFrame(rows)])
    table = table.drop_duplicates(["measure", "control"], keep="last")
    table.sort_values(["measure", "control"]).to_csv(TABLE, index=False, lineterminator="\n")


def main(argv=None):
    modules = studies()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("studies", nargs="*", help=f"any of {', '.join(modules)} (default: all)")
    parser.add_argument("--measure", help="run this measure alone")
    parser.add_argument("--trials", type=int, default=200, help="under 100, nothing is stored")
    parser.add_argument("--workers", type=int, default=os.cpu_count())
    parser.add_argument("--seed", type=int, default=0, help="with any but 0, nothing is stored")
    args = parser.parse_args(argv)
    if unknown := set(args.studies) - set(modules):
        parser.error(f"no such study: {', '.join(unknown)}. Choose from {', '.join(modules)}.")
    for study in args.studies or sorted(modules):
        for measure in importlib.import_module(modules[study]).TRIALS:
            if args.measure in (None, measure):
                rows = [run(modules[study], measure, control, args) for control in CONTROLS]
                if args.trials >= 100 and args.seed == 0:
                    store(rows)


if __name__ == "__main__":
    main()
