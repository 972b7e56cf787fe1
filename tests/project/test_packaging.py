"""The files that describe the project must agree with one another."""

import re
import tomllib
from pathlib import Path

import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]
CONDA_NAMES = {"matplotlib-base": "matplotlib"}


def text(name):
    return (ROOT / name).read_text(encoding="utf-8")


def ranges(lines):
    needs = map(Requirement, lines)
    return {canonicalize_name(CONDA_NAMES.get(n.name, n.name)): n.specifier for n in needs}


PROJECT = tomllib.loads(text("pyproject.toml"))["project"]


def test_the_conda_environment_asks_for_the_same_packages():
    *conda, pip = yaml.safe_load(text("environment.yml"))["dependencies"]
    assert pip["pip"].pop() == "-e ."
    wanted = [*PROJECT["dependencies"], "pip", f"python{PROJECT['requires-python']}"]
    assert ranges(conda + pip["pip"]) == ranges(wanted)


def test_every_dependency_is_pinned_within_its_range():
    pins = dict(re.findall(r"^(\S+)==(\S+)$", text("constraints.txt"), re.MULTILINE))
    pins = {canonicalize_name(name): version for name, version in pins.items()}
    extras = PROJECT["optional-dependencies"]
    for name, allowed in ranges(PROJECT["dependencies"] + extras["dev"] + extras["site"]).items():
        assert pins[name] in allowed, name


def test_the_citation_describes_this_version_and_five_papers():
    citation = yaml.safe_load(text("CITATION.cff"))
    assert (citation["version"], citation["license"]) == (PROJECT["version"], PROJECT["license"])
    assert len({paper["title"] for paper in citation["references"] if paper["authors"]}) == 5


def test_every_make_target_is_in_the_help():
    (phony,) = re.findall(r"^\.PHONY: (.*)", text("Makefile"), re.MULTILINE)
    assert re.findall(r"^(\w+):.*## ", text("Makefile"), re.MULTILINE) == phony.split()
