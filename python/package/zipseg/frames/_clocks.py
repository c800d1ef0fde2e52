"""The rules of a column's zone, as its own library has them.

Libraries carry different editions of the world's rules, and some know none after 2037. So the offsets are
asked of the library that will show the result, and handed to the engine in the format TZif (RFC 9636).
"""

import struct
from collections.abc import Callable
from datetime import timedelta

import numpy as np

from .._scalars import UTC_EPOCH
from .._sources import Array
from . import _kinds, _writing
from ._kinds import Column

DAY = 86_400
#: No zone has changed its clocks twice within so many seconds.
STRIDE = 3 * DAY
#: The years 2 to 9998, which every library reaches.
REACH = (-719_162 + 365) * DAY, (2_932_897 - 365) * DAY


def rules(ends: list[Column], step: float) -> bytes | None:
    """They hold for all finite ends, and for a step of so many seconds around them."""
    zoned = [it for it in ends if it.kind == "zoned" and not it.is_blank]
    finite = [rows for it in zoned if len(rows := it.rows[~it.unbounded])]
    if not finite:
        return None
    seconds = [_kinds.in_seconds(np.array([rows.min(), rows.max()]))[0] for rows in finite]
    margin = 2 * step + STRIDE
    first, last = np.clip([np.min(seconds) - margin, np.max(seconds) + margin], *REACH).astype(np.int64)
    offsets_at = _offsets(zoned[0])
    samples = np.arange(first, last + STRIDE, STRIDE)
    offsets = offsets_at(samples)
    changes = np.flatnonzero(np.diff(offsets))
    before, after = samples[changes], samples[changes + 1]
    while (after - before > 1).any():
        middle = (before + after) // 2
        is_early = offsets_at(middle) == offsets[changes]
        before, after = np.where(is_early, middle, before), np.where(is_early, after, middle)
    return _tzif(after, offsets[np.append(0, changes + 1)].tolist())


def _offsets(column: Column) -> Callable[[Array], Array]:
    """Gives the zone's seconds east of Greenwich at some seconds since 1970."""
    library = column.series.implementation
    if library.is_polars():

        def of_polars(seconds: Array) -> Array:
            shown = _writing.write(library, seconds.view("M8[s]"), like=column).to_native()
            return np.asarray(shown.dt.replace_time_zone(None).dt.epoch("s").to_numpy() - seconds)

        return of_polars
    one = _writing.write(library, np.zeros(1, "M8[us]"), like=column).to_native()[0]
    zone = (one.as_py() if library.is_pyarrow() else one).tzinfo

    def offset(second: int) -> int:
        return ((UTC_EPOCH + timedelta(0, second)).astimezone(zone).utcoffset() or timedelta()) // timedelta(
            0, 1
        )

    return lambda seconds: np.fromiter(map(offset, seconds.tolist()), np.int64)


def _tzif(changes: Array, offsets: list[int]) -> bytes:
    """The first offset holds before the first change."""
    kinds = list(dict.fromkeys(offsets))

    def block(times: Array, chosen: list[int]) -> bytes:
        header = struct.pack(">5s15x6I", b"TZif2", 0, 0, 0, len(times), len(kinds), 1)
        records = b"".join(struct.pack(">i2x", it) for it in kinds)
        return header + times.astype(">i8").tobytes() + bytes(map(kinds.index, chosen)) + records + b"\0"

    # The first block is for readers of 32 bits.
    return block(changes[:0], []) + block(changes, offsets[1:]) + b"\n\n"
