"""A NumPy array as a column of a frame."""

from typing import Any

import narwhals.stable.v2 as nw
import numpy as np

from .._scalars import DAY, NANOS_PER_UNIT
from .._sources import Array, Mask
from ._kinds import Column
from ._tables import Series, arrow, of_arrow, series_of


def write(
    library: nw.Implementation, rows: Array, nulls: Mask | None = None, like: Column | None = None
) -> Series:
    """A column with the zone of another, and stored as that is."""
    nulls = nulls if nulls is not None and nulls.any() else None
    is_zoned = like is not None and like.kind == "zoned"
    model = like.series if like is not None and like.series.implementation == library else None
    zone = like.zone if like is not None and is_zoned and model is not None else "UTC"
    stored = None if model is None else arrow(model)
    if like is not None and like.kind == "clock":
        return times_of_day(library, rows, nulls, stored)
    if library.is_polars():
        import polars as pl

        rows = rows.astype(f"{rows.dtype.kind}8[ms]") if "[s]" in rows.dtype.name else rows
        # Polars would copy times, and not integers.
        is_time = rows.dtype.kind in "Mm" and rows.dtype != "M8[D]"
        native: Any = (
            pl.Series(rows.view(np.int64)).cast(pl.Series(rows[:0]).dtype) if is_time else pl.Series(rows)
        )
        native = native.dt.replace_time_zone("UTC").dt.convert_time_zone(zone) if is_zoned else native
        native = native if nulls is None else native.scatter(np.flatnonzero(nulls), None)
        if model is not None and model.dtype in (nw.Int128, nw.UInt128) and (rows >= 0).all():
            native = native.cast(model.to_native().dtype)
    elif library.is_pyarrow() or stored is not None:
        import pyarrow as pa

        native = pa.array(rows, mask=nulls)
        if is_zoned:
            native = native.cast(pa.timestamp(native.type.unit, zone))
        elif stored is not None and stored.type == pa.date64() and native.type == pa.date32():
            native = native.cast(stored.type)
        return of_arrow(library, native)
    else:
        native = _pandas(
            rows, nulls, None if model is None else model.to_native(), zone if is_zoned else None
        )
    return series_of(native)


def times_of_day(library: nw.Implementation, rows: Array, nulls: Mask | None, stored: Any) -> Series:
    """No library has a time for the midnight that ends the day. What lies outside the day is null."""
    nanos = rows.astype("m8[ns]").view(np.int64)
    nulls = (nanos < 0) | (nanos >= DAY) | (nulls is not None and nulls)
    nanos = np.where(nulls, 0, nanos)
    if library.is_polars():
        import polars as pl

        return series_of(pl.Series(nanos).scatter(np.flatnonzero(nulls), None).cast(pl.Time))
    if library.is_pandas() and stored is None and not (nanos % 1000).any():
        import pandas as pd

        return series_of(pd.Series(nanos.view("M8[ns]")).dt.time.astype(object).where(~nulls, None))
    import pyarrow as pa

    array = pa.array(nanos, mask=nulls).view(pa.time64("ns"))
    is_exact = stored is not None and not (nanos % int(NANOS_PER_UNIT[stored.type.unit])).any()
    return of_arrow(library, array.cast(stored.type) if is_exact else array)


def _pandas(rows: Array, nulls: Mask | None, model: Any, zone: Any) -> Any:
    import pandas as pd

    is_masked = model is not None and not isinstance(model.dtype, np.dtype)
    if rows.dtype.kind in "iuf" and (is_masked or (nulls is not None and rows.dtype.kind != "f")):
        series = pd.Series(pd.array(rows))
    else:
        series = pd.Series(rows, dtype=object if rows.dtype.kind == "O" else None, copy=False)
    if zone is not None:
        series = series.dt.tz_localize("UTC").dt.tz_convert(zone)
    if model is not None and model.dtype == object and len(rows):
        items = rows.astype(object) if rows.dtype == "M8[D]" else series.to_numpy(object, copy=True)
        if nulls is not None:
            items[nulls] = None
        # NumPy gives a number for a date past the year 9999.
        if rows.dtype != "M8[D]" or int not in set(map(type, items)):
            return pd.Series(items, dtype=object)
    elif model is not None and model.dtype == object:
        return series.astype(object)
    return series if nulls is None else series.mask(nulls)
