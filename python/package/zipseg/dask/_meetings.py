"""Jobs with queries. A pair belongs to the cell that holds the later of its two starts."""

import decimal
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from .._sources import Array
from ..frames import _answers, _decimals, _tables, _weights
from ..frames._task import Task
from . import _pieces
from ._cells import Cell, Plan, arrived, locate

#: Sums of integers of so many bits are exact as floats.
LIMB_BITS = 22


def _own_pairs(plan: Plan, intervals: Cell, queries: Cell) -> Iterator[Task]:
    """Tasks that find them: for the cell's own queries, and for any that are carried."""
    yield plan.task(intervals.rows, queries.rows.iloc[: queries.own])
    if intervals.own and len(carried := queries.rows.iloc[queries.own :]):
        # They seldom reach far into the cell.
        reach, own = locate(carried, 1, plan, "a cell").places(1).max(), intervals.rows.iloc[: intervals.own]
        near = np.flatnonzero(
            np.concatenate([it <= reach for it in locate(own, 0, plan, "a cell").slices(0)])
        )
        yield plan.task(own.take(near), carried)


def pairs(frame: pd.DataFrame, cuts: pd.Series, meta_: pd.DataFrame) -> pd.DataFrame:
    plan = cuts.iloc[0].plan
    if not (cells := arrived(frame, plan)):
        return meta_
    parts = [
        as_promised(_answers.join(task, "inner", plan.clips), meta_) for task in _own_pairs(plan, *cells)
    ]
    filled = [it for it in parts if len(it)] or parts[:1]
    return as_promised(pd.concat(filled, ignore_index=True), meta_) if filled[1:] else filled[0]


def alone(queries: pd.DataFrame, cuts: pd.Series, meta_: pd.DataFrame) -> pd.DataFrame:
    """The rows of a left join for queries that meet nothing."""
    plan = cuts.iloc[0].plan
    return as_promised(_answers.join(plan.task(plan.metas[0], queries), "left"), meta_)


def as_promised(frame: pd.DataFrame, meta: pd.DataFrame) -> pd.DataFrame:
    """Joining partitions loses categories that differ, and a cell makes nullable only what has a null."""
    wider = _tables.nullable(frame.dtypes)
    kept = {name: "category" for name, dtype in meta.dtypes.items() if dtype == "category"}
    frame = _tables.with_nulls(frame, {name: it for name, it in wider.items() if meta[name].dtype == it})
    return frame.astype(kept) if kept else frame


def terms(frame: pd.DataFrame, cuts: pd.Series) -> pd.DataFrame:
    """What the cell adds to the count or the sum of each query, in pieces for the queries' partitions."""
    plan = cuts.iloc[0].plan

    def pieces(intervals: Cell, queries: Cell) -> Iterator[tuple[int, tuple[Array, Array]]]:
        for task, origins in zip(_own_pairs(plan, intervals, queries), queries.origins, strict=False):
            for column in _exact_terms(task):
                for partition, rows in origins:
                    own, column = column[: len(rows)], column[len(rows) :]
                    if (adds := own != 0).any():
                        yield partition, (rows[adds], own[adds])

    cells = arrived(frame, plan)
    return _pieces.packed(pieces(*cells) if cells else [])


def _arrived(found: pd.DataFrame) -> tuple[Array, Array]:
    """The rows of a partition and their terms."""
    pieces = _pieces.unpacked(found) or [(np.empty(0, np.uint32),) * 2]
    rows, terms = map(np.concatenate, zip(*pieces, strict=True))
    return rows, terms


def _exact_terms(task: Task) -> Iterator[Array]:
    if task.weights is None:
        yield task.ask("count")["count"]
    elif task.weights.numbers.dtype.kind != "f":
        yield task.sums(task.ask("sum")).to_native().to_numpy()
    else:
        # A rounded sum would be rounded again. So floats are cut into integers, by their leading bits.
        rest = task.weights.numbers
        while rest.any():
            power = math.frexp(abs(rest).max())[1] - LIMB_BITS
            limbs = np.trunc(np.ldexp(rest, -power))
            rest = rest - np.ldexp(limbs, power)
            task.weights = _weights.Weights(limbs.astype(np.int64))
            yield np.ldexp(task.ask("sum")["low"].astype(np.float64), power)


def with_totals(part: pd.DataFrame, found: pd.DataFrame, name: str, dtype: Any) -> pd.DataFrame:
    rows, terms = _arrived(found)
    if terms.dtype.kind == "f":
        totals = _float_totals(len(part), rows, terms)
    else:
        is_decimal = dtype not in ("int64", "float64") or terms.dtype == object
        is_small = not is_decimal and abs(terms.astype(np.float64)).sum() < 2.0**62
        zero = decimal.Decimal(0) if is_decimal else 0
        totals = np.full(len(part), zero, np.int64 if is_small else object)
        with decimal.localcontext(_decimals.EXACT):
            np.add.at(totals, rows, terms.astype(totals.dtype))
    try:
        return part.assign(**{name: pd.Series(totals, part.index, dtype)})
    except OverflowError:
        raise OverflowError(f"a sum does not fit in 64 bits: {max(totals, key=abs)}") from None


def _float_totals(size: int, rows: Array, terms: Array) -> Array:
    totals = np.zeros(size)
    np.add.at(totals, rows, terms)
    # Adding two floats rounds once.
    many = np.flatnonzero(np.bincount(rows)[rows] > 2)
    many = many[rows[many].argsort()]
    firsts = np.flatnonzero(np.diff(rows[many].astype(np.int64), prepend=-1))
    slices = map(slice, firsts.tolist(), [*firsts[1:].tolist(), len(many)])
    totals[rows[many[firsts]]] = list(map(math.fsum, map(terms[many].tolist().__getitem__, slices)))
    return totals


def met(part: pd.DataFrame, found: pd.DataFrame, unmet: bool) -> pd.DataFrame:
    is_met = np.zeros(len(part), bool)
    is_met[_arrived(found)[0]] = True
    return part[is_met != bool(unmet)]
