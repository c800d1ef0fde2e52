"""The lengths that `distance`, `every` and `pad` give, along a line."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

from .. import _scalars
from .._zipseg import _period
from ._line import Line

#: pandas' names for lengths, where they are not ours in capitals: how many of which unit each is.
PANDAS_UNITS = {
    f"{letter}{edge}": (months, "mo")
    for letter, months in zip("MQY", (1, 3, 12), strict=True)
    for edge in "SE"
}


def read(line: Line, given: Any, what: str) -> tuple[int | float | Fraction, bool]:
    """A length in keys or in months, and whether it is months."""
    is_months = False
    if line.kind in ("int", "float") and all(it.is_blank for it in line.columns):
        # Nothing tells what the ends are, and there are none to measure.
        return (float if line.kind == "float" else int)(bool(given)), False
    if line.kind == "decimal" and isinstance(given, float) and math.isfinite(given):
        given = Decimal(str(given))
    if line.kind in ("int", "float", "decimal"):
        size = _scalars.exact(given if given == given else math.inf, what) * 10**line.scale
    elif isinstance(given, str):
        months, nanos = _period(_respelled(given)) or (0, None)
        if nanos is None or (months and (nanos or line.kind in ("length", "clock"))):
            raise ValueError(f'{what} must be a length such as "15min", "1d" or "1mo", not {given!r}')
        size, is_months = months or Fraction(nanos, line.nanos), bool(months)
    elif _scalars.kind_of(given) in ("int", "float") and (line.kind == "date" or given == 0):
        size = _scalars.exact(given, what)
    else:
        size = Fraction(_scalars.duration(given, what), line.nanos)
    if not 0 <= size < math.inf:
        raise ValueError(f"{what} must be finite and not below zero, not {given!r}")
    return float(size) if line.kind == "float" else min(size, 2**64), is_months


def fixed(line: Line, given: Any, what: str) -> int | float | Fraction:
    size, is_months = read(line, given, what)
    if is_months:
        raise ValueError(f"{what} must have a fixed length, which {given!r} has not")
    return size


def in_whole_keys(line: Line, given: Any, what: str) -> float:
    size = fixed(line, given, what)
    if not isinstance(size, float) and size != int(size):
        raise ValueError(f"{what} must be {wholeness(line)}, not {given!r}")
    return size if isinstance(size, float) else int(size)


def wholeness(line: Line) -> str:
    """What a length must be to be a number of keys, in the words of an error."""
    return {"int": "a whole number", "date": "whole days"}.get(line.kind, "no finer than the ends")


def _respelled(length: str) -> str:
    """Takes pandas' "1D", "h" and "MS". Its "M" stays refused, since that may be minutes or months."""
    if not (parts := re.fullmatch(r"(\d*) *([A-Za-z]+)", length)) or parts[2] == "M":
        return length
    times, unit = PANDAS_UNITS.get(parts[2], (1, parts[2].lower()))
    return f"{int(parts[1] or 1) * times}{unit}"
