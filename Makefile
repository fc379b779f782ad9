PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
MANAGE := $(BIN)/python manage.py
TEST = $(BIN)/pytest --numprocesses auto --dist worksteal $(ARGS)
PIN := $(BIN)/uv pip compile pyproject.toml --quiet --universal --python-version 3.11 \
	--custom-compile-command "make requirements"

# Tests start many processes, and each would compile the product anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run install test test-quick test-postgres test-wheel lint translations guide-pictures requirements

run: install
	@$(MANAGE) migrate --verbosity 0
	@$(MANAGE) demo
	@$(MANAGE) serve --port $(PORT)

install: .venv/requirements.txt

test: install
	$(TEST)

test-quick: install
	$(TEST) -m "not slow"

test-postgres: install
	scripts/with-postgres $(TEST)

test-wheel: .venv/requirements-dev.txt
	scripts/try-wheel $(BIN)/python

lint: .venv/requirements-dev.txt
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(MANAGE) makemigrations --check --dry-run --settings tests.settings

# Needs GNU gettext.
translations: install
	$(MANAGE) makemessages --locale pl --add-location file --no-obsolete \
		--ignore tests --ignore benchmarks --ignore docs --ignore data --ignore build
	for po in locale/pl/LC_MESSAGES/django.po config/library_translations/pl/LC_MESSAGES/django.po; \
		do msgfmt --check-format --output-file $${po%.po}.mo $$po || exit; done

guide-pictures: install
	$(BIN)/python scripts/guide-pictures $(ARGS)

# ARGS=--upgrade moves to the newest versions that pyproject.toml allows.
requirements: .venv/requirements-dev.txt
	$(PIN) --extra test --output-file requirements.txt $(ARGS)
	$(PIN) --extra test --extra dev --constraint requirements.txt --no-annotate \
		--output-file requirements-dev.txt $(ARGS)

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 15) and "Python 3.11 to 3.14 is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

# The copy in .venv records what was installed.
.venv/%.txt: %.txt | $(BIN)/pip
	@echo "Installing the libraries of $<..."
	@$(BIN)/pip install --quiet --disable-pip-version-check --requirement $<
	@cp $< $@
