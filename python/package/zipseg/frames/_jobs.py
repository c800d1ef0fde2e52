"""The public functions. Each hands its arguments to its twin in `_answers`."""

from collections.abc import Hashable
from datetime import timedelta
from typing import Any, Literal, TypeVar, cast

import numpy as np

from . import _answers
from ._options import By, Closed, Empty, Key, Missing, Options, check_choice
from ._task import Task

Frame = TypeVar("Frame")
Length = float | timedelta | np.timedelta64 | str


def count(
    intervals: Any,
    queries: Frame,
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
) -> Frame:
    """The queries, and the "count" of the intervals that each meets."""
    options = Options(by, start, end, closed, missing, empty, key, query_start, query_end, at)
    return cast(Frame, _answers.count(Task([intervals, queries], options)))


def sum(
    intervals: Any,
    queries: Frame,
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
) -> Frame:
    """The queries, and the exact "sum" of the column `weight` over the intervals that each meets."""
    options = Options(by, start, end, closed, missing, empty, key, query_start, query_end, at)
    return cast(Frame, _answers.sum(Task([intervals, queries], options, weight)))


def join(
    intervals: Any,
    queries: Frame,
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
) -> Frame:
    """A row for each query and interval that meet, in the queries' order and then by start.

    It has the query's columns, and then the interval's without `by`. One whose name is taken gets the
    suffix "_interval". The named levels of a pandas index count as columns. With how="left", a query that
    meets nothing has nulls beside it.
    """
    check_choice("how", how, "inner", "left")
    options = Options(by, start, end, closed, missing, empty, key, query_start, query_end, at)
    return cast(Frame, _answers.join(Task([intervals, queries], options), how))


def filter(
    intervals: Any,
    queries: Frame,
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
) -> Frame:
    """The queries that meet an interval, or with `unmet` those that meet none."""
    options = Options(by, start, end, closed, missing, empty, key, query_start, query_end, at)
    return cast(Frame, _answers.filter(Task([intervals, queries], options), unmet))


def nearest(
    intervals: Any,
    queries: Frame,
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
) -> Frame:
    """Each query beside its nearest interval, with the columns of `join`, and the "distance" between them.

    That is 0 if they meet or touch. The first that meets the query wins, and of two at one distance the
    lower. A query whose group has no intervals has nulls beside it.
    """
    options = Options(by, start, end, closed, missing, empty, key, query_start, query_end, at)
    return cast(Frame, _answers.nearest(Task([intervals, queries], options, measures=True)))


def cover(
    intervals: Any,
    queries: Frame,
    by: By = None,
    *,
    weight: Hashable | None = None,
    start: Hashable = "start",
    end: Hashable = "end",
    closed: Closed = "left",
    missing: Missing = "raise",
    empty: Empty = "raise",
    key: Key = None,
    query_start: Hashable | None = None,
    query_end: Hashable | None = None,
    at: Hashable | None = None,
) -> Frame:
    """The queries, and how the intervals cover each.

    "count" is how many it meets, "covered" how much of its "length" any of them covers, "fraction" the
    ratio of those two, and "mean" the mean sum along it. Without `weight`, each interval weighs 1.
    """
    options = Options(by, start, end, closed, missing, empty, key, query_start, query_end, at)
    return cast(Frame, _answers.cover(Task([intervals, queries], options, weight, measures=True)))


def merge(
    intervals: Frame,
    by: By = None,
    *,
    distance: Length = 0,
    start: Hashable = "start",
    end: Hashable = "end",
    closed: Closed = "left",
    missing: Missing = "raise",
    empty: Empty = "raise",
    key: Key = None,
) -> Frame:
    """`by`, "start" and "end" of the covered stretches. Those that touch, or lie within `distance`, join."""
    options = Options(by, start, end, closed, missing, empty, key)
    return cast(Frame, _answers.merge(Task([intervals], options), distance))


def gaps(
    intervals: Any,
    queries: Any = None,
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
) -> Any:
    """`by`, "start" and "end" of what is uncovered between each group's first start and last end.

    With queries: each of them once for each uncovered piece, with the piece's ends in place of its own.
    """
    options = Options(by, start, end, closed, missing, empty, key, query_start, query_end, at)
    if queries is not None:
        return _answers.pieces(Task([intervals, queries], options, measures=at is None))
    if (query_start, query_end, at) != (None, None, None):
        raise ValueError("query_start, query_end and at name columns of the queries, and there are none")
    return _answers.gaps(Task([intervals], options))


def profile(
    intervals: Frame,
    by: By = None,
    *,
    weight: Hashable | None = None,
    start: Hashable = "start",
    end: Hashable = "end",
    closed: Closed = "left",
    missing: Missing = "raise",
    empty: Empty = "raise",
    key: Key = None,
) -> Frame:
    """`by`, "start", "end" and "sum" of the stretches of equal sum, other than zero."""
    options = Options(by, start, end, closed, missing, empty, key)
    return cast(Frame, _answers.profile(Task([intervals], options, weight)))


def peak(
    intervals: Frame,
    by: By = None,
    *,
    weight: Hashable | None = None,
    every: Length | None = None,
    start: Hashable = "start",
    end: Hashable = "end",
    closed: Closed = "left",
    missing: Missing = "raise",
    empty: Empty = "raise",
    key: Key = None,
) -> Frame:
    """`by`, "start", "end" and "sum" of each group's first stretch of highest sum.

    With `every`, such as 100, a timedelta, "1d" or "1mo": each step and its highest sum. Steps of time
    follow the clocks of the starts' zone.
    """
    # Steps are then closed on the right too, which gives the same numbers.
    closed = "left" if closed == "right" else closed
    options = Options(by, start, end, closed, missing, empty, key)
    return cast(Frame, _answers.peak(Task([intervals], options, weight), every))
