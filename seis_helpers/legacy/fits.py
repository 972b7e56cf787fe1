"""The table of ETAS fits that the first release's notebooks show."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from ..study.sampling import Sample


def describe_fits(chosen: Mapping[str, Sample], fits: Mapping[str, Any]) -> pd.DataFrame:
    """Tabulate each sample's ETAS fit, with the residual test and any reason for doubt.

    Parameters
    ----------
    chosen, fits : mapping
        Each label's sample, and the result of its :meth:`Sample.etas`.
    """
    rows: dict[str, dict[str, Any]] = {}
    doubts = []
    for label, sample in chosen.items():
        row = rows[sample.title] = {"M ≥": sample.min_magnitude, "events": len(sample.events)}
        if fit := fits[label]:
            for name, title in (("branching", "branching ratio"), ("p", "Omori p")):
                error = fit.errors[name]
                row[title] = f"{getattr(fit, name):.2f}" + f" ± {error:.2f}" * int(error >= 0)
            row["residual test, p"] = "< 0.01" if fit.residual_p < 0.01 else f"{fit.residual_p:.2f}"
            failed = ("it fails the residual test",) * (fit.residual_p < 0.05)
            doubts.append("; ".join(fit.problems + failed) or "none")
        else:
            doubts.append("too few events to fit")
    return pd.DataFrame.from_dict(rows, orient="index").assign(doubts=doubts)
