"""Converts arrays to the keys and weights of a tree, exactly, or names the row that is at fault."""

from decimal import Decimal
from typing import Any

import numpy as np

from . import _scalars, _sources
from ._sources import Array, Mask, has_zone, is_array, objects, values

__all__ = ["Array", "has_zone", "is_array", "objects", "values"]

DTYPES = {
    "int": "int64",
    "float": "float64",
    "datetime": "datetime64[ns]",
    "date": "datetime64[D]",
    "timedelta": "timedelta64[ns]",
}


def wrap(raw: bytearray, kind: str) -> Array:
    return np.frombuffer(raw, DTYPES[kind])


def blank_ints(length: int) -> Array:
    return np.empty(length, np.int64)


def with_real(keys: Array, row: int, number: Any) -> Array:
    """Integers, and one number that is none."""
    fits_floats = isinstance(number, float) and -(2**53) <= keys.min() and keys.max() <= 2**53
    keys = keys.astype(np.float64 if fits_floats else object)
    keys[row] = number
    return keys


def with_unbounded(keys: Array, rows: Array, side: int) -> Array:
    if not len(rows):
        return keys
    if keys.dtype.kind == "i":
        keys[rows] = (-(2**63), 2**63 - 1)[side]
        keys = np.ma.MaskedArray(keys)
    keys[rows] = {"i": np.ma.masked, "f": (-np.inf, np.inf)[side]}.get(keys.dtype.kind, "NaT")
    return keys


def kinds(
    starts: Any, ends: Any, weights: Any, key: str | None, weight: str | None, components: int | None
) -> tuple[str, str, int | None]:
    """What these columns call for, where that is not given."""
    if key is None:
        found = _kinds_in(starts, "starts") | _kinds_in(ends, "ends")
        key = next((kind for kind in ("datetime", "timedelta", "float") if kind in found), "int")
    if weights is not None and components is None:
        columns = _sources.split(weights, "weights")
        components = None if columns is None else len(columns)
    if weight is None and weights is not None and components is None:
        weight = "float" if "float" in _kinds_in(weights, "weights") else "int"
        if weight == "float":
            _check_unrounded(weights)
    return key, "int" if weight is None else weight, components


def read(data: Any, kind: str, what: str) -> tuple[Array, bool | None]:
    """int64 or float64, and for times whether they have a zone."""
    return _convert(data, _whole_array(data, what), kind, what)


def ends(
    starts: Any, ends: Any, kind: str, how: str
) -> tuple[list[tuple[Array, bool | None, Array | None]], Array | None]:
    """For each column what `read` gives, and which rows are unbounded. Then which rows are skipped."""
    names, found = ["starts", "ends"], []
    arrays, missing = zip(*map(_sources.array, (starts, ends), names), strict=True)
    if len(arrays[0]) != len(arrays[1]):
        raise ValueError(f"there are {len(arrays[0])} starts but {len(arrays[1])} ends")
    _sources.check_missing(list(missing), names, how)
    for side, (data, rows) in enumerate(zip((starts, ends), arrays, strict=True)):
        # A tree of floats has infinity among its keys.
        is_open = missing[side] | (kind != "float" and _sources.infinite(rows, side))
        found.append((*_convert(data, rows, kind, names[side], is_open), _marks(is_open)))
    return found, _marks(missing[0] | missing[1]) if how == "skip" else None


def _marks(mask: Mask) -> Array | None:
    return mask.astype(np.int64) if mask.any() else None


def points(data: Any, kind: str, what: str) -> tuple[Array, bool | None, Array | None]:
    """As `read`, and for numbers that are no keys of a tree of integers the rests of `_scalars.real`."""
    if kind != "int":
        return *read(data, kind, what), None
    rows = _whole_array(data, what)
    keys, doubtful = _cast(rows, kind)
    if not doubtful.any():
        return keys, None, None
    rests = np.zeros(len(rows))
    if rows.dtype.kind == "f" and rows.itemsize <= 8:
        wide = rows.astype(np.float64, copy=False)
        rests, doubtful = wide - keys, abs(wide) >= 2.0**63
    for row in np.flatnonzero(doubtful):
        keys[row], rests[row] = _scalars.real(rows[row], f"row {row} of {what}")
    return keys, None, rests if rests.any() else None


