"""The frames of one call: checked, handed to the engine, and put together with its answers."""

import sys
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .._sources import Array, Mask
from .._zipseg import _Engine
from . import _groups, _kinds, _readings, _tables, _weights, _writing
from ._kinds import Column
from ._line import Line, Spans
from ._options import CLOSED, Options
from ._readings import Reading
from ._tables import Series, Table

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


def sides_of(frames: list[Any], options: Options, names: tuple[str, str] = NAMES) -> list[Side]:
    """The frames are the intervals, and the queries if the job has any."""
    ends = [(options.start, options.end), options.query_ends]
    sides = [Side.of(*it) for it in zip(frames, names, ends, strict=False)]
    columns = _readings.without_idle_types([column for side in sides for column in side.ends])
    for side in sides:
        side.ends, columns = columns[:2], columns[2:]
        for column in side.ends:
            _readings.check_key(column, options.key)
    return sides


class Task:
    def __init__(
        self,
        frames: list[Any],
        options: Options,
        weight: Hashable | None = None,
        names: tuple[str, str] = NAMES,
        *,
        measures: bool = False,
        readings: list[Reading] | None = None,
    ) -> None:
        """A job without queries always `measures`. Parts of larger frames come with their `readings`."""
        self.options, self.sides = options, sides_of(frames, options, names)
        self.intervals, self.queries = self.sides[0], self.sides[-1]
        #: That of the result.
        self.library = self.queries.table.implementation
        if readings is None:
            measures |= len(frames) == 1
            facts = [_readings.facts(side.ends, options, measures) for side in self.sides]
            readings = _readings.settle(facts, options, measures)
        for side, reading in zip(self.sides, readings, strict=True):
            side.ends = [_readings.read_as(column, reading.key) for column in side.ends]
        self.infinities = readings[-1].infinities
        self.line = Line([column for side in self.sides for column in side.ends])
        self.weight, skipped = weight, [side.skipped(options) for side in self.sides]
        self.weights = None if weight is None else _weights.read(*self.intervals.column(weight), skipped[0])
        groups, self.group_count = _groups.number(list(map(self._words, options.groups)), skipped)
        self.spans = [self._spans(side, own) for side, own in zip(self.sides, groups, strict=True)]

    def _words(self, name: Hashable) -> list[_groups.Words]:
        seen: dict[Any, int] = {}
        words = [_groups.words(*side.column(name), seen) for side in self.sides]
        _groups.check_kinds(name, [it.kind for it in words])
        return words

    def _spans(self, side: Side, groups: Array) -> Spans:
        is_asking = side is not self.intervals
        if is_asking and self.options.at is not None:
            return self.line.points(side.ends[0], groups, self.options)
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
        return _writing.write(self.library, rows, rows != rows if rows.dtype.kind == "f" else None)

    def sums(self, found: Records) -> Series:
        return _weights.write(self.library, self.weights, found["low"], found["high"])

    def sum_values(self, found: Records) -> Array:
        return _weights.sums(self.weights, found["low"], found["high"])

    def ends(self, found: Records) -> list[Series]:
        def end(side: int, name: str) -> Series:
            models = [self.queries.ends[side], self.queries.ends[1 - side]]
            # A query that is skipped keeps its null.
            keeps_null = self.options.missing == "skip" and self.queries is not self.intervals
            masks = found["unbounded"] & 1 << side != 0, keeps_null and models[0].missing[found["owner"]]
            return self.line.write(self.library, found[name], masks, models, self.infinities[side])

        return [end(0, "start"), end(1, "end")]

    def beside_queries(self, columns: Mapping[Any, Series]) -> Any:
        _tables.check_names([*self.queries.table.columns, *columns])
        return _tables.with_columns(_tables.detached(self.queries.table), columns).to_native()

    @cached_property
    def others(self) -> tuple[Table, list[Hashable]]:
        """The intervals without their groups, in the queries' library, and their columns' new names."""
        names = [name for name in self.intervals.flat.columns if name not in self.options.groups]
        taken = self.queries.flat.columns
        renamed: list[Hashable] = [f"{name}_interval" if name in taken else name for name in names]
        _tables.check_names([*taken, *renamed])
        table = _tables.converted(_tables.select(self.intervals.flat, names), self.queries.table)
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
