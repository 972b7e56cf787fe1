"""Did we get what the paper printed? The verdict on one claim."""

from collections.abc import Sequence

import numpy as np

from .._checks import choice

COLUMNS = ["claim", "published", "computed", "verdict", "catalog", "basis", "reason"]
BASES = ["arithmetic", "same region", "no data"]
VERDICTS = ["reproduced", "partly reproduced", "differs", "not testable"]


def verdict(reproduced: bool | Sequence[bool] | None, basis: str | None) -> tuple[str, str]:
    """Give a claim's verdict, and words that say how many of its parts agree."""
    parts = np.atleast_1d(np.asarray([] if reproduced is None else reproduced, dtype=bool))
    if basis is not None and choice(basis, BASES, "basis") != "no data" and not parts.size:
        raise ValueError(f"A claim on the basis {basis!r} needs a result. Or use 'no data'.")
    share = f" ({parts.sum()} of {parts.size} agree)" if parts.size > 1 else ""
    if basis == "no data" or not parts.size:
        return "not testable", share
    if parts.all():
        return "reproduced", share
    # Arithmetic is right or wrong. Another catalog can agree in part.
    return ("partly reproduced" if parts.any() and basis != "arithmetic" else "differs"), share
