"""Finds what the modules of a package declare, so that a new module needs no entry in a list."""

import pkgutil
from collections.abc import Iterator
from importlib import import_module
from types import ModuleType
from typing import Any


def submodules(package: ModuleType) -> Iterator[ModuleType]:
    """Import every module under `package`, at any depth."""
    for found in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        yield import_module(found.name)


def find_by_name(package: ModuleType, name: str) -> dict[str, Any]:
    """The value of `name` in each module under `package` that has it, by the module's name."""
    modules = submodules(package)
    return {module.__name__: getattr(module, name) for module in modules if hasattr(module, name)}
