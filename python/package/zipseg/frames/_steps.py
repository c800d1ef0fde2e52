"""The keyword `every`, as the engine takes it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from . import _clocks, _lengths, _room, _tables
from ._line import Line
from ._options import Options
from ._sides import Side

#: What a step takes on its way, beside its groups.
STEP_BYTES = 160


@dataclass
class Every:
    #: In months, or else in keys.
    size: float
    is_months: bool
    #: In the format TZif.
    zone: bytes | None
    check: Callable[[int], None]


def read(every: Any, line: Line, intervals: Side, options: Options) -> Every:
    size, is_months = _lengths.read(line, every, "every")
    if not isinstance(size, float) and size == int(size):
        size = int(size)
    if not (size and isinstance(size, int | float)):
        raise ValueError(f"every must be above zero and {_lengths.wholeness(line)}, not {every!r}")
    line.check_lengths(intervals.ends, outwards_too=True)
    zone = _clocks.rules(intervals.ends, size * (31 * _clocks.DAY if is_months else line.nanos / 1e9))
    row_size = STEP_BYTES + _tables.row_size(_tables.select(intervals.table, options.groups))
    return Every(size, is_months, zone, lambda rows: _room.check(rows, row_size))
