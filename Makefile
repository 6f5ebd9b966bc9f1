PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed

.PHONY: demo test lint docs

demo: $(INSTALLED)
	$(BIN)/wireplan demo

test: lint
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/sqlfluff lint sql
	$(BIN)/pyright

docs: $(INSTALLED)
	$(BIN)/python docs/update_inputs.py
	$(BIN)/wireplan demo --scale 0.01 --iterations 0 --untracked --db build/docs.duckdb --out build/docs
	$(BIN)/wireplan dictionary --db build/docs.duckdb > docs/dictionary.md
	rm -r build/docs*

$(INSTALLED): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable ".[dev]"
	touch $@
