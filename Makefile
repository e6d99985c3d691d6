PYTHON ?= python3
BIN := .venv/bin
# The workers fill the cores already, so threads within numpy would only spin.
# Tests start many interpreters, which should not each compile the source anew.
PYTEST := PYTHONDONTWRITEBYTECODE= OPENBLAS_NUM_THREADS=1 $(BIN)/pytest

.PHONY: demo test test-all lint messages bench

demo: .venv/runtime
	$(BIN)/field-unit demo

# The two tiers together run every test once. The slow ones often wait, hence their third worker.
test: .venv/dev
	$(PYTEST) --numprocesses 2 -m "not slow"

test-all: .venv/dev $(if $(shell command -v npm),.node/node_modules)
	$(PYTEST) --numprocesses 3 --maxschedchunk 1 -m slow

lint: .venv/dev .node/node_modules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	shellcheck systemd/install.sh systemd/field-unit .ci/run
	.node/node_modules/.bin/eslint --config .node/config.mjs --max-warnings 0 field_unit/web/page
	.node/node_modules/.bin/prettier --print-width 100 --check "field_unit/web/page/**/*.{js,css}"

messages: .venv/dev
	$(BIN)/python -m field_unit.translating

bench: .venv/bench
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks

.venv/runtime: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/dev: .venv/runtime
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@

.venv/bench: .venv/dev
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[bench]'
	touch $@

.node/node_modules: .node/package.json
	npm install --prefix .node --no-package-lock --no-audit --no-fund --silent
	touch $@
