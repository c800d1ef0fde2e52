"""The intervals or the queries of a call, and intervals that are kept for many calls."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Generic, TypeVar, cast

import numpy as np

from .._sources import Mask
from . import _kinds, _readings, _tables
from ._kinds import Column
from ._options import Options
from ._tables import Series, Table

Frame = TypeVar("Frame")
Made = TypeVar("Made")

NAMES = ("the intervals", "the queries")


@dataclass
class Side:
    table: Table
    #: How errors name it.
    what: str
    ends: list[Column]

    @classmethod
    def of(cls, frame: Any, what: str, ends: tuple[Hashable, Hashable]) -> "Side":
        side = cls(_tables.wrap(frame, what), what, [])
        side.ends = [_kinds.read(*side.column(name)) for name in dict.fromkeys(ends)]
        side.ends = _readings.as_ends(side.ends) if len(side.ends) == 2 else side.ends * 2
        return side

    def column(self, name: Hashable) -> tuple[Series, str]:
        return _tables.column(self.table, name, self.what), f"{name!r} in {self.what}"

    def skipped(self, options: Options) -> Mask:
        start, end = self.ends
        return start.missing | end.missing if options.missing == "skip" else np.zeros(len(self.table), bool)

    @cached_property
    def flat(self) -> Table:
        """The table for a result that has no index."""
        is_pandas = self.table.implementation.is_pandas()
        return _tables.wrap(_tables.index_as_columns(self.table.to_native()), "") if is_pandas else self.table


class Index(Generic[Frame]):
    """Intervals that `zipseg.frames.index` has prepared."""

    def __init__(self, frame: Frame, options: Options, what: str = NAMES[0], *, is_kept: bool = True) -> None:
        self._options, self._is_kept = options, is_kept
        self._side = Side.of(
            _tables.copied(_tables.wrap(frame, what)) if is_kept else frame, what, options.ends
        )
        self._known: dict[Hashable, Any] = {}

    def __len__(self) -> int:
        return len(self._side.table)

    def __repr__(self) -> str:
        return f"<zipseg.frames.Index of {len(self)} intervals, by={self._options.by!r}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Index, (self._side.table.to_native(), self._options)

    def _recall(self, name: Hashable, make: Callable[[], Made]) -> Made:
        """Threads that both make it get the same one."""
        return cast(Made, self._known[name] if name in self._known else self._known.setdefault(name, make()))


def sides_of(intervals: Side, queries: list[Any], options: Options, what: str) -> list[Side]:
    """There are queries if the job has any. None stands for the intervals' own frame."""
    sides = [replace(intervals)]
    for frame in queries:
        if frame is None and options.query_ends == options.ends:
            sides.append(replace(intervals))
        else:
            sides.append(
                Side.of(intervals.table.to_native() if frame is None else frame, what, options.query_ends)
            )
    columns = _readings.without_idle_types([column for side in sides for column in side.ends])
    for side in sides:
        side.ends, columns = columns[:2], columns[2:]
        for column in side.ends:
            _readings.check_key(column, options.key)
    return sides
