"""The frames of one call: checked, handed to the engine, and put together with its answers."""

import sys
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from .._sources import Array, Mask, in_one_piece
from .._zipseg import _Engine
from . import _lengths, _readings, _steps, _tables, _weights, _words, _writing
from ._groups import NO_GROUP, Numbering
from ._kinds import Column
from ._line import Line, Spans
from ._options import CLOSED, Options
from ._readings import Reading
from ._sides import NAMES, Index, Made, Side, sides_of
from ._tables import Series, Table
from ._weights import Weights

Records = dict[str, Array]

NO_ROW = 2**32 - 1
#: The jobs of `nearest`, to which intervals matter that no query meets.
DIRECTIONS = ("any", "before", "after")
#: With so many intervals for each query, it is the queries that are put in order.
MANY = 8


@dataclass
class Question:
    job: str
    queries: Spans
    are_own: bool = False
    are_few: bool = False
    clips: bool = False


class Task:
    def __init__(
        self,
        frames: list[Any],
        options: Options,
        weight: Hashable | None = None,
        names: tuple[str, str] = NAMES,
        *,
        measures: bool | None = None,
        readings: list[Reading] | None = None,
        every: Any = None,
    ) -> None:
        """The frames are the intervals, and any queries. With None for those, the intervals meet themselves.

        By default, only a job without queries `measures`. Parts of larger frames come with their `readings`.
        """
        given, *queries = frames
        self.index = given if isinstance(given, Index) else Index(given, options, names[0], is_kept=False)
        self.options, self.sides = options, sides_of(self.index._side, queries, options, names[1])
        self.intervals, self.queries = self.sides[0], self.sides[-1]
        self.meets_itself = any(it is None for it in queries)
        #: Whether the intervals serve this call's queries alone.
        self.may_drop = bool(queries) and not (self.meets_itself or self.index._is_kept)
        #: That of the result.
        self.library = self.queries.table.implementation
        readings = readings or self._readings(not queries if measures is None else measures)
        #: All that the intervals' keys depend on, besides the line.
        self._reading = readings[0].key, *(it.kind for it in self.intervals.ends)
        self.intervals.ends = self.index._recall(("ends", self._reading), lambda: self._read(0, readings))
        if queries:
            self.queries.ends = self._read(1, readings)
        self.infinities = readings[-1].infinities
        self.line = Line([column for side in self.sides for column in side.ends], [every, *options.pads])
        self.weight = weight
        self.weights = None if weight is None else self.index._recall(("weights", weight), self._weights)
        groups, self.group_count = self._groups()
        self.spans = [self._recall("spans", lambda: self._spans(0, groups[0]))]
        self.spans += [self._padded(self._spans(1, own)) for own in groups[1:]]
        #: The rows that the answers stand beside.
        self.asked = self.queries

    def _recall(self, name: Hashable, make: Callable[[], Made]) -> Made:
        """What depends on the line. The keys of far times differ with each frame of queries."""
        line = self.line.kind, self.line.nanos, self.line.scale
        return make() if len(self.line.far) else self.index._recall((name, self._reading, line), make)

    def _readings(self, measures: bool) -> list[Reading]:
        counts = _readings.needs_rows(self.options, measures)
        own = ("facts", counts, *(it.kind for it in self.intervals.ends))
        facts = [self.index._recall(own, lambda: _readings.facts(self.intervals.ends, counts))]
        facts += [_readings.facts(side.ends, counts) for side in self.sides[1:]]
        return _readings.settle(facts, self.options, measures)

    def _read(self, side: int, readings: list[Reading]) -> list[Column]:
        return [_readings.read_as(column, readings[side].key) for column in self.sides[side].ends]

    def _skipped(self, side: int) -> Mask:
        return self.sides[side].skipped(self.options)

    def _weights(self) -> Weights:
        return _weights.read(*self.intervals.column(self.weight), self._skipped(0))

    def _groups(self) -> tuple[list[Array], int]:
        """The smaller side has its groups numbered, so that rows of the other may be in none."""
        by = [self.options.groups, self.options.query_groups]
        columns = [list(map(side.column, names)) for side, names in zip(self.sides, by, strict=False)]
        are_integers = tuple(map(_words.are_integers, zip(*columns, strict=True)))
        first = int(self.may_drop and 2 * len(self.queries.table) < len(self.intervals.table))
        numbering = self.index._recall(
            ("groups", are_integers), lambda: Numbering(columns[first], self._skipped(first), are_integers)
        )
        groups = [numbering.groups]
        if len(self.sides) == 2:
            groups.insert(1 - first, numbering.find(columns[1 - first], self._skipped(1 - first), by[0]))
        return groups, numbering.count

    def _spans(self, place: int, groups: Array) -> Spans:
        side = self.sides[place]
        if self.options.are_points[place]:
            return self.line.points(side.ends[0], groups, self.options)
        may_be_empty = place == 1 or self.options.empty == "skip"
        return self.line.spans(side.ends, groups, self.options, side.what, may_be_empty)

    def _padded(self, queries: Spans) -> Spans:
        if not self.options.pads:
            return queries
        self.line.check_lengths(self.queries.ends, outwards_too=True)
        return replace(
            queries, pad=[_lengths.in_whole_keys(self.line, it, "pad") for it in self.options.pads]
        )

    def take_steps(self, every: Any) -> None:
        """The steps of each group become the queries."""
        found = self.engine().steps(_steps.read(every, self.line, self.intervals, self.options))
        self.asked = Side(_tables.wrap(self.stretches(found), ""), NAMES[1], [])
        closed = CLOSED[self.options.closed]
        if self.line.kind not in ("int", "date") and closed[0] == closed[1]:
            closed = CLOSED["left"]
        steps = Spans(
            found["start"], found["end"], found["unbounded"].astype(np.uint8), closed, found["owner"]
        )
        self.spans.append(self._padded(steps))

    def engine(self) -> _Engine:
        """That of an index keeps what it sorts."""
        make = partial(self._engine, self.spans[0], self.weights)
        return self._recall(("engine", self.weight), make) if self.index._is_kept else make()

    def _engine(self, spans: Spans, weights: Weights | None) -> _Engine:
        line, given = (self.line.kind, self.line.nanos, CLOSED[self.options.closed]), None
        if weights:
            scale = weights.form.scale if weights.form else 0
            given = in_one_piece(weights.numbers), scale, self.intervals.column(self.weight)[1]
        return _Engine(spans, self.group_count, line, given)

    def ask(
        self,
        job: str,
        most_rows: int = sys.maxsize,
        check: Callable[[], None] = lambda: None,
        *,
        clips: bool = False,
    ) -> Records:
        """Calls `check` if the answer passes `most_rows`."""
        (intervals, queries), weights = self.spans, self.weights
        streams = job in ("count", "sum") and (not weights or weights.are_small_integers)
        rows = self._needed_rows(job in DIRECTIONS) if self.may_drop and not streams else None
        if rows is not None:
            intervals, weights = (
                intervals.take(rows),
                weights and replace(weights, numbers=weights.numbers[rows]),
            )
        are_few = streams and not self.index._is_kept and MANY * len(queries) < len(intervals)
        engine = self.engine() if rows is None else self._engine(intervals, weights)
        found = engine.ask(Question(job, queries, self.meets_itself, are_few, clips), most_rows, check)
        if rows is not None and "interval" in found:
            found["interval"] = np.append(rows, NO_ROW).astype(np.uint32).take(found["interval"], mode="clip")
        return found

    def _needed_rows(self, keeps_unmet: bool) -> Array | None:
        """The intervals in the groups of the queries, or only those that meet one, if that spares half."""
        (intervals, queries), rows = self.spans, None
        if 2 * np.count_nonzero(is_grouped := intervals.groups != NO_GROUP) < len(intervals):
            intervals = intervals.take(rows := np.flatnonzero(is_grouped))
        if not keeps_unmet and MANY * len(queries) < len(intervals):
            met = self._engine(queries, None).ask(Question("met", intervals), sys.maxsize, lambda: None)[
                "owner"
            ]
            if 2 * len(met) < len(intervals):
                return met if rows is None else rows[met]
        return rows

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

    def beside_queries(self, columns: Mapping[Any, Series], carried: Mapping[Any, Any] | None = None) -> Any:
        """Any columns that are carried over from the intervals come first."""
        added = {**(carried or {}), **_tables.natives(columns)}
        _tables.check_names([*self.asked.table.columns, *added])
        return _tables.with_columns(self.library, _tables.detached(self.asked.table), added)

    @cached_property
    def others(self) -> tuple[Table, list[Hashable]]:
        """The intervals without their groups, in the queries' library, and their columns' new names."""
        flat = self.index._side.flat
        names = [name for name in flat.columns if name not in self.options.groups]

        def convert() -> Table:
            return _tables.converted(_tables.select(flat, names), self.queries.table)

        taken = self.asked.flat.columns
        renamed: list[Hashable] = [
            f"{name}{self.options.suffix}" if name in taken else name for name in names
        ]
        _tables.check_names([*taken, *renamed])
        table = self.index._recall(("others", self.library), convert)
        return table, renamed if self.library.is_pandas() else list(map(str, renamed))

    def stretches(self, found: Records) -> Any:
        """A frame of groups, ends and any sums."""
        by, own = self.options.groups, dict(zip(["start", "end"], self.ends(found), strict=True))
        own |= {"sum": self.sums(found)} if "low" in found else {}
        _tables.check_names([*by, *own])
        if not by:
            first = own.pop("start").alias("start").to_frame().to_native()
            return _tables.with_columns(self.library, first, _tables.natives(own))
        firsts = _words.first_rows(self.spans[0].groups, self.group_count)
        names = _tables.wrap(_tables.take(_tables.select(self.intervals.table, by), firsts), "")
        return _tables.with_columns(self.library, _tables.take(names, found["owner"]), _tables.natives(own))
