"""The arguments that all jobs share."""

import inspect
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from decimal import Decimal
from functools import wraps
from typing import Any, Literal, TypedDict, TypeVar, cast

import numpy as np

By = Hashable | Sequence[Hashable] | None
Closed = Literal["left", "right", "both", "neither"]
Missing = Literal["raise", "unbounded", "skip"]
Empty = Literal["raise", "skip"]
Key = Literal["int", "float", "datetime", "date", "timedelta"] | None
Length = float | Decimal | timedelta | np.timedelta64 | str
Pad = Length | tuple[Length, Length] | None
Function = TypeVar("Function", bound=Callable[..., Any])

CLOSED = {"left": (True, False), "right": (False, True), "both": (True, True), "neither": (False, False)}


class OfIntervals(TypedDict, total=False):
    start: Hashable
    end: Hashable
    interval_at: Hashable | None
    closed: Closed
    missing: Missing
    empty: Empty
    key: Key


class OfBoth(OfIntervals, total=False):
    query_start: Hashable | None
    query_end: Hashable | None
    at: Hashable | None
    query_by: By
    pad: Pad


@dataclass(frozen=True)
class Options:
    by: By = None
    start: Hashable = "start"
    end: Hashable = "end"
    interval_at: Hashable | None = None
    closed: Closed = "left"
    missing: Missing = "raise"
    empty: Empty = "raise"
    key: Key = None
    query_start: Hashable | None = None
    query_end: Hashable | None = None
    at: Hashable | None = None
    query_by: By = None
    pad: Pad = None
    suffix: str = "_interval"
    #: Whether the rows are a job's own stretches, which may lack both ends.
    are_computed: bool = False

    def __post_init__(self) -> None:
        check_choice("closed", self.closed, *CLOSED)
        check_choice("missing", self.missing, "raise", "unbounded", "skip")
        check_choice("empty", self.empty, "raise", "skip")
        if self.key is not None:
            check_choice("key", self.key, "int", "float", "datetime", "date", "timedelta")
        if self.at is not None and (self.query_start, self.query_end) != (None, None):
            raise ValueError("at names a column of points, so query_start and query_end do not go with it")
        if self.query_by is not None and len(self.query_groups) != len(self.groups):
            raise ValueError(f"query_by must name as many columns as by, which names {self.groups}")
        if len(self.pads) not in (0, 2):
            raise ValueError(f"pad must be a length or a pair (before, after), not {self.pad!r}")

    @property
    def groups(self) -> list[Hashable]:
        return _listed(self.by)

    @property
    def query_groups(self) -> list[Hashable]:
        return _listed(self.by if self.query_by is None else self.query_by)

    @property
    def ends(self) -> tuple[Hashable, Hashable]:
        return (self.start, self.end) if self.interval_at is None else (self.interval_at, self.interval_at)

    @property
    def query_ends(self) -> tuple[Hashable, Hashable]:
        if self.at is not None:
            return self.at, self.at
        return (
            self.start if self.query_start is None else self.query_start,
            self.end if self.query_end is None else self.query_end,
        )

    @property
    def are_points(self) -> tuple[bool, bool]:
        """Of the intervals, and of the queries."""
        return self.interval_at is not None, self.at is not None

    @property
    def pads(self) -> list[Any]:
        return (
            list(self.pad) if isinstance(self.pad, list | tuple) else [self.pad] * 2 * (self.pad is not None)
        )

    def refuse(self, cause: str, *names: str) -> None:
        for name in names:
            if getattr(self, name) is not None:
                raise ValueError(f"{name} is about the queries, {cause}")

    def within(self, columns: list[Any]) -> "Options":
        """For a frame that meets itself. If it has only a column of points, that serves both sides."""
        if self.at is not None and self.interval_at is None and not {self.start, self.end} & {*columns}:
            return replace(self, interval_at=self.at)
        if self.at is None and self.interval_at is not None and not {*self.query_ends} & {*columns}:
            return replace(self, at=self.interval_at)
        return self

    def with_call(self, by: By, given: Mapping[str, Any]) -> "Options":
        """Those of an index, with what a call adds. It may relax a check that the intervals have passed."""
        if by is not None and _listed(by) != self.groups:
            raise ValueError(f"the index has by={self.by!r}. query_by names the columns of the queries")
        for name in given.keys() & OfIntervals.__annotations__.keys():
            own = getattr(self, name)
            if given[name] != own and not (name in ("missing", "empty") and own == "raise"):
                raise ValueError(f"the index has {name}={own!r}, and a call cannot change that")
        return replace(self, **given)


def _listed(by: By) -> list[Hashable]:
    if isinstance(by, list | tuple) or not isinstance(by, Hashable):
        return list(dict.fromkeys(by))
    return [] if by is None else [by]


def check_choice(name: str, given: object, *choices: str) -> None:
    if given not in choices:
        raise ValueError(f"{name} must be {' or '.join(map(repr, choices))}, not {given!r}")


def spelled_out(function: Function) -> Function:
    """Lists the keywords of `**options` in the signature, and refuses others."""
    signature = inspect.signature(function)
    *own, _ = signature.parameters.values()
    keywords = (OfBoth if "queries" in signature.parameters else OfIntervals).__annotations__
    own += [
        inspect.Parameter(it, inspect.Parameter.KEYWORD_ONLY, default=getattr(Options, it)) for it in keywords
    ]
    known = {it.name for it in own}

    @wraps(function)
    def checked(*arguments: Any, **given: Any) -> Any:
        for name in given.keys() - known:
            raise TypeError(f"{function.__module__.rpartition('.')[0]}.{function.__name__} takes no {name}=")
        return function(*arguments, **given)

    checked.__signature__ = signature.replace(parameters=own)  # type: ignore[attr-defined]
    checked.__annotations__ = {name: it for name, it in function.__annotations__.items() if name != "options"}
    return cast(Function, checked)
