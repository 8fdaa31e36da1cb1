PYTHON ?= python3
UV := .tools/bin/uv
BIN := .venv/bin

.PHONY: setup serve test lint openapi

# Compiling ahead spares the first solve; with nothing new to compile, it takes a second or two.
setup: .venv/.synced
	$(BIN)/python -m compileall -q ellipsolve service worker
	$(BIN)/python -c 'from ellipsolve.solver import warm_up; warm_up()'

serve: setup
	$(BIN)/ellipsolve serve $(ARGS)

test: setup
	$(BIN)/pytest -n 2 --dist loadfile $(ARGS)

lint: .venv/.synced
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

openapi: .venv/.synced
	$(BIN)/python -m ellipsolve.service.api.openapi > openapi.yaml

$(UV):
	$(PYTHON) -m venv .tools
	.tools/bin/pip install --quiet 'uv>=0.13,<0.14'

.venv/.synced: pyproject.toml uv.lock | $(UV)
	$(UV) sync --locked --python $(PYTHON)
	touch $@
