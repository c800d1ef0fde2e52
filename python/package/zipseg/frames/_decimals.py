"""A column of decimals as whole units, and back."""

import decimal
from dataclasses import dataclass
from decimal import Decimal
from operator import attrgetter, methodcaller
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np

from .._sources import Array, Mask, objects
from ._tables import Series, of_arrow, series_of

#: The most digits.
PRECISION = 38
EXACT = decimal.Context(decimal.MAX_PREC, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)


@dataclass(frozen=True)
class Form:
    #: The places that the units are shifted by.
    scale: int
    precision: int = PRECISION
    is_in_arrow: bool = False


def of_array(array: Any, place: str) -> tuple[Array, Form]:
    """The units are int64, or else Python's integers. A null is zero."""
    import pyarrow as pa

    form = Form(max(array.type.scale, 0), min(array.type.precision, PRECISION), is_in_arrow=True)
    try:
        array = array.cast(pa.decimal128(PRECISION, form.scale)).fill_null(Decimal(0)).combine_chunks()
    except pa.ArrowInvalid:
        raise OverflowError(f"the values of {place} have more than {PRECISION} digits") from None
    halves = np.frombuffer(array.buffers()[1] or b"", np.int64, 2 * len(array), 16 * array.offset)
    return joined(halves[0::2], halves[1::2]), form


def of_polars(column: Any) -> tuple[Array, Form]:
    units, form = column.to_physical(), Form(column.dtype.scale, column.dtype.precision or PRECISION)
    small = units.cast(int, strict=False)
    if small.null_count() > units.null_count():
        return objects([it or 0 for it in units.to_list()]), form
    return small.fill_null(0).to_numpy(), form


def of_objects(rows: Array, place: str) -> tuple[Array, Form]:
    items = list(map(Decimal, rows.tolist()))
    if not (is_finite := np.fromiter(map(Decimal.is_finite, items), bool)).all():
        raise ValueError(f"row {is_finite.argmin()} of {place} is not finite")
    places = -np.fromiter(map(attrgetter("exponent"), map(Decimal.as_tuple, items)), np.int64)
    is_long = (places > PRECISION) | (np.fromiter(map(Decimal.adjusted, items), np.int64) >= PRECISION)
    if is_long.any():
        raise OverflowError(f"row {is_long.argmax()} of {place} has more than {PRECISION} digits")
    scale = int(places.max(initial=0))
    return objects(list(map(int, map(methodcaller("scaleb", scale, EXACT), items)))), Form(scale)


def joined(low: Array, high: Array) -> Array:
    if (high == low >> 63).all():
        return low
    whole: Array = high.astype(object) * 2**64 + low.view(np.uint64).astype(object)
    return whole


def least_scale(units: Array, scale: int) -> int:
    """The places that the values need."""
    divisor = int(np.gcd.reduce(units, initial=0))
    return next(places for places in range(scale + 1) if divisor % 10 ** (scale - places) == 0)


def largest(units: Array) -> int:
    return max(int(units.max(initial=0)), -int(units.min(initial=0)))


def shifted(units: Array, places: int) -> Array:
    """Times ten to that power, which must leave them whole. They are int64 if they fit."""
    is_small = largest(units) * 10 ** max(places, 0) < 2**63
    units = units if is_small and abs(places) < 19 else units.astype(object)
    units = units * 10**places if places >= 0 else units // 10**-places
    return np.asarray(units, np.int64 if largest(units) < 2**63 else object)


def fitted(units: Array, scale: int, like: Form) -> tuple[Array, Form]:
    """The values in that form, or in a wider one if they need it."""
    own = max(like.scale, least_scale(units, scale))
    units = shifted(units, own - scale)
    fits = own == like.scale and largest(units) < 10**like.precision
    return units, like if fits else Form(own, PRECISION, like.is_in_arrow)


def as_objects(units: Array, scale: int) -> Array:
    return objects(list(map(methodcaller("scaleb", -scale, EXACT), map(Decimal, units.tolist()))))


def write(library: nw.Implementation, units: Array, form: Form, nulls: Mask | None = None) -> Series:
    nulls = np.zeros(len(units), bool) if nulls is None else nulls
    if library.is_polars():
        import polars as pl

        # By way of text, since Polars 1 overflows while it moves the decimal point.
        text = pl.Series(list(map(str, units)) if units.dtype == object else units).cast(pl.String)
        digits, whole = text.str.zfill(PRECISION + 2), PRECISION + 2 - form.scale
        text = digits.str.head(whole) + "." + digits.str.slice(whole) if form.scale else text
        return series_of(
            text.scatter(np.flatnonzero(nulls), None).cast(pl.Decimal(form.precision, form.scale))
        )
    if library.is_pyarrow() or form.is_in_arrow:
        import pyarrow as pa

        low = (units % 2**64).astype(np.uint64).view(np.int64) if units.dtype == object else units
        halves = np.column_stack([low, (units >> 63 >> 1).astype(np.int64)])
        buffers = [pa.py_buffer(np.packbits(~nulls, bitorder="little")), pa.py_buffer(halves)]
        return of_arrow(
            library, pa.Array.from_buffers(pa.decimal128(form.precision, form.scale), len(units), buffers)
        )
    import pandas as pd

    items = as_objects(units, form.scale)
    items[nulls] = None
    return series_of(pd.Series(items, dtype=object))
