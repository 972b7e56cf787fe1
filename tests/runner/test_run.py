"""These start real kernels, so each test checks all that it can on one run."""

import csv
import hashlib
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import psutil
import pytest


def read(path):
    return json.loads(Path(path).read_text(encoding="utf-8"))


def test_a_run_passes_typed_values_to_its_own_python(command, tmp_path, monkeypatch):
    decoy = tmp_path / "jupyter" / "kernels" / "python3"
    decoy.mkdir(parents=True)
    spec = {"argv": ["no-such-python"], "display_name": "Other", "language": "python"}
    (decoy / "kernel.json").write_text(json.dumps(spec))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "jupyter"))
    monkeypatch.delenv("SEIS_HELPERS_OFFLINE")
    Path("地震.csv").write_text("events")
    output = Path("my {results}")

    status, said = command(
        *("run", "1", "-p", "eta", "1/3", "-p", "cut", "-1e-3", "-p", "catalog", "地震.csv"),
        *("-f", "small", "--output", output),
    )

    assert status == 0
    assert said.strip().endswith(str(output.resolve()))
    values = {"catalog": "地震.csv", "seed": 5, "eta": [1 / 3], "cut": -0.001}
    seen = read(output / "01_first/seen.json")
    assert seen == values | {"python": sys.executable, "offline": "1"}
    record = read(output / "01_first/run.json")
    assert (record["parameters"], record["seed"], record["status"]) == (values, 5, "finished")
    assert record["files"] == {"地震.csv": hashlib.sha256(b"events").hexdigest()}
    assert record["catalogs"] == {"comcat": "abc"}
    assert record["versions"]["nbformat"] == nbformat.__version__


def test_a_summary_runs_last_and_again_when_a_study_has(command):
    def studies_seen():
        return nbformat.read("build/02_summary.ipynb", 4).cells[-1].outputs[0].text.strip()

    status, said = command("run", "--jobs", 3)
    assert (status, studies_seen()) == (0, "2")
    assert "bundled catalog in place of china in 01_first" in said
    assert "3 unchanged" in command("run")[1]

    status, said = command("run", "02", "03", "-p", "seed", 13)
    assert (status, studies_seen()) == (1, "1")  # the failed study's old claims are gone
    assert "unlucky seed" in said
    assert "so far so good" in Path("build/03_second.ipynb").read_text(encoding="utf-8")
    assert read("build/03_second/run.json")["status"] == "failed"


def test_a_grid_isolates_failures_and_compares_claims(command):
    Path("grid.yml").write_text(
        "notebooks: [03]\nruns:\n  good: {}\n  lost: {catalog: gone.csv}\ngrid:\n  seed: [13, 2]\n"
    )
    assert command("run", "-f", "grid.yml", "-j", 2)[0] == 1
    with Path("build/comparison.csv").open(encoding="utf-8") as file:
        rows = {row["run"]: row for row in csv.DictReader(file)}
    assert {run: (row["status"], row["seed"], row["computed"]) for run, row in rows.items()} == {
        "good,seed=13": ("failed", "13", ""),
        "good,seed=2": ("finished", "2", "2"),
        "lost,seed=13": ("failed", "13", ""),
        "lost,seed=2": ("failed", "2", ""),
    }
    assert rows["good,seed=2"]["catalog"] == "comcat"
    assert rows["lost,seed=2"]["catalog_parameter"] == "gone.csv"


def test_notebooks_run_side_by_side(command, write_notebook):
    meet = """
import pathlib, time
pathlib.Path("{}").touch()
deadline = time.time() + 120
while not pathlib.Path("{}").exists():
    assert time.time() < deadline
    time.sleep(0.05)
"""
    left = write_notebook(Path("left.ipynb"), meet.format("a", "b"), parameters="")
    right = write_notebook(Path("right.ipynb"), meet.format("b", "a"), parameters="")
    assert command("run", left, right, "--jobs", 2)[0] == 0


def test_a_dead_kernel_is_a_failure(command, write_notebook):
    status, said = command("run", write_notebook(Path("dies.ipynb"), "import os; os._exit(1)"))
    assert status == 1
    assert "out of memory" in said


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_ctrl_c_ends_the_kernel(shipped, write_notebook):
    cell = "import os, time\nwith open('pid', 'w') as f: f.write(str(os.getpid()))\ntime.sleep(600)"
    write_notebook(Path("slow.ipynb"), cell)
    with subprocess.Popen(
        [sys.executable, "-m", "seis_helpers.runner", "run", "slow"],
        # A test run in the background inherits a deaf ear for Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while not (Path("pid").exists() and Path("pid").read_text()):
            assert process.poll() is None
            time.sleep(0.1)
        process.send_signal(signal.SIGINT)
        assert process.wait(120) == 130
    assert not psutil.pid_exists(int(Path("pid").read_text()))
    assert read("build/slow/run.json")["error"] == "Interrupted."
