PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready

.PHONY: demo test test-slow lint lab export bench docs notebooks

$(READY): settings.ini constraints.txt
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -c constraints.txt -e '.[dev]'
	touch $@

$(READY)-%: $(READY)
	$(BIN)/python -m pip install --quiet -c constraints.txt -e '.[$*]'
	touch $@

demo: $(READY)
	$(BIN)/udyn demo

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# pytest also checks that udyn/ is exactly what the notebooks export.
test: lint
	MPLBACKEND=Agg OMP_NUM_THREADS=1 $(BIN)/nbdev_test --n_workers 2
	$(BIN)/pytest -q

test-slow: $(READY)-bench
	MPLBACKEND=Agg $(BIN)/nbdev_test --n_workers 0 --flags slow
	$(BIN)/pytest -q -m slow

lab: $(READY)
	$(BIN)/jupyter lab nbs

bench: $(READY)-bench
	$(BIN)/python -c 'from udyn.benchmarks import main; main()' $(PART)

# Run every notebook in a fresh kernel, and store its outputs.
notebooks: $(READY)-bench
	$(BIN)/jupyter execute --inplace nbs/*.ipynb nbs/tutorials/*.ipynb

docs: $(READY)-docs
	PATH="$(CURDIR)/$(BIN):$$PATH" $(BIN)/python tools/build_docs.py

export: $(READY)
	$(BIN)/nbdev_export
