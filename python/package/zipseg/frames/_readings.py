"""How each frame's ends are read: `key`, infinite ends, and what pandas' types leave open.

pandas has no dates, so it keeps them as midnights. It has no plain integers with a null either, so it
makes floats of them. Dates and integers are counted, while times and floats are measured: closed, 1 to 4
and 5 to 9 touch as integers, and as floats they do not.
"""

from dataclasses import dataclass, replace

import numpy as np

from .. import _scalars, _sources
from .._sources import Array, Mask
from . import _kinds
from ._kinds import KINDS, Column, nanos_in
from ._options import Key, Options

#: The kinds of column that each key takes.
TAKES = {
    "int": ("int", "float"),
    "float": ("int", "float", "decimal"),
    "date": ("date", "time"),
    "datetime": ("date", "time", "zoned"),
    "timedelta": ("length",),
}
#: The kinds that may stand in one call, from those that no library would make up for a blank column.
FAMILIES = [("zoned",), ("date", "time"), ("length",), ("clock",), ("int", "float", "decimal")]
#: Most columns that are not whole show it in so many rows.
GLANCE = 64

Infinities = tuple[Array | None, Array | None]


@dataclass(frozen=True)
class Reading:
    key: Key = None
    #: The infinite start and the infinite end as the frame spells them, if it has any.
    infinities: Infinities = (None, None)


@dataclass(frozen=True)
class Facts:
    """What the ends of a frame show. Those of its parts add up."""

    kinds: frozenset[str]
    #: The first end that is no whole number or whole day, in the words of an error.
    fraction: str | None
    #: The first column that pandas may have made of dates or integers.
    suspect: str | None
    infinities: Infinities

    def __add__(self, later: "Facts") -> "Facts":
        start, end = (b if a is None else a for a, b in zip(self.infinities, later.infinities, strict=True))
        kinds = self.kinds | later.kinds
        return Facts(kinds, self.fraction or later.fraction, self.suspect or later.suspect, (start, end))


def as_ends(columns: list[Column]) -> list[Column]:
    """A start and an end, with their infinite rows marked."""
    marked = []
    for side, column in enumerate(columns):
        if (infinite := _sources.infinite(column.rows, side)).any():
            # An interval from infinity to infinity is empty.
            infinite &= ~_sources.infinite(columns[1 - side].rows, side)
            column = replace(column, infinite=infinite)
        marked.append(column)
    return marked


def without_idle_types(columns: list[Column]) -> list[Column]:
    """A column that has no value gives up a type that its library may have made up."""
    filled = {it.kind for it in columns if not it.is_blank}
    kinds = filled or {it.kind for it in columns}
    family = next((it for it in FAMILIES if kinds & set(it)), ())

    def is_idle(column: Column) -> bool:
        return column.kind not in family or (
            column.kind == "float" and bool(filled) and "float" not in filled
        )

    return [_kinds.untyped(it.series, it.place) if it.is_blank and is_idle(it) else it for it in columns]


def needs_rows(options: Options, measures: bool) -> bool:
    """Whether a job's answer may depend on the ends being whole."""
    may_differ = options.closed != "left" or (measures and any(options.are_points))
    return options.key in ("int", "date") or (options.key is None and may_differ)


def facts(ends: list[Column], with_rows: bool) -> Facts:
    kinds, fraction, suspect = frozenset(it.kind for it in ends if it.kind and not it.is_blank), None, None
    if with_rows:
        fraction = next(filter(None, map(_fraction, ends)), None)
        suspect = next((it.place for it in ends if _is_suspect(it)), None)
    start, end = (
        it.rows[it.infinite][:1] if it.infinite is not None and it.infinite.any() else None for it in ends
    )
    return Facts(kinds, fraction, suspect, (start, end))


