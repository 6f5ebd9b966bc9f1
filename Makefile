PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable
PRODUCT := .venv/.installed
TOOLS := .venv/.installed-dev

.PHONY: demo test lint docs

demo: $(PRODUCT)
	$(BIN)/wireplan demo

test: lint
	$(BIN)/wireplan compile
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder

lint: $(TOOLS)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/sqlfluff lint sql
	$(BIN)/pyright

docs: $(PRODUCT)
	$(BIN)/python docs/update_inputs.py
	$(BIN)/wireplan demo --scale 0.01 --iterations 0 --untracked --db build/docs.duckdb --out build/docs
	$(BIN)/wireplan dictionary --brief --db build/docs.duckdb > docs/dictionary.md
	rm -r build/docs*

$(PRODUCT): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(INSTALL) .
	touch $@

$(TOOLS): $(PRODUCT)
	$(INSTALL) ".[dev]"
	touch $@
