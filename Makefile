PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready

.PHONY: demo test manual lint benchmarks

demo: $(READY)
	$(BIN)/regional demo --out out

test: $(READY)
	$(BIN)/pytest -n auto --maxprocesses 4

manual: $(READY)
	$(BIN)/pytest -m manual

benchmarks: $(READY)
	$(BIN)/python -m benchmarks

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy regional
	$(BIN)/lint-imports

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@
