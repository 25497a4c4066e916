PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready
PYTEST := $(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal

.PHONY: demo test manual slow lint docs benchmarks

demo: $(READY)
	$(BIN)/regional demo --out out

test: $(READY)
	$(PYTEST)

manual: $(READY)
	$(PYTEST) -m manual

slow: $(READY)
	$(PYTEST) -m slow

docs: $(READY)
	$(BIN)/python -m scripts.api_reference
	$(BIN)/python -m regional.settings.manual > docs/settings.md

benchmarks: $(READY)
	$(BIN)/python -m benchmarks

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy regional
	$(BIN)/lint-imports
	$(BIN)/biome check --error-on-warnings

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@
