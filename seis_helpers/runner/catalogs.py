"""Get the catalogs ready once for all the notebooks of a command."""

from collections.abc import Callable
from pathlib import Path

from .._checks import suggest
from .._files import data_file
from ..catalog import download
from .plan import Job

SOURCES = ("auto", "national", "bundled")


def needed(job: Job) -> list[str]:
    """Name the national catalogs that a job would read."""
    source = _source(job)
    return _downloads(
        job.notebook.national if source in ("auto", "national") else [source], "catalogs.yml"
    )


def wanted(job: Job) -> list[str]:
    """Name every download that a job would read, with those that it can do without."""
    source, optional = _source(job), job.notebook.optional
    further = _downloads(optional, "catalogs.yml") if source in ("auto", "national") else []
    # What is no catalog, such as the plate boundaries, also serves a catalog of the user's choice.
    others = _downloads(optional, "downloads.yml") if source != "bundled" else []
    return needed(job) + further + others


def pinned_hash(name: str) -> str:
    return (data_file("catalogs.yml") | data_file("downloads.yml"))[name]["sha256"]


def gather(jobs: list[Job], say: Callable[[str], None]) -> dict[str, str]:
    """Find or download what the jobs want, and return why each missing file is missing."""
    missing, reachable = {}, True
    for name in dict.fromkeys(name for job in jobs for name in wanted(job)):
        find = download.national_file if name in data_file("catalogs.yml") else download.pinned_file
        try:
            find(name, download=reachable)
        except download.CatalogUnavailableError as error:
            missing[name] = str(error)
            reachable = reachable and not isinstance(error, download.NetworkError)
    for name, reason in missing.items():
        users = [job for job in jobs if name in wanted(job)]
        if stems := _stems([j for j in users if name in needed(j) and _source(j) == "auto"]):
            say(f"Using the bundled catalog in place of {name} in {stems}.\n  {reason}")
        if stems := _stems([job for job in users if name not in needed(job)]):
            say(f"Going on without {name} in {stems}.\n  {reason}")
    return missing


def check(job: Job, missing: dict[str, str]) -> None:
    """Refuse a job whose catalog is not there."""
    source, names = _source(job), [*SOURCES, *data_file("catalogs.yml")]
    if source != "auto" and (reasons := [missing[n] for n in needed(job) if n in missing]):
        raise ValueError(
            "\n  ".join([f"catalog is {source!r}, so there is no fallback.", *reasons])
        )
    if source not in names and not Path(source).expanduser().is_file():
        raise ValueError(
            f"The catalog {source!r} is not a file (looking from {Path.cwd()}). "
            f"{suggest(source, names)[:-1]}, or a file's path."
        )


def _source(job: Job) -> str:
    source = job.parameters.get("catalog")
    if not isinstance(source, str):
        return "auto"
    # A file of the user's that has a catalog's name is still that file.
    return (
        f"./{source}" if source in data_file("catalogs.yml") and Path(source).is_file() else source
    )


def _downloads(names: list[str], registry: str) -> list[str]:
    return [name for name in names if "sha256" in data_file(registry).get(name, {})]


def _stems(jobs: list[Job]) -> str:
    return ", ".join(sorted({job.notebook.stem for job in jobs}))
