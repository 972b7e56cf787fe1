"""Measure CPU time and memory for the benchmarks."""

import time
import tracemalloc


def best(job, repeats=3):
    """Give the least CPU seconds of a few runs: other load on the machine only ever adds time."""
    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        job()
        seconds.append(time.process_time() - start)
    return min(seconds)


def peak_bytes(job):
    tracemalloc.start()
    try:
        job()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
