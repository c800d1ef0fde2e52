"""The public functions."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, Literal

import dask.dataframe as dd
import pandas as pd

from ..frames import _answers, _tables
from ..frames._options import By, Length, OfBoth, OfIntervals, Options, check_choice, spelled_out
from . import _meetings, _stretches
from ._graph import Graph, apply, gathered, objects, without_categories

if TYPE_CHECKING:
    from typing_extensions import Unpack


@spelled_out
def count(
    intervals: Any,
    queries: Any = None,
    by: By = None,
    *,
    cells: int | None = None,
    **options: Unpack[OfBoth],
) -> Any:
    """The queries in their order, and the "count" of the intervals that each meets."""
    graph = Graph([intervals, queries], Options(by, **options), cells)
    return _with_totals(graph, "count", _answers.count(graph.dry_run))


@spelled_out
def sum(
    intervals: Any,
    queries: Any = None,
    by: By = None,
    *,
    weight: Hashable,
    cells: int | None = None,
    **options: Unpack[OfBoth],
) -> Any:
    """The queries in their order, and the exact "sum" of `weight` over the intervals that each meets."""
    graph = Graph([intervals, queries], Options(by, **options), cells, weight)
    return _with_totals(graph, "sum", _answers.sum(graph.dry_run))


def _with_totals(graph: Graph, name: str, meta: pd.DataFrame) -> Any:
    return graph.beside_queries(_meetings.with_totals, meta, name=name, dtype=meta[name].dtype)


@spelled_out
def filter(
    intervals: Any,
    queries: Any = None,
    by: By = None,
    *,
    unmet: bool = False,
    cells: int | None = None,
    **options: Unpack[OfBoth],
) -> Any:
    """The queries that meet an interval, or with `unmet` those that meet none, in their order."""
    graph = Graph([intervals, queries], Options(by, **options), cells)
    return graph.beside_queries(_meetings.met, _answers.filter(graph.dry_run, unmet), unmet=unmet)


@spelled_out
def join(
    intervals: Any,
    queries: Any = None,
    by: By = None,
    *,
    how: Literal["inner", "left"] = "inner",
    clip: bool = False,
    suffix: str = "_interval",
    cells: int | None = None,
    **options: Unpack[OfBoth],
) -> Any:
    """One row for each query and interval that meet, in no stated order.

    It has the query's columns, and then the interval's without `by`. One whose name is taken gets the
    suffix. The named levels of an index count as columns. With how="left", a query that meets
    nothing has nulls beside it. With `clip`, the ends of the piece that the two share replace the query's.
    """
    check_choice("how", how, "inner", "left")
    graph = Graph([intervals, queries], Options(by, suffix=suffix, **options), cells, moves_all=True)
    graph.plan.clips = bool(clip)
    meta = without_categories(_answers.join(graph.dry_run, "inner", clip))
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


@spelled_out
def merge(
    intervals: Any,
    by: By = None,
    *,
    distance: Length = 0,
    cells: int | None = None,
    **options: Unpack[OfIntervals],
) -> Any:
    """`by`, "start" and "end" of the covered stretches, in no stated order."""
    graph = Graph([intervals], Options(by, **options), cells)
    graph.plan.distance, meta = distance, without_categories(_answers.merge(graph.dry_run, distance))
    found = objects(_stretches.merged, graph.cells(), graph.cuts, meta_=meta)
    rest = gathered(objects(_stretches.unfinished, found))
    parts = [
        apply(_stretches.whole, found, meta=meta),
        apply(_stretches.finished, rest, graph.cuts, meta=meta, meta_=meta),
    ]
    return dd.concat(parts)


@spelled_out
def peak(
    intervals: Any,
    by: By = None,
    weight: Hashable | None = None,
    *,
    cells: int | None = None,
    **options: Unpack[OfIntervals],
) -> pd.DataFrame:
    """Each group's first stretch of highest sum, between its first start and its last end.

    It computes at once, and gives a pandas frame of `by`, "start", "end" and "sum". Without `weight`, each
    interval weighs 1.
    """
    own = Options(by, **options)
    if {"start", "end", "sum"} & set(own.groups):
        raise TypeError('no column of groups may be called "start", "end" or "sum"')
    graph = Graph([intervals], own, cells, weight)
    outlines = objects(_stretches.outline, graph.cells(numbered=0), graph.cuts).compute()
    return _stretches.peaks([it for it in outlines if it is not None], graph.plan)
