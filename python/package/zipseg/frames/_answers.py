"""Each job, from a checked task to a frame."""

from typing import Any

import numpy as np

from .._sources import Array
from . import _clocks, _room, _tables
from ._tables import Series, Table
from ._task import NO_ROW, STRETCH, SUM, Records, Task, records

#: What a row of the result takes on its way, beside its columns.
PAIR_BYTES, PIECE_BYTES, STEP_BYTES = 24, 64, 120


def count(task: Task) -> Any:
    return task.beside_queries({"count": task.numbers(task.ask("count")["count"].astype(np.int64))})


def sum(task: Task) -> Any:
    return task.beside_queries({"sum": task.sums(task.ask("sum"))})


def filter(task: Task, unmet: bool) -> Any:
    rows = np.flatnonzero(task.ask("any")["any"] != bool(unmet))
    return _tables.take(task.queries.table, rows, keeps_index=True).to_native()


def join(task: Task, how: str) -> Any:
    return side_by_side(task, task.queries.flat, pairs(task, how))


def pairs(task: Task, how: str) -> Records:
    """The rows of a join that fits into memory."""
    queries, (others, _) = task.queries.flat, task.others
    row_size = _tables.row_size(queries) + _tables.row_size(others) + PAIR_BYTES

    def count_first() -> None:
        _room.check(int(task.ask("count")["count"].clip(how == "left").sum(dtype=np.int64)), row_size)

    # Counting takes a sort of its own, which only a large join is worth.
    found = task.ask(how, 8 * (len(queries) + len(others)) + 2**20, count_first)
    _room.check(len(found["query"]), row_size)
    return found


def side_by_side(task: Task, queries: Table, found: Records) -> Any:
    asking = _tables.take(queries, found.pop("query"))
    return _tables.with_columns(asking, _met(*task.others, found["interval"])).to_native()


def nearest(task: Task) -> Any:
    for side in task.sides:
        task.line.check_lengths(side.ends)
    (others, names), found = task.others, task.ask("nearest")
    _tables.check_names([*names, "distance"])
    distances = task.line.write_lengths(task.library, found["distance"], "distance")
    return task.beside_queries(_met(others, names, found["interval"]) | {"distance": distances})


def _met(others: Table, names: list[Any], rows: Array) -> dict[Any, Series]:
    return dict(zip(names, _tables.take(others, rows, rows == NO_ROW).iter_columns(), strict=True))


def cover(task: Task) -> Any:
    task.line.check_lengths(task.queries.ends, outwards_too=True)
    found = task.ask("cover")
    columns = {"count": task.numbers(found["count"].astype(np.int64))}
    columns |= {
        name: task.line.write_lengths(task.library, found[name], name) for name in ("covered", "length")
    }
    return task.beside_queries(columns | {name: task.numbers(found[name]) for name in ("fraction", "mean")})


def pieces(task: Task) -> Any:
    if task.options.at is not None:
        return filter(task, unmet=True)
    most_rows = int(_room.free() / (_tables.row_size(task.queries.flat) + PIECE_BYTES))

    def refuse() -> None:
        raise MemoryError(f"the result has more than {most_rows} rows, and there is no room for them")

    found = task.ask("gaps", most_rows, refuse)
    ends = dict(zip(task.options.query_ends, task.ends(found), strict=True))
    return _tables.with_columns(_tables.take(task.queries.flat, found["owner"]), ends).to_native()


def merge(task: Task, distance: Any) -> Any:
    size, is_months = task.line.length(distance, "distance")
    if is_months:
        raise ValueError(f"distance must have a fixed length, which {distance!r} has not")
    if size:
        task.line.check_lengths(task.intervals.ends)
    size = size if isinstance(size, float) else int(size)
    return task.stretches(records(task.engine().merge(size), STRETCH))


def gaps(task: Task) -> Any:
    return task.stretches(records(task.engine().gaps(), STRETCH))


def profile(task: Task) -> Any:
    return task.stretches(records(task.engine().profile(), STRETCH + SUM))


def peak(task: Task, every: Any) -> Any:
    if every is None:
        return task.stretches(records(task.engine().peak(), STRETCH + SUM))
    size, is_months = task.line.length(every, "every")
    if not isinstance(size, float) and size == int(size):
        size = int(size)
    if not (size and isinstance(size, int | float)):
        whole = {"int": "a whole number", "date": "whole days"}.get(task.line.kind, "no finer than the ends")
        raise ValueError(f"every must be above zero and {whole}, not {every!r}")
    task.line.check_lengths(task.intervals.ends, outwards_too=True)
    zone = _clocks.rules(
        task.intervals.ends, size * (31 * _clocks.DAY if is_months else task.line.nanos / 1e9)
    )
    row_size = STEP_BYTES + _tables.row_size(_tables.select(task.intervals.table, task.options.groups))
    pages = task.engine().peaks_by(size, is_months, zone, lambda rows: _room.check(rows, row_size))
    return task.stretches(records(pages, STRETCH + SUM))
