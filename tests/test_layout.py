"""What import-linter cannot see: circles between single modules, and loose files."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

from django.apps import apps

ROOT = Path(__file__).parents[1]
PACKAGES = ("billing", "common", "config", "decisions", "tariffs")
SUBJECTS = set(apps.get_app_config("billing").subjects)


def imported_by(file):
    """Wherever the import stands: in a function, or for the type checker alone."""
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{file} has a relative import"
            yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))


def folders_in(path):
    return {each.name for each in path.iterdir() if each.is_dir()} - {"__pycache__"}


def test_no_module_imports_itself_by_way_of_others():
    files = {
        ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): file
        for package in PACKAGES
        for file in (ROOT / package).rglob("*.py")
    }
    graph = {module: set(imported_by(file)) & files.keys() for module, file in files.items()}

    assert len(list(TopologicalSorter(graph).static_order())) == len(files)


def test_billing_holds_only_its_subjects_and_what_django_looks_for():
    loose = {file.stem for file in (ROOT / "billing").glob("*.py")}
    djangos = {"management", "migrations", "static", "templatetags"}

    assert loose == {"__init__", "admin", "apps", "models"}
    assert folders_in(ROOT / "billing") - djangos == SUBJECTS | {"rules"}


def test_templates_and_tests_mirror_the_subjects():
    assert folders_in(ROOT / "templates" / "billing") == SUBJECTS
    assert folders_in(ROOT / "tests" / "billing") == SUBJECTS | {"rules"}
