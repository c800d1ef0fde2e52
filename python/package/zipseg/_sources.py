"""The columns of NumPy, pandas, Polars and Arrow as plain arrays, with nothing rounded or lost."""

from collections.abc import Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _scalars

Array = NDArray[Any]
Mask = NDArray[np.bool_]


def is_array(data: Any) -> bool:
    if isinstance(data, np.generic | str | bytes):
        return False
    if isinstance(data, np.ndarray):
        return data.ndim > 0
    return hasattr(data, "__len__") or hasattr(data, "__array__")


def objects(items: Any) -> Array:
    """An array with one element for each item, even if that is a sequence."""
    return np.fromiter(items, object, len(items))


def in_one_piece(rows: Array) -> Array:
    """Such that Rust can read them in place."""
    return rows if rows.flags.c_contiguous and rows.flags.aligned else rows.copy()


def zone(data: Any) -> Any:
    """pandas, Polars and Arrow each keep the zone in their type, and give NumPy the time in UTC."""
    dtype: Any = getattr(data, "dtype", None) if hasattr(data, "dtype") else getattr(data, "type", None)
    if type(dtype).__name__ == "CategoricalDtype":
        dtype = dtype.categories.dtype
    dtype = getattr(dtype, "pyarrow_dtype", dtype)
    while hasattr(dtype, "value_type"):
        dtype = dtype.value_type
    return getattr(dtype, "tz", None) or getattr(dtype, "time_zone", None)


def has_zone(data: Any) -> bool:
    return zone(data) is not None


def array(data: Any, what: str) -> tuple[Array, Mask]:
    """The rows, and which of them are missing. Those may hold anything."""
    if not is_array(data) or isinstance(data, Set | Mapping):
        raise TypeError(f"{what} must be an array, not {type(data).__name__}")
    present, nulls = _without_nulls(data)
    rows = _plain(present)
    if rows.ndim != 1:
        raise ValueError(f"{what} must have one dimension, not {rows.ndim}")
    if nulls is not None:
        rows, some = np.zeros(len(nulls), rows.dtype), rows
        rows[~nulls] = some
    if rows.dtype.kind == "O":
        missing = np.fromiter(map(_scalars.is_missing, rows), bool, len(rows))
    elif rows.dtype.kind in "Mm":
        # NumPy compares integers much faster.
        missing = rows.view(np.dtype(np.int64).newbyteorder(rows.dtype.byteorder)) == np.iinfo(np.int64).min
    else:
        missing = rows != rows if rows.dtype.kind == "f" else np.zeros(len(rows), bool)
    return rows, missing if nulls is None else missing | nulls


def infinite(rows: Array, side: int) -> Mask:
    """Which starts (0) or ends (1) are infinite. Databases give infinite dates and times as the last ones."""
    sign = 2 * side - 1
    if rows.dtype.kind == "f":
        return np.asarray(rows == sign * np.inf)
    # The last nanosecond is an ordinary time, in 2262.
    if rows.dtype.kind == "M" and rows.dtype != "M8[ns]":
        return np.asarray(rows.view(np.int64) == sign * (2 ** (31 if rows.dtype == "M8[D]" else 63) - 1))
    return np.zeros(len(rows), bool)


def check_missing(missing: list[Mask], places: list[str], how: str) -> None:
    """Refuses the rows whose missing start or end `how` does not allow."""
    if how == "skip":
        return
    if missing[0].any() and (has_neither := missing[0] & missing[1]).any():
        raise ValueError(
            f"row {has_neither.argmax()} of {places[0]} is missing, and so is its end. "
            'missing="skip" skips such rows. A row that always holds has infinite or far ends'
        )
    for own, place in zip(missing, places, strict=True):
        if how == "raise" and own.any():
            raise ValueError(
                f"row {own.argmax()} of {place} is missing. "
                'missing="unbounded" takes it as no end, and missing="skip" skips the row'
            )


def split(data: Any, what: str) -> list[Any] | None:
    """The columns of a table or of a column of rows. None for a column of anything else."""
    if _is_frame(data):
        return columns_of(data)
    if isinstance(data, np.ndarray) and data.ndim == 2:
        return list(data.T)
    if not is_array(data) or isinstance(data, Set | Mapping | memoryview):
        return None
    if not hasattr(data, "__len__"):
        return split(np.asarray(data), what)
    first: Any = next(iter(data), None)
    if not _scalars.is_row(first):
        return None
    rows = _listed(data)
    for number, row in enumerate(rows):
        if not _scalars.is_row(row) or len(row) != len(first):
            raise ValueError(f"row {number} of {what} must have {len(first)} components, as the first has")
    return [list(column) for column in zip(*rows, strict=True)]


def values(data: Any) -> Array | list[Any]:
    """Integers that need no object each, or else a list."""
    if _is_frame(data) or isinstance(data, Mapping | set | frozenset):
        raise TypeError(f"values must be one column with a value for each row, not {type(data).__name__}")
    if isinstance(data, range) or (hasattr(data, "__array__") and not np.ma.isMaskedArray(data)):
        rows = np.asarray(decoded(data))
        if rows.ndim == 1 and rows.dtype.kind in "iu" and (rows <= np.iinfo(np.int64).max).all():
            return rows.astype(np.int64)
        if isinstance(data, np.ndarray) and rows.ndim == 1 and rows.dtype.kind not in "Mm":
            return list(rows.tolist())
    if _library(data) == "polars":
        return _polars_values(data, list(data))
    if _library(data) == "pyarrow" and "time64[ns]" in str(data.type):
        import pyarrow as pa

        plain = pa.chunked_array(decoded(data))
        _check_whole(pa.chunked_array([plain.to_pylist()], plain.type).equals(plain))
    return _listed(data)


