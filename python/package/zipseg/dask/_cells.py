"""Gives each row its cells.

A *place* is the hash of a group and a position on its line, as one complex number, which NumPy orders
in that way. Quantiles of a sample cut that order, so a small group stays in one cell, and a large one
spreads over many. Positions are rounded, and rows are taken to be a little longer than they are. That
only copies a row to a cell in which it is not needed, since each cell answers from the true ends.
"""

import copy
import math
import operator
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .._sources import Array, Mask
from .._zipseg import _deal, _Groups
from ..frames import _groups, _kinds, _lengths, _line, _readings, _words
from ..frames._options import Options
from ..frames._readings import Reading
from ..frames._sides import NAMES, Side, sides_of
from ..frames._task import Task
from . import _pieces

SAMPLE_SIZE = 1000
#: Unless `cells` is given, no more are used than hold this many rows each.
FEWEST_ROWS = 500_000
#: Dask's workers get larger arrays from the system anew each time, which costs more than the work on them.
SLICE = 4000


class Plan:
    """What every task of a job knows. Dask would take a dataclass apart."""

    def __init__(self, metas: list[pd.DataFrame], options: Options, weight: Hashable | None) -> None:
        #: The intervals and any queries without their rows, and with only the columns that travel.
        self.metas, self.options, self.weight = metas, options, weight
        self.cells, self.uses_all = 1, False
        #: How far past its end a row of `merge` reaches.
        self.distance: Any = 0
        #: Whether a join gives the shared pieces.
        self.clips = False
        #: Only all partitions together settle them. `Cuts` has a plan in which they are settled.
        self.readings = [Reading()] * len(metas)

    def task(self, *frames: pd.DataFrame) -> Task:
        return Task(list(frames), self.options, self.weight, readings=self.readings[: len(frames)])

    @property
    def measures(self) -> bool:
        return len(self.metas) == 1 or (self.clips and self.options.at is None)

    def changed(self, **changes: Any) -> "Plan":
        other = copy.copy(self)
        vars(other).update(changes)
        return other


@dataclass
class Cuts:
    #: Where each cell in use begins, but the first, and the numbers of all those cells.
    places: Array
    cells: Array
    plan: Plan

    def index_of(self, places: Array) -> Array:
        return self.places.searchsorted(places, "right")


@dataclass
class Located:
    """The places of the rows of a frame that take part."""

    #: Which rows those are, unless all.
    rows: Array | None
    hashes: Array
    #: For the starts and for the ends: the values, whether each is unbounded, and how far out it is taken.
    ends: list[tuple[Array, Mask, float]]
    #: What the ends and each column of groups hold.
    kinds: list[str | None]

    def places(self, side: int, some: slice = slice(None)) -> Array:
        (values, missing, slack), sign = self.ends[side], 2 * side - 1
        found = position(values[some])
        found += sign * (slack + abs(found).clip(1e-290, 1e308) * 1e-15)
        found[missing[some]] = sign * math.inf
        return places(self.hashes[some], found)

    def slices(self, side: int) -> Iterator[Array]:
        return (self.places(side, slice(it, it + SLICE)) for it in range(0, len(self.hashes), SLICE))


def position(rows: Array) -> Array:
    """It depends on the value alone, and never falls as that rises."""
    if rows.dtype.kind not in "Mm":
        return rows.astype(np.float64)
    seconds, nanos = _kinds.in_seconds(rows)
    return np.asarray(seconds + nanos / 1e9)


def hashes(side: Side, by: list[Hashable]) -> tuple[Array, Mask, list[str | None]]:
    """Each row's hash, whether it has a null among its groups, and what the columns hold."""
    combined, missing = np.zeros(len(side.table), np.uint64), np.zeros(len(side.table), bool)
    # Python hashes some objects differently in each process. So they all share a hash, and cells part them.
    columns = [_words.words(*side.column(name), None) for name in by]
    for words in columns:
        combined = combined * np.uint64(31) + words.each(_Groups.hashes, np.uint64)
        missing |= words.missing
    return combined, missing, [words.kind for words in columns]


def places(hashes: Array, positions: Array) -> Array:
    joined = np.empty(len(hashes), np.complex128)
    joined.real, joined.imag = hashes, positions
    return joined


def locate(part: pd.DataFrame, side: int, plan: Plan, what: str) -> Located:
    """Checks the rows while they can still be named."""
    frames = [part if index == side else meta for index, meta in enumerate(plan.metas)]
    task = Task(
        frames,
        replace(plan.options, by=None, query_by=None),
        plan.weight,
        (what, NAMES[1]) if side == 0 else (NAMES[0], what),
        readings=plan.readings,
    )
    if task.weights and task.weights.numbers.dtype.kind == "f" and frames[0][plan.weight].dtype == object:
        raise TypeError(f"{plan.weight!r} in {what} holds floats as objects. Cast it to float64")
    combined, missing, kinds = hashes(
        task.sides[side], plan.options.query_groups if side else plan.options.groups
    )
    missing = task.sides[side].skipped(plan.options) | (missing & (len(frames) > 1))
    line, lengths = task.line, (plan.options.pads if side else []) or [0, plan.distance]
    per_key = 10.0**-line.scale if line.kind in ("int", "float", "decimal") else line.nanos / 1e9
    reach = [float(_lengths.read(line, it, "distance")[0]) * per_key for it in lengths]
    rows = np.flatnonzero(~missing) if missing.any() else None
    kept, ends = slice(None) if rows is None else rows, []
    for column, more in zip(task.sides[side].ends, reach, strict=True):
        # Two keys, since rows that are one apart may touch, and more than any rounding.
        slack = {"int": 2, "float": 0, "date": 2 * 86_400}.get(column.kind or "", 2e-6) + more * (1 + 1e-9)
        values = column.rows.astype(np.float64) / 10.0**column.form.scale if column.form else column.rows
        ends.append((values[kept], column.unbounded[kept], slack))
    known = task.line.kind if any(it.kind for it in task.line.columns) else None
    return Located(rows, combined[kept], ends, [known, *kinds])


