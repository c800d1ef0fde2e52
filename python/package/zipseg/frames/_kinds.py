"""Works out what kind of values a column of a frame holds. A tree is told its kind, and a frame is not."""

import numbers
from dataclasses import dataclass
from datetime import date, time, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from .. import _scalars, _sources
from .._sources import Array, Mask
from . import _decimals, _tables
from ._decimals import Form
from ._tables import Series

#: What columns hold, in the words of error messages.
KINDS = {
    "int": "integers",
    "float": "floats",
    "decimal": "decimals",
    "date": "dates",
    "time": "times without a zone",
    "zoned": "times with a zone",
    "clock": "times of day",
    "length": "lengths of time",
}
#: By the names of the types in Polars and Arrow.
STORED_AS_INTEGERS = {
    **dict.fromkeys(["Decimal", "decimal32", "decimal64", "decimal128", "decimal256"], "decimal"),
    **dict.fromkeys(["Time", "time32", "time64"], "clock"),
    **dict.fromkeys(["Date", "date32"], "date"),
}


@dataclass
class Column:
    series: Series
    #: How errors name it.
    place: str
    #: A missing row holds zero. Times are in UTC, times of day are lengths, and decimals are whole units.
    rows: Array
    missing: Mask
    #: One of `KINDS`, or "other". None if neither the type nor any row tells.
    kind: str | None
    #: The type of the rows as they came, which computed ends get.
    dtype: np.dtype[Any]
    #: Of ends: which are infinite, if any is. Those hold zero too, unless the rows are floats.
    infinite: Mask | None = None
    #: That of decimals.
    form: Form | None = None

    @cached_property
    def is_blank(self) -> bool:
        return bool(self.missing[:1].all() and self.missing.all())

    @cached_property
    def largest(self) -> int:
        """The largest magnitude of a time, in its unit."""
        return _decimals.largest(self.rows.view(np.int64))

    @cached_property
    def least_scale(self) -> int:
        return _decimals.least_scale(self.rows, self.form.scale) if self.form else 0

    def units(self, scale: int) -> Array:
        """Decimals or integers, times ten to that power."""
        units = (
            _decimals.shifted(self.rows, scale - self.form.scale)
            if self.form
            else _decimals.shifted(self.integers(), scale)
        )
        if units.dtype == object:
            self.refuse(
                abs(units) >= 2**63,
                f"has too many digits for an end with {scale - 1} decimal places",
                OverflowError,
            )
        return units

    @property
    def unbounded(self) -> Mask:
        return self.missing if self.infinite is None else self.missing | self.infinite

    @property
    def zone(self) -> Any:
        """That of the type, or else that of the first object."""
        native = self.series.to_native()
        return _sources.zone(native) or native.iloc[self.missing.argmin()].tzinfo

    def refuse(self, is_bad: Mask, cause: str, error: type[Exception] = ValueError) -> None:
        if is_bad.any():
            raise error(f"row {is_bad.argmax()} of {self.place} {cause}")

    def integers(self) -> Array:
        if self.rows.dtype == np.uint64:
            self.refuse(self.rows >= 2**63, "does not fit in a signed 64-bit integer", OverflowError)
        return self.rows.astype(np.int64, copy=False)

    def floats(self) -> Array:
        if self.form:
            units = _decimals.shifted(self.rows, self.least_scale - self.form.scale)
            self.refuse(
                (abs(units) >= 10**15) | (self.least_scale > 22),
                "would be rounded as a float, which other ends are",
            )
            return units.astype(np.float64) / float(10**self.least_scale)
        floats: Array = self.rows.astype(np.float64, copy=False)
        if self.kind == "int" and (is_large := abs(floats) >= 2.0**53).any():
            is_large[is_large] = floats[is_large].astype(object) != self.rows[is_large].astype(object)
            self.refuse(is_large, "would be rounded as a float, which other ends are")
        return floats


def read(series: Series, place: str) -> Column:
    if typed := _without_numpy_type(series, place):
        return typed
    rows, missing = _sources.array(series.to_native(), place)
    kind: str | None
    if (
        missing[:1].all()
        and missing.all()
        and (
            rows.dtype.kind not in "iufMm"
            or (rows.dtype.kind == "f" and (len(rows) or not series.dtype.is_float()))
        )
    ):
        # Libraries make floats, objects or text of a column that has nothing but nulls.
        return untyped(series, place)
    if rows.dtype.kind == "O":
        rows, kind = _of_objects(rows, missing, place)
    elif rows.dtype.kind == "M":
        kind = (
            "date" if rows.dtype == "M8[D]" else "zoned" if _sources.has_zone(series.to_native()) else "time"
        )
    else:
        kind = {"i": "int", "u": "int", "f": "float", "m": "length"}.get(rows.dtype.kind, "other")
    if missing.any():
        rows = rows.copy()
        rows[missing] = 0
    rows, form = _decimals.of_objects(rows, place) if kind == "decimal" else (rows, None)
    return Column(series, place, rows, missing, kind, rows.dtype, form=form)