def _polars_values(column: Any, items: list[Any]) -> list[Any]:
    """Polars rounds nanoseconds on the way to Python."""
    if getattr(column.dtype, "time_unit", None) == "ns":
        name = zone(column)
        for row, nanos in enumerate(column.to_physical()):
            if nanos is not None and nanos % 1000:
                time = _scalars.key(nanos, _scalars.kind_of(items[row]), name is not None)
                items[row] = time.tz_convert(name) if name and hasattr(time, "tz_convert") else time
    elif any(word in str(column.dtype) for word in ("'ns'", "Time")):
        _check_whole(type(column)(items, dtype=column.dtype).equals(column))
    return items


def _check_whole(is_whole: bool) -> None:
    if not is_whole:
        raise ValueError("values has nanoseconds that Python's types would round. Cast them to integers")


def _library(data: Any) -> str:
    return type(data).__module__.partition(".")[0]


def _is_frame(data: Any) -> bool:
    # A pandas column would take a label of that name for the attribute.
    return hasattr(type(data), "columns")


def columns_of(frame: Any) -> list[Any]:
    if hasattr(frame, "iloc"):
        return [column for _, column in frame.items()]
    return list(frame.get_columns() if _library(frame) == "polars" else frame.columns)


def _listed(data: Any) -> list[Any]:
    return list(data.to_pylist() if hasattr(data, "to_pylist") else data)


def decoded(data: Any) -> Any:
    """The column without its encoding, in which NumPy would take nulls for other rows, or round integers."""
    dtype = None if _is_frame(data) else getattr(data, "dtype", None)
    if is_sparse_integer(dtype):
        return _dense(getattr(data, "array", data))
    if hasattr(dtype, "pyarrow_dtype"):
        data = getattr(data, "array", data).__arrow_array__()
    while _library(data) == "pyarrow" and hasattr(data, "type"):
        import pyarrow as pa
        from pyarrow import compute

        if hasattr(data.type, "run_end_type"):
            data = compute.run_end_decode(data)
        elif hasattr(data.type, "index_type"):
            chunks = getattr(data, "chunks", [data]) or [pa.nulls(0, data.type)]
            data = pa.chunked_array([decoded(it.dictionary).take(it.indices) for it in chunks])
        elif plain := {pa.string_view(): pa.large_string(), pa.binary_view(): pa.large_binary()}.get(
            data.type
        ):
            data = recast(data, plain)
        else:
            break
    return data


def recast(array: Any, target: Any) -> Any:
    """Arrow casts to and from views of text only since version 18."""
    import pyarrow as pa

    try:
        return array.cast(target)
    except pa.ArrowNotImplementedError:
        return pa.chunked_array([pa.array(array.to_pylist(), target)])


def is_sparse_integer(dtype: Any) -> bool:
    return type(dtype).__name__ == "SparseDtype" and dtype.subtype.kind in "iu"


def _dense(sparse: Any) -> Any:
    import pandas as pd

    has_gaps = _scalars.is_missing(sparse.fill_value)
    rows = np.full(len(sparse), 0 if has_gaps else sparse.fill_value, sparse.dtype.subtype)
    nulls, places = np.full(len(sparse), has_gaps), sparse.sp_index.to_int_index().indices
    rows[places], nulls[places] = sparse.sp_values, False
    return pd.arrays.IntegerArray(rows, nulls)


def _in_reach(data: Any) -> Any:
    """NumPy has no dates in milliseconds, no integers of 128 bits, and no nested rows."""
    if _library(data) == "pyarrow" and hasattr(data, "type"):
        if str(data.type).startswith("date64"):
            return data.cast("date32")
        return _listed(data) if str(data.type) == "null" or data.type.num_fields else data
    if _library(data) == "polars" and not _is_frame(data):
        return data.to_list() if data.dtype.is_nested() or "Int128" in str(data.dtype) else data
    return data


def _without_nulls(data: Any) -> tuple[Any, Mask | None]:
    """NumPy would make floats of integers that stand beside a null."""
    data = _in_reach(decoded(data))
    if isinstance(data, np.ma.MaskedArray) and data.ndim == 1:
        return data.compressed(), np.ma.getmaskarray(data)
    if _is_frame(data):
        return data, None
    if _library(data) == "pyarrow" and data.null_count:
        return data.drop_null(), np.asarray(data.is_null())
    if _library(data) == "polars" and data.null_count():
        return data.drop_nulls(), np.asarray(data.is_null())
    if _library(data) == "pandas" and not isinstance(data.dtype, np.dtype):
        nulls = np.asarray(data.isna())
        return (data[~nulls], nulls) if nulls.any() else (data, None)
    return data, None


def _plain(data: Any) -> Array:
    if hasattr(data, "__array__") or isinstance(data, memoryview):
        if has_zone(data) and type(getattr(data, "dtype", None)).__name__ == "CategoricalDtype":
            data = data.astype(data.dtype.categories.dtype)
        in_utc = getattr(getattr(data, "dtype", None), "tz", None) is not None
        return np.asarray(data, data.dtype.base if in_utc else None)
    # NumPy would round a large integer that stands beside a float.
    types = set(map(type, data))
    if types in ({int}, {float}):
        try:
            return np.array(data, "float64" if types == {float} else "int64")
        except OverflowError:
            pass
    return objects(data)
