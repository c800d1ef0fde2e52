"""One key, weight or length, read exactly or refused."""

import math
import numbers
import operator
import sys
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


def read(value: Any, kind: str, what: str) -> tuple[int | float, bool | None]:
    """The value as a tree of this kind keeps it, and for a time whether it has a zone."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if _is_missing(value):
        raise ValueError(f"{what} is missing: {value!r}")
    if kind == "datetime":
        nanos, zoned = _instant(value, what)
        # NumPy takes the lowest integer for NaT.
        if not -(2**63) < nanos < 2**63:
            raise OverflowError(
                f"{what} is outside the years 1678 to 2261, which nanoseconds reach: {value!r}"
            )
        return _whole(nanos, f"{what} is finer than a nanosecond: {value!r}"), zoned
    number = _number(value, what)
    if kind == "float":
        if sys.float_info.max < max(number, -number) < math.inf:
            raise OverflowError(f"{what} is too large for a float")
        if float(number) != number:
            raise ValueError(f"{what} would be rounded as a float: {value!r}")
        return float(number), None
    if not -(2**63) <= number < 2**63:
        raise OverflowError(f"{what} does not fit in a signed 64-bit integer")
    return _whole(number, f"{what} is not a whole number: {value!r}"), None


def length(value: Any, kind: str) -> int | float:
    """The length of a slot, which for times is a timedelta."""
    if kind == "datetime":
        value = _nanos(value)
    size, _ = read(value, "float" if kind == "float" else "int", "length")
    if not 0 < size < math.inf:
        raise ValueError(f"length must be finite and above zero, not {size}")
    return size


def time(nanos: int, zoned: bool) -> Any:
    """A datetime, unless that would round it."""
    if nanos % 1000 == 0:
        return (UTC_EPOCH if zoned else EPOCH) + nanos // 1000 * MICROSECOND
    try:
        import pandas as pd
    except ImportError:
        return np.datetime64(nanos, "ns")
    return pd.Timestamp(nanos, tz="UTC" if zoned else None)


def is_time(value: Any) -> bool:
    return isinstance(value, date | np.datetime64)


def _is_missing(value: Any) -> bool:
    if value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant"):
        return True
    if isinstance(value, Decimal):
        return value.is_nan()
    return isinstance(value, float | np.floating | np.datetime64 | np.timedelta64) and bool(value != value)


def _whole(number: int | float | Fraction, complaint: str) -> int:
    if number != int(number):
        raise ValueError(complaint)
    return int(number)


def _number(value: Any, what: str) -> int | float | Fraction:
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


def _instant(value: Any, what: str) -> tuple[int | Fraction, bool]:
    if isinstance(value, np.datetime64):
        unit, count = np.datetime_data(value.dtype)
        if unit in ("Y", "M"):
            months = int(value.astype(np.int64)) * count * (12 if unit == "Y" else 1)
            year = min(max(1970 + months // 12, 1), 9999)
            return _instant(date(year, months % 12 + 1, 1), what)
        return int(value.astype(np.int64)) * count * NANOS_PER_UNIT[unit], False
    if hasattr(value, "to_datetime64"):
        return _instant(value.to_datetime64(), what)[0], value.tzinfo is not None
    if isinstance(value, datetime):
        zoned = value.utcoffset() is not None
        return (value - (UTC_EPOCH if zoned else EPOCH)) // MICROSECOND * 1000, zoned
    if isinstance(value, date):
        return (value - EPOCH.date()).days * DAY, False
    raise TypeError(
        f"{what} must be a datetime, a date, a datetime64 or a Timestamp, not {type(value).__name__}"
    )


def _nanos(value: Any) -> int | Fraction:
    if hasattr(value, "to_timedelta64"):
        value = value.to_timedelta64()
    if isinstance(value, timedelta):
        return value // MICROSECOND * 1000
    if isinstance(value, np.timedelta64) and not np.isnat(value):
        unit, count = np.datetime_data(value.dtype)
        if unit in NANOS_PER_UNIT:
            return int(value.astype(np.int64)) * count * NANOS_PER_UNIT[unit]
    raise TypeError(f"length must be a timedelta with a fixed unit, not {value!r}")
