"""A column of weights as numbers that add up exactly, and their sums as a column."""

from dataclasses import dataclass, replace

import narwhals.stable.v2 as nw
import numpy as np

from .._sources import Array, Mask
from . import _decimals, _kinds, _writing
from ._decimals import PRECISION, Form
from ._tables import Series


@dataclass
class Weights:
    #: int64, float64 or Python's integers.
    numbers: Array
    #: That of decimals.
    form: Form | None = None

    @property
    def are_small_integers(self) -> bool:
        return self.numbers.dtype.kind == "i"


def read(series: Series, place: str, skipped: Mask) -> Weights:
    """A row that is skipped needs no weight."""
    column = _kinds.read(series, place)
    if column.missing.any():
        column.refuse(column.missing & ~skipped, "is missing")
    if column.kind == "float":
        column.refuse(np.isinf(column.rows), "is not finite")
        return Weights(column.rows.astype(np.float64, copy=False))
    if column.form:
        return Weights(column.rows, replace(column.form, precision=PRECISION))
    if column.kind is None and series.implementation.is_pandas() and series.to_native().dtype == object:
        return Weights(column.rows, Form(0))
    if column.kind in ("int", None) or column.rows.dtype == bool:
        return Weights(column.integers())
    raise TypeError(f"{place} must hold numbers, since they are weights, not {series.dtype}")


def sums(weights: Weights | None, low: Array, high: Array) -> Array:
    """The engine's sums as int64, as float64 or as Python's integers."""
    is_float = weights and weights.numbers.dtype.kind == "f"
    return low.view(np.float64) if is_float else _decimals.joined(low, high)


def write(library: nw.Implementation, weights: Weights | None, low: Array, high: Array) -> Series:
    rows = sums(weights, low, high)
    if weights and weights.form:
        return _decimals.write(library, rows, weights.form)
    if rows.dtype == object:
        row = (high != low >> 63).argmax()
        raise OverflowError(f"the sum in row {row} of the result does not fit in 64 bits: {rows[row]}")
    return _writing.write(library, rows)
