PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
LAYOUT = $(BIN)/python -m pip install --quiet --only-binary :all: 'fast-sugiyama>=0.5.3' 2>/dev/null \
	|| echo "fast-sugiyama has no wheel for this machine, so lessons use a plainer layout."

.PHONY: run test lint bench

run: $(VENV)/installed-app
	$(BIN)/reachlib app $(ARGS)

test: $(VENV)/installed-test
	$(BIN)/python -m pytest -n 2 --dist loadfile $(ARGS)

lint: $(VENV)/installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: $(VENV)/installed-bench
	$(BIN)/python -m benchmarks $(ARGS)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Reach Lab needs Python 3.11 or later; try: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed-app: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@$(LAYOUT)
	@touch $@

$(VENV)/installed-%: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	@$(LAYOUT)
	@touch $@
