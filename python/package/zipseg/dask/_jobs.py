"""The task graphs."""

from collections.abc import Hashable
from typing import Any

import dask.dataframe as dd
import pandas as pd
from dask.delayed import Delayed, delayed

from .. import _columns
from . import _answers, _cells
from ._keys import By, Keys, check_columns, kind_of


def count(
    intervals: Any,
    queries: Any,
    by: By = None,
    *,
    start: Hashable = "start",
    end: Hashable = "end",
    cells: int | None = None,
) -> Any:
    """The queries in their order, with a column "count" of the intervals that each meets.

    `by` names the columns that a query and an interval must share. `cells` is the number of pieces
    that the work is cut into, by default the number of partitions of both frames.
    """
    frames = {"intervals": _frame(intervals), "queries": _frame(queries)}
    if "count" in frames["queries"].columns:
        raise ValueError('the queries have a column "count" already. Rename it')
    keys, parts = _keys(frames, by, start, end), frames["queries"].to_delayed()
    partitions = {"intervals": _only(frames["intervals"], keys).to_delayed(), "queries": parts}
    dealt = _deal(partitions, keys, cells, dict.fromkeys(frames, list(keys.by)))
    found = [delayed(_answers.counts, nout=len(parts))(*sides, keys.by, len(parts)) for sides in dealt]
    counted = [
        delayed(_answers.with_counts)(part, [cell[number] for cell in found])
        for number, part in enumerate(parts)
    ]
    meta, is_known = _answers.with_counts(frames["queries"]._meta, []), frames["queries"].known_divisions
    return dd.from_delayed(
        counted, meta, frames["queries"].divisions if is_known else None, verify_meta=False
    )


def join(
    intervals: Any,
    queries: Any,
    by: By = None,
    *,
    start: Hashable = "start",
    end: Hashable = "end",
    cells: int | None = None,
) -> Any:
    """One row for each query and interval that meet, in no stated order.

    It has the query's columns, and then the interval's without `by`. One whose name is taken gets the
    suffix "_interval". The other arguments are those of `count`.
    """
    frames = {"intervals": _frame(intervals), "queries": _frame(queries)}
    keys = _keys(frames, by, start, end)
    meta = _answers.side_by_side(frames["queries"]._meta, frames["intervals"]._meta, keys.by)
    partitions = {what: frame.to_delayed() for what, frame in frames.items()}
    dealt = _deal(partitions, keys, cells, {what: list(frame.columns) for what, frame in frames.items()})
    joined = [delayed(_answers.pairs)(*sides, keys.by, meta) for sides in dealt]
    return dd.from_delayed(joined, dd.utils.clear_known_categories(meta), verify_meta=False)


def peak(
    intervals: Any,
    by: By = None,
    weight: Hashable | None = None,
    *,
    start: Hashable = "start",
    end: Hashable = "end",
    cells: int | None = None,
) -> pd.DataFrame:
    """Each group's first stretch of highest sum, between its first start and its last end.

    It computes at once, and gives a pandas frame of `by`, "start", "end" and "sum", with the groups in
    the order in which they first appear. Without `weight`, each interval weighs 1.
    """
    frame, extra = _frame(intervals), [] if weight is None else [weight]
    keys = _keys({"intervals": frame}, by, start, end)
    check_columns(frame, "intervals", extra)
    kind = "int" if weight is None else kind_of(frame[weight].dtype, f"the column {weight!r}")
    if kind == "datetime" or {"start", "end", "sum"} & set(keys.by):
        raise TypeError(
            'weights must be numbers, and no column of groups may be called "start", "end" or "sum"'
        )
    parts = _only(frame, keys, *extra).to_delayed()
    if weight is not None:
        parts = [delayed(_with_weights)(part, number, weight, kind) for number, part in enumerate(parts)]
    dealt = _deal({"intervals": parts}, keys, cells, {"intervals": list(dict.fromkeys([*keys.by, *extra]))})
    found = delayed(_answers.peaks)(
        [delayed(_answers.outline)(pieces, keys.by, weight, kind) for (pieces,) in dealt]
    ).compute()
    starts, ends = (pd.Series(raw.view(_columns.DTYPES[keys.kind])) for raw in (found.starts, found.ends))
    if _columns.has_zone(frame._meta[start]):
        zone = frame._meta[start].dt.tz
        starts, ends = (times.dt.tz_localize("UTC").dt.tz_convert(zone) for times in (starts, ends))
    return pd.concat(
        [found.names.reset_index(drop=True), pd.DataFrame({"start": starts, "end": ends, "sum": found.sums})],
        axis=1,
    )


def _frame(frame: Any) -> Any:
    if isinstance(frame, pd.DataFrame):
        return dd.from_pandas(frame, npartitions=1, sort=False)
    if not isinstance(frame, dd.DataFrame):
        raise TypeError(f"expected a Dask or pandas data frame, not {type(frame).__name__}")
    return frame


def _keys(frames: dict[str, Any], by: By, start: Hashable, end: Hashable) -> Keys:
    return Keys.of({what: frame._meta for what, frame in frames.items()}, by, start, end)


def _only(frame: Any, keys: Keys, *extra: Hashable) -> Any:
    return frame[list(dict.fromkeys([*keys.by, keys.start, keys.end, *extra]))]


def _with_weights(part: pd.DataFrame, number: int, weight: Hashable, kind: str) -> pd.DataFrame:
    """Checks the weights while their rows can still be named."""
    place = f"{weight!r} in partition {number} of the intervals"
    is_infinite = abs(_columns.read(part[weight], kind, place)[0]) == float("inf")
    if is_infinite.any():
        raise ValueError(f"row {is_infinite.argmax()} of {place} is not finite")
    return part


def _deal(
    partitions: dict[str, list[Delayed]], keys: Keys, cells: int | None, columns: dict[str, list[Hashable]]
) -> list[list[list[Delayed]]]:
    """For each cell and each frame, the pieces of its partitions that touch the cell."""
    cells = max(sum(map(len, partitions.values())), 2) if cells is None else cells
    if cells < 1:
        raise ValueError(f"cells must be 1 or more, not {cells}")
    whole = delayed(keys, traverse=False)
    located = [
        [
            delayed(_cells.locate)(part, number, whole, what, columns[what])
            for number, part in enumerate(parts)
        ]
        for what, parts in partitions.items()
    ]
    cuts = delayed(_cells.choose_cuts)(
        [delayed(_cells.sample)(part) for parts in located for part in parts], cells
    )
    dealt = [[delayed(_cells.deal, nout=cells)(part, cuts, cells) for part in parts] for parts in located]
    return [[[pieces[cell] for pieces in frame] for frame in dealt] for cell in range(cells)]
