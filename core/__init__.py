"""Brote's public Python API: the names below, and nothing else in `core`. See `docs/python-api.md`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from core.errors import BroteError, ComputationError, InputError
    from core.model.catalogue import catalogue_ids, load_model
    from core.model.model import Change
    from core.model.scenario import Scenario
    from core.solve.trajectory import simulate

__version__ = "0.1.0"
__all__ = [
    "BroteError",
    "Change",
    "ComputationError",
    "InputError",
    "Scenario",
    "catalogue_ids",
    "load_model",
    "simulate",
]

# Loaded on first use: importing any part of `core` runs this file, and SciPy takes half a second.
_HOMES = {
    "BroteError": "core.errors",
    "Change": "core.model.model",
    "ComputationError": "core.errors",
    "InputError": "core.errors",
    "Scenario": "core.model.scenario",
    "catalogue_ids": "core.model.catalogue",
    "load_model": "core.model.catalogue",
    "simulate": "core.solve.trajectory",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'core' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
