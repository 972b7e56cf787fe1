"""Get the catalogs ready once for all the notebooks of a command."""

from collections.abc import Callable
from pathlib import Path

from .._checks import suggest
from .._files import data_file
from ..catalog import download
from .plan import Job

SOURCES = ("auto", "national", "bundled")


def wanted(job: Job) -> list[str]:
    """Name the national catalogs that a job would read."""
    source = job.parameters.get("catalog", "auto")
    if source in ("auto", "national"):
        return job.notebook.national
    return [source] if "sha256" in data_file("catalogs.yml").get(str(source), {}) else []


def gather(jobs: list[Job], say: Callable[[str], None]) -> dict[str, str]:
    """Find or download the national catalogs, and return why each missing one is missing."""
    missing, reachable = {}, True
    for name in dict.fromkeys(name for job in jobs for name in wanted(job)):
        try:
            download.national_file(name, download=reachable)
        except download.CatalogUnavailableError as error:
            missing[name] = str(error)
            reachable = reachable and not isinstance(error, download.NetworkError)
    automatic = [job for job in jobs if job.parameters.get("catalog", "auto") == "auto"]
    for name, reason in missing.items():
        if stems := sorted({job.notebook.stem for job in automatic if name in wanted(job)}):
            say(f"Using the bundled catalog in place of {name} in {', '.join(stems)}.\n  {reason}")
    return missing


def check(job: Job, missing: dict[str, str]) -> None:
    """Refuse a job whose catalog is not there."""
    source = job.parameters.get("catalog", "auto")
    if not isinstance(source, str) or source in ("auto", ""):
        return
    for name in wanted(job):
        if name in missing:
            raise ValueError(f"catalog is {source!r}, so there is no fallback. {missing[name]}")
    named = source in SOURCES or source in data_file("catalogs.yml")
    if not named and not Path(source).expanduser().is_file():
        raise ValueError(
            f"The catalog {source!r} is not a file (looking from {Path.cwd()}). "
            f"{suggest(source, SOURCES)[:-1]}, or a file's path."
        )
