"""The arguments that all jobs share."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Literal

By = Hashable | Sequence[Hashable] | None
Closed = Literal["left", "right", "both", "neither"]
Missing = Literal["raise", "unbounded", "skip"]
Empty = Literal["raise", "skip"]
Key = Literal["int", "float", "datetime", "date", "timedelta"] | None

CLOSED = {"left": (True, False), "right": (False, True), "both": (True, True), "neither": (False, False)}


@dataclass(frozen=True)
class Options:
    by: By
    start: Hashable
    end: Hashable
    closed: Closed
    missing: Missing
    empty: Empty
    key: Key
    query_start: Hashable | None = None
    query_end: Hashable | None = None
    at: Hashable | None = None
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

    @property
    def groups(self) -> list[Hashable]:
        if isinstance(self.by, list | tuple) or not isinstance(self.by, Hashable):
            return list(dict.fromkeys(self.by))
        return [] if self.by is None else [self.by]

    @property
    def query_ends(self) -> tuple[Hashable, Hashable]:
        if self.at is not None:
            return self.at, self.at
        return (
            self.start if self.query_start is None else self.query_start,
            self.end if self.query_end is None else self.query_end,
        )


def check_choice(name: str, given: object, *choices: str) -> None:
    if given not in choices:
        raise ValueError(f"{name} must be {' or '.join(map(repr, choices))}, not {given!r}")
