"""Gives each row its cells.

A *place* is the hash of a group and a position on its line, as one complex number, which NumPy orders
in that way. Quantiles of a sample cut that order, so a small group stays in one cell, and a large one
spreads over many. Positions are rounded, and rows are taken to be a little longer than they are. That
only copies a row to a cell in which it is not needed, since each cell answers from the true ends.
"""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from .._sources import Array, Mask
from .._zipseg import _deal, _Groups
from ..frames import _groups, _line, _values
from ..frames._options import Options
from ..frames._task import NAMES, Side, Task

SAMPLE_SIZE = 1000
#: Unless `cells` is given, no more are used than hold this many rows each.
FEWEST_ROWS = 100_000


class Plan:
    """What every task of a job knows. Dask would take a dataclass apart."""

    def __init__(self, metas: list[pd.DataFrame], options: Options, weight: Hashable | None) -> None:
        #: The intervals and any queries without their rows, and with only the columns that travel.
        self.metas, self.options, self.weight = metas, options, weight
        self.cells, self.uses_all = 1, False
        #: How far past its end a row of `merge` reaches.
        self.distance: Any = 0

    def task(self, *frames: pd.DataFrame) -> Task:
        return Task(list(frames), self.options, self.weight)


@dataclass
class Cuts:
    #: Where each cell in use begins, but the first, and the numbers of all those cells.
    places: Array
    cells: Array

    def index_of(self, places: Array) -> Array:
        return self.places.searchsorted(places, "right")


@dataclass
class Located:
    """The rows of a frame that are in a group."""

    rows: Array
    lows: Array
    highs: Array
    #: What the ends and each column of groups hold.
    kinds: list[str | None]


def position(rows: Array) -> Array:
    """It depends on the value alone, and never falls as that rises."""
    if rows.dtype.kind not in "Mm":
        return rows.astype(np.float64)
    seconds, nanos = _values.in_seconds(rows)
    return np.asarray(seconds + nanos / 1e9)


def hashes(side: Side, options: Options) -> tuple[Array, Mask, list[str | None]]:
    """Each row's hash, whether it is in no group, and what the columns hold."""
    combined, missing = np.zeros(len(side.table), np.uint64), np.zeros(len(side.table), bool)
    columns = [_groups.words(*side.column(name)) for name in options.groups]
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
        replace(plan.options, by=None),
        plan.weight,
        (what, NAMES[1]) if side == 0 else (NAMES[0], what),
    )
    if task.weights and task.weights.numbers.dtype.kind == "f" and frames[0][plan.weight].dtype == object:
        raise TypeError(f"{plan.weight!r} in {what} holds floats as objects. Cast it to float64")
    combined, missing, kinds = hashes(task.sides[side], plan.options)
    reach = float(task.line.length(plan.distance, "distance")[0])
    reach *= 1 if task.line.kind in ("int", "float") else task.line.nanos / 1e9
    borders = []
    for column, sign, more in zip(task.sides[side].ends, (-1, 1), (0, reach), strict=True):
        # Two keys, since rows that are one apart may touch, and more than any rounding.
        slack = {"int": 2, "float": 0, "date": 2 * 86_400}.get(column.kind or "", 2e-6) + more * (1 + 1e-9)
        found = position(column.rows)
        found += sign * (slack + abs(found).clip(1e-290, 1e308) * 1e-15)
        found[column.missing] = sign * math.inf
        borders.append(places(combined, found))
    known = task.line.kind if any(it.kind for it in task.line.columns) else None
    rows = np.flatnonzero(~missing)
    lows, highs = (it[rows] for it in borders) if missing.any() else borders
    return Located(rows, lows, highs, [known, *kinds])


def sample(part: pd.DataFrame, side: int, plan: Plan, partition_info: Any = None) -> pd.Series:
    """Some places, how many rows each stands for, and what the columns hold."""
    what = f"partition {partition_info['number']} of {NAMES[side]}"
    rows = np.random.default_rng(0).choice(len(part), min(len(part), SAMPLE_SIZE), replace=False)
    try:
        located = locate(part.take(rows), side, plan, what)
    except (OverflowError, TypeError, ValueError):
        # The message must count all rows.
        located = None
    located, size = (located, len(rows)) if located else (locate(part, side, plan, what), len(part))
    return boxed((located.lows, np.full(len(located.lows), len(part) / max(size, 1)), located.kinds))


def boxed(item: object) -> pd.Series:
    """Anything as a partition."""
    return pd.Series(np.fromiter([item], object))


def choose_cuts(samples: pd.Series, plan: Plan) -> pd.Series:
    lows, weights, kinds = zip(*samples, strict=True)
    # Only the rows tell what a column of objects holds, and groups that differ in that share no cell.
    ends, *groups = zip(*kinds, strict=True)
    _line.common_kind({f"one partition of {_values.KINDS[kind]}": kind for kind in ends if kind})
    for name, own in zip(plan.options.groups, groups, strict=True):
        _groups.check_kinds(name, list(own))
    found = np.concatenate(lows)
    order = found.argsort()
    totals = np.concatenate(weights)[order].cumsum()
    rows = totals[-1] if len(totals) else 0
    used = plan.cells if plan.uses_all and rows else int(min(plan.cells, rows // FEWEST_ROWS + 1))
    cuts = np.unique(found[order[totals.searchsorted(np.arange(1, used) / used * rows)]])
    # A scheduler gives neighbouring cells to one worker.
    return boxed(Cuts(cuts, (np.arange(len(cuts) + 1) * plan.cells // (len(cuts) + 1)).astype(np.int32)))


def deal(
    part: pd.DataFrame, cuts: pd.Series, side: int, plan: Plan, partition_info: Any = None
) -> pd.DataFrame:
    """A copy of each row for each cell that it touches."""
    number, (chosen,) = partition_info["number"], cuts
    located = locate(part, side, plan, f"partition {number} of {NAMES[side]}")
    dealt = _deal(located.lows.tobytes(), located.highs.tobytes(), chosen.places.tobytes())
    copies = np.frombuffer(b"".join(dealt), np.int64)
    rows = located.rows[copies >> 1]
    # The partition, the row in it, and whether the row started in an earlier cell.
    origins = number << 33 | rows << 1 | copies & 1
    cells = chosen.cells.repeat([len(it) // copies.itemsize for it in dealt])
    return packed(part[plan.metas[side].columns], rows, origins, cells)


def packed(part: pd.DataFrame, rows: Array, origins: Array, cells: Array) -> pd.DataFrame:
    """Its columns are numbered, so that none clashes with those that are added."""
    frame = part.reset_index(drop=True).take(rows).reset_index(drop=True)
    frame.columns = [str(index) for index in range(len(frame.columns))]
    return frame.assign(origin=origins, to=cells)


@dataclass
class Cell:
    rows: pd.DataFrame
    origins: Array
    is_carried: Mask

    @classmethod
    def of(cls, frame: pd.DataFrame, meta: pd.DataFrame, *, in_order: bool = False) -> "Cell":
        """Undoes `packed`. A shuffle leaves the rows in any order."""
        frame = frame.reset_index(drop=True)
        if in_order:
            frame = frame.take(frame["origin"].to_numpy().argsort(kind="stable")).reset_index(drop=True)
        origins = frame["origin"].to_numpy()
        return cls(
            frame.iloc[:, : len(meta.columns)].set_axis(meta.columns, axis=1), origins >> 1, origins & 1 == 1
        )
