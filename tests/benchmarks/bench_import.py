"""The time to import the package and reach its main functions, in a fresh interpreter."""

import subprocess
import sys

PROBE = """
import sys, time
start = time.process_time()
{}
assert not {{"cartopy", "obspy", "papermill"}} & set(sys.modules)
print(time.process_time() - start)
"""


def seconds(code):
    command = [sys.executable, "-c", PROBE.format(code)]
    return min(float(subprocess.check_output(command)) for _ in range(5))


def run():
    reference = seconds("import xarray")
    jobs = {
        "`import seis_helpers`": "import seis_helpers",
        "The same, and reaching `strain_series` and `sizer`": (
            "from seis_helpers import sizer, strain_series"
        ),
    }
    common = {"reference": reference, "against": "`import xarray`", "most": 1.5}
    return [{"job": job, "ours": seconds(code), **common} for job, code in jobs.items()]