def _without_numpy_type(series: Series, place: str) -> Column | None:
    """Decimals, times of day and 32-bit dates in Arrow and Polars, from the integers that they are."""
    native, array = series.to_native(), _tables.arrow(series)
    if array is None and not series.implementation.is_polars():
        return None
    name = str(native.dtype if array is None else array.type)
    if not (kind := STORED_AS_INTEGERS.get(name.partition("(")[0].partition("[")[0])):
        return None
    has_nulls = native.null_count() if array is None else array.null_count
    missing = (
        np.asarray((native if array is None else array).is_null(), bool)
        if has_nulls
        else np.zeros(len(series), bool)
    )
    if kind == "decimal":
        rows, form = _decimals.of_polars(native) if array is None else _decimals.of_array(array, place)
        return Column(series, place, rows, missing, kind, rows.dtype, form=form)
    if array is None:
        ticks = native.to_physical()
    else:
        ticks = array.cast("int32") if kind == "date" else array.cast("time64[ns]").cast("int64")
    rows = np.asarray(ticks.fill_null(0), np.int64).view("M8[D]" if kind == "date" else "m8[ns]")
    return Column(series, place, rows, missing, kind, rows.dtype)


def untyped(series: Series, place: str) -> Column:
    rows = np.zeros(len(series), np.int64)
    return Column(series, place, rows, rows == 0, None, rows.dtype)


def _of_objects(items: Array, missing: Mask, place: str) -> tuple[Array, str]:
    filled = items.copy()
    filled[missing] = items[missing.argmin() :][:1]
    types = set(map(type, filled))

    def all_are(*bases: type) -> bool:
        return all(issubclass(it, bases) and it is not bool for it in types)

    if types == {date}:
        return filled.astype("M8[D]"), "date"
    if all_are(date, np.datetime64):
        nanos, are_zoned = zip(*(_scalars.instant(item, place) for item in filled), strict=True)
        if len(set(are_zoned)) > 1:
            row = are_zoned.index(not are_zoned[0])
            raise TypeError(f"row {row} of {place}: times with a zone and times without one cannot be mixed")
        return of_nanos(_sources.objects(nanos), "M", place), "zoned" if are_zoned[0] else "time"
    if all_are(timedelta, np.timedelta64):
        lengths = _sources.objects([_scalars.duration(item, place) for item in filled])
        return of_nanos(lengths, "m", place), "length"
    if all_are(time) and all(item.tzinfo is None for item in filled):
        micros = (((it.hour * 60 + it.minute) * 60 + it.second) * 10**6 + it.microsecond for it in filled)
        return np.fromiter(micros, np.int64).view("m8[us]"), "clock"
    if all_are(numbers.Integral, float, np.floating):
        kind = "int" if all_are(numbers.Integral) else "float"
        values = [_scalars.read(item, kind, f"row {row} of {place}")[0] for row, item in enumerate(filled)]
        return np.array(values), kind
    return filled, "decimal" if all_are(Decimal, int) else "other"


def nanos_in(times: Array) -> int:
    """The length of their unit."""
    return int(_scalars.NANOS_PER_UNIT[np.datetime_data(times.dtype)[0]])


def in_seconds(times: Array) -> tuple[Array, Any]:
    """Whole seconds and the nanoseconds after them, whatever the unit."""
    nanos, ticks = nanos_in(times), times.view(np.int64)
    if nanos >= 10**9:
        return ticks * (nanos // 10**9), 0
    seconds = ticks // (10**9 // nanos)
    return seconds, (ticks - seconds * (10**9 // nanos)) * nanos


def of_nanos(nanos: Array, kind: str, place: str) -> Array:
    """Python's integers as NumPy's times or lengths, in a unit that holds them all."""
    unit, ticks = ("ns", nanos) if (nanos % 1000).any() else ("us", nanos // 1000)
    if (is_far := abs(ticks) >= 2**63).any():
        raise OverflowError(f"row {is_far.argmax()} of {place} is beyond the reach of its unit, {unit}")
    return ticks.astype(np.int64).view(f"{kind}8[{unit}]")
