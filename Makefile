# Needs only Python 3.11 or later. The first target that you make sets up .venv.
PYTHON ?= python3
JOBS ?= 2
ARGS ?=

BIN := .venv/bin

.PHONY: help install run test lint lab student site bench
.DEFAULT_GOAL := help

help: ## List these targets
	@sed -n 's/^\([a-z]*\):.*## /\1:/p' Makefile | awk -F: '{printf "  make %-8s %s\n", $$1, $$2}'
	@echo 'ARGS adds options to run, test, lab and bench: make run ARGS="01 -p regions taiwan"'

install: .venv/installed ## Set up .venv, and nothing more

run: install ## Execute every notebook into build/
	$(BIN)/seis-helpers run --jobs $(JOBS) $(ARGS)

test: install ## Run the tests
	$(BIN)/python -m pytest $(ARGS)

lint: install ## Check style, format and types
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

lab: install ## Open the notebooks in JupyterLab
	PATH="$(CURDIR)/$(BIN):$$PATH" $(BIN)/jupyter-lab notebooks $(ARGS)

student: install ## Write the notebooks without solutions to build/student/
	$(BIN)/seis-helpers init build/student --student

site: install ## Build the static site in build/site/
	$(BIN)/sphinx-build -q -W --keep-going -E -c docs -d build/.doctrees . build/site
	@echo "Open build/site/index.html"

bench: install .venv-bench/installed ## Measure speed against peers, and calibrate the tests (slow)
	$(BIN)/python tests/benchmarks/run.py --peers .venv-bench/bin/python $(ARGS)

.venv/installed: EXTRAS := dev,site
.venv/installed: PINS := -c constraints.txt
# The peers cap the versions of some libraries, so their environment takes no pins.
.venv-bench/installed: EXTRAS := bench

.venv/installed .venv-bench/installed: pyproject.toml constraints.txt
	@test -x $(@D)/bin/pip || { $(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
	"Python 3.11 or later is needed. Name one, as in: make run PYTHON=python3.12")' \
	&& $(PYTHON) -m venv $(@D); }
	@echo "Installing into $(@D). The first time, this takes a few minutes."
	$(@D)/bin/python -m pip install --quiet $(PINS) -e ".[$(EXTRAS)]"
	@touch $@
