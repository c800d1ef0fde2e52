"""Rows of small integers as frames of each library and type, and back."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

LIBRARIES = {
    "pandas": lambda table: table.to_pandas(types_mapper={pa.int32(): pd.Int32Dtype()}.get),
    "arrow-backed": lambda table: table.to_pandas(types_mapper=pd.ArrowDtype),
    "polars": pl.from_arrow,
    "arrow": lambda table: table,
}
each_library = pytest.mark.parametrize("make", LIBRARIES.values(), ids=LIBRARIES)

#: Each type, its value for zero, and its step.
ENDS = {
    "int": (pa.int32(), 0, 1),
    "float": (pa.float64(), 0.0, 0.25),
    "date": (pa.date32(), date(2024, 2, 29), timedelta(1)),
    "time": (pa.timestamp("ms"), datetime(2024, 2, 29), timedelta(hours=1)),
    "zoned": (
        pa.timestamp("ns", "Asia/Tokyo"),
        datetime(1970, 1, 1, tzinfo=ZoneInfo("UTC")),
        timedelta(seconds=1),
    ),
    "length": (pa.duration("us"), timedelta(0), timedelta(minutes=1)),
    "clock": (pa.time64("us"), datetime(2024, 2, 29, 12), timedelta(minutes=1)),
    "decimal": (pa.decimal128(9, 3), Decimal(0), Decimal("0.25")),
}

#: For pandas, where a few rows may be all whole numbers or all midnights.
KEYS = {"float": "float", "time": "datetime"}


def is_counted(kind):
    return kind in ("int", "date")


def frame(rows, library, kind):
    dtype, zero, step = ENDS[kind]
    schema = pa.schema({"g": pa.string(), "start": dtype, "end": dtype, "w": pa.int64(), "id": pa.int64()})
    to_end = datetime.time if kind == "clock" else lambda it: it
    rows = [
        row | {end: to_end(zero + row[end] * step) for end in ("start", "end") if row[end] is not None}
        for row in rows
    ]
    return LIBRARIES[library](pa.Table.from_pylist(rows, schema))


def table(found):
    if isinstance(found, pd.DataFrame):
        return pa.Table.from_pandas(found, preserve_index=False)
    return found.to_arrow() if isinstance(found, pl.DataFrame) else found


def column(found, name):
    return table(found)[name].to_pylist()


def plain(found, kind, *names):
    """The rows as lists, with ends and lengths as numbers of steps."""
    _, zero, step = ENDS[kind]

    def value(name, item):
        if kind == "date" and isinstance(item, datetime):
            item = item.date()
        if isinstance(item, time):
            item = datetime.combine(zero, item)
        if item is not None and name in ("start", "end"):
            return float((item - zero) / step)
        return float(item / step) if item is not None and name in ("distance", "covered", "length") else item

    return [[value(name, row[name]) for name in names or row] for row in table(found).to_pylist()]
