"""A folder of results: what it may hold, in which format, and who may write to it."""

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

FORMAT = 2
RECORD = "run.json"
REPORT = "report.html"
# What a notebook can leave in its folder. Anything else there is the user's, and stays.
RESULTS = (
    "figure_*.png",
    "figure_*.pdf",
    "figure_*.svg",
    "results.nc",
    "results.nc.partial",
    "findings.csv",
    "claims.csv",
    "holds.csv",
    "summary.csv",
    "answer.txt",
    "catalogs.json",
)
LOCK = ".seis-helpers.lock"
# By these variables the runner tells a notebook which folder it has locked on its behalf, and in
# which further format to save its figures.
LOCKED_FOR_US = "SEIS_HELPERS_RUN_FOLDER"
PRINT_FORMAT = "SEIS_HELPERS_FIGURES"

_held: dict[Path, ExitStack] = {}


def check_format(record: Mapping[str, Any], where: str | Path) -> int:
    """Give the format of a run's record, and refuse one that this version cannot read."""
    number = record.get("format", 1)  # the first format had no number
    if type(number) is not int or number < 1:
        raise ValueError(f"{where} is damaged: its format is {number!r:.40}. Run it again.")
    if number > FORMAT:
        raise ValueError(
            f"{where} holds results of format {number}, and this version of seis-helpers knows "
            f"formats up to {FORMAT}. Install a later version to read them."
        )
    return number


def read_record(folder: Path) -> dict[str, Any]:
    """Read ``run.json`` and check its format. It is empty for a notebook that was run by hand."""
    if not (path := folder / RECORD).is_file():
        return {}
    try:
        record = json.loads(path.read_bytes())
    except ValueError:
        record = None
    if not isinstance(record, dict):
        raise ValueError(f"{path} is damaged. Run that notebook again.")
    return record | {"format": check_format(record, folder)}


def matching(folder: Path, patterns: Iterable[str] = RESULTS) -> list[Path]:
    return sorted({path for pattern in patterns for path in folder.glob(pattern) if path.is_file()})


def clear(folder: Path) -> None:
    for path in matching(folder):
        path.unlink()
    withdraw_report(folder)
    withdraw_report(folder.parent)


def withdraw_report(folder: Path) -> None:
    """Remove a report that shows results which are about to go, if it is one that we wrote."""
    with suppress(FileNotFoundError):
        if b'content="seis-helpers"' in (folder / REPORT).read_bytes()[:500]:
            (folder / REPORT).unlink()


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Lock a folder against other runs. The system frees the lock of a run that was killed."""
    folder.mkdir(parents=True, exist_ok=True)
    guard = FileLock(folder / LOCK, thread_local=False)
    try:
        guard.acquire(blocking=False)
    except Timeout:
        raise ValueError(
            f"Another run is writing to {folder}. Wait for it, or choose another output folder. "
            "If that run is a notebook in Jupyter, run it to its end or shut its kernel down."
        ) from None
    try:
        yield
    finally:
        guard.release()


def take(folder: Path) -> None:
    """Start a notebook's results: lock its folder, and remove what an earlier run left there."""
    place = folder.resolve()
    if os.environ.get(LOCKED_FOR_US) != str(place):
        release(folder)  # the same kernel may start the notebook again
        _held.setdefault(place, ExitStack()).enter_context(locked(folder))
        (folder / RECORD).unlink(missing_ok=True)
    clear(folder)


def release(folder: Path) -> None:
    """Let other runs into a folder that :func:`take` locked."""
    _held.pop(folder.resolve(), ExitStack()).close()
