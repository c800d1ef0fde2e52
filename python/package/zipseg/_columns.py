"""Arrays of keys and weights, read exactly or refused with the row that is at fault."""

import numbers
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _scalars

Array = NDArray[Any]

DTYPES = {"int": "int64", "float": "float64", "datetime": "datetime64[ns]"}


def is_array(data: Any) -> bool:
    if isinstance(data, np.generic | str | bytes):
        return False
    if isinstance(data, np.ndarray):
        return data.ndim > 0
    return hasattr(data, "__len__") or hasattr(data, "__array__")


def wrap(raw: bytearray, kind: str) -> Array:
    return np.frombuffer(raw, DTYPES[kind])


def blank_ints(length: int) -> Array:
    return np.empty(length, np.int64)


def objects(items: Any) -> Array:
    """An array with one element for each item, even if that is a sequence."""
    return np.fromiter(items, object, len(items))


def values(data: Any) -> Array | list[Any]:
    """Integers that need no object each, or else a list."""
    if isinstance(data, range) or (hasattr(data, "__array__") and not np.ma.isMaskedArray(data)):
        array = np.asarray(data)
        if array.ndim == 1 and array.dtype.kind in "iu" and (array <= np.iinfo(np.int64).max).all():
            return array.astype(np.int64)
        if isinstance(data, np.ndarray) and array.ndim == 1 and array.dtype.kind not in "Mm":
            return list(array.tolist())
    return list(data.to_pylist() if hasattr(data, "to_pylist") else data)


def kinds(starts: Any, ends: Any, weights: Any) -> tuple[str, str]:
    """The kinds of key and of weight that these columns call for."""
    found = {kind_of(starts, "starts"), kind_of(ends, "ends")}
    key = next(kind for kind in ("datetime", "float", "int") if kind in found)
    return key, "float" if weights is not None and kind_of(weights, "weights") == "float" else "int"


def kind_of(data: Any, what: str) -> str:
    array = _array(data, what)
    if array.dtype.kind != "O":
        return {"f": "float", "M": "datetime"}.get(array.dtype.kind, "int")
    samples = {type(item): item for item in array}.values()
    if any(map(_scalars.is_time, samples)):
        return "datetime"
    is_float = (
        isinstance(item, numbers.Number) and not isinstance(item, numbers.Integral) for item in samples
    )
    return "float" if any(is_float) else "int"


def read(data: Any, kind: str, what: str) -> tuple[Array, bool | None]:
    """int64 or float64, and for times whether they have a zone."""
    array = _array(data, what)
    converted, doubtful = _cast(array, kind)
    zones = {has_zone(data)} if kind == "datetime" and not doubtful.all() else set()
    if np.ma.isMaskedArray(data) and np.ma.is_masked(data):
        raise ValueError(f"row {np.ma.getmaskarray(data).argmax()} of {what} is missing: it is masked")
    for row in np.flatnonzero(doubtful):
        converted[row], zoned = _scalars.read(array[row], kind, f"row {row} of {what}")
        if zoned is not None:
            zones.add(zoned or has_zone(data))
        if len(zones) > 1:
            raise TypeError(f"row {row} of {what}: times with a zone and times without one cannot be mixed")
    return converted, zones.pop() if zones else None


def has_zone(data: Any) -> bool:
    """pandas, Polars and Arrow each keep the zone in their type, and give NumPy the time in UTC."""
    dtype = getattr(data, "dtype", None) if hasattr(data, "dtype") else getattr(data, "type", None)
    dtype = getattr(dtype, "pyarrow_dtype", dtype)
    return (getattr(dtype, "tz", None) or getattr(dtype, "time_zone", None)) is not None


def _array(data: Any, what: str) -> Array:
    if not is_array(data) or isinstance(data, set | frozenset | dict):
        raise TypeError(f"{what} must be an array, not {type(data).__name__}")
    if hasattr(data, "__array__") or isinstance(data, memoryview):
        in_utc = getattr(getattr(data, "dtype", None), "tz", None) is not None
        array = np.asarray(data, data.dtype.base if in_utc else None)
    else:
        # NumPy would round a large integer that stands beside a float.
        types = set(map(type, data))
        try:
            array = (
                np.array(data, "float64" if types == {float} else "int64")
                if types in ({int}, {float})
                else objects(data)
            )
        except OverflowError:
            array = objects(data)
    if array.ndim != 1:
        raise ValueError(f"{what} must have one dimension, not {array.ndim}")
    return array


def _cast(array: Array, kind: str) -> tuple[Array, NDArray[np.bool_]]:
    """Converts what is surely exact, and marks the rows that must be looked at one by one."""
    target = np.float64 if kind == "float" else np.int64
    if kind == "datetime" and array.dtype.kind == "M":
        unit, count = np.datetime_data(array.dtype)
        scale = _scalars.NANOS_PER_UNIT.get(unit, 0) * count
        if isinstance(scale, int) and 0 < scale < 2**63:
            ticks, most = array.astype(np.int64), (2**63 - 1) // scale
            return ticks * scale, (ticks < -most) | (ticks > most)
    elif kind != "datetime" and array.dtype.kind in "iuf" and array.itemsize <= 8:
        with np.errstate(invalid="ignore"):
            converted: Array = array.astype(target)
        if array.dtype.kind == "f":
            wide = array.astype(np.float64, copy=False)
            return converted, np.isnan(wide) if kind == "float" else (converted != wide) | (
                abs(wide) >= 2.0**63
            )
        if kind == "float":
            return converted, abs(converted) >= 2.0**53
        return converted, converted < 0 if array.dtype.kind == "u" else np.zeros(len(array), bool)
    return np.zeros(len(array), target), np.ones(len(array), bool)
