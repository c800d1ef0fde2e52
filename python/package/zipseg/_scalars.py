"""One key, weight or length, read exactly or refused."""

import math
import numbers
import operator
import sys
from collections.abc import Mapping, Set
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

EPOCH = datetime(1970, 1, 1)
UTC_EPOCH = EPOCH.replace(tzinfo=timezone.utc)
MICROSECOND = timedelta(microseconds=1)
DAY = 86_400 * 10**9
NANOS_PER_UNIT: dict[str, int | Fraction] = {
    "W": 7 * DAY,
    "D": DAY,
    "h": 3600 * 10**9,
    "m": 60 * 10**9,
    "s": 10**9,
    "ms": 10**6,
    "us": 10**3,
    "ns": 1,
    "ps": Fraction(1, 10**3),
    "fs": Fraction(1, 10**6),
    "as": Fraction(1, 10**9),
}
TIMES = ("datetime", "date", "timedelta")
DAYS = range((date.min - EPOCH.date()).days, (date.max - EPOCH.date()).days + 1)


def read(value: Any, kind: str, what: str) -> tuple[int | float, bool | None]:
    """The value as a tree of this kind keeps it, and for a time whether it has a zone."""
    value = _present(value, what)
    if kind == "date":
        nanos, zoned = instant(value, what)
        if zoned:
            raise TypeError(f"{what} must be a date, which has no zone: {value!r}")
        days = _whole(Fraction(nanos, DAY), f"{what} is not a whole day: {value!r}")
        if days not in DAYS:
            raise OverflowError(f"{what} is outside the years 1 to 9999: {value!r}")
        return days, None
    if kind in TIMES:
        nanos, zone = instant(value, what) if kind == "datetime" else (duration(value, what), None)
        # NumPy takes the lowest integer for NaT.
        if not -(2**63) < nanos < 2**63:
            reach = "outside the years 1678 to 2261" if kind == "datetime" else "longer than the 292 years"
            raise OverflowError(f"{what} is {reach}, which nanoseconds reach: {value!r}")
        return _whole(nanos, f"{what} is finer than a nanosecond: {value!r}"), zone
    number = exact(value, what)
    if kind == "float":
        if sys.float_info.max < max(number, -number) < math.inf:
            raise OverflowError(f"{what} is too large for a float")
        if float(number) != number:
            raise ValueError(f"{what} would be rounded as a float: {value!r}")
        return float(number), None
    if not -(2**63) <= number < 2**63:
        raise OverflowError(f"{what} does not fit in a signed 64-bit integer")
    return _whole(number, f"{what} is not a whole number: {value!r}"), None


def real(value: Any, what: str) -> tuple[int, float]:
    """A number in a question about integers, cut towards zero and into 64 bits, and what was cut off."""
    number = exact(_present(value, what), what)
    whole = int(max(-(2**63), min(number, 2**63 - 1)))
    if isinstance(number, float) or number == whole:
        return whole, float(number - whole)
    size = max(float(min(abs(Fraction(number) - whole), Fraction(sys.float_info.max))), math.ulp(0))
    return whole, size if number > whole else -size


def weight(value: Any, kind: str, components: int | None, what: str) -> list[int | float]:
    """The numbers of a weight or a capacity."""
    if components is None:
        return [read(nearest_float(value) if kind == "float" else value, kind, what)[0]]
    if not is_row(value):
        raise TypeError(f"{what} must be a row of {components} integers, not {type(value).__name__}")
    if len(value) != components:
        raise ValueError(f"{what} must have {components} components, not {len(value)}")
    return [read(number, kind, what)[0] for number in value]


def nearest_float(value: Any) -> Any:
    """Rounds a Decimal, unless it is too large for that."""
    is_decimal = isinstance(value, Decimal) and value.is_finite()
    return float(value) if is_decimal and math.isfinite(value) else value


def length(value: Any, kind: str, allows_zero: bool) -> int | float:
    """The length of a slot, which for times is a timedelta. Days may be a number, too."""
    if kind == "date" and kind_of(value) == "timedelta":
        value = Fraction(duration(value, "length"), DAY)
        value = _whole(value, f"length must be whole days, not {value}")
    elif kind in ("datetime", "timedelta"):
        value = duration(value, "length")
    size, _ = read(value, "float" if kind == "float" else "int", "length")
    if not 0 <= size < math.inf or not (size or allows_zero):
        least = "not below zero" if allows_zero else "above zero"
        raise ValueError(f"length must be finite and {least}, not {size}")
    return abs(size)


