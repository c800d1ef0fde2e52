"""The task graph. Dask's own shuffle takes rows to their cells, and answers back to their queries."""

from collections.abc import Callable, Hashable
from functools import cached_property, partial
from typing import Any

import dask
import dask.dataframe as dd
import pandas as pd

from ..frames import _tables
from ..frames._options import Options
from ..frames._sides import NAMES
from ..frames._task import Task
from . import _cells, _meetings, _pieces
from ._cells import Plan


class Graph:
    def __init__(
        self,
        frames: list[Any],
        options: Options,
        cells: int | None,
        weight: Hashable | None = None,
        *,
        moves_all: bool = False,
    ) -> None:
        if cells is not None and cells < 1:
            raise ValueError(f"cells must be 1 or more, not {cells}")
        frames = [
            _frame(frame, what, what == NAMES[1] and not moves_all, moves_all)
            for frame, what in zip(frames, NAMES, strict=False)
        ]
        self.metas = [frame._meta for frame in frames]
        #: A task without rows, which checks the columns and tells the types of the result.
        self.dry_run = Task(self.metas, options, weight)
        needed = [[*options.groups, *options.ends, weight], [*options.query_groups, *options.query_ends]]
        columns = [
            [name for name in meta.columns if moves_all or name in own]
            for meta, own in zip(self.metas, needed, strict=False)
        ]
        self.frames = list(map(_frozen, [frames[0][columns[0]], *frames[1:]]))
        self.plan = Plan([meta[own] for meta, own in zip(self.metas, columns, strict=True)], options, weight)
        self.plan.cells = cells or sum(frame.npartitions for frame in self.frames)
        self.plan.uses_all = cells is not None

    @cached_property
    def cuts(self) -> Any:
        samples = [
            objects(_cells.sample, frame, side=side, plan=self.plan) for side, frame in enumerate(self.frames)
        ]
        return objects(_cells.choose_cuts, gathered(dd.concat(samples)), plan=self.plan)

    def cells(self, numbered: int | None = None) -> Any:
        """A partition for each cell, with the pieces of all the frames. One may number its rows."""
        deal = partial(apply, _cells.deal, meta=_pieces.packed([]))
        dealt = [
            deal(frame, self.cuts, side=side, numbered=side == numbered)
            for side, frame in enumerate(self.frames)
        ]
        return _pieces.sent(dd.concat(dealt), self.plan.cells)

    def beside_queries(self, combine: Callable[..., Any], meta: pd.DataFrame, **arguments: Any) -> Any:
        """What `combine` makes of each partition of the queries, and of the cells' terms for it."""
        terms = apply(_meetings.terms, self.cells(numbered=1), self.cuts, meta=_pieces.packed([]))
        queries = self.frames[1]
        return dd.map_partitions(
            combine,
            queries,
            _pieces.sent(terms, queries.npartitions).clear_divisions(),
            meta=meta,
            enforce_metadata=False,
            align_dataframes=False,
            **arguments,
        )


def apply(function: Callable[..., Any], *frames: Any, meta: Any, **arguments: Any) -> Any:
    """Runs it on the partitions of one number. A frame of one partition goes with all."""
    return dd.map_partitions(
        function,
        *(frame.clear_divisions() for frame in frames),
        meta=meta,
        enforce_metadata=False,
        align_dataframes=False,
        clear_divisions=True,
        **arguments,
    )


def objects(function: Callable[..., pd.Series], *frames: Any, **arguments: Any) -> Any:
    """As `apply`, for a function that gives something `boxed`."""
    return apply(function, *frames, meta=pd.Series(dtype=object), **arguments)


def gathered(series: Any) -> Any:
    return series.repartition(npartitions=1)


def without_categories(meta: pd.DataFrame) -> pd.DataFrame:
    return dd.utils.clear_known_categories(meta)


def _frozen(frame: Any) -> Any:
    """The frame as a finished graph, whose partitions the optimizer can no longer fuse, split or drop."""
    frame = frame.optimize()
    return dd.from_graph(_Layer(frame), frame._meta, frame.divisions, frame.__dask_keys__(), "zipseg-input")


class _Layer(dict[Any, Any]):
    """The tasks of a frame. Dask would pickle them all, with any data, to tell them from others."""

    def __init__(self, frame: Any) -> None:
        super().__init__(frame.__dask_graph__())
        self.name = frame._name

    def __dask_tokenize__(self) -> str:
        return str(self.name)


def _frame(frame: Any, what: str, keeps_index: bool, moves_index: bool) -> Any:
    if isinstance(frame, pd.DataFrame):
        if keeps_index and isinstance(frame.index, pd.MultiIndex):
            raise ValueError(f"{what} have an index of several levels, which Dask does not take. Reset it")
        frame = _flat(frame) if moves_index else frame if keeps_index else frame.reset_index(drop=True)
        with dask.config.set({"dataframe.convert-string": False}):
            return dd.from_pandas(frame, npartitions=1, sort=False)
    if frame is None and what == NAMES[1]:
        raise TypeError("zipseg.dask needs queries. Only in zipseg.frames does a frame meet itself")
    if not isinstance(frame, dd.DataFrame):
        raise TypeError(f"{what} must be a Dask or pandas data frame, not {type(frame).__name__}")
    is_named = any(name is not None for name in frame._meta.index.names)
    return apply(_flat, frame, meta=_flat(frame._meta)) if moves_index and is_named else frame


def _flat(frame: pd.DataFrame) -> pd.DataFrame:
    return _tables.index_as_columns(frame).reset_index(drop=True)
