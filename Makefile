PYTHON ?= python3
BIN := .venv/bin

.PHONY: help demo test lint bench clean

help:
	@echo "make demo    turn the example records into demo/spectra.csv and demo/spectra.png"
	@echo "make test    run the tests"
	@echo "make lint    ruff, mypy and import-linter"
	@echo "make bench   time the kernels beside other programs"
	@echo "make clean   remove outputs and compiled kernels"

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/has-package: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	@touch $@

demo: .venv/has-package
	$(BIN)/bridgeseis example demo
	$(BIN)/bridgeseis spectra demo/records --damping 0.02,0.05 -o demo/spectra.csv --plot demo/spectra.png
	@echo "Wrote demo/spectra.csv and demo/spectra.png"

test: .venv/has-test
	$(BIN)/python -m pytest

lint: .venv/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: .venv/has-dev .venv/has-peers
	$(BIN)/python -m pytest benchmarks --benchmark-quiet $(BENCH)

clean:
	rm -rf demo dist build
	find src tests benchmarks -name __pycache__ -prune -exec rm -rf {} +
