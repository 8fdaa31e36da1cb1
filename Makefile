PYTHON ?= python3
UV := .tools/bin/uv
BIN := .venv/bin

.PHONY: setup serve test lint openapi

setup: .venv/.synced

serve: setup
	$(BIN)/ellipsolve serve $(ARGS)

test: setup
	$(BIN)/pytest $(ARGS)

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

openapi: setup
	$(BIN)/python -m ellipsolve.service.api.openapi > openapi.yaml

$(UV):
	$(PYTHON) -m venv .tools
	.tools/bin/pip install --quiet 'uv>=0.13,<0.14'

.venv/.synced: pyproject.toml uv.lock | $(UV)
	$(UV) sync --locked --python $(PYTHON)
	touch $@
