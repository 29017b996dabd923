# Every target installs what it needs first. `make help` lists them.

PYTHON ?= python3
WORKERS ?= 2
SPREAD = -n $(WORKERS) --dist loadfile --no-loadscope-reorder
BIN := .venv/bin
INSTALL := $(BIN)/pip install --disable-pip-version-check -c constraints.txt
RUNNABLE := .venv/.runnable
INSTALLED := .venv/.installed
EXTENSION := js/labextension
NODE_INSTALLED := node_modules/.installed $(EXTENSION)/node_modules/.installed
# An editable install copies the prebuilt extension, so a new build is installed again.
PACKAGE := pyproject.toml $(EXTENSION)/prebuilt/package.json $(EXTENSION)/server.json
# Jupyter starts as root, the usual user of a container, only when told to.
ALLOW_ROOT := $(if $(filter 0,$(shell id -u)),--allow-root)
QUICK_TESTS := tests/learner tests/rules tests/survival tests/test_estimator.py \
	tests/test_steering.py tests/promises tests/package/test_names.py

# The workers fill the cores, so thread pools inside them would only wait for each other.
check test test-lowest test-pandas3: export OMP_NUM_THREADS ?= 1

.PHONY: help lab docs check test test-lowest test-pandas3 lint format bundle chromium demo pins wheels

help: ## List the targets
	@sed -n 's/^\([a-z0-9-]*\):.*## /\1\t/p' Makefile | expand -t 14

lab: $(RUNNABLE) ## Open the quick start in JupyterLab; ARGS go to Jupyter
	$(BIN)/sysurv notebooks/01_quick_start.ipynb $(ALLOW_ROOT) $(ARGS)

docs: $(INSTALLED) ## Build the manual, lessons and reference as a site in build/site
	$(BIN)/python -m scripts.build_site

check: $(INSTALLED) ## The quick loop: style, layers and the tests of the core, in under two minutes
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/lint-imports --no-cache
	$(BIN)/pytest $(SPREAD) $(QUICK_TESTS) $(ARGS)

test: chromium ## Run every test; ARGS go to pytest
	$(BIN)/pytest $(SPREAD) $(ARGS)

test-lowest: chromium ## Run a choice of tests on the lowest versions that pyproject.toml allows
	$(BIN)/python -m scripts.other_versions lowest $(SPREAD) $(ARGS)

test-pandas3: $(INSTALLED) ## Run the tests that depend on pandas under pandas 3
	$(BIN)/python -m scripts.other_versions pandas3 $(SPREAD) $(ARGS)

lint: $(INSTALLED) $(NODE_INSTALLED) ## Check style, types, layers, docstrings, and that the bundles match js/
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/python -m scripts.check_docstrings
	npm run --silent check
	npm run --silent fresh
	npm run --silent --prefix $(EXTENSION) check
	npm run --silent --prefix $(EXTENSION) fresh

format: $(INSTALLED) $(NODE_INSTALLED) ## Format Python, JavaScript and CSS
	$(BIN)/ruff format
	npm run --silent format

bundle: $(NODE_INSTALLED) ## Rebuild sysurv_widget/widget/static/ and the prebuilt extension from js/
	npm run --silent build
	npm run --silent --prefix $(EXTENSION) build

chromium: $(INSTALLED) ## Install a browser for the tests, unless there is one
	$(BIN)/python -m scripts.install_chromium

demo: chromium ## Record docs/images/demo.gif
	$(BIN)/python -m scripts.record_demo

pins: ## Write the versions now in .venv to constraints.txt
	{ echo '# The versions that are developed and tested on. Written by `make pins`.'; \
	  $(BIN)/pip freeze --exclude-editable | sed 's/+.*//'; } > constraints.txt

wheels: $(INSTALLED) ## Check that an install needs no compiler on macOS, Windows or Linux
	$(INSTALL) --target build/uv --upgrade uv
	$(BIN)/python -m scripts.check_wheels build/uv/bin/uv

# torch goes first and alone, so that no other package's range picks a different build.
# Without a package.json of its own, Node would take JupyterLab's scripts in .venv for ES modules.
.venv/.torch: constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed: make PYTHON=/path/to/python")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	echo '{"type": "commonjs"}' > .venv/package.json
	$(INSTALL) $$(grep '^torch==' constraints.txt)
	touch $@

$(RUNNABLE): .venv/.torch $(PACKAGE)
	$(INSTALL) -e .
	touch $@

$(INSTALLED): .venv/.torch $(PACKAGE)
	$(INSTALL) -e '.[dev]'
	touch $(RUNNABLE) $@

node_modules/.installed: package.json package-lock.json
	npm ci --ignore-scripts
	touch $@

$(EXTENSION)/node_modules/.installed: $(EXTENSION)/package.json $(EXTENSION)/package-lock.json
	npm ci --ignore-scripts --no-audit --no-fund --prefix $(EXTENSION)
	touch $@
