"""The columns of `by` as words.

Each value becomes a *word*: bytes that are equal just if the values are, whatever their type, width or
library. The compiled part numbers the words. The word of an object that is no text, number or time is its
place among those seen so far, which Python finds by `==` and `hash`. Integers that meet only integers
need no words.
"""

import numbers
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from operator import methodcaller
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np

from .. import _scalars, _sources
from .._sources import Array, Mask
from .._zipseg import _Integers
from . import _kinds, _tables
from ._tables import Series, series_of

SLICE = 1 << 16

#: Words end to end, and their lengths as int64.
Slice = tuple[bytes, bytes]

#: Seconds and nanoseconds, or 64 bits and which of these they are.
PAIR = np.dtype([("bits", "<i8"), ("rest", "<i4")])
UNSIGNED, NEGATIVE, FLOAT = 0, 1, 2


@dataclass
class Words:
    #: What it holds. Only words of one kind compare. None if nothing tells.
    kind: str | None
    #: The words of the rows that are not missing, or with `codes` those that the rows choose from.
    values: Iterator[Slice] | Array
    missing: Mask
    codes: Array | None = None

    def each(self, answer: Callable[[Any], Any], dtype: Any) -> Array:
        """For each row what `answer` gives for its word, and the highest number for a missing one."""
        found: Array = answer(self.values)
        if isinstance(found, list):
            found = np.concatenate([np.empty(0, dtype), *(np.frombuffer(it, dtype) for it in found)])
        found = found if self.codes is None else found[self.codes]
        if not self.missing.any():
            return found
        whole = np.full(len(self.missing), np.iinfo(dtype).max, dtype)
        whole[~self.missing] = found
        return whole


def are_integers(columns: Sequence[tuple[Series, str]]) -> bool:
    """Whether their values are equal just if their 64 bits are."""
    types = {type(series.dtype) for series, _ in columns}
    return types == {nw.UInt64} or types <= {
        nw.Int8,
        nw.Int16,
        nw.Int32,
        nw.Int64,
        nw.UInt8,
        nw.UInt16,
        nw.UInt32,
    }


def integers(series: Series, place: str) -> Words:
    rows, missing = _sources.array(series.to_native(), place)
    return Words(
        "numbers",
        _sources.in_one_piece((rows[~missing] if missing.any() else rows).astype(np.int64, copy=False)),
        missing,
    )


def first_rows(groups: Array, count: int) -> Array:
    """The first row of each group. One that has none gets any."""
    size = SLICE
    while size < len(groups) and (groups[:size] + np.uint32(1)).max() < count:
        size *= 8
    return np.maximum.accumulate(groups[:size] + np.uint32(1)).searchsorted(
        np.arange(1, count + 1, dtype=np.uint32)
    )


def words(series: Series, place: str, seen: dict[Any, int] | None) -> Words:
    """The frames of one call share what they have `seen`. Without that, all other objects get one word."""
    found = _words(series, place, seen)
    # Libraries make up the type of a column that has no value.
    return replace(found, kind=None) if found.missing.all() else found


def _words(series: Series, place: str, seen: dict[Any, int] | None) -> Words:
    native, array = series.to_native(), _tables.arrow(series)
    if series.implementation.is_pandas() and native.dtype == "category":
        codes = native.cat.codes.to_numpy()
        used = native.cat.categories[: 0 if (codes < 0).all() else None].to_series()
        found = words(series_of(used), place, seen)
        codes, missing = codes[codes >= 0], codes < 0
        codes = codes if found.codes is None else found.codes[codes]
        return replace(found, missing=missing, codes=codes)
    if array is not None and any(name in str(array.type) for name in ("string", "binary")):
        if not array.type.num_fields and "extension" not in str(array.type):
            kind = "text" if "string" in str(array.type) else "bytes"
            missing = np.asarray(array.is_null()) if array.null_count else np.zeros(len(array), bool)
            return Words(kind, _of_arrow(array.drop_null() if missing.any() else array), missing)
    if series.implementation.is_polars() and series.dtype in (nw.String, nw.Categorical, nw.Enum):
        missing = native.is_null().to_numpy() if native.null_count() else np.zeros(len(native), bool)
        if series.dtype == nw.String:
            return Words("text", _of_polars(native.drop_nulls()), missing)
        present, used = native.drop_nulls(), _Integers()
        codes = used.add(present.to_physical().to_numpy().astype(np.int64))
        return Words("text", _of_polars(present[first_rows(codes, len(used))].cast(str)), missing, codes)
    rows, missing = _sources.array(series.to_native(), place)
    rows = rows[~missing] if missing.any() else rows
    if rows.dtype.kind not in "biufMm" or (missing.any() and not len(rows)):
        return _of_objects(rows.astype(object), missing, place, seen)
    if rows.dtype.kind in "Mm":
        instants = "zoned" if _sources.has_zone(native) else "time"
        kind = _kinds.KINDS["length" if rows.dtype.kind == "m" else instants]
        return Words(kind, _of_pairs(rows, _kinds.in_seconds), missing)
    return Words("numbers", _of_pairs(rows, _numbers), missing)


