"""Tables on disk, in which a user's text stays text when a spreadsheet opens them."""

import re
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from ._results import read_record

# What a spreadsheet would run. Apostrophes already in front count too, so that one more can
# always be taken off again.
_FORMULA = r"'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])"
_NEGATIVE = r"-(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"


def protect(cell: object) -> object:
    """Put an apostrophe before text that a spreadsheet would run as a formula.

    >>> protect("=1+1"), protect("-0.5")
    ("'=1+1", '-0.5')
    """
    risky = isinstance(cell, str) and re.match(_FORMULA, cell) and not re.fullmatch(_NEGATIVE, cell)
    return f"'{cell}" if risky else cell


def unprotect(cell: object) -> object:
    """Undo :func:`protect`."""
    return cell[1:] if isinstance(cell, str) and re.match(f"'{_FORMULA}", cell) else cell


def csv_text(table: pd.DataFrame, *, header: bool = True) -> str:
    """Give a table as CSV, without its index, and with its text protected."""
    cells = table.copy()
    for i, dtype in enumerate(table.dtypes):
        if dtype.kind not in "biufmM":
            cells.isetitem(i, table.iloc[:, i].astype(object).map(_cell, na_action="ignore"))
    cells.columns = [protect(name) for name in cells.columns]
    # With both characters in the line ending, the csv module quotes a cell that holds either.
    return cells.to_csv(index=False, header=header, lineterminator="\r\n")


def write_csv(table: pd.DataFrame, path: str | Path) -> None:
    """Write a table of results, without its index."""
    Path(path).write_bytes(csv_text(table).encode(errors="backslashreplace"))


def read_csv(path: str | Path, *, numbers: Iterable[str] = ()) -> pd.DataFrame:
    """Read a table of results as the text that went in. Only the columns ``numbers`` are parsed."""
    table = pd.read_csv(path, dtype=str, keep_default_na=False)
    if read_record(Path(path).parent).get("format") != 1:  # format 1 protected nothing
        table = table.map(unprotect).rename(columns=unprotect)
    for name in table.columns.intersection(list(numbers)):
        table[name] = [float(cell or "nan") for cell in table[name]]
    return table


def _cell(value: object) -> object:
    """Protect also what only becomes text in the file, such as a path."""
    return value if pd.api.types.is_number(value) else protect(str(value))
