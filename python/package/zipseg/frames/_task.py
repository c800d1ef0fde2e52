"""The frames of one call: checked, handed to the engine, and put together with its answers."""

import sys
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .._sources import Array
from .._zipseg import _Engine
from . import _groups, _tables, _values, _weights
from ._line import Line, Spans
from ._options import CLOSED, Options
from ._tables import Series, Table
from ._values import Column

Records = dict[str, Array]

# The rows that the compiled part writes.
STRETCH = [("owner", "u4"), ("unbounded", "u4"), ("start", "i8"), ("end", "i8")]
SUM = [("low", "i8"), ("high", "i8")]
PAIR = [("query", "u4"), ("interval", "u4")]
ANSWERS = {
    "count": [("count", "u4")],
    "any": [("any", "u4")],
    "sum": SUM,
    "inner": PAIR,
    "left": PAIR,
    "nearest": [("interval", "u4"), ("distance", "i8")],
    "gaps": STRETCH,
    "cover": [("count", "u4"), ("covered", "i8"), ("length", "i8"), ("fraction", "f8"), ("mean", "f8")],
}
NO_ROW = 2**32 - 1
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
        side.ends = [_values.read(*side.column(name)) for name in ends]
        return side

    def column(self, name: Hashable) -> tuple[Series, str]:
        return _tables.column(self.table, name, self.what), f"{name!r} in {self.what}"


class Task:
    def __init__(
        self,
        frames: list[Any],
        options: Options,
        weight: Hashable | None = None,
        names: tuple[str, str] = NAMES,
    ) -> None:
        """The frames are the intervals, and the queries if the job has any."""
        ends = [(options.start, options.end), options.query_ends]
        self.options, self.sides = options, [Side.of(*it) for it in zip(frames, names, ends, strict=False)]
        self.intervals, self.queries = self.sides[0], self.sides[-1]
        #: That of the result.
        self.library = self.queries.table.implementation
        self.line = Line([column for side in self.sides for column in side.ends])
        self.weight = weight
        self.weights = None if weight is None else _weights.read(*self.intervals.column(weight))
        words = [[_groups.words(*side.column(name)) for side in self.sides] for name in options.groups]
        for name, own in zip(options.groups, words, strict=True):
            _groups.check_kinds(name, [it.kind for it in own])
        groups, self.group_count = _groups.number(words, [len(side.table) for side in self.sides])
        self.spans = [self._spans(side, own) for side, own in zip(self.sides, groups, strict=True)]

    def _spans(self, side: Side, groups: Array) -> Spans:
        is_asking = side is not self.intervals
        if is_asking and self.options.at is not None:
            return self.line.points(side.ends[0], groups)
        return self.line.spans(
            side.ends, groups, self.options, side.what, is_asking or self.options.empty == "skip"
        )

    def engine(self) -> _Engine:
        line, weights = (self.line.kind, self.line.nanos, CLOSED[self.options.closed]), None
        if self.weights:
            weights = self.weights.numbers, self.weights.scale or 0, self.intervals.column(self.weight)[1]
        return _Engine(self.spans[0], self.group_count, line, weights)

    def ask(
        self, job: str, most_rows: int = sys.maxsize, check: Callable[[], None] = lambda: None
    ) -> Records:
        """Calls `check` if the answer passes `most_rows`."""
        limit = min(most_rows * np.dtype(ANSWERS[job]).itemsize, sys.maxsize)
        return records(self.engine().ask(job, self.spans[1], limit, check), ANSWERS[job])

    def numbers(self, rows: Array) -> Series:
        """NaN becomes a null."""
        return _values.write(self.library, rows, rows != rows if rows.dtype.kind == "f" else None)

    def sums(self, found: Records) -> Series:
        return _weights.write(self.library, self.weights, found["low"], found["high"])

    def sum_values(self, found: Records) -> Array:
        return _weights.sums(self.weights, found["low"], found["high"])

    def ends(self, found: Records) -> list[Series]:
        models, nulls = self.queries.ends, [found["unbounded"] & bit != 0 for bit in (1, 2)]
        return [
            self.line.write(self.library, found[name], nulls[side], side, [models[side], models[1 - side]])
            for side, name in enumerate(["start", "end"])
        ]

    def beside_queries(self, columns: Mapping[Any, Series]) -> Any:
        _tables.check_names([*self.queries.table.columns, *columns])
        return _tables.with_columns(self.queries.table, columns).to_native()

    @cached_property
    def others(self) -> tuple[Table, list[Hashable]]:
        """The intervals without their groups, in the queries' library, and their columns' new names."""
        names = [name for name in self.intervals.table.columns if name not in self.options.groups]
        taken = self.queries.table.columns
        renamed: list[Hashable] = [f"{name}_interval" if name in taken else name for name in names]
        _tables.check_names([*taken, *renamed])
        table = _tables.converted(_tables.select(self.intervals.table, names), self.queries.table)
        return table, renamed if self.library.is_pandas() else list(map(str, renamed))

    def stretches(self, found: Records) -> Any:
        """A frame of groups, ends and any sums."""
        by, own = self.options.groups, dict(zip(["start", "end"], self.ends(found), strict=True))
        own |= {"sum": self.sums(found)} if "low" in found else {}
        _tables.check_names([*by, *own])
        if not by:
            return _tables.of_columns(own).to_native()
        firsts = _groups.first_rows(self.spans[0].groups, self.group_count)
        names = _tables.take(_tables.select(self.intervals.table, by), firsts)
        return _tables.with_columns(_tables.take(names, found["owner"]), own).to_native()


def records(pages: list[bytes], fields: list[tuple[str, str]]) -> Records:
    """A column for each field. It empties the pages as it goes."""
    dtype = np.dtype(fields)
    end = sum(map(len, pages)) // dtype.itemsize
    columns = {name: np.empty(end, kind) for name, kind in fields}
    while pages:
        page = np.frombuffer(pages.pop(), dtype)
        end -= len(page)
        for name, column in columns.items():
            column[end : end + len(page)] = page[name]
    return columns
