"""Whole frames: narwhals, and what it leaves to each library.

Results are the libraries' own frames, since to wrap one takes as long as a small job.
"""

import json
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np

from .._sources import Array, Mask, decoded, is_sparse_integer, recast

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
        advice = ". Name columns of groups with by=" if isinstance(frame, str | list) else advice
        raise TypeError(
            f"{what} must be a pandas or Polars DataFrame or an Arrow Table, "
            f"not {type(frame).__name__}{advice}"
        )
    return table


def series_of(native: Any) -> Series:
    series: Series = nw.from_native(native, series_only=True)
    return series


def of_arrow(library: nw.Implementation, array: Any) -> Series:
    import pyarrow as pa

    if library.is_pandas():
        import pandas as pd

        return series_of(pd.Series(pd.arrays.ArrowExtensionArray(array)))
    return series_of(pa.chunked_array([array]))


def column(table: Table, name: Any, what: str) -> Series:
    if name not in table.columns:
        raise ValueError(f"{what} have no column {name!r}, only {table.columns}")
    return table.get_column(name)


def select(table: Table, names: list[Any]) -> Table:
    native = table.to_native()
    if table.implementation.is_pyarrow():
        return wrap(_described(native.select(names), names.__contains__), "")
    return wrap(native[names], "")


def _described(table: Any, is_kept: Callable[[str], bool], *, keeps_rows: bool = True) -> Any:
    """An Arrow table whose notes for pandas cover only the columns that are kept, and rows that are."""
    metadata = table.schema.metadata or {}
    if b"pandas" not in metadata:
        return table
    notes = json.loads(metadata[b"pandas"])
    notes["columns"] = [it for it in notes["columns"] if is_kept(it.get("field_name", it["name"]))]
    # An index is a column's name, or else a range of labels.
    notes["index_columns"] = [
        it for it in notes["index_columns"] if (is_kept(it) if isinstance(it, str) else keeps_rows)
    ]
    return table.replace_schema_metadata(metadata | {b"pandas": json.dumps(notes)})


def index_as_columns(frame: Any) -> Any:
    """A pandas frame whose first columns are the named levels of its index, but for copies of a column."""

    def is_copy(name: Hashable, level: Any) -> bool:
        return name in frame.columns and level.tolist() == frame[name].tolist()

    levels = ((name, frame.index.get_level_values(place)) for place, name in enumerate(frame.index.names))
    named = [(name, level) for name, level in levels if name is not None and not is_copy(name, level)]
    check_names([*(name for name, _ in named), *frame.columns])
    frame = frame.copy(deep=False) if named else frame
    for place, (name, level) in enumerate(named):
        frame.insert(place, name, level)
    return frame


def detached(table: Table) -> Any:
    """The frame, such that editing it leaves the given one alone. Only pandas 2 needs a copy for that."""
    is_shared = table.implementation.is_pandas() and nw.get_native_namespace(table).__version__[:2] == "2."
    return table.to_native().copy() if is_shared else table.to_native()


def copied(table: Table) -> Any:
    """The frame, out of the reach of later edits to it."""
    native = table.to_native()
    return native.copy() if table.implementation.is_pandas() else table.clone().to_native()


def check_names(names: Iterable[Hashable]) -> None:
    seen = set()
    for name in names:
        if name in seen:
            raise ValueError(f"the result would have two columns called {name!r}. Rename one")
        seen.add(name)


def with_columns(library: nw.Implementation, frame: Any, columns: Mapping[Any, Any]) -> Any:
    """Adds or replaces them by position, whatever their index."""
    if library.is_pandas():
        frame = frame.copy(deep=False)
        for name, series in columns.items():
            frame[name] = series.set_axis(frame.index)
    elif library.is_polars():
        named = [series.alias(name) for name, series in columns.items()]
        # Stacking needs no plan of a query.
        frame = frame.hstack(named) if columns.keys().isdisjoint(frame.columns) else frame.with_columns(named)
    else:
        frame = _described(frame, lambda name: name not in columns)
        for name, array in columns.items():
            place = frame.schema.get_field_index(name)
            frame = frame.append_column(name, array) if place < 0 else frame.set_column(place, name, array)
    return frame


def natives(columns: Mapping[Any, Series]) -> dict[Any, Any]:
    return {name: series.to_native() for name, series in columns.items()}


