"""The task graph. Dask's own shuffle takes rows to their cells, and answers back to their queries."""

from collections.abc import Callable, Hashable
from functools import cached_property, partial
from typing import Any

import dask
import dask.dataframe as dd
import pandas as pd

from ..frames._options import Options
from ..frames._task import NAMES, Task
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
            _frame(frame, what, what == NAMES[1] and not moves_all)
            for frame, what in zip(frames, NAMES, strict=False)
        ]
        self.metas = [frame._meta for frame in frames]
        #: A task without rows, which checks the columns and tells the types of the result.
        self.dry_run = Task(self.metas, options, weight)
        needed = [[options.start, options.end, weight], options.query_ends]
        columns = [
            [name for name in meta.columns if moves_all or name in [*options.groups, *own]]
            for meta, own in zip(self.metas, needed, strict=False)
        ]
        # Optimizing may change the partitions and their divisions, so it is done before they are counted.
        self.frames = [frames[0][columns[0]].optimize(), *(frame.optimize() for frame in frames[1:])]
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
        deal = partial(apply, _cells.deal, meta=_pieces.packed([]), plan=self.plan)
        dealt = [
            deal(frame, self.cuts, side=side, numbered=side == numbered)
            for side, frame in enumerate(self.frames)
        ]
        return _pieces.sent(dd.concat(dealt), self.plan.cells)

    def beside_queries(self, combine: Callable[..., Any], meta: pd.DataFrame, **arguments: Any) -> Any:
        """What `combine` makes of each partition of the queries, and of the cells' terms for it."""
        terms = apply(_meetings.terms, self.cells(numbered=1), meta=_pieces.packed([]), plan=self.plan)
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


def _frame(frame: Any, what: str, keeps_index: bool) -> Any:
    if isinstance(frame, pd.DataFrame):
        if keeps_index and isinstance(frame.index, pd.MultiIndex):
            raise ValueError(f"{what} have an index of several levels, which Dask does not take. Reset it")
        with dask.config.set({"dataframe.convert-string": False}):
            return dd.from_pandas(
                frame if keeps_index else frame.reset_index(drop=True), npartitions=1, sort=False
            )
    if not isinstance(frame, dd.DataFrame):
        raise TypeError(f"{what} must be a Dask or pandas data frame, not {type(frame).__name__}")
    return frame