def _fraction(column: Column) -> str | None:
    def are_fractions(some: slice) -> Mask:
        rows = column.rows[some]
        if column.kind == "float":
            found = (rows != np.floor(rows)) | (abs(rows) >= 2.0**63)
        else:
            found = rows.view(np.int64) % max(_scalars.DAY // nanos_in(rows), 1) != 0
        return np.asarray(found & ~column.unbounded[some])

    for some in (slice(GLANCE), slice(None)) if column.kind in ("float", "time") else ():
        if (found := are_fractions(some)).any():
            whole = "whole number of 64 bits" if column.kind == "float" else "whole day"
            return f"row {found.argmax()} of {column.place} is not a {whole}"
    return None


def _is_suspect(column: Column) -> bool:
    if not column.series.implementation.is_pandas():
        return False
    dtype = column.series.to_native().dtype
    is_plain_float = isinstance(dtype, np.dtype) and dtype.kind == "f"
    return bool(column.missing.any()) if is_plain_float else column.kind == "time" and not column.is_blank


def settle(frames: list[Facts], options: Options, measures: bool) -> list[Reading]:
    """The reading of each frame, unless the answer depends on a `key` that is not given.

    A job `measures` if it gives ends or lengths, and not only which rows meet.
    """
    key, ranges = (
        options.key,
        [it for it, are_points in zip(frames, options.are_points, strict=False) if not are_points],
    )
    if key is None:
        if suspect := _doubt(frames, ranges, options, measures):
            raise ValueError(suspect)
        key = (
            "float" if all(it.kinds <= {"int", "float"} for it in frames) and _has(frames, "float") else None
        )
    elif key in ("int", "date") and all(it.fraction for it in ranges or frames):
        raise ValueError(f'{(ranges or frames)[0].fraction}, as key="{key}" needs')
    # A frame with times of day may stand beside one of dates.
    return [Reading(None if key in ("int", "date") and it.fraction else key, it.infinities) for it in frames]


def _has(frames: list[Facts], kind: str) -> bool:
    return any(kind in it.kinds for it in frames)


def _doubt(frames: list[Facts], ranges: list[Facts], options: Options, measures: bool) -> str | None:
    """Why the call needs a key, if counting and measuring can give it different answers."""
    suspects = [it for it in (frames if measures else ranges) if it.suspect and not it.fraction]
    suspects = [it for it in suspects if it.kinds & {"time", "float"}]
    if not suspects:
        return None
    closed, are_points, are_times = options.closed, any(options.are_points), _has(suspects, "time")
    if any(it.fraction for it in frames):
        # Among times a closed date is its whole day, but among floats an integer is a float.
        differs = are_times and closed != "left" and any(it is own for it in suspects for own in ranges)
    elif are_points:
        differs = measures
    elif closed == "right":
        differs = _has(frames, "date")
    else:
        differs = closed == "neither" or (closed == "both" and measures)
    if not differs:
        return None
    cause, counted, measured = (
        ("nothing but midnights, which is how pandas keeps dates", "date", "datetime")
        if are_times
        else ("a null among whole numbers, which is how pandas keeps integers", "int", "float")
    )
    return (
        f"{suspects[0].suspect} holds {cause}, and the answer depends on what they are. "
        f'Add key="{counted}" or key="{measured}"'
    )


def check_key(column: Column, key: Key) -> None:
    if key and column.kind in KINDS and column.kind not in TAKES[key] and not column.is_blank:
        raise TypeError(f'{column.place} holds {KINDS[column.kind]}, which key="{key}" does not take')


def read_as(column: Column, key: Key) -> Column:
    """The column as ends of that key, with zero in place of an infinity that is no float."""
    rows, kind = column.rows, column.kind
    if column.infinite is not None and (kind != "float" or key == "int"):
        rows = np.where(column.infinite, np.zeros(1, rows.dtype), rows)
    if (key, kind) == ("int", "float"):
        rows, kind = rows.astype(np.int64), "int"
    elif key == "float" and kind in ("int", "decimal"):
        rows, kind = column.floats(), "float"
    elif (key, kind) == ("date", "time"):
        rows, kind = rows.astype("M8[D]"), "date"
    elif (key, kind) == ("datetime", "date"):
        rows, kind = rows.astype("M8[s]"), "time"
    form = column.form if kind == "decimal" else None
    return column if rows is column.rows else replace(column, rows=rows, kind=kind, form=form)
