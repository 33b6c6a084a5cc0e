# Needs Python 3.11 or later and make. Each target installs what it needs into .venv, at the versions in
# requirements.lock. `make help` lists the targets.

PYTHON ?= python3

# `make BIN=folder` takes the programs from an environment of your own, and installs nothing.
BIN = .venv/bin
ifeq ($(origin BIN),file)
installed = $(addprefix .venv/has-,$(1))
export PATH := $(CURDIR)/$(BIN):$(PATH)
else
export PATH := $(BIN):$(PATH)
endif

GRAPHS ?= $(CUTNODES_GRAPHS)
BENCH_CONFIG = $(if $(GRAPHS),"folder=$$GRAPHS") $(if $(LIMIT),"time_limit=$$LIMIT")
export GRAPHS LIMIT

.PHONY: reproduce test test-slow compile lint format bench test-slurm test-install notebooks develop lock help
.NOTPARALLEL:

reproduce: $(call installed,cutnodes) ## Reproduce the paper in results/paper/ (the default)
	"$(BIN)/snakemake"

PYTEST = "$(BIN)/pytest" --numprocesses auto --maxprocesses 4 --dist worksteal

# Compiling comes first, or each process of the tests would do it for itself.
test: $(call installed,test) compile ## Run the quick tests; TESTS=tests/solvers runs some
	$(PYTEST) -m "not slow" $(TESTS)

test-slow: $(call installed,test) compile ## Run the tests of whole workflows, notebooks and builds
	$(PYTEST) -m slow $(TESTS)

compile: $(call installed,cutnodes) ## Compile the solvers
	"$(BIN)/cutnodes" compile

lint: $(call installed,lint) ## Check style and types
	"$(BIN)/ruff" check
	"$(BIN)/ruff" format --check
	"$(BIN)/mypy"
	"$(BIN)/snakefmt" --check Snakefile workflow

format: $(call installed,lint) ## Sort imports and format the code
	"$(BIN)/ruff" check --select I --fix
	"$(BIN)/ruff" format
	"$(BIN)/snakefmt" Snakefile workflow

ON_GRAPHS = $(if $(GRAPHS),--graphs "$$GRAPHS")
WITHIN_LIMIT = $(if $(LIMIT),--limit "$$LIMIT")

bench: $(call installed,peers specialists) ## Time other libraries too; GRAPHS=folder adds real networks, LIMIT=seconds caps a solve
	"$(BIN)/snakemake" --configfile config/bench.yaml $(if $(GRAPHS)$(LIMIT),--config $(BENCH_CONFIG))
	"$(BIN)/python" benchmarks/flows.py $(ON_GRAPHS) $(WITHIN_LIMIT)
	"$(BIN)/python" benchmarks/specialists.py $(ON_GRAPHS) $(WITHIN_LIMIT)
	"$(BIN)/python" benchmarks/outages.py $(ON_GRAPHS)
	"$(BIN)/python" benchmarks/planning.py $(ON_GRAPHS) $(WITHIN_LIMIT)

test-slurm: $(call installed,slurm) ## Run the quick study on a one-node Slurm; see docs/clusters.md
	"$(BIN)/python" tests/workflow/run_quick_study.py

test-install: $(call installed,test) ## Try a clean install; FROM=wheel, sdist or git
	"$(BIN)/python" tests/project/try_install.py $(or $(FROM),wheel) --python "$(PYTHON)"

notebooks: $(call installed,test) ## Run the notebooks and store their outputs
	"$(BIN)/jupyter-execute" --inplace notebooks/*.ipynb

develop: $(call installed,test+lint+peers+slurm) ## Install every extra

lock: ## Write requirements.lock again from pyproject.toml; needs uv
	uv pip compile pyproject.toml --quiet --all-extras --universal --python-version 3.11 \
		--fork-strategy fewest --no-annotate --custom-compile-command "make lock" --output-file requirements.lock

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / {printf "make %-13s %s\n", $$1, $$2}' Makefile

INSTALL = .venv/bin/python -m pip install --quiet --disable-pip-version-check --constraint requirements.lock

.venv/created:
	@"$(PYTHON)" -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "Python 3.11 or later is needed. Name one with: make PYTHON=python3.12" >&2; exit 1; }
	"$(PYTHON)" -m venv .venv
	@touch $@

# BK and HPF are no extra of the package, since their licences differ from ours. Without them, their columns are empty.
.venv/has-specialists: .venv/created
	-$(INSTALL) PyMaxflow==1.3.2 thinhpf==0.1.2 && touch $@

# The name lists extras, joined by "+", so that one run of pip installs them all.
comma = ,
.venv/has-%: .venv/created pyproject.toml requirements.lock
	@echo "Installing into .venv. The first time, this takes a minute or two."
	$(INSTALL) --editable "$(if $(filter cutnodes,$*),.,.[$(subst +,$(comma),$*)])"
	@touch $@ $(addprefix .venv/has-,cutnodes $(subst +, ,$*))
