"""The columns of `by` as one number for each row."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .._sources import Array, Mask
from .._zipseg import _Groups, _Integers
from ._tables import Series
from ._words import Words, integers, words

NO_GROUP = 2**32 - 1


class Numbering:
    """The groups of one frame, in order of appearance. Null is one, and a skipped row is in none."""

    def __init__(
        self, columns: Sequence[tuple[Series, str]], skipped: Mask, are_integers: Sequence[bool]
    ) -> None:
        self.seen: list[dict[Any, int]] = [{} for _ in columns]
        self.are_integers = are_integers
        found = self._words(columns, self.seen)
        self.kinds = [it.kind for it in found]
        self.tables = [_Integers() if it else _Groups() for it in are_integers]
        numbers = [it.each(table.add, np.uint32) for it, table in zip(found, self.tables, strict=True)]
        is_plain = (
            len(found) == 1 and found[0].codes is None and not (found[0].missing.any() or skipped.any())
        )
        #: Each numbers the pairs of the groups so far and one more column.
        self.folds = [_Integers() for _ in range(0 if is_plain else max(len(found) - 1, bool(found)))]
        self.groups = _folded(numbers, skipped, [it.add for it in self.folds])
        self.count = len([*self.tables, *self.folds][-1]) if found else 1

    def _words(self, columns: Sequence[tuple[Series, str]], seen: list[dict[Any, int]]) -> list[Words]:
        return [
            integers(*column) if is_integer else words(*column, own)
            for column, own, is_integer in zip(columns, seen, self.are_integers, strict=True)
        ]

    def find(self, columns: Sequence[tuple[Series, str]], skipped: Mask, names: list[Any]) -> Array:
        """The groups of another frame. A row with a null, or with other values, is in none."""
        found = self._words(columns, list(map(dict, self.seen)))
        for name, kind, own in zip(names, self.kinds, found, strict=True):
            check_kinds(name, [kind, own.kind])
        numbers = [it.each(table.find, np.uint32) for it, table in zip(found, self.tables, strict=True)]
        if self.folds:
            skipped = np.logical_or.reduce([skipped, *(it == NO_GROUP for it in numbers)])
        return _folded(numbers, skipped, [it.find for it in self.folds])


def _folded(columns: list[Array], skipped: Mask, folds: list[Callable[[Array], Array]]) -> Array:
    groups, *others = columns or [np.zeros(len(skipped), np.uint32)]
    skips = skipped.any()
    for fold in folds:
        pairs = groups.astype(np.int64)
        pairs = pairs << 32 | others.pop(0) if others else pairs
        groups = Words(None, pairs[~skipped] if skips else pairs, skipped).each(fold, np.uint32)
    return np.where(skipped, np.uint32(NO_GROUP), groups) if skips and not folds else groups


def check_kinds(name: Any, kinds: list[str | None]) -> None:
    if len(known := [kind for kind in dict.fromkeys(kinds) if kind]) > 1:
        raise TypeError(f"the groups in {name!r} cannot match: some are {known[0]}, and some {known[1]}")