def key(number: int, kind: str, zoned: bool) -> Any:
    """A type of the standard library, unless that would round it."""
    if kind == "date":
        return EPOCH.date() + timedelta(number)
    if kind == "timedelta":
        return span(number, kind)
    if number % 1000 == 0:
        return (UTC_EPOCH if zoned else EPOCH) + number // 1000 * MICROSECOND
    try:
        import pandas as pd
    except ImportError:
        return np.datetime64(number, "ns")
    return pd.Timestamp(number, tz="UTC" if zoned else None)


def span(number: int, kind: str) -> Any:
    """The distance between two keys."""
    nanos = number * DAY if kind == "date" else number
    if nanos % 1000 == 0:
        return nanos // 1000 * MICROSECOND
    if abs(nanos) >= 2**63:
        raise OverflowError(f"{nanos} nanoseconds are too long for any type that does not round them")
    try:
        import pandas as pd
    except ImportError:
        return np.timedelta64(nanos, "ns")
    return pd.Timedelta(nanos)


def kind_of(value: Any) -> str:
    if isinstance(value, date | np.datetime64):
        return "datetime"
    if isinstance(value, timedelta | np.timedelta64):
        return "timedelta"
    return "float" if isinstance(value, numbers.Number) and not isinstance(value, numbers.Integral) else "int"


def is_row(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return hasattr(value, "__len__") and not isinstance(value, str | bytes | Mapping | Set)


def is_missing(value: Any) -> bool:
    if value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant"):
        return True
    if isinstance(value, Decimal):
        return value.is_nan()
    return isinstance(value, float | np.floating | np.datetime64 | np.timedelta64) and bool(value != value)


def _present(value: Any, what: str) -> Any:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if is_missing(value):
        raise ValueError(f"{what} is missing: {value!r}")
    return value


def _whole(number: int | float | Fraction, complaint: str) -> int:
    if number != int(number):
        raise ValueError(complaint)
    return int(number)


def exact(value: Any, what: str) -> int | float | Fraction:
    if not isinstance(value, bool | np.bool_ | np.timedelta64):
        if isinstance(value, numbers.Integral):
            return operator.index(value)
        if isinstance(value, Fraction):
            return value
        if isinstance(value, float | np.floating | Decimal):
            # A Decimal may have an exponent of millions, whose digits would take minutes to write out.
            if isinstance(value, Decimal) and value.is_finite() and value and abs(value.adjusted()) > 400:
                raise OverflowError(f"{what} is out of range: {value!r}")
            return float(value) if abs(value) == math.inf else Fraction(*value.as_integer_ratio())
    raise TypeError(f"{what} must be a number, not {type(value).__name__}")


def instant(value: Any, what: str) -> tuple[int | Fraction, bool]:
    if isinstance(value, np.datetime64):
        unit, count = np.datetime_data(value.dtype)
        if unit in ("Y", "M"):
            months = int(value.astype(np.int64)) * count * (12 if unit == "Y" else 1)
            if not 1 <= (year := 1970 + months // 12) <= 9999:
                raise OverflowError(f"{what} is outside the years 1 to 9999: {value!r}")
            return instant(date(year, months % 12 + 1, 1), what)
        return int(value.astype(np.int64)) * count * NANOS_PER_UNIT[unit], False
    if hasattr(value, "to_datetime64"):
        return instant(value.to_datetime64(), what)[0], value.tzinfo is not None
    if isinstance(value, datetime):
        zoned = value.utcoffset() is not None
        return (value - (UTC_EPOCH if zoned else EPOCH)) // MICROSECOND * 1000, zoned
    if isinstance(value, date):
        return (value - EPOCH.date()).days * DAY, False
    raise TypeError(
        f"{what} must be a datetime, a date, a datetime64 or a Timestamp, not {type(value).__name__}"
    )


def duration(value: Any, what: str) -> int | Fraction:
    if hasattr(value, "to_timedelta64"):
        value = value.to_timedelta64()
    if isinstance(value, timedelta):
        return value // MICROSECOND * 1000
    if isinstance(value, np.timedelta64) and not np.isnat(value):
        unit, count = np.datetime_data(value.dtype)
        if unit in NANOS_PER_UNIT:
            return int(value.astype(np.int64)) * count * NANOS_PER_UNIT[unit]
    raise TypeError(f"{what} must be a timedelta with a fixed unit, not {value!r}")
