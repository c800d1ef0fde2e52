"""The public functions. Each hands its arguments to its twin in `_answers`."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from . import _answers, _tables
from ._options import By, Length, OfBoth, OfIntervals, Options, check_choice, spelled_out
from ._sides import NAMES, Index
from ._task import DIRECTIONS, Task

if TYPE_CHECKING:
    import typing_extensions
    from typing_extensions import Unpack

    # A call without queries leaves it open.
    Frame = typing_extensions.TypeVar("Frame", default=Any)
else:
    Frame = TypeVar("Frame")

OF_QUERIES = ("query_start", "query_end", "at", "query_by")


def _options(intervals: Any, by: By, given: Mapping[str, Any]) -> Options:
    return intervals._options.with_call(by, given) if isinstance(intervals, Index) else Options(by, **given)


def _asking(
    intervals: Any,
    queries: Any,
    options: Options,
    every: Any = None,
    weight: Any = None,
    measures: bool = False,
) -> Task:
    """With queries, with steps in their place, or else with the intervals themselves."""
    if every is not None:
        if queries is not None:
            raise ValueError("every stands in place of queries. Name the groups with by=")
        options.refuse("and every stands in their place", *OF_QUERIES)
        task = Task([intervals], options, weight, measures=measures or options.closed != "left", every=every)
        task.take_steps(every)
        return task
    if queries is None:
        is_kept = isinstance(intervals, Index)
        own = options.within(
            (intervals._side.table if is_kept else _tables.wrap(intervals, NAMES[0])).columns
        )
        return Task([intervals, None], own, weight, (NAMES[0], NAMES[0]), measures=measures)
    return Task([intervals, queries], options, weight, measures=measures)


@spelled_out
def index(intervals: Frame, by: By = None, **options: Unpack[OfIntervals]) -> Index[Frame]:
    """A checked copy of the intervals, which stands in for them in each function, and brings these arguments.

    It sorts them once for each kind of question, at the first call that asks it. Threads may share it.
    """
    prepared = Index(intervals, Options(by, **options))
    Task([prepared], prepared._options, measures=False)
    return prepared


@spelled_out
def count(
    intervals: Any,
    queries: Frame | None = None,
    by: By = None,
    *,
    every: Length | None = None,
    **options: Unpack[OfBoth],
) -> Frame:
    """The queries, and the "count" of the intervals that each meets."""
    return cast(Frame, _answers.count(_asking(intervals, queries, _options(intervals, by, options), every)))


@spelled_out
def sum(
    intervals: Any,
    queries: Frame | None = None,
    by: By = None,
    *,
    weight: Hashable,
    every: Length | None = None,
    **options: Unpack[OfBoth],
) -> Frame:
    """The queries, and the exact "sum" of the column `weight` over the intervals that each meets."""
    return cast(
        Frame, _answers.sum(_asking(intervals, queries, _options(intervals, by, options), every, weight))
    )


@spelled_out
def join(
    intervals: Any,
    queries: Frame | None = None,
    by: By = None,
    *,
    how: Literal["inner", "left"] = "inner",
    every: Length | None = None,
    clip: bool = False,
    suffix: str = "_interval",
    **options: Unpack[OfBoth],
) -> Frame:
    """A row for each query and interval that meet, in the queries' order and then by start.

    It has the query's columns, and then the interval's without `by`. One whose name is taken gets the
    suffix. The named levels of a pandas index count as columns. With how="left", a query that meets nothing
    has nulls beside it. With `clip`, the ends of the piece that the two share replace the query's.
    """
    check_choice("how", how, "inner", "left")
    own = _options(intervals, by, {**options, "suffix": suffix})
    task = _asking(intervals, queries, own, every, measures=clip and own.at is None)
    return cast(Frame, _answers.join(task, how, bool(clip)))


@spelled_out
def filter(
    intervals: Any,
    queries: Frame | None = None,
    by: By = None,
    *,
    unmet: bool = False,
    **options: Unpack[OfBoth],
) -> Frame:
    """The queries that meet an interval, or with `unmet` those that meet none."""
    return cast(Frame, _answers.filter(_asking(intervals, queries, _options(intervals, by, options)), unmet))


@spelled_out
def nearest(
    intervals: Any,
    queries: Frame | None = None,
    by: By = None,
    *,
    direction: Literal["any", "before", "after"] = "any",
    suffix: str = "_interval",
    **options: Unpack[OfBoth],
) -> Frame:
    """Each query beside its nearest interval, with the columns of `join`, and the "distance" between them.

    That is 0 if they meet or touch. The first that meets the query wins, and of two at one distance the
    lower. With a `direction`, only those count that lie wholly on that side. A query that finds none has
    nulls beside it.
    """
    check_choice("direction", direction, *DIRECTIONS)
    task = _asking(intervals, queries, _options(intervals, by, {**options, "suffix": suffix}), measures=True)
    return cast(Frame, _answers.nearest(task, direction))


@spelled_out
def cover(
    intervals: Any,
    queries: Frame | None = None,
    by: By = None,
    *,
    weight: Hashable | None = None,
    every: Length | None = None,
    **options: Unpack[OfBoth],
) -> Frame:
    """The queries, and how the intervals cover each.

    "count" is how many it meets, "covered" how much of its "length" any of them covers, "fraction" the
    ratio of those two, and "mean" the mean sum along it. Without `weight`, each interval weighs 1.
    """
    if queries is None and every is None:
        raise TypeError("cover needs queries, or every in their place")
    task = _asking(intervals, queries, _options(intervals, by, options), every, weight, measures=True)
    return cast(Frame, _answers.cover(task))


@spelled_out
def merge(
    intervals: Frame | Index[Frame], by: By = None, *, distance: Length = 0, **options: Unpack[OfIntervals]
) -> Frame:
    """`by`, "start" and "end" of the covered stretches. Those that touch, or lie within `distance`, join."""
    return cast(Frame, _answers.merge(Task([intervals], _options(intervals, by, options)), distance))


@spelled_out
def cluster(
    intervals: Frame | Index[Frame],
    by: By = None,
    *,
    distance: Length = 0,
    at: Hashable | None = None,
    **options: Unpack[OfIntervals],
) -> Frame:
    """The intervals, and the number of the row of `merge` that holds each, as "cluster". It counts from 0.

    With `at`, the rows are the points in that column, and join where they differ by `distance` at most.
    """
    if at is not None and options.setdefault("interval_at", at) != at:
        raise ValueError("at and interval_at both name the column of points. Give one")
    own = _options(intervals, by, options)
    return cast(Frame, _answers.cluster(Task([intervals], own, measures=own.interval_at is None), distance))


@spelled_out
def gaps(intervals: Any, queries: Any = None, by: By = None, **options: Unpack[OfBoth]) -> Any:
    """`by`, "start" and "end" of what is uncovered between each group's first start and last end.

    With queries: each of them once for each uncovered piece, with the piece's ends in place of its own.
    """
    own = _options(intervals, by, options)
    if queries is not None:
        return _answers.pieces(Task([intervals, queries], own, measures=own.at is None))
    own.refuse("and there are none", *OF_QUERIES, "pad")
    return _answers.gaps(Task([intervals], own))


@spelled_out
def profile(
    intervals: Frame | Index[Frame],
    by: By = None,
    *,
    weight: Hashable | None = None,
    **options: Unpack[OfIntervals],
) -> Frame:
    """`by`, "start", "end" and "sum" of the stretches of equal sum, other than zero."""
    return cast(Frame, _answers.profile(Task([intervals], _options(intervals, by, options), weight)))


@spelled_out
def peak(
    intervals: Frame | Index[Frame],
    by: By = None,
    *,
    weight: Hashable | None = None,
    every: Length | None = None,
    **options: Unpack[OfIntervals],
) -> Frame:
    """`by`, "start", "end" and "sum" of each group's first stretch of highest sum.

    With `every`: each step and its highest sum.
    """
    return cast(
        Frame, _answers.peak(Task([intervals], _options(intervals, by, options), weight, every=every), every)
    )
