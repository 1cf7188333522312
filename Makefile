PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: verify test lint bench mutation reference

# Check every claim and write reports/latest/. Pass flags as ARGS="vk2018 --fresh".
verify: $(VENV)/.installed
	$(BIN)/equivcheck verify $(ARGS)

# Run pytest over tests/, properties/ and the examples in docstrings.
test: $(VENV)/.dev-installed
	$(BIN)/pytest -q -n auto --dist worksteal $(ARGS)

lint: $(VENV)/.dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Time the engine beside SymPy, and beside Sage if SAGE_PYTHON names its interpreter.
bench: $(VENV)/.dev-installed
	$(BIN)/pytest tests/benchmarks $(ARGS)

# Plant a seeded sample of faults in the engine, and count those that the tests and claims catch.
mutation: | $(BIN)/pip
	$(BIN)/pip install -q -e '.[mutation]'
	$(BIN)/python tools/mutation.py $(ARGS)

# Regenerate the index of the API, the reference report and the counterexamples that ship with the claims.
reference: $(VENV)/.installed
	$(BIN)/python tools/api_index.py
	rm -rf build/reference
	$(BIN)/equivcheck verify --fresh --out build/reference
	cp build/reference/report.md reports/README.md
	cp build/reference/report.json reports/baseline.json
	cp build/reference/counterexamples.json properties/counterexamples.json

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q -e .
	$(BIN)/python -m compileall -q equivcheck properties
	touch $@

$(VENV)/.dev-installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q -e '.[dev]'
	$(BIN)/python -m compileall -q equivcheck properties
	touch $@ $(VENV)/.installed