def sample(part: pd.DataFrame, side: int, plan: Plan, partition_info: Any = None) -> pd.Series:
    """Some places, how many rows each stands for, what the columns hold, and what all ends show."""
    what = f"partition {partition_info['number']} of {NAMES[side]}"
    frames = [part if index == side else meta for index, meta in enumerate(plan.metas)]
    ends = sides_of(Side.of(frames[0], what, plan.options.ends), frames[1:], plan.options, what)[side].ends
    facts = side, _readings.facts(ends, _readings.needs_rows(plan.options, plan.measures))
    # What is empty, and what a length is, depend on the reading. They are checked later.
    plan = plan.changed(options=replace(plan.options, empty="skip", pad=None), distance=0)
    rows = np.random.default_rng(0).choice(len(part), min(len(part), SAMPLE_SIZE), replace=False)
    try:
        located = locate(part.take(rows), side, plan, what)
    except (OverflowError, TypeError, ValueError):
        # The message must count all rows.
        located = None
    located, size = (located, len(rows)) if located else (locate(part, side, plan, what), len(part))
    weights = np.full(len(located.hashes), len(part) / max(size, 1))
    return boxed((located.places(0), weights, located.kinds, facts))


def boxed(item: object) -> pd.Series:
    """Anything as a partition."""
    return pd.Series(np.fromiter([item], object))


def choose_cuts(samples: pd.Series, plan: Plan) -> pd.Series:
    lows, weights, kinds, facts = zip(*samples, strict=True)
    # Only the rows tell what a column of objects holds, and groups that differ in that share no cell.
    ends, *groups = zip(*kinds, strict=True)
    _line.common_kind({f"one partition of {_kinds.KINDS[kind]}": kind for kind in ends if kind})
    for name, own in zip(plan.options.groups, groups, strict=True):
        _groups.check_kinds(name, list(own))
    whole = [
        reduce(operator.add, (it for own, it in facts if own == side)) for side in range(len(plan.metas))
    ]
    plan = plan.changed(readings=_readings.settle(whole, plan.options, plan.measures))
    found = np.concatenate(lows)
    order = found.argsort()
    totals = np.concatenate(weights)[order].cumsum()
    rows = totals[-1] if len(totals) else 0
    used = plan.cells if plan.uses_all and rows else int(min(plan.cells, rows // FEWEST_ROWS + 1))
    cuts = np.unique(found[order[totals.searchsorted(np.arange(1, used) / used * rows)]])
    # A scheduler gives neighbouring cells to one worker.
    return boxed(
        Cuts(cuts, (np.arange(len(cuts) + 1) * plan.cells // (len(cuts) + 1)).astype(np.int32), plan)
    )


def deal(
    part: pd.DataFrame, cuts: pd.Series, side: int, numbered: bool, partition_info: Any = None
) -> pd.DataFrame:
    """A copy of each row for each cell that it touches, with its number if it is `numbered`."""
    number, (chosen,) = partition_info["number"], cuts
    plan = chosen.plan
    located = locate(part, side, plan, f"partition {number} of {NAMES[side]}")
    places = (map(np.ndarray.tobytes, located.slices(end)) for end in (0, 1))
    dealt = _deal(zip(*places, strict=True), chosen.places.tobytes())
    columns = _pieces.columns_of(part[plan.metas[side].columns])

    def piece(is_carried: bool, places: bytes) -> Piece:
        rows = np.frombuffer(places, np.uint32)
        rows = rows if located.rows is None else located.rows[rows].astype(np.uint32)
        own = [_pieces.narrowed(it.take(rows)) for it in columns]
        return Piece(side, is_carried, number, len(rows), rows if numbered else None, own)

    return _pieces.packed((chosen.cells[index], piece(carried, own)) for index, carried, own in dealt)


class Piece(NamedTuple):
    side: int
    #: Whether its rows start in an earlier cell.
    is_carried: bool
    partition: int
    size: int
    rows: Array | None
    columns: list[_pieces.Column]


class Cell:
    """Its own rows in their order, and then those that are carried in."""

    def __init__(self, pieces: list[Piece], meta: pd.DataFrame) -> None:
        columns = map(_pieces.joined, zip(*(it.columns for it in pieces), strict=True))
        self.rows = pd.DataFrame(dict(enumerate(columns)), copy=False).set_axis(meta.columns, axis=1)
        #: The numbered rows that came from each partition, of its own and of the carried.
        self.origins = [
            [(it.partition, it.rows) for it in pieces if it.is_carried == kind and it.rows is not None]
            for kind in (False, True)
        ]
        self.own = sum(it.size for it in pieces if not it.is_carried)

    def ranks(self, rows: Array) -> Array:
        """Numbers that put some rows in the order of the whole frame."""
        every = [partition << 32 | own.astype(np.int64) for kind in self.origins for partition, own in kind]
        return np.concatenate(every)[rows]


def arrived(frame: pd.DataFrame, plan: Plan) -> list[Cell]:
    """The cell of each frame, or none at all unless each has rows there."""
    pieces: list[Piece] = sorted(_pieces.unpacked(frame), key=lambda piece: piece[:3])
    sides = [[it for it in pieces if it.side == side] for side in range(len(plan.metas))]
    return list(map(Cell, sides, plan.metas)) if all(sides) else []
