"""Sliders that drive a model, in Jupyter and on the static site.

Every module here that defines ``EXPLORER`` is one explorer, named after its chapter.
"""

import pkgutil
from importlib import import_module
from typing import TYPE_CHECKING, Any

from ..core.parameters import ParameterError
from .description import Explorer

if TYPE_CHECKING:
    from .jupyter import ExplorerWidget

__all__ = ["Explorer", "explore", "explorer", "explorer_names"]

_FRONT_ENDS = {"jupyter"}  # not imported here, since it needs ipywidgets


def explorer_names() -> list[str]:
    """The names that :func:`explore` accepts."""
    modules = {module.name for module in pkgutil.iter_modules(__path__)} - _FRONT_ENDS
    return sorted(n for n in modules if hasattr(import_module(f"{__name__}.{n}"), "EXPLORER"))


def explorer(name: str) -> Explorer[Any]:
    """The description of one explorer."""
    if name not in explorer_names():
        raise ParameterError(f"there is no explorer {name!r}; choose from {explorer_names()}")
    found: Explorer[Any] = import_module(f"{__name__}.{name}").EXPLORER
    return found


def explore(name: str) -> "ExplorerWidget":
    """As the last line of a notebook cell, show the named explorer."""
    from .jupyter import ExplorerWidget

    return ExplorerWidget(name, explorer(name))
