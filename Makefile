PYTHON ?= python3
BIN := .venv/bin
PROBLEMS ?= ../shared/benchmarks
PROCEEDINGS ?= ../shared/sources/adg98-automated-deduction-in-geometry.txt
PYTEST := $(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal
# The tests start Porism many times, and must not compile it each time.
unexport PYTHONDONTWRITEBYTECODE
PEER := .venv-peer
INSTALLED := .venv/.installed
SOURCES := pyproject.toml constraints.txt package.json hatch_build.py static/vendor/jsxgraph.js
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e

.PHONY: setup run test test-library test-services lint bench bench-classroom chromium services

setup: $(INSTALLED)

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"Porism needs Python 3.11 or later: name one, as in make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.runnable: $(SOURCES) | $(BIN)/pip
	$(INSTALL) '.[scale]'
	touch $@

$(INSTALLED): $(SOURCES) | $(BIN)/pip
	$(INSTALL) '.[dev,scale]'
	touch .venv/.runnable $@

# The install fetches it; naming it here repeats the install if it goes missing.
static/vendor/jsxgraph.js:

run: .venv/.runnable
	$(BIN)/porism serve $(if $(PORT),--port $(PORT)) $(if $(filter command line,$(origin HOST)),--host $(HOST))

test: setup chromium
	$(PYTEST) --ignore tests/library --ignore tests/services

test-library: setup
	$(PYTEST) tests/library

test-services: setup services
	$(PYTEST) tests/services
	$(BIN)/python -m tests.services.on_postgresql -n 2 --dist worksteal tests/tutor \
		$(foreach name,cli pool rosters,--ignore tests/tutor/test_$(name).py)

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The peer has an environment of its own: it is no dependency of Porism.
$(PEER)/bin/python:
	$(PYTHON) -m venv $(PEER)
	$(PEER)/bin/pip install --quiet newclid==3.0.1 pyyaml
	$(PEER)/bin/pip install --quiet --only-binary py-yuclid py-yuclid

bench: setup chromium $(PEER)/bin/python
	$(BIN)/python -m benchmarks.library
	$(BIN)/python -m benchmarks.algebra
	$(BIN)/python -m benchmarks.growth
	$(BIN)/python -m benchmarks.diagrams $(PROCEEDINGS)
	$(BIN)/python -m benchmarks.dashboard
	$(BIN)/python -m benchmarks.prover $(PROBLEMS) --peer $(PEER)

bench-classroom: setup services
	$(BIN)/python -m benchmarks.limits
	$(BIN)/python -m benchmarks.classroom $(if $(ONLY),--only $(ONLY))

services: setup
	@$(BIN)/python -m tests.services.servers

chromium: setup
	@$(BIN)/python -m tests.browser.chromium
