"""The public functions."""

from collections.abc import Hashable
from typing import Any, Literal

import dask.dataframe as dd
import pandas as pd

from ..frames import _answers, _tables
from ..frames._jobs import Length
from ..frames._options import By, Closed, Empty, Key, Missing, Options, check_choice
from . import _meetings, _stretches
from ._graph import Graph, apply, gathered, objects, without_categories


def count(
    intervals: Any,
    queries: Any,
    by: By = None,
    *,
    start: Hashable = "start",
    end: Hashable = "end",
    closed: Closed = "left",
    missing: Missing = "raise",
    empty: Empty = "raise",
    key: Key = None,
    query_start: Hashable | None = None,
    query_end: Hashable | None = None,
    at: Hashable | None = None,
    cells: int | None = None,
) -> Any:
    """The queries in their order, and the "count" of the intervals that each meets."""
    graph = Graph(
        [intervals, queries],
        Options(by, start, end, closed, missing, empty, key, query_start, query_end, at),
        cells,
    )
    return _with_totals(graph, "count", _answers.count(graph.dry_run))


def sum(
    intervals: Any,
    queries: Any,
    by: By = None,
    *,
    weight: Hashable,
    start: Hashable = "start",
    end: Hashable = "end",
    closed: Closed = "left",
    missing: Missing = "raise",
    empty: Empty = "raise",
    key: Key = None,
    query_start: Hashable | None = None,
    query_end: Hashable | None = None,
    at: Hashable | None = None,
    cells: int | None = None,
) -> Any:
    """The queries in their order, and the exact "sum" of `weight` over the intervals that each meets."""
    graph = Graph(
        [intervals, queries],
        Options(by, start, end, closed, missing, empty, key, query_start, query_end, at),
        cells,
        weight,
    )
    return _with_totals(graph, "sum", _answers.sum(graph.dry_run))


def _with_totals(graph: Graph, name: str, meta: pd.DataFrame) -> Any:
    return graph.beside_queries(_meetings.with_totals, meta, name=name, dtype=meta[name].dtype)


def filter(
    intervals: Any,
    queries: Any,
    by: By = None,
    *,
    unmet: bool = False,
    start: Hashable = "start",
    end: Hashable = "end",
    closed: Closed = "left",
    missing: Missing = "raise",
    empty: Empty = "raise",
    key: Key = None,
    query_start: Hashable | None = None,
    query_end: Hashable | None = None,
    at: Hashable | None = None,
    cells: int | None = None,
) -> Any:
    """The queries that meet an interval, or with `unmet` those that meet none, in their order."""
    graph = Graph(
        [intervals, queries],
        Options(by, start, end, closed, missing, empty, key, query_start, query_end, at),
        cells,
    )
    return graph.beside_queries(_meetings.met, _answers.filter(graph.dry_run, unmet), unmet=unmet)


def join(
    intervals: Any,
    queries: Any,
    by: By = None,
    *,
    how: Literal["inner", "left"] = "inner",
    start: Hashable = "start",
    end: Hashable = "end",
    closed: Closed = "left",
    missing: Missing = "raise",
    empty: Empty = "raise",
    key: Key = None,
    query_start: Hashable | None = None,
    query_end: Hashable | None = None,
    at: Hashable | None = None,
    cells: int | None = None,
) -> Any:
    """One row for each query and interval that meet, in no stated order.

    It has the query's columns, and then the interval's without `by`. One whose name is taken gets the
    suffix "_interval". The named levels of an index count as columns. With how="left", a query that meets
    nothing has nulls beside it.
    """
    check_choice("how", how, "inner", "left")
    options = Options(by, start, end, closed, missing, empty, key, query_start, query_end, at)
    graph = Graph([intervals, queries], options, cells, moves_all=True)
    meta = without_categories(_answers.join(graph.dry_run, "inner"))
    if how == "inner":
        return apply(_meetings.pairs, graph.cells(), graph.cuts, meta=meta, meta_=meta)
    meta = meta.astype(_tables.nullable(meta.dtypes.iloc[len(graph.metas[1].columns) :]))
    unmet = graph.beside_queries(_meetings.met, graph.metas[1], unmet=True)
    return dd.concat(
        [
            apply(_meetings.pairs, graph.cells(numbered=1), graph.cuts, meta=meta, meta_=meta),
            apply(_meetings.alone, unmet, graph.cuts, meta=meta, meta_=meta),
        ]
    )


def merge(
    intervals: Any,
    by: By = None,
    *,
    distance: Length = 0,
    start: Hashable = "start",
    end: Hashable = "end",
    closed: Closed = "left",
    missing: Missing = "raise",
    empty: Empty = "raise",
    key: Key = None,
    cells: int | None = None,
) -> Any:
    """`by`, "start" and "end" of the covered stretches, in no stated order."""
    graph = Graph([intervals], Options(by, start, end, closed, missing, empty, key), cells)
    graph.plan.distance, meta = distance, without_categories(_answers.merge(graph.dry_run, distance))
    found = objects(_stretches.merged, graph.cells(), graph.cuts, meta_=meta)
    rest = gathered(objects(_stretches.unfinished, found))
    parts = [
        apply(_stretches.whole, found, meta=meta),
        apply(_stretches.finished, rest, graph.cuts, meta=meta, meta_=meta),
    ]
    return dd.concat(parts)


def peak(
    intervals: Any,
    by: By = None,
    weight: Hashable | None = None,
    *,
    start: Hashable = "start",
    end: Hashable = "end",
    closed: Closed = "left",
    missing: Missing = "raise",
    empty: Empty = "raise",
    key: Key = None,
    cells: int | None = None,
) -> pd.DataFrame:
    """Each group's first stretch of highest sum, between its first start and its last end.

    It computes at once, and gives a pandas frame of `by`, "start", "end" and "sum". Without `weight`, each
    interval weighs 1.
    """
    options = Options(by, start, end, closed, missing, empty, key)
    if {"start", "end", "sum"} & set(options.groups):
        raise TypeError('no column of groups may be called "start", "end" or "sum"')
    graph = Graph([intervals], options, cells, weight)
    outlines = objects(_stretches.outline, graph.cells(numbered=0), graph.cuts).compute()
    return _stretches.peaks([it for it in outlines if it is not None], graph.plan)
