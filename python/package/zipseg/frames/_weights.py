"""A column of weights as numbers that add up exactly, and their sums as a column."""

import decimal
from dataclasses import dataclass
from decimal import Decimal
from operator import attrgetter, methodcaller

import narwhals.stable.v2 as nw
import numpy as np

from .._sources import Array, Mask, objects
from . import _kinds, _tables, _writing
from ._tables import Series, series_of

#: The digits of a sum of decimals.
PRECISION = 38
EXACT = decimal.Context(decimal.MAX_PREC, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)


@dataclass
class Weights:
    #: int64, float64 or Python's integers.
    numbers: Array
    #: For decimals, the places that the numbers are shifted by.
    scale: int | None = None
    is_in_arrow: bool = False


def read(series: Series, place: str, skipped: Mask) -> Weights:
    """A row that is skipped needs no weight."""
    array = _tables.arrow(series)
    is_in_arrow = array is not None and str(array.type).startswith("decimal")
    if is_in_arrow or (series.implementation.is_polars() and series.dtype == nw.Decimal):
        if series.null_count() and (missing := series.is_null().to_numpy() & ~skipped).any():
            raise ValueError(f"row {missing.argmax()} of {place} is missing")
        return _of_arrow(series, place) if is_in_arrow else _of_polars(series)
    column = _kinds.read(series, place)
    column.refuse(column.missing & ~skipped, "is missing")
    if column.kind == "float":
        column.refuse(np.isinf(column.rows), "is not finite")
        return Weights(column.rows.astype(np.float64, copy=False))
    if column.kind == "decimal" or (
        column.kind is None and series.implementation.is_pandas() and series.to_native().dtype == object
    ):
        return _of_objects(column)
    if column.kind in ("int", None) or column.rows.dtype == bool:
        return Weights(column.integers())
    raise TypeError(f"{place} must hold numbers, since they are weights, not {series.dtype}")


def _of_arrow(series: Series, place: str) -> Weights:
    import pyarrow as pa

    array = _tables.arrow(series)
    scale = max(array.type.scale, 0)
    try:
        array = array.cast(pa.decimal128(PRECISION, scale)).fill_null(Decimal(0)).combine_chunks()
    except pa.ArrowInvalid:
        raise OverflowError(f"the weights of {place} have more than {PRECISION} digits") from None
    halves = np.frombuffer(array.buffers()[1] or b"", np.int64, 2 * len(array), 16 * array.offset)
    return Weights(_joined(halves[0::2], halves[1::2]), scale, is_in_arrow=True)


def _of_polars(series: Series) -> Weights:
    native = series.to_native()
    units = native.to_physical()
    small = units.cast(int, strict=False)
    if small.null_count() > units.null_count():
        return Weights(objects([it or 0 for it in units.to_list()]), native.dtype.scale)
    return Weights(small.fill_null(0).to_numpy(), native.dtype.scale)


def _of_objects(column: _kinds.Column) -> Weights:
    items = list(map(Decimal, column.rows.tolist()))
    column.refuse(~np.fromiter(map(Decimal.is_finite, items), bool), "is not finite")
    places = -np.fromiter(map(attrgetter("exponent"), map(Decimal.as_tuple, items)), np.int64)
    is_long = (places > PRECISION) | (np.fromiter(map(Decimal.adjusted, items), np.int64) >= PRECISION)
    column.refuse(is_long, f"has more than {PRECISION} digits", OverflowError)
    scale = int(places.max(initial=0))
    return Weights(objects(list(map(int, map(methodcaller("scaleb", scale, EXACT), items)))), scale)


def _joined(low: Array, high: Array) -> Array:
    if (high == low >> 63).all():
        return low
    whole: Array = high.astype(object) * 2**64 + low.view(np.uint64).astype(object)
    return whole


def sums(weights: Weights | None, low: Array, high: Array) -> Array:
    """The engine's sums as int64, as float64 or as Python's integers."""
    return low.view(np.float64) if weights and weights.numbers.dtype.kind == "f" else _joined(low, high)


def write(library: nw.Implementation, weights: Weights | None, low: Array, high: Array) -> Series:
    if weights is None or weights.scale is None:
        rows = sums(weights, low, high)
        if rows.dtype == object:
            row = (high != low >> 63).argmax()
            raise OverflowError(f"the sum in row {row} of the result does not fit in 64 bits: {rows[row]}")
        return _writing.write(library, rows)
    if library.is_polars():
        return _polars_decimals(_joined(low, high), weights.scale)
    if library.is_pyarrow() or weights.is_in_arrow:
        import pyarrow as pa

        buffers = [None, pa.py_buffer(np.column_stack([low, high]))]
        array = pa.Array.from_buffers(pa.decimal128(PRECISION, weights.scale), len(low), buffers)
        return _writing.of_arrow(library, array)
    shifted = map(methodcaller("scaleb", -weights.scale, EXACT), map(Decimal, _joined(low, high).tolist()))
    return _writing.write(library, objects(list(shifted)))


def _polars_decimals(units: Array, scale: int) -> Series:
    """By way of text, since Polars 1 overflows while it moves the decimal point."""
    import polars as pl

    text = pl.Series(list(map(str, units)) if units.dtype == object else units).cast(pl.String)
    digits = text.str.zfill(PRECISION + 2)
    written = digits.str.head(PRECISION + 2 - scale) + "." + digits.str.slice(PRECISION + 2 - scale)
    return series_of((written if scale else text).cast(pl.Decimal(PRECISION, scale)))
