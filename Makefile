PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --constraint constraints.txt

.PHONY: run ui test quick lint wheel docs

run: .venv/.installed  ## install, and run the example reviews
	$(BIN)/ratemaking run

ui: .venv/.installed  ## install, and open the examples in the Dagster UI
	$(BIN)/ratemaking ui

test: .venv/.installed-dev  ## install, and run the tests
	$(BIN)/python -m pytest -n auto

quick: .venv/.installed-dev  ## the tests that start no server or subprocess
	POLARS_MAX_THREADS=1 $(BIN)/python -m pytest -n auto -m "not slow"

# mypy does not follow the map of schemas/ and sql/ into the package, so it reads the built one.
lint: wheel
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python -m zipfile --extract dist/*.whl build/unpacked
	cd build/unpacked && ../../$(BIN)/python -m mypy --config-file ../../pyproject.toml \
		--cache-dir ../../.mypy_cache -p ratemaking_assets

wheel: .venv/.installed-dev
	rm -rf build dist
	$(BIN)/python -m build --wheel --quiet

docs: .venv/.installed  ## rewrite docs/reference from the schemas
	$(BIN)/python -m ratemaking_assets.filing.reference docs/reference

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml constraints.txt | $(BIN)/python
	$(PIP) --editable .
	touch $@

.venv/.installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(PIP) --editable ".[cluster,glm,dev]"
	touch $@ .venv/.installed
