"""Record what went into a job and what came out, and tell when it need not run again."""

import hashlib
import json
import os
import platform
import re
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from .._files import DATA
from .._results import FORMAT, RECORD, RESULTS, check_format, clear, matching
from .catalogs import pinned_hash, wanted
from .plan import Job


def inputs(job: Job, missing: dict[str, str]) -> dict[str, Any]:
    """Describe everything that decides a job's results."""
    found = {
        "parameters": job.parameters,
        "seed": job.parameters.get("seed"),
        "figures": job.figures,
        "notebook_sha256": _digest(job.notebook.sources),
        "package_sha256": _package_digest(),
        "versions": _versions(),
        "national": {n: pinned_hash(n) for n in wanted(job) if n not in missing},
        "files": {name: _file_digest(path) for name, path in _named_files(job.parameters)},
    }
    if job.notebook.after:
        others = [p for p in job.output.iterdir() if p.is_dir()] if job.output.is_dir() else []
        found["earlier_results_sha256"] = _digest(
            [_digests(matching(p, (*RESULTS, RECORD)), job.output) for p in sorted(others)
             if p != job.folder and matching(p, (*RESULTS, RECORD))]
        )  # fmt: skip
    return json.loads(json.dumps(found, default=repr))


def is_current(job: Job, given: dict[str, Any]) -> bool:
    """Tell whether the job has finished with these inputs, and its results are untouched."""
    last = _read_json(job.folder / RECORD)
    if not job.figures:  # figures for print that nobody asked for this time are no fault
        given = given | {"figures": last.get("figures")}
    return (
        last.get("status") == "finished"
        and all(last.get(key) == value for key, value in given.items())
        and job.target.is_file()
        and last.get("results") == _results(job)
    )


def check_target(job: Job, sources: Iterable[Path]) -> None:
    """Refuse to write over a later format, or over any notebook but an earlier run's output."""
    check_format(_read_json(job.folder / RECORD), job.folder)
    if not job.target.exists():
        return
    content = _read_json(job.target)
    # A run that was killed while saving leaves half a notebook, but also its record.
    ours = "papermill" in content.get("metadata", {}) if content else (job.folder / RECORD).exists()
    if not ours or any(job.target.samefile(source) for source in sources):
        raise ValueError(
            f"The run would overwrite the source notebook {job.target}. Choose another --output."
        )


def begin(job: Job, given: dict[str, Any]) -> dict[str, Any]:
    """Clear the last results, so that a failure cannot leave them looking current."""
    job.folder.mkdir(parents=True, exist_ok=True)
    clear(job.folder)
    job.target.unlink(missing_ok=True)
    started = datetime.now(UTC).isoformat(timespec="milliseconds")
    record = {
        "format": FORMAT,
        "notebook": job.notebook.stem,
        "status": "running",
        "started": started,
        **given,
    }
    _write(job, record)
    return record


def finish(job: Job, record: dict[str, Any], *, seconds: float, error: str | None) -> None:
    outcome = {
        "status": "failed" if error else "finished",
        "error": error,
        "seconds": round(seconds, 1),
        "catalogs": _read_json(job.folder / "catalogs.json"),
        "results": _results(job),
    }
    _write(job, record | outcome)


def _write(job: Job, record: dict[str, Any]) -> None:
    text = json.dumps(record, indent=2, ensure_ascii=False)
    (job.folder / RECORD).write_text(text + "\n", encoding="utf-8", errors="backslashreplace")


def _read_json(path: Path) -> dict[str, Any]:
    try:
        content = json.loads(path.read_bytes())
    except (OSError, ValueError):
        return {}
    return content if isinstance(content, dict) else {}


def _named_files(value: Any) -> Iterator[tuple[str, Path]]:
    """Find the parameter values that are files: a catalog, or a region's GeoJSON."""
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _named_files(item)
    # os.path, because pathlib raises on text that cannot be a file's name.
    elif isinstance(value, str) and os.path.isfile(path := os.path.expanduser(value)):  # noqa: PTH111, PTH113
        yield value, Path(path)


def _results(job: Job) -> dict[str, str]:
    return _digests(matching(job.folder, RESULTS), job.folder)


def _digests(paths: list[Path], root: Path) -> dict[str, str]:
    return {path.relative_to(root).as_posix(): _file_digest(path) for path in paths}


def _file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()


@cache
def _package_digest() -> str:
    """Hash the code and data, since in a checkout they change while the version does not."""
    package = Path(__file__).parents[1]
    code = matching(package, ["**/*.py", "**/*.mplstyle"])
    data = [path for path in matching(DATA, ["**/*"]) if path.suffix != ".md"]
    return _digest([_digests(code, package), _digests(data, DATA)])


@cache
def _versions() -> dict[str, str]:
    needed = [line for line in metadata.requires("seis-helpers") or [] if "extra ==" not in line]
    versions = {"python": platform.python_version()}
    for name in ["seis-helpers", *(re.split(r"[^\w.-]", line)[0] for line in needed)]:
        try:
            versions[name] = metadata.version(name)
        except metadata.PackageNotFoundError:
            versions[name] = "not installed"
    return versions
