"""Whole frames: narwhals, and what it leaves to each library."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np

from .._sources import Array, Mask, decoded

Table = nw.DataFrame[Any]
Series = nw.Series[Any]

LIBRARIES = (nw.Implementation.PANDAS, nw.Implementation.POLARS, nw.Implementation.PYARROW)

#: From so many on, pandas takes rows faster by single columns than by its blocks of them.
MANY_ROWS = 10_000


def wrap(frame: Any, what: str) -> Table:
    try:
        table = nw.from_native(frame, pass_through=True)
    except nw.exceptions.DuplicateError as error:
        raise ValueError(f"{what} have two columns of one name. {error}") from None
    if not isinstance(table, nw.DataFrame) or table.implementation not in LIBRARIES:
        advice = ". Collect it first" if isinstance(table, nw.LazyFrame) else ""
        raise TypeError(
            f"{what} must be a pandas or Polars DataFrame or an Arrow Table, "
            f"not {type(frame).__name__}{advice}"
        )
    return table


def series_of(native: Any) -> Series:
    series: Series = nw.from_native(native, series_only=True)
    return series


def column(table: Table, name: Any, what: str) -> Series:
    if name not in table.columns:
        raise ValueError(f"{what} have no column {name!r}, only {table.columns}")
    return table.get_column(name)


def select(table: Table, names: list[Any]) -> Table:
    native = table.to_native()
    return wrap(native.select(names) if table.implementation.is_pyarrow() else native[names], "")


def check_names(names: Iterable[Hashable]) -> None:
    seen = set()
    for name in names:
        if name in seen:
            raise ValueError(f"the result would have two columns called {name!r}. Rename one")
        seen.add(name)


def with_columns(table: Table, columns: Mapping[Any, Series]) -> Table:
    """Adds or replaces them by position, whatever their index."""
    if table.implementation.is_pandas():
        # narwhals takes only text for new names.
        frame = table.to_native().copy(deep=False)
        for name, series in columns.items():
            frame[name] = series.to_native().set_axis(frame.index)
        return wrap(frame, "")
    return table.with_columns(series.alias(name) for name, series in columns.items())


def of_columns(columns: Mapping[Any, Series]) -> Table:
    (name, first), *others = columns.items()
    return with_columns(first.alias(name).to_frame(), dict(others))


def take(table: Table, rows: Array, absent: Mask | None = None, *, keeps_index: bool = False) -> Table:
    """Absent rows are null throughout."""
    native, absent = table.to_native(), absent if absent is not None and absent.any() else None
    if table.implementation.is_polars():
        import polars as pl

        places = pl.Series(rows)
        taken = native[places if absent is None else places.set(pl.Series(absent), None)]
    elif table.implementation.is_pyarrow():
        import pyarrow as pa

        indices = pa.array(rows, mask=absent)
        columns = [_take_arrow(it, indices) for it in native.columns]
        fields = [it.with_nullable(it.nullable or absent is not None) for it in native.schema]
        taken = pa.table(columns, schema=pa.schema(fields, native.schema.metadata))
    elif absent is None:
        taken = native.take(rows) if keeps_index else _take_pandas(native, rows)
    else:
        numbered = native.astype(nullable(native.dtypes)).reset_index(drop=True)
        taken = numbered.reindex(np.where(absent, -1, rows.astype(int)))
    if table.implementation.is_pandas() and not keeps_index:
        taken.index = range(len(taken))
    return wrap(taken, "")


def _take_pandas(frame: Any, rows: Array) -> Any:
    import pandas as pd

    if len(rows) < MANY_ROWS or type(frame) is not pd.DataFrame:
        return frame.reset_index(drop=True).take(rows)
    places = rows.astype(np.intp)
    # Without a type, pandas would guess one for objects.
    columns = (pd.Series(it.array.take(places), dtype=it.dtype, copy=False) for _, it in frame.items())
    taken = pd.DataFrame(dict(enumerate(columns)), range(len(rows)), copy=False)
    taken.columns = frame.columns
    return taken.__finalize__(frame)


def nullable(dtypes: Any) -> dict[Hashable, str]:
    """Other types for the pandas columns that have no null, of which it would make floats."""
    return {
        name: "boolean" if dtype.kind == "b" else dtype.name.title().replace("Ui", "UI")
        for name, dtype in dtypes.items()
        if isinstance(dtype, np.dtype) and dtype.kind in "biu"
    }


def _take_arrow(array: Any, indices: Any) -> Any:
    import pyarrow as pa
    from pyarrow import compute

    if pa.types.is_run_end_encoded(array.type):
        return compute.run_end_encode(_take_arrow(decoded(array), indices), array.type.run_end_type)
    try:
        return array.take(indices)
    except pa.ArrowNotImplementedError:
        plain = {pa.string_view(): pa.large_string(), pa.binary_view(): pa.large_binary()}.get(array.type)
        if plain is None:
            raise
        return array.cast(plain).take(indices).cast(array.type)


def converted(table: Table, like: Table) -> Table:
    """The table in the library of another."""
    if table.implementation == like.implementation:
        return table
    if table.implementation.is_pandas():
        table = wrap(table.to_native().reset_index(drop=True), "")
    if not like.implementation.is_pandas():
        return wrap(table.to_polars() if like.implementation.is_polars() else table.to_arrow(), "")
    import pandas as pd
    from pyarrow import types

    def series(array: Any) -> Any:
        has_null = array.null_count and (types.is_integer(array.type) or types.is_boolean(array.type))
        return array.to_pandas(
            types_mapper=pd.ArrowDtype if has_null or types.is_nested(array.type) else None
        )

    arrow = table.to_arrow()
    return wrap(pd.DataFrame({name: series(arrow[name]) for name in arrow.column_names}), "")


def row_size(table: Table) -> float:
    """The bytes that one more copy of a row takes. Objects and Polars' texts are shared."""
    native = table.to_native()
    if table.implementation.is_polars():
        total = sum(16 * len(it) if str(it.dtype) == "String" else it.estimated_size() for it in native)
    else:
        total = native.nbytes if table.implementation.is_pyarrow() else native.memory_usage(index=False).sum()
    return float(total / max(len(table), 1))
