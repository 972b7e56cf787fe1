"""Numbers and text as people type them."""

import re
import unicodedata

import numpy as np
import pandas as pd

from ..._checks import Floats
from .raw import Raw, known

_NUMBER = r"([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)"
_ANGLE = re.compile(
    rf"([nsew]?) ?{_NUMBER} ?(?:[°o度:] ?(?:([0-5]?\d(?:\.\d*)?) ?['′分:]? ?"
    r"""(?:(?<=['′分: ])([0-5]?\d(?:\.\d*)?) ?(?:"|''|′′|秒)?)?)?)? ?([nsew]?)""",
    re.ASCII,
)
_COMPASS = {"北纬": "n", "南纬": "s", "东经": "e", "西经": "w", "北緯": "n", "東經": "e"}
_SIDES = {"latitude": ("", "n", "s"), "longitude": ("", "e", "w")}
_FORMS = {
    "magnitude": re.compile(rf"(?:m[a-z]{{0,3}} ?=? ?)?{_NUMBER} ?(?:级|級|m[a-z]{{0,3}})?"),
    "depth": re.compile(rf"{_NUMBER} ?(?:km|千米|公里)?"),
}


def as_text(column: pd.Series) -> pd.Series:
    text = column.astype("str").str.strip()
    blanks = [form for word in known("blanks") for form in (word, word.upper(), word.title())]
    return text.mask(text.isin([*blanks, "NaN", "NaT"]))


def mark_unread(raw: Raw, role: str, text: pd.Series) -> None:
    """Set aside the rows whose cell held something that could not be read."""
    for line, cell in text[text != ""].items():
        raw.fault(f"an unreadable {role}", line, cell)


def as_numbers(column: pd.Series, role: str, raw: Raw) -> Floats:
    """Read a column of numbers. A blank gives NaN; so does nonsense, which is also recorded."""
    if column.dtype.kind in "iuf":
        values = column.to_numpy(dtype=float, na_value=np.nan)
        if column.dtype.itemsize == 4:
            values = values.round(5)  # or a 4.7 in single precision would fall below a cut of 4.7
        unread = np.isinf(values)
        if not unread.any():
            return values
    else:
        codes, cells = pd.factorize(column.astype("str"))
        read = [_number(cell, role, raw.decimal) for cell in cells]
        values = np.array([*read, np.nan])[codes]
        unread = np.isinf(values)
    mark_unread(raw, role.replace("_", " "), column[unread].astype("str"))
    return np.where(unread, np.nan, values)


def _number(cell: str, role: str, decimal: str) -> float:
    """Read one cell, giving infinity for what is not a number.

    >>> _number("35°30′S", "latitude", "."), _number("Ms 6,5", "magnitude", ",")
    (-35.5, 6.5)
    """
    if "_" not in cell:  # Python reads 1_0 as ten
        try:
            return float(cell)
        except ValueError:
            pass
    text = unicodedata.normalize("NFKC", cell).strip().lower()
    if text in known("blanks"):
        return np.nan
    text = re.sub("[−–]", "-", text[:60]).lstrip("'")
    if quarters := re.fullmatch(r"(\d) ?([13])[/⁄]([24])", text):  # old magnitudes, as 6¾
        whole, above, below = map(int, quarters.groups())
        return whole + above / below if role == "magnitude" else np.inf
    thousands = "[, ]" if decimal == "." else " "
    if role in ("depth", "year") and re.fullmatch(
        rf"\d{{1,3}}({thousands}\d{{3}})+([.,]\d*)?", text
    ):
        text = re.sub(thousands, "", text)
    text = text.replace(",", ".")
    # Accountants' negatives are left unread: to a seismologist, (4.5) is a doubtful 4.5.
    if role not in _SIDES:
        found = re.fullmatch(_FORMS.get(role, _NUMBER), text)
        return float(found[1]) if found else np.inf
    for word, letter in _COMPASS.items():
        text = text.replace(word, letter)
    angle = _ANGLE.fullmatch(text)
    if not angle or (side := angle[1] + angle[5]) not in _SIDES[role]:
        return np.inf
    negative = angle[2].startswith("-")
    if negative and side in ("n", "e"):
        return np.inf
    degrees = abs(float(angle[2])) + float(angle[3] or 0) / 60 + float(angle[4] or 0) / 3600
    return -degrees if negative or side in ("s", "w") else degrees
