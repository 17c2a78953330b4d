# Each target sets up what it needs in .venv.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# As pip does on installing. With PYTHONDONTWRITEBYTECODE, every command would compile the package again.
COMPILE := @$(BIN)/python -m compileall -q notifier
# One more than there are cores: many tests wait for servers.
WORKERS ?= $(shell expr `getconf _NPROCESSORS_ONLN` + 1)

.PHONY: demo run test lint bench wheel-check lowest-check

demo: $(VENV)/.run
	@$(BIN)/notifier demo

run: $(VENV)/.run
	@$(BIN)/notifier run

test: $(VENV)/.dev
	$(COMPILE)
	$(BIN)/pytest -q -n $(WORKERS) --dist worksteal

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.dev
	$(COMPILE)
	@missed=0; for name in accuracy reading history product_list records delivery web; do $(BIN)/python -m benchmarks.$$name || missed=1; done; exit $$missed

wheel-check: $(VENV)/.dev
	.ci/check-install $(BIN) wheel

lowest-check: $(VENV)/.dev
	.ci/check-install $(BIN) lowest

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "Python 3.11 or newer is needed. Name one with PYTHON=...")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e .
	@touch $@

$(VENV)/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e '.[dev]'
	@touch $@ $(VENV)/.run
