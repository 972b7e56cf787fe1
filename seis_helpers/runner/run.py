"""Run the jobs of a plan side by side, and report on them."""

import sys
import textwrap
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

from tqdm import tqdm

from .._results import locked, withdraw_report
from . import catalogs, compare, kernel, record
from .notebooks import available
from .plan import Job


def say(text: str) -> None:
    tqdm.write(text)  # keeps clear of the progress bars
    sys.stdout.flush()


def run(jobs: list[Job], root: Path, *, workers: int = 1, force: bool = False) -> int:
    """Run what is not up to date, and return the exit status."""
    sources = {job.notebook.path for job in jobs} | set(available().values())
    for job in jobs:
        record.check_target(job, sources)
    missing = catalogs.gather(jobs, say)
    several = bool(jobs[0].run)
    if not several:  # among several runs, a missing catalog fails only the run that needs it
        for job in jobs:
            catalogs.check(job, missing)
    with locked(root):
        if several:
            compare.withdraw(root)
        status = _run_all(jobs, missing, workers=workers, force=force)
        if several:
            say(compare.compare(jobs, status, root))

    counts = ", ".join(f"{n} {word}" for word, n in Counter(status.values()).items())
    say(f"\n{counts}. The executed notebooks and their results are in {root.resolve()}")
    if failed := [label for label, word in status.items() if word == "failed"]:
        print(f"Failed: {' '.join(failed)}", file=sys.stderr)
    return int(bool(failed))


def _run_all(
    jobs: list[Job], missing: dict[str, str], *, workers: int, force: bool
) -> dict[str, str]:
    status: dict[str, str] = {}
    kernel.stopping.clear()
    # Threads are enough: each only waits on a kernel, which is a process of its own.
    with ThreadPoolExecutor(workers) as pool:
        try:
            for after in (False, True):
                futures = {
                    job.label: pool.submit(_run_one, job, missing, force)
                    for job in jobs
                    if job.notebook.after == after
                }
                while wait(futures.values(), timeout=0.5).not_done:
                    pass  # on Windows, an endless wait would not hear Ctrl-C
                status |= {label: future.result() for label, future in futures.items()}
        except BaseException:
            kernel.stop_all()
            pool.shutdown(cancel_futures=True)
            raise
    return status


def _run_one(job: Job, missing: dict[str, str], force: bool) -> str:
    start = time.monotonic()
    try:
        given = record.inputs(job, missing)
        if not force and record.is_current(job, given):
            say(f"{job.label}: unchanged, so skipped (--force runs it again)")
            return "unchanged"
        with locked(job.folder):  # a notebook in Jupyter may be writing there
            if job.run:
                withdraw_report(job.output.parent)
            entry = record.begin(job, given)
            error = _execute(job, missing)
            record.finish(job, entry, seconds=time.monotonic() - start, error=error)
    except (OSError, ValueError) as fault:
        error = str(fault)
    if not error:
        say(f"{job.label}: finished in {time.monotonic() - start:.0f} s")
        return "finished"
    kept = f"\nIts output so far is in {job.target}" if job.target.is_file() else ""
    tqdm.write(f"{job.label}: FAILED\n{textwrap.indent(error + kept, '  ')}", file=sys.stderr)
    return "failed"


def _execute(job: Job, missing: dict[str, str]) -> str | None:
    try:
        catalogs.check(job, missing)
    except ValueError as fault:
        return str(fault)
    into = f", into {job.folder}" * (job.folder.name != job.notebook.stem)
    say(f"{job.label}: running {job.notebook.path}{into}")
    return kernel.execute(job)
