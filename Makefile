PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test test-all lint

run: $(VENV)/.run
	$(BIN)/wearline demo

test: $(VENV)/.test
	$(BIN)/pytest -q -n auto --maxprocesses 4 -m "not slow"
	@echo "Left out: the browser, service and fault tests. 'make test-all' runs them too."

test-all: $(VENV)/.test
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist loadgroup -m "not alone"
	$(BIN)/pytest -q -m alone

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Wearline needs Python 3.11 or later.")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --disable-pip-version-check -q -e .
	@touch $@

$(VENV)/.test $(VENV)/.lint: $(VENV)/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --disable-pip-version-check -q -e '.[$*]'
	@touch $@
