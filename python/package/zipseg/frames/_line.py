"""One scale of 64-bit keys for the ends of both frames."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np

from .. import _scalars, _sources
from .._sources import Array, Mask
from . import _decimals, _kinds, _writing
from ._kinds import KINDS, Column, nanos_in
from ._options import CLOSED, Options
from ._tables import Series

#: Keys of nanoseconds beyond this may stand for far times. They lie this far apart, so that none touch.
EDGE, SPACING = 2**63 - 2**36, 4


@dataclass
class Spans:
    """The rows of one frame, as the engine takes them."""

    starts: Array
    ends: Array
    #: 1 for an unbounded start, and 2 for an unbounded end.
    unbounded: Array
    closed: tuple[bool, bool]
    groups: Array
    has_empty: bool = False
    #: Before and after each.
    pad: list[float] | None = None

    def __post_init__(self) -> None:
        self.starts, self.ends = (_sources.in_one_piece(it).view(np.int64) for it in (self.starts, self.ends))

    def __len__(self) -> int:
        return len(self.groups)

    def take(self, rows: Array) -> "Spans":
        names = ("starts", "ends", "unbounded", "groups")
        return replace(self, **{name: getattr(self, name).take(rows) for name in names})


class Line:
    def __init__(self, columns: list[Column], lengths: Sequence[Any] = ()) -> None:
        """Decimal keys are fine enough for those lengths too."""
        self.columns, self.kind = columns, common_kind({it.place: it.kind for it in columns})
        #: The length of a key, where it is one of time.
        self.nanos = {"int": 1, "float": 1, "decimal": 1, "date": _scalars.DAY}.get(self.kind, 1000)
        #: The places of decimal keys. They have one more than the ends, so that a key lies between any two.
        self.scale = 0
        if self.kind == "decimal":
            self.scale = 1 + max([*(it.least_scale for it in columns), *map(_places, lengths)])
        #: If one column needs nanoseconds, the times of any that they do not reach, in order.
        self.far = np.empty(0, object)
        finest = [it for it in columns if it.rows.dtype.kind in "Mm" and nanos_in(it.rows) == 1]
        if finest:
            self._choose_unit(finest)

    def _choose_unit(self, finest: list[Column]) -> None:
        timed = [it.rows for it in self.columns if it.kind]
        if not any(
            it.largest * nanos_in(it.rows) > EDGE for it in self.columns if it.kind and nanos_in(it.rows) > 1
        ):
            self.nanos = 1
        elif any((it.rows.view(np.int64) % 1000).any() for it in finest):
            # A closed end that is a date reaches the next one.
            timed += [rows + np.timedelta64(1, "D") for rows in timed if rows.dtype == "M8[D]"]
            far = [
                np.unique(rows[_is_far(rows)]).view(np.int64).astype(object) * nanos_in(rows)
                for rows in timed
            ]
            self.nanos, self.far = 1, np.unique(np.concatenate(far))

    @property
    def dtype(self) -> np.dtype[Any]:
        unit = "D" if self.kind == "date" else "ns" if self.nanos == 1 else "us"
        times = f"{'m' if self.kind in ('length', 'clock') else 'M'}8[{unit}]"
        return np.dtype({"int": "i8", "decimal": "i8", "float": "f8"}.get(self.kind, times))

    def keys(self, column: Column) -> Array:
        rows = column.rows
        if self.kind == "float":
            return column.floats()
        if self.kind == "decimal":
            return column.units(self.scale)
        if column.kind in ("int", None):
            return column.integers()
        ticks, unit = rows.view(np.int64), nanos_in(rows)
        if len(self.far):
            keys, is_far = ticks * unit, _is_far(rows)
            distinct, places = np.unique(ticks[is_far], return_inverse=True)
            ranks = self.far.searchsorted(distinct.astype(object) * unit)[places]
            keys[is_far] = np.where(ticks[is_far] > 0, EDGE + SPACING, -EDGE - SPACING * len(self.far))
            keys[is_far] += SPACING * ranks
            return keys
        if unit <= self.nanos:
            return ticks if unit == self.nanos else ticks // (self.nanos // unit)
        most = (2**63 - 1) // (unit // self.nanos)
        if column.largest > most:
            column.refuse(
                (ticks > most) | (ticks < -most), "is beyond the reach of microseconds", OverflowError
            )
        return ticks * (unit // self.nanos)

    def points(self, column: Column, groups: Array, options: Options) -> Spans:
        if options.missing != "skip":
            column.refuse(column.missing, 'is missing. missing="skip" lets such a point meet nothing')
        keys = self.keys(column)
        unbounded = column.missing.view(np.uint8)
        return Spans(
            keys, keys, unbounded * np.uint8(3) if unbounded.any() else unbounded, (True, True), groups
        )

    def spans(
        self, ends: list[Column], groups: Array, options: Options, what: str, may_be_empty: bool
    ) -> Spans:
        closed, keys, unbounded = list(CLOSED[options.closed]), [], np.zeros(len(groups), np.uint8)
        if not options.are_computed:
            _sources.check_missing([it.missing for it in ends], [it.place for it in ends], options.missing)
        for side, column in enumerate(ends):
            if column.kind == "date" != self.kind and closed[side] == side:
                # Among times, a date that is included or left out is that whole day.
                column, closed[side] = replace(column, rows=column.rows + np.timedelta64(1, "D")), not side
            keys.append(self.keys(column))
            if column.unbounded.any():
                unbounded[column.unbounded] |= 1 << side
        starts, stops = keys
        is_empty = starts > stops if all(closed) else starts >= stops
        if not any(closed):
            is_empty |= (np.nextafter(starts, math.inf) if self.kind == "float" else starts + 1) == stops
        if has_empty := bool(is_empty.any()):
            is_empty &= unbounded == 0
            names = f"of {what}, from {ends[0].series.name!r} to {ends[1].series.name!r}"
            if (is_inverted := is_empty & (self.keys(ends[0]) > self.keys(ends[1]))).any():
                raise ValueError(f"row {is_inverted.argmax()} {names}: the start is after the end")
            if is_empty.any() and not may_be_empty:
                row = is_empty.argmax()
                raise ValueError(f'row {row} {names}: the interval is empty. empty="skip" leaves it out')
        return Spans(starts, stops, unbounded, (closed[0], closed[1]), groups, has_empty)

    def check_lengths(self, ends: list[Column], *, outwards_too: bool = False) -> None:
        """Refuses far times from which a length would be taken."""
        for side, column in enumerate(ends if len(self.far) else []):
            keys = self.keys(column)
            is_far = [keys > EDGE, keys < -EDGE]
            cause = "is too far off for lengths in the nanoseconds of other ends. Cast those to microseconds"
            column.refuse(is_far[side] | (is_far[1 - side] & outwards_too), cause, OverflowError)

    def values(self, keys: Array) -> Array:
        """Undoes `keys`."""
        if self.kind == "decimal":
            return _decimals.as_objects(keys // 10, self.scale - 1)
        if not len(self.far) or not (is_far := (keys > EDGE) | (keys < -EDGE)).any():
            return keys.view(self.dtype)
        ranks = np.where(keys > 0, keys - EDGE - SPACING, keys + EDGE + SPACING * len(self.far))[is_far]
        nanos = keys.astype(object)
        nanos[is_far] = self.far[ranks // SPACING]
        return _kinds.of_nanos(nanos, self.dtype.kind, "the result")

    def write(
        self,
        library: nw.Implementation,
        keys: Array,
        masks: tuple[Mask, Mask | bool],
        models: list[Column],
        infinity: Array | None,
    ) -> Series:
        """Ends in the type of the first model that has one, or where that cannot hold them in the keys'.

        The masks say which are unbounded, and which of those are not known at all.
        """
        nulls, unknown = masks
        like = next((it for it in [*models, *self.columns] if it.kind), models[0])
        if self.kind == "decimal":
            return self._write_decimals(library, keys, nulls | unknown, [*models, *self.columns])
        rows = self.values(keys)
        if like.dtype == "M8[D]" and self.kind != "date":
            return _writing.write(library, rows, nulls)
        rows = narrowed(rows, like.dtype) if like.kind else rows
        rows, nulls = with_infinity(rows, nulls, infinity)
        return _writing.write(library, rows, nulls | unknown, like)

    def _write_decimals(
        self, library: nw.Implementation, keys: Array, nulls: Mask, models: list[Column]
    ) -> Series:
        like = next(it.form for it in models if it.form)
        return _decimals.write(library, *_decimals.fitted(keys, self.scale, like), nulls)

    def write_lengths(self, library: nw.Implementation, lengths: Array, name: str) -> Series:
        if self.kind == "float":
            return _writing.write(library, lengths.view(np.float64), lengths == -1)
        if (least := lengths.min(initial=0)) == -2:
            raise OverflowError(
                f"the {name} of row {lengths.argmin()} of the queries does not fit in 64 bits"
            )
        rows = lengths.clip(0) if least else lengths
        if self.kind == "decimal":
            return self._write_decimals(library, rows, lengths == -1, self.columns[::-1])
        if self.kind == "date":
            rows = rows.view("m8[D]").astype("m8[s]")
        elif self.kind != "int":
            units = [it.rows for it in self.columns if it.kind not in ("date", None)]
            unit = np.datetime_data(min(units, key=nanos_in).dtype)[0]
            rows = narrowed(rows.view(self.dtype.str.replace("M", "m")), np.dtype(f"m8[{unit}]"))
        return _writing.write(library, rows, lengths == -1)


def _places(length: Any) -> int:
    """The decimal places of a number, as it is written."""
    exponent = (
        Decimal(str(length)).normalize().as_tuple().exponent if isinstance(length, float | Decimal) else 0
    )
    return min(max(-exponent, 0), _decimals.PRECISION) if isinstance(exponent, int) else 0


def with_infinity(rows: Array, nulls: Mask, infinity: Array | None) -> tuple[Array, Mask]:
    """Unbounded ends come back as they came: as infinity if their column had that, and else as nulls."""
    if infinity is None or not nulls.any() or (infinity.dtype.kind != "f" and infinity.dtype != rows.dtype):
        return rows, nulls
    return np.where(nulls, infinity, rows), np.zeros_like(nulls)


def common_kind(kinds: dict[str, str | None]) -> str:
    """What the keys are, given what each column of ends holds."""
    known = {kind: place for place, kind in kinds.items() if kind}
    if "other" in known:
        raise TypeError(
            f"{known['other']} must hold numbers or times: "
            "integers, floats, decimals, dates, datetimes, times of day or durations"
        )
    for narrow, wide in [("int", "decimal"), ("int", "float"), ("decimal", "float"), ("date", "time")]:
        if wide in known:
            known.pop(narrow, None)
    if len(known) > 1:
        (one, here), (other, there), *_ = known.items()
        raise TypeError(f"{here} holds {KINDS[one]}, and {there} holds {KINDS[other]}. They cannot be mixed")
    return next(iter(known), "int")


def _is_far(rows: Array) -> Mask:
    most = EDGE // nanos_in(rows)
    return (rows.view(np.int64) > most) | (rows.view(np.int64) < -most)


def narrowed(rows: Array, dtype: np.dtype[Any]) -> Array:
    """The rows in another type, if it holds them exactly."""
    if rows.dtype == dtype:
        return rows
    try:
        with np.errstate(invalid="ignore", over="ignore"):
            cast = rows.astype(dtype)
    except OverflowError:
        return rows
    is_exact = (cast.astype(rows.dtype) == rows).all() and (dtype.kind != "u" or (rows >= 0).all())
    return cast if is_exact else rows
