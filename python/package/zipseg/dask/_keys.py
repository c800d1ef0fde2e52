"""The columns that say where a row lies, as plain numbers."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .. import _columns
from .._columns import Array

By = Hashable | Sequence[Hashable] | None


@dataclass(frozen=True)
class Keys:
    by: tuple[Hashable, ...]
    start: Hashable
    end: Hashable
    kind: str

    @classmethod
    def of(cls, frames: dict[str, Any], by: By, start: Hashable, end: Hashable) -> "Keys":
        """Checks the columns of each frame, by their types alone."""
        names = () if by is None else tuple(by) if isinstance(by, list | tuple) else (by,)
        kinds, zones = set(), set()
        for what, frame in frames.items():
            check_columns(frame, what, [*names, start, end])
            for column in (start, end):
                kinds.add(kind_of(frame[column].dtype, f"the column {column!r} of {what}"))
                zones.add(_columns.has_zone(frame[column]))
        if "datetime" in kinds and len(kinds) > 1:
            raise TypeError("some ends are times and some are numbers")
        if len(zones) > 1:
            raise TypeError("times with a zone and times without one cannot be mixed")
        for name in names:
            if len({_class_of(frame[name].dtype) for frame in frames.values()}) > 1:
                raise TypeError(f"the column {name!r} has another type in the queries than in the intervals")
        return cls(names, start, end, next(kind for kind in ("datetime", "float", "int") if kind in kinds))

    def ends(self, part: pd.DataFrame, what: str, allows_empty: bool) -> tuple[Array, Array]:
        starts, ends = (
            _columns.read(part[name], self.kind, f"{name!r} in {what}")[0] for name in (self.start, self.end)
        )
        for is_bad, cause in [
            (starts > ends, "the start is after the end"),
            ((starts == ends) & (not allows_empty), "the interval is empty"),
        ]:
            if is_bad.any():
                raise ValueError(f"row {is_bad.argmax()} of {what}: {cause}")
        return starts, ends

    def hashes(self, part: pd.DataFrame, what: str) -> Array:
        """The same number for the same group, whatever the types of its columns."""
        hashes = np.zeros(len(part), np.uint64)
        for name in self.by:
            codes, names = pd.factorize(part[name])
            if (codes < 0).any():
                raise ValueError(f"row {(codes < 0).argmax()} of {name!r} in {what} is missing")
            hashes = hashes * np.uint64(31) + pd.util.hash_array(_comparable(names))[codes]
        return hashes


def check_columns(frame: Any, what: str, names: Sequence[Hashable]) -> None:
    for name in names:
        if name not in frame.columns:
            raise ValueError(f"{what} has no column {name!r}, only {list(frame.columns)}")


def kind_of(dtype: Any, what: str) -> str:
    kinds = {"i": "int", "u": "int", "f": "float", "M": "datetime"}
    if dtype.kind not in kinds:
        raise TypeError(f"{what} must hold numbers or times, not {dtype}")
    return kinds[dtype.kind]


def _class_of(dtype: Any) -> str:
    if isinstance(dtype, pd.CategoricalDtype):
        dtype = dtype.categories.dtype
    return "number" if dtype.kind in "biuf" else "time" if dtype.kind == "M" else "text"


def _comparable(names: Any) -> Array:
    if isinstance(names, pd.CategoricalIndex):
        names = names.astype(names.categories.dtype)
    if names.dtype.kind in "biuf":
        # Adding zero makes both zeros the same.
        return np.asarray(names, np.float64) + 0.0
    if names.dtype.kind == "M":
        return _columns.read(names, "datetime", "the groups")[0]
    return np.asarray(names, object)
