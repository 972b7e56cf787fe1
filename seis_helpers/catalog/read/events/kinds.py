"""Tell earthquakes from blasts and other events, by their type."""

import re
import unicodedata

import numpy as np
import pandas as pd

from ..raw import known


def not_earthquakes(types: pd.Series) -> np.ndarray:
    """Mark blasts and the like. A blank or unfamiliar type counts as an earthquake."""
    listed = known("not_earthquakes")

    def is_other(kind: object) -> bool:
        text = re.sub(r"[\W_]+", " ", unicodedata.normalize("NFKC", str(kind)).lower()).strip()
        return text in listed["codes"] or any(word in text for word in listed["words"])

    return types.isin([kind for kind in types.dropna().unique() if is_other(kind)]).to_numpy()