def _slices(rows: Any) -> Iterator[Any]:
    return (rows[first : first + SLICE] for first in range(0, len(rows), SLICE))


def _of_arrow(array: Any) -> Iterator[Slice]:
    for part in _slices(array):
        part = part.cast("large_binary")
        part = part.chunk(0) if part.num_chunks == 1 else part.combine_chunks()
        _, offsets, data = part.buffers()
        borders = np.frombuffer(offsets, np.int64, len(part) + 1, 8 * part.offset)
        yield data[int(borders[0]) : int(borders[-1])].to_pybytes(), np.diff(borders).tobytes()


def _of_polars(column: Any) -> Iterator[Slice]:
    for part in _slices(column):
        # `str.join` panics on a repeated literal in Polars 1.20.
        text = part.implode().list.join("").item()
        yield text.encode(), part.str.len_bytes().to_numpy().astype(np.int64).tobytes()


def _of_pairs(rows: Array, split: Callable[[Array], tuple[Any, Any]]) -> Iterator[Slice]:
    for part in _slices(rows):
        pairs = np.empty(len(part), PAIR)
        pairs["bits"], pairs["rest"] = split(part)
        yield pairs.tobytes(), np.int64(PAIR.itemsize).tobytes() * len(pairs)


def _numbers(rows: Array) -> tuple[Any, Any]:
    if rows.dtype.kind != "f":
        return rows.astype(np.int64), rows < 0
    rows = rows.astype(np.float64)
    is_whole = (rows == np.floor(rows)) & (rows >= -(2.0**63)) & (rows < 2.0**64)
    whole = np.where(is_whole, np.where(rows >= 2.0**63, rows - 2.0**64, rows), 0).astype(np.int64)
    return np.where(is_whole, whole, rows.view(np.int64)), np.where(is_whole, rows < 0, FLOAT)


def _of_objects(rows: Array, missing: Mask, place: str, seen: dict[Any, int] | None) -> Words:
    try:
        distinct = {item: code for code, item in enumerate(dict.fromkeys(rows))}
    except TypeError as error:
        raise TypeError(f"{place} cannot be groups: {error}") from None
    codes = np.fromiter(map(distinct.__getitem__, rows), np.intp, len(rows))
    kinds: list[str | None] = ["text" if distinct else None]
    if set(map(type, distinct)) <= {str}:
        encoded = list(map(methodcaller("encode", errors="surrogatepass"), distinct))
    else:
        kinds, encoded = map(list, zip(*(_word(item, place, seen) for item in distinct), strict=True))
    if len(known := list(dict.fromkeys(kinds))) > 1:
        raise TypeError(f"{place} holds both {known[0]} and {known[1]}")
    slices = ((b"".join(it), np.fromiter(map(len, it), np.int64).tobytes()) for it in _slices(encoded))
    return Words(kinds[0], slices, missing, codes)


def _word(item: Any, place: str, seen: dict[Any, int] | None) -> tuple[str, bytes]:
    if isinstance(item, str):
        return "text", item.encode(errors="surrogatepass")
    if isinstance(item, bytes):
        return "bytes", item
    if isinstance(item, date | np.datetime64):
        nanos, is_zoned = _scalars.instant(item, place)
        return _kinds.KINDS["zoned" if is_zoned else "time"], _pair(*divmod(int(nanos), 10**9))
    if isinstance(item, timedelta | np.timedelta64):
        return _kinds.KINDS["length"], _pair(*divmod(int(_scalars.duration(item, place)), 10**9))
    if isinstance(item, numbers.Real | Decimal | np.bool_):
        value: Any = int(item) if isinstance(item, bool | np.bool_) else _scalars.exact(item, place)
        if -(2**63) <= value < 2**64 and value == int(value):
            return "numbers", _pair((int(value) + 2**63) % 2**64 - 2**63, NEGATIVE if value < 0 else UNSIGNED)
        if isinstance(value, float) or (abs(value) < 2**1023 and float(value) == value):
            return "numbers", _pair(int(np.float64(value).view(np.int64)), FLOAT)
        return "numbers", f"{Fraction(value)!s:>13}".encode()
    return "other objects", b"" if seen is None else seen.setdefault(item, len(seen)).to_bytes(8, "little")


def _pair(bits: int, rest: int) -> bytes:
    return np.array((bits, rest), PAIR).tobytes()