def take(table: Table, rows: Array, absent: Mask | None = None, *, keeps_index: bool = False) -> Any:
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
        taken = _described(taken, lambda _: True, keeps_rows=False)
    else:
        # A row may be taken twice before the rows are numbered anew.
        numbered = native.set_flags(allows_duplicate_labels=True)
        # pandas 2 would share the columns' name with the input.
        numbered.index, numbered.columns = range(len(native)), native.columns.copy()
        if absent is None:
            taken = _take_pandas(numbered, rows)
        else:
            labels = np.where(absent, -1, rows.astype(int))
            taken = with_nulls(numbered, nullable(native.dtypes)).reindex(labels)
        taken.index = native.index.take(rows) if keeps_index else range(len(taken))
        taken.flags.allows_duplicate_labels = native.flags.allows_duplicate_labels
    return taken


def take_in_order(table: Table, rows: Array) -> Any:
    """As `take`, for rows that never go back. If each comes once, the columns are shared."""
    if len(rows) != len(table) or (rows[1:] == rows[:-1]).any():
        return take(table, rows)
    native = table.to_native()
    if table.implementation.is_pandas():
        return native.reset_index(drop=True)
    return (
        _described(native, lambda _: True, keeps_rows=False) if table.implementation.is_pyarrow() else native
    )


def _take_pandas(frame: Any, rows: Array) -> Any:
    import pandas as pd

    # By blocks, pandas 2 makes floats of some sparse integers.
    if (len(rows) < MANY_ROWS and not any(map(is_sparse_integer, frame.dtypes))) or type(
        frame
    ) is not pd.DataFrame:
        return frame.take(rows)
    places = rows.astype(np.intp)
    # Without a type, pandas would guess one for objects.
    columns = (pd.Series(it.array.take(places), dtype=it.dtype, copy=False) for _, it in frame.items())
    taken = pd.DataFrame(dict(enumerate(columns)), range(len(rows)), copy=False)
    taken.columns = frame.columns
    return taken.__finalize__(frame)


def nullable(dtypes: Any) -> dict[Hashable, str]:
    """Other types for the pandas columns that have no null, of which it would make floats."""
    plain = {name: dtype.subtype if is_sparse_integer(dtype) else dtype for name, dtype in dtypes.items()}
    return {
        name: "boolean" if dtype.kind == "b" else dtype.name.title().replace("Ui", "UI")
        for name, dtype in plain.items()
        if isinstance(dtype, np.dtype) and dtype.kind in "biu"
    }


def with_nulls(frame: Any, types: Mapping[Hashable, str]) -> Any:
    """The pandas frame with those types. `astype` would take sparse integers by way of floats."""
    frame = frame.copy(deep=False)
    for name, dtype in types.items():
        frame[name] = decoded(frame[name]).astype(dtype)
    return frame


def _take_arrow(array: Any, indices: Any) -> Any:
    import pyarrow as pa
    from pyarrow import compute

    if pa.types.is_run_end_encoded(array.type):
        return compute.run_end_encode(_take_arrow(decoded(array), indices), array.type.run_end_type)
    try:
        return array.take(indices)
    except pa.ArrowNotImplementedError:
        return recast(decoded(array).take(indices), array.type)


def converted(table: Table, like: Table) -> Table:
    """The table in the library of another."""
    if table.implementation == like.implementation:
        return table
    if table.implementation.is_pandas():
        table = wrap(table.to_native().reset_index(drop=True), "")
    if not like.implementation.is_pandas():
        return wrap(table.to_polars() if like.implementation.is_polars() else table.to_arrow(), "")
    import pandas as pd
    from pyarrow import dictionary, int64, types

    def series(array: Any) -> Any:
        if types.is_dictionary(array.type):
            # Polars numbers its categories without a sign, which older versions of pyarrow do not convert.
            array = array.cast(dictionary(int64(), array.type.value_type, array.type.ordered))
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
    elif table.implementation.is_pyarrow():
        total = sum(map(_arrow_size, native.columns))
    else:
        total = sum(
            _arrow_size(it.array.__arrow_array__()) if hasattr(it.dtype, "pyarrow_dtype") else it.nbytes
            for _, it in native.items()
        )
    return float(total / max(len(table), 1))


def _arrow_size(array: Any) -> int:
    try:
        return int(array.nbytes)
    except TypeError:
        # Older versions cannot tell the share of a view.
        return int(array.get_total_buffer_size())


def arrow(series: Series) -> Any:
    """The plain Arrow array behind a column, if there is one."""
    native = series.to_native()
    if series.implementation.is_pandas():
        if getattr(native.dtype, "storage", None) not in ("pyarrow", "pyarrow_numpy"):
            return None
        native = native.array.__arrow_array__()
    return None if series.implementation.is_polars() else decoded(native)
