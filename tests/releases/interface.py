"""What a program can use. Run in a checkout's shell, it prints that checkout's record."""

import ast
import inspect
import json
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name

from django.apps import apps
from django.contrib.auth import get_permission_codename
from django.core.management import get_commands, load_command_class
from django.urls import URLResolver, get_resolver

from common.tables.registry import all_tables

PACKAGES = ("billing", "common", "config", "decisions", "tariffs")
NO_INTERFACE = {"migrations", "demo", "__main__"}


def modules():
    for package in PACKAGES:
        for file in sorted(Path(package).rglob("*.py")):
            parts = file.with_suffix("").parts
            if not NO_INTERFACE & set(parts):
                yield ".".join(parts).removesuffix(".__init__"), ast.parse(file.read_bytes())


def defined_in(scope):
    """The public names of a module or a class: functions, classes, methods and constants."""
    for node in scope.body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef) and not node.name.startswith("_"):
            yield node.name
            if isinstance(node, ast.ClassDef):
                yield from (f"{node.name}.{member}" for member in defined_in(node))
        elif isinstance(node, ast.Assign | ast.AnnAssign) and isinstance(scope, ast.Module):
            for target in getattr(node, "targets", None) or [node.target]:
                names = (each.id for each in ast.walk(target) if isinstance(each, ast.Name))
                yield from (name for name in names if not name.startswith("_"))


def arguments_of(path):
    """Each argument's name, kind and whether it is required; `None` for what takes none."""
    value = resolve_name(path)
    if not (inspect.isfunction(value) or inspect.ismethod(value) or inspect.isclass(value)):
        return None
    try:
        parameters = inspect.signature(value).parameters.values()
    except ValueError:  # a built-in class, such as an exception's base
        return None
    return [(each.name, each.kind.name, each.default is each.empty) for each in parameters]


def routes(resolver, prefix=""):
    for pattern in resolver.url_patterns:
        if isinstance(pattern, URLResolver):
            yield from routes(pattern, f"{prefix}{pattern.pattern}")
        else:
            yield f"route {prefix}{pattern.pattern} named {pattern.name}"


def offers():
    """Routes, flags, fields, permissions and the columns of tables."""
    yield from routes(get_resolver())
    for command, app in get_commands().items():
        if app in PACKAGES:
            for action in load_command_class(app, command).create_parser("", command)._actions:
                yield from (
                    f"command {command} {f}" for f in action.option_strings or [action.dest]
                )
    for model in apps.get_models():
        meta = model._meta
        yield from (f"field {meta.label}.{field.name} in {meta.db_table}" for field in meta.fields)
        standard = (get_permission_codename(action, meta) for action in meta.default_permissions)
        for permission in (*standard, *dict(meta.permissions)):
            yield f"permission {meta.app_label}.{permission}"
    for table in all_tables():
        yield from (f"column {table.name}.{column}" for column in table().columns)


def record():
    names = {}
    for module, tree in modules():
        import_module(module)
        paths = (f"{module}:{name}" for name in defined_in(tree))
        names |= {module: None} | {path: arguments_of(path) for path in paths if exists(path)}
    return {"names": names, "offers": sorted(offers())}


def exists(path):
    try:
        resolve_name(path)
    except (AttributeError, ImportError):
        return False
    return True


if __name__ == "__main__":
    print(json.dumps(record(), indent=0))