def weights(data: Any, kind: str, components: int | None, skipped: Array | None) -> list[Array]:
    """A column for each component. A row that is skipped needs no weight."""

    def column(data: Any) -> Array:
        rows, missing = _sources.array(data, "weights")
        is_skipped = skipped != 0 if skipped is not None and len(skipped) == len(rows) else False
        _refuse_missing(missing & np.logical_not(is_skipped), "weights")
        if kind == "float" and rows.dtype.kind == "O":
            rows = objects([_scalars.nearest_float(weight) for weight in rows])
        return _convert(data, rows, kind, "weights", is_skipped)[0]

    if components is None:
        return [column(data)]
    columns = _sources.split(data, "weights")
    if columns is None and len(_sources.array(data, "weights")[0]) == 0:
        columns = [data] * components
    if columns is None or len(columns) != components:
        raise ValueError(f"each row of weights must have {components} components")
    return list(map(column, columns))


def _kinds_in(data: Any, what: str) -> set[str]:
    rows, missing = _sources.array(data, what)
    if rows.dtype.kind == "O":
        return set(map(_scalars.kind_of, {type(item): item for item in rows[~missing]}.values()))
    # pandas makes floats of a column that has nothing but nulls.
    if rows.dtype.kind == "f" and len(rows) and missing.all():
        return set()
    return {{"f": "float", "M": "datetime", "m": "timedelta"}.get(rows.dtype.kind, "int")}


def _check_unrounded(weights: Any) -> None:
    rows, _ = _sources.array(weights, "weights")
    for row, weight in enumerate(rows if rows.dtype.kind == "O" else ()):
        if isinstance(weight, Decimal) and weight.is_finite() and _scalars.nearest_float(weight) != weight:
            raise ValueError(f'row {row} of weights would be rounded: {weight!r}. weight="float" allows that')


def _whole_array(data: Any, what: str) -> Array:
    rows, missing = _sources.array(data, what)
    _refuse_missing(missing, what)
    return rows


def _refuse_missing(missing: Mask, what: str) -> None:
    if missing.any():
        raise ValueError(f"row {missing.argmax()} of {what} is missing")


def _convert(
    data: Any, rows: Array, kind: str, what: str, missing: Mask | bool = False
) -> tuple[Array, bool | None]:
    converted, doubtful = _cast(rows, kind)
    in_utc = has_zone(data)
    if kind == "date" and in_utc:
        raise TypeError(f"{what} must be dates, which have no zone")
    zones = {in_utc} if kind == "datetime" and not (doubtful | missing).all() else set()
    for row in np.flatnonzero(doubtful & np.logical_not(missing)):
        converted[row], zoned = _scalars.read(rows[row], kind, f"row {row} of {what}")
        if zoned is not None:
            zones.add(zoned or in_utc)
        if len(zones) > 1:
            raise TypeError(f"row {row} of {what}: times with a zone and times without one cannot be mixed")
    return converted, zones.pop() if zones else None


def _cast(rows: Array, kind: str) -> tuple[Array, Mask]:
    """Converts what is surely exact, and marks the rows that must be looked at one by one."""
    target = np.float64 if kind == "float" else np.int64
    if kind in _scalars.TIMES and rows.dtype.kind == np.dtype(DTYPES[kind]).kind:
        unit, count = np.datetime_data(rows.dtype)
        scale, ticks = _scalars.NANOS_PER_UNIT.get(unit, 0) * count, rows.astype(np.int64)
        if isinstance(scale, int) and 0 < scale < 2**63:
            if kind != "date":
                most = (2**63 - 1) // scale
                return ticks * scale, (ticks < -most) | (ticks > most)
            if _scalars.DAY % scale == 0:
                days, rests = np.divmod(ticks, _scalars.DAY // scale)
                return days, (rests != 0) | (days < _scalars.DAYS[0]) | (days > _scalars.DAYS[-1])
    elif kind not in _scalars.TIMES and rows.dtype.kind in "iuf" and rows.itemsize <= 8:
        with np.errstate(invalid="ignore"):
            converted: Array = rows.astype(target)
        if rows.dtype.kind == "f":
            wide = rows.astype(np.float64, copy=False)
            return converted, np.isnan(wide) if kind == "float" else (converted != wide) | (
                abs(wide) >= 2.0**63
            )
        if kind == "float":
            return converted, abs(converted) >= 2.0**53
        return converted, converted < 0 if rows.dtype.kind == "u" else np.zeros(len(rows), bool)
    return np.zeros(len(rows), target), np.ones(len(rows), bool)
