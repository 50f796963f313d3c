PYTHON ?= python3
PORT ?= 8000
COURSE := course.yml
OUT := _build/course
BIN := .venv/bin
READER := .venv/installed
DEVELOPER := .venv/installed-dev
PYTEST := $(BIN)/pytest -n 2
export DENO_NO_UPDATE_CHECK := 1
# Packages are compiled on first use. With this set, as in many containers, every process would do so.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: read site lab course refresh test test-slow test-site lint pdf picture benchmark pins

read: site
	$(BIN)/python tools/serve.py _build/html $(PORT)

site: $(READER)
	$(BIN)/jupyter-book build .

lab: $(READER)
	$(BIN)/jupyter lab chapters

# Everything that COURSE describes, or only some PARTS="homework quizzes exam packs site".
course: $(DEVELOPER)
	$(BIN)/python tools/course.py "$(OUT)" --course "$(COURSE)" $(if $(PARTS),--parts $(PARTS))

# Store the notebooks' outputs afresh: all of them, or NOTEBOOKS="chapters/setup.ipynb".
refresh: $(READER)
	$(BIN)/python tools/refresh.py $(NOTEBOOKS)

test: lint
	$(PYTEST) --dist loadscope --nbval --doctest-modules --doctest-glob=library.md \
		--doctest-glob=problems.md --ignore=tests/browser -m "not slow" tests chapters pooled_lib docs

test-slow: $(DEVELOPER)
	$(PYTEST) --dist worksteal --ignore=tests/browser -m slow tests

test-site: $(DEVELOPER)
	$(BIN)/jupyter-book build . --all --warningiserror --quiet
	$(PYTEST) --dist worksteal tests/browser

lint: $(DEVELOPER)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/deno lint
	$(BIN)/deno fmt --check

pdf: $(DEVELOPER) site
	$(BIN)/python tools/pdf.py _build/html _build/pooled-data.pdf

picture: $(DEVELOPER) site
	$(BIN)/python tools/picture.py _build/html docs/playing.gif

benchmark: $(DEVELOPER) site
	$(BIN)/python benchmarks/decoding.py
	$(BIN)/python benchmarks/any_noise.py
	$(BIN)/python benchmarks/calibration.py
	$(BIN)/python benchmarks/calibration.py --measured --trials 20
	$(BIN)/python benchmarks/browser.py _build/html

pins: $(READER)
	$(BIN)/python -m pip install --quiet --upgrade pip uv
	$(BIN)/python tools/pins.py write
	$(BIN)/python tools/pins.py check

$(READER): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("The book needs Python 3.11 or newer: try make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-compile -r requirements.txt
	touch $@

$(DEVELOPER): $(READER) requirements-dev.txt
	$(BIN)/python -m pip install --quiet --no-compile -r requirements-dev.txt
	touch $@
