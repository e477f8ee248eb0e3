PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
OLD := .venv-oldest

.PHONY: demo test test-slow test-oldest lint lab export bench docs notebooks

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
test: lint $(OLD)/.ready
	MPLBACKEND=Agg OMP_NUM_THREADS=1 $(BIN)/nbdev_test --n_workers 2
	OMP_NUM_THREADS=1 $(BIN)/pytest -q -n 2 --dist loadfile
	$(OLD)/bin/pytest -q -p no:cacheprovider tests/test_oldest.py

# A second environment, with the oldest version of everything that settings.ini allows. torch is added only for
# test-oldest: that release is a download of some gigabytes, and the default method does without it.
$(OLD)/.ready: settings.ini tools/floors.py
	test -x $(OLD)/bin/python || $(PYTHON) -m venv $(OLD)
	$(OLD)/bin/python -m pip install --quiet $$($(PYTHON) tools/floors.py | grep -v ^torch) pytest hypothesis polars
	$(OLD)/bin/python -m pip install --quiet --no-deps -e .
	touch $@

test-oldest: $(OLD)/.ready
	$(OLD)/bin/python -m pip install --quiet $$($(PYTHON) tools/floors.py)
	$(OLD)/bin/pytest -q --ignore tests/test_repository.py

test-slow: $(READY)-bench
	MPLBACKEND=Agg $(BIN)/nbdev_test --n_workers 0 --flags slow
	$(BIN)/pytest -q -m slow

lab: $(READY)
	$(BIN)/jupyter lab nbs

bench: $(READY)-bench
	$(BIN)/python -c 'from udyn.bench.benchmarks import main; main()' $(PART)

# Run every notebook in a fresh kernel, and store its outputs without the timings that would clutter every diff.
notebooks: $(READY)-bench
	$(BIN)/jupyter execute --inplace nbs/*.ipynb nbs/tutorials/*.ipynb nbs/[0-9]_*/*.ipynb
	$(BIN)/nbdev_clean
	$(BIN)/python tools/gallery.py

docs: $(READY)-docs
	PATH="$(CURDIR)/$(BIN):$$PATH" $(BIN)/python tools/build_docs.py

export: $(READY)
	$(BIN)/nbdev_export
