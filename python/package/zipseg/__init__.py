"""An interval index that stays fast while it changes.

A Tree lists, counts and sums the intervals at a point or in a range, and finds peaks, gaps and free
slots. `shared` gives threads snapshots of one. `zipseg.frames` joins data frames by group and by
range, and `zipseg.dask` does so past one machine.
"""

from importlib import import_module
from types import ModuleType

from ._zipseg import (
    Editable,
    Entry,
    Handle,
    Reader,
    Segment,
    Snapshot,
    Transaction,
    Tree,
    View,
    Writer,
    shared,
)
from ._zipseg import __version__ as __version__

__all__ = [
    "Editable",
    "Entry",
    "Handle",
    "Reader",
    "Segment",
    "Snapshot",
    "Transaction",
    "Tree",
    "View",
    "Writer",
    "shared",
]


def __getattr__(name: str) -> ModuleType:
    # They are slow to import, and Dask is optional.
    if name in ("dask", "frames"):
        return import_module(f"zipseg.{name}")
    raise AttributeError(f"module 'zipseg' has no attribute {name!r}")
