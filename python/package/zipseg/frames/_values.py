"""One column as a NumPy array, and back."""

import numbers
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np

from .. import _scalars, _sources
from .._sources import Array, Mask
from ._tables import Series, series_of

#: What columns hold, in the words of error messages.
KINDS = {
    "int": "integers",
    "float": "floats",
    "decimal": "decimals",
    "date": "dates",
    "time": "times without a zone",
    "zoned": "times with a zone",
    "length": "lengths of time",
}


@dataclass
class Column:
    series: Series
    #: How errors name it.
    place: str
    #: A missing row holds zero. Times are in UTC.
    rows: Array
    missing: Mask
    #: One of `KINDS`, or "other". None if neither the type nor any row tells.
    kind: str | None
    #: The type of the rows as they came, which computed ends get.
    dtype: np.dtype[Any]
    #: Of ends: which are infinite, if any is. Those hold zero too, unless the rows are floats.
    infinite: Mask | None = None

    @property
    def is_blank(self) -> bool:
        return bool(self.missing.all())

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
        floats: Array = self.rows.astype(np.float64, copy=False)
        if self.kind == "int" and (is_large := abs(floats) >= 2.0**53).any():
            is_large[is_large] = floats[is_large].astype(object) != self.rows[is_large].astype(object)
            self.refuse(is_large, "would be rounded as a float, which other ends are")
        return floats


def arrow(series: Series) -> Any:
    """The plain Arrow array behind a column, if there is one."""
    native = series.to_native()
    if series.implementation.is_pandas():
        if getattr(native.dtype, "storage", None) not in ("pyarrow", "pyarrow_numpy"):
            return None
        native = native.array.__arrow_array__()
    return None if series.implementation.is_polars() else _sources.decoded(native)


def rows_of(series: Series, place: str) -> tuple[Array, Mask]:
    native, array = series.to_native(), arrow(series)
    if array is not None:
        native = array.cast("date32") if str(array.type).startswith("date64") else array
        native = array.to_pylist() if str(array.type) == "null" or array.type.num_fields else native
    elif series.implementation.is_polars() and series.dtype in (
        nw.Int128,
        nw.UInt128,
        nw.List,
        nw.Array,
        nw.Struct,
    ):
        native = native.to_list()
    return _sources.array(native, place)


def read(series: Series, place: str) -> Column:
    rows, missing = rows_of(series, place)
    kind: str | None
    if missing.all() and (
        rows.dtype.kind not in "iufMm"
        or (rows.dtype.kind == "f" and (len(rows) or not series.dtype.is_float()))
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


def write(
    library: nw.Implementation, rows: Array, nulls: Mask | None = None, like: Column | None = None
) -> Series:
    """A column with the zone of another, and stored as that is."""
    nulls = nulls if nulls is not None and nulls.any() else None
    is_zoned = like is not None and like.kind == "zoned"
    model = like.series if like is not None and like.series.implementation == library else None
    zone = like.zone if like is not None and is_zoned and model is not None else "UTC"
    stored = None if model is None else arrow(model)
    if library.is_polars():
        import polars as pl

        native: Any = pl.Series(rows.astype(f"{rows.dtype.kind}8[ms]") if "[s]" in rows.dtype.name else rows)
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


def of_arrow(library: nw.Implementation, array: Any) -> Series:
    import pyarrow as pa

    if library.is_pandas():
        import pandas as pd

        return series_of(pd.Series(pd.arrays.ArrowExtensionArray(array)))
    return series_of(pa.chunked_array([array]))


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
