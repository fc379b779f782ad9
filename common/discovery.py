import importlib
import pkgutil


def import_submodules(package: str) -> None:
    """Import every module of a package, so that each can register what it holds."""
    for module in pkgutil.iter_modules(importlib.import_module(package).__path__):
        importlib.import_module(f"{package}.{module.name}")
