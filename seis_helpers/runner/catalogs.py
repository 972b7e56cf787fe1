"""Get the catalogs ready once for all the notebooks of a command."""

from collections.abc import Callable
from pathlib import Path

from .._checks import suggest
from ..catalog import download
from .plan import Job

SOURCES = ("auto", "national", "bundled")


def wanted(job: Job) -> list[str]:
    """Name the national catalogs that a job would read."""
    return job.notebook.national if _source(job) in ("auto", "national") else []


def gather(jobs: list[Job], say: Callable[[str], None]) -> dict[str, str]:
    """Find or download the national catalogs, and return why each missing one is missing."""
    missing, reachable = {}, True
    for name in dict.fromkeys(name for job in jobs for name in wanted(job)):
        try:
            download.national_file(name, download=reachable)
        except download.CatalogUnavailableError as error:
            missing[name] = str(error)
            reachable = reachable and not isinstance(error, download.NetworkError)
    automatic = [job for job in jobs if _source(job) == "auto"]
    for name, reason in missing.items():
        if stems := sorted({job.notebook.stem for job in automatic if name in wanted(job)}):
            say(f"Using the bundled catalog in place of {name} in {', '.join(stems)}.\n  {reason}")
    return missing


def check(job: Job, missing: dict[str, str]) -> None:
    """Refuse a job whose catalog is not there."""
    source = _source(job)
    if source == "national" and (reasons := [missing[n] for n in wanted(job) if n in missing]):
        raise ValueError("\n  ".join(["catalog is 'national', so there is no fallback.", *reasons]))
    if source not in SOURCES and not Path(source).expanduser().is_file():
        raise ValueError(
            f"The catalog {source!r} is not a file (looking from {Path.cwd()}). "
            f"{suggest(source, SOURCES)[:-1]}, or a file's path."
        )


def _source(job: Job) -> str:
    source = job.parameters.get("catalog")
    return source if isinstance(source, str) else "auto"
