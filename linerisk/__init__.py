"""Linerisk calculates the rating and the failure risks of overhead transmission lines.

docs/interfaces.md lists the public names. Importing them does not import Streamlit.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from linerisk.project.interface import example, load, new

__all__ = ["example", "load", "new"]
__version__ = "0.3.0"


def __getattr__(name: str) -> Any:
    """Import a public function on first use, so that the command line starts without loading the studies."""
    if name not in __all__:
        raise AttributeError(f"module 'linerisk' has no attribute '{name}'")
    return getattr(import_module("linerisk.project.interface"), name)
