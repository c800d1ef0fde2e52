"""Each job, from a checked task to a frame."""

from typing import Any

import numpy as np

from .._sources import Array, columns_of
from . import _lengths, _room, _steps, _tables, _writing
from ._tables import Table
from ._task import NO_ROW, Records, Task

#: What a row of the result takes on its way, beside its columns.
PAIR_BYTES, PIECE_BYTES = 24, 64


def count(task: Task) -> Any:
    return task.beside_queries({"count": task.numbers(task.ask("count")["count"])})


def sum(task: Task) -> Any:
    return task.beside_queries({"sum": task.sums(task.ask("sum"))})


def filter(task: Task, unmet: bool) -> Any:
    rows = task.ask("unmet" if unmet else "met")["owner"]
    return _tables.take(task.queries.table, rows, keeps_index=True)


def join(task: Task, how: str, clip: bool = False) -> Any:
    clips = clip and _has_pieces(task)
    queries, (others, names) = task.asked.flat, task.others
    row_size = _tables.row_size(queries) + _tables.row_size(others) + PAIR_BYTES + clips * PIECE_BYTES

    def count_first() -> None:
        _room.check(int(task.ask("count")["count"].clip(how == "left").sum()), row_size)

    # Counting takes a sort of its own, which only a large join is worth.
    found = task.ask(how, 8 * (len(queries) + len(others)) + 2**20, count_first, clips=clips)
    _room.check(len(found["owner"]), row_size)
    asking = _pieces(task, found) if clips else _tables.take_in_order(queries, found.pop("owner"))
    return _tables.with_columns(task.library, asking, _met(others, names, found["interval"]))


def nearest(task: Task, direction: str) -> Any:
    for side in task.sides:
        task.line.check_lengths(side.ends)
    (others, names), found = task.others, task.ask(direction)
    _tables.check_names([*names, "distance"])
    distances = task.line.write_lengths(task.library, found["distance"], "distance")
    return task.beside_queries({"distance": distances}, _met(others, names, found["interval"]))


def _met(others: Table, names: list[Any], rows: Array) -> dict[Any, Any]:
    taken = _tables.take(others, rows, rows == NO_ROW)
    return dict(zip(names, columns_of(taken), strict=True))


def cover(task: Task) -> Any:
    task.line.check_lengths(task.queries.ends, outwards_too=True)
    found = task.ask("cover")
    columns = {"count": task.numbers(found["count"])}
    columns |= {
        name: task.line.write_lengths(task.library, found[name], name) for name in ("covered", "length")
    }
    return task.beside_queries(columns | {name: task.numbers(found[name]) for name in ("fraction", "mean")})


def pieces(task: Task) -> Any:
    if not _has_pieces(task):
        return filter(task, unmet=True)
    most_rows = int(_room.free() / (_tables.row_size(task.queries.flat) + PIECE_BYTES))

    def refuse() -> None:
        raise MemoryError(f"the result has more than {most_rows} rows, and there is no room for them")

    return _pieces(task, task.ask("gaps", most_rows, refuse))


def _has_pieces(task: Task) -> bool:
    """A point is its only piece."""
    if task.options.at is not None and task.options.pads:
        raise ValueError("the pieces of a padded point have no columns for their ends. Give the queries two")
    return task.options.at is None


def _pieces(task: Task, found: Records) -> Any:
    """The query of each, with its ends in place of the query's own."""
    names = task.options.query_ends if task.asked is task.queries else ("start", "end")
    ends = dict(zip(names, task.ends(found), strict=True))
    return _tables.with_columns(
        task.library, _tables.take_in_order(task.asked.flat, found["owner"]), _tables.natives(ends)
    )


def merge(task: Task, distance: Any) -> Any:
    return task.stretches(task.engine().merge(*_apart(task, distance)))


def cluster(task: Task, distance: Any) -> Any:
    numbers = task.engine().clusters(*_apart(task, distance))
    return task.beside_queries(
        {"cluster": _writing.write(task.library, numbers.astype(np.int64), numbers == NO_ROW)}
    )


def _apart(task: Task, distance: Any) -> tuple[float, bool]:
    size = _lengths.fixed(task.line, distance, "distance")
    if size:
        task.line.check_lengths(task.intervals.ends)
    return size if isinstance(size, float) else int(size), task.options.are_points[0]


def gaps(task: Task) -> Any:
    return task.stretches(task.engine().gaps())


def profile(task: Task) -> Any:
    return task.stretches(task.engine().profile())


def peak(task: Task, every: Any) -> Any:
    if every is None:
        return task.stretches(task.engine().peak())
    return task.stretches(task.engine().peaks_by(_steps.read(every, task.line, task.intervals, task.options)))
