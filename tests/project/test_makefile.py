"""How the Makefile sets up .venv, tried in a copy with stand-ins for Python."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.skipif(os.name == "nt" or not shutil.which("make"), reason="needs make")

# It answers what the Makefile asks of a Python. Its pip fails while a file NAME.fails exists.
STAND_IN = """#!/bin/sh
case "$1 $2" in
  -c*base_prefix*) echo NAME ;;
  -c*) test NAME != old ;;
  "-m venv") for folder; do :; done
    if [ "$3" = --clear ]; then rm -rf "$folder"; fi
    mkdir -p "$folder/bin"
    for file in python pip; do cp -n "$0" "$folder/bin/$file" || true; done ;;
  "-m pip") test ! -e NAME.fails && echo NAME >> installs ;;
esac
"""


@pytest.fixture
def make(tmp_path, monkeypatch):
    for name in ("Makefile", "pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, tmp_path)
    for name in ("python3", "other", "old"):
        (tmp_path / name).write_text(STAND_IN.replace("NAME", name))
        (tmp_path / name).chmod(0o755)
    (tmp_path / "installs").touch()
    monkeypatch.chdir(tmp_path)
    environment = {"PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}"}
    return lambda *words: subprocess.run(["make", *words], env=environment, capture_output=True)


def installs():
    return Path("installs").read_text().split()


@pytest.mark.parametrize(
    ("first", "second", "failing", "working"),
    [([], ["PYTHON=other"], "python3", "other"), (["PYTHON=other"], [], "other", "python3")],
)
def test_a_failed_set_up_gives_way_to_another_python(make, first, second, failing, working):
    Path(f"{failing}.fails").touch()
    failed = make("install", *first)
    assert failed.returncode and b"docs/installing.md" in failed.stdout
    assert make("install", *second).returncode == 0
    assert installs() == [working]


def test_a_set_up_that_left_no_pip_is_made_anew(make):
    Path(".venv/bin").mkdir(parents=True)
    shutil.copy("python3", ".venv/bin/python")
    assert make("install").returncode == 0
    assert Path(".venv/bin/pip").exists()


def test_a_named_python_replaces_a_working_one_once_and_then_stays(make):
    for words in ([], ["PYTHON=other"], ["PYTHON=other"], []):
        assert make("install", *words).returncode == 0
    assert installs() == ["python3", "other"]


def test_a_working_set_up_outlives_a_wrong_python_and_a_failed_update(make):
    make("install", "PYTHON=other")
    Path(".venv/mine").touch()
    assert make("install", "PYTHON=old").returncode
    assert make("install", "PYTHON=no-such-python").returncode
    os.utime(".venv/installed", (0, 0))  # as after a pull that changes the pins
    Path("other.fails").touch()
    assert make("install").returncode
    Path("other.fails").unlink()
    assert make("install").returncode == 0
    assert installs() == ["other", "other"] and Path(".venv/mine").exists()


def test_make_student_does_not_force_out_a_students_answers(make):
    commands = make("--dry-run", "student").stdout.decode()
    assert "init build/student --student" in commands and "--force" not in commands
