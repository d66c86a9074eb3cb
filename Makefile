PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
# The kernels compile while mypy and Sphinx run, and not later in each of pytest's workers. There are three of those
# for two cores, since some tests only wait.
COMPILE = from nullmodels.kernels.warmup import GROUPS, ensure_compiled; ensure_compiled(*GROUPS)
# Any warning fails it. It starts afresh, or it would miss a link to a heading that another page has just lost.
SITE = rm -rf build/docs && $(BIN)/sphinx-build --quiet --fail-on-warning --conf-dir docs/site . build/docs

.PHONY: demo quick test docs data bench

demo: $(VENV)/.has-base
	$(BIN)/nullmodels explain karate --keep none --seed 1 --out demo --overwrite
	$(BIN)/nullmodels compare karate lesmis florentine --seed 1 --out demo/table2 --overwrite

quick: $(VENV)/.has-dev
	$(BIN)/python -m compileall -q nullmodels
	$(BIN)/python -c '$(COMPILE)'
	$(BIN)/pytest -n 2 --dist worksteal -m 'not slow'

test: $(VENV)/.has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python -m compileall -q nullmodels
	$(BIN)/python -c '$(COMPILE)' & $(BIN)/mypy && $(SITE); status=$$?; wait; exit $$status
	$(BIN)/lint-imports --no-cache
	$(BIN)/pytest -n 3 --dist worksteal

docs: $(VENV)/.has-docs
	$(SITE)
	@echo Open build/docs/index.html

data: $(VENV)/.has-dev
	$(BIN)/python -m real_data.download

bench: $(VENV)/.has-bench
	$(BIN)/python -m benchmarks

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "Python 3.11 or later is needed: make PYTHON=python3.12 ...")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.$(if $(filter base,$*),,[$*])'
	@touch $@
