PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
OLD := .venv-oldest

# Only a small part of what pip installs is ever imported. So Python compiles that, once, and pip compiles nothing.
PIP := -m pip install --quiet --no-compile
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-quick test-slow test-oldest lint lab export bench docs notebooks kernels three-old-fits

$(READY): settings.ini constraints.txt
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python $(PIP) -c constraints.txt -e '.[dev]'
	touch $@

$(READY)-%: $(READY)
	$(BIN)/python $(PIP) -c constraints.txt -e '.[$*]'
	touch $@

demo: $(READY)
	$(BIN)/udyn demo

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

test:
	$(MAKE) -j 3 lint three-old-fits test-quick

# pytest also checks that udyn/ is exactly what the notebooks export. The tutorials and the trials count as slow.
test-quick: kernels
	MPLBACKEND=Agg OMP_NUM_THREADS=1 $(BIN)/nbdev_test --n_workers 2 --skip_folder_re '^([_.]|tutorials|9_evidence)'
	OMP_NUM_THREADS=1 $(BIN)/pytest -q -n 2 --dist loadfile --ignore tests/test_oldest.py

# Ahead of the tests, or each worker would compile them for itself.
kernels: $(READY)
	$(BIN)/python -c 'import udyn.use.warming as own; own.compile_all()'

# Another numba would overwrite the kernels, so it keeps its own apart.
three-old-fits: $(OLD)/.udyn
	NUMBA_CACHE_DIR=$(CURDIR)/$(OLD)/kernels OMP_NUM_THREADS=1 $(OLD)/bin/pytest -q -p no:cacheprovider tests/test_oldest.py

# A second environment, with the oldest version of everything that settings.ini allows. torch is added only for
# test-oldest: that release is a download of some gigabytes, and the default method does without it.
$(OLD)/.ready: settings.ini tools/floors.py
	test -x $(OLD)/bin/python || $(PYTHON) -m venv $(OLD)
	$(OLD)/bin/python $(PIP) $$($(PYTHON) tools/floors.py | grep -v ^torch) pytest
	touch $@

# After the other environment, since both installs write udyn.egg-info.
$(OLD)/.udyn: $(OLD)/.ready | $(READY)
	$(OLD)/bin/python $(PIP) --no-deps -e .
	touch $@

test-oldest: $(OLD)/.udyn
	$(OLD)/bin/python $(PIP) $$($(PYTHON) tools/floors.py) hypothesis polars
	NUMBA_CACHE_DIR=$(CURDIR)/$(OLD)/kernels $(OLD)/bin/pytest -q --ignore tests/test_repository.py

test-slow: $(READY)-bench kernels
	MPLBACKEND=Agg OMP_NUM_THREADS=1 $(BIN)/nbdev_test --n_workers 2 --flags slow
	OMP_NUM_THREADS=1 $(BIN)/pytest -q -n 2 --dist loadfile -m slow

lab: $(READY)-lab
	$(BIN)/jupyter lab nbs

bench: $(READY)-bench
	$(BIN)/python -c 'from udyn.bench.benchmarks import main; main()' $(PART)

# Run every notebook in a fresh kernel, and store its outputs without the timings that would clutter every diff.
notebooks: $(READY)-bench $(READY)-lab
	$(BIN)/jupyter execute --inplace nbs/*.ipynb nbs/tutorials/*.ipynb nbs/[0-9]_*/*.ipynb
	$(BIN)/nbdev_clean
	$(BIN)/python tools/gallery.py

docs: $(READY)-docs
	PATH="$(CURDIR)/$(BIN):$$PATH" $(BIN)/python tools/build_docs.py

export: $(READY)
	$(BIN)/nbdev_export
