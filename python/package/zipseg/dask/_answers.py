"""Answers for one cell. Its groups are laid end to end, so that one tree holds them all."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .. import _columns
from .._columns import Array
from .._zipseg import Tree
from ._cells import Located, gather


@dataclass
class Line:
    """Each key as its rank among all keys, after those of the groups before its own."""

    groups: list[Array]
    starts: list[Array]
    ends: list[Array]
    keys: Array

    @classmethod
    def of(cls, sides: list[Located], by: tuple[Hashable, ...]) -> "Line":
        sizes = np.cumsum([len(side.starts) for side in sides])
        groups = group_numbers(
            pd.concat([side.rows[list(by)] for side in sides], ignore_index=True), sizes[-1]
        )
        keys, ranks = np.unique(
            np.concatenate([side.starts for side in sides] + [side.ends for side in sides]),
            return_inverse=True,
        )
        starts, ends = ranks.reshape(2, -1) + groups * len(keys)
        by_side = [np.split(column, sizes[:-1]) for column in (groups, starts, ends)]
        return cls(by_side[0], by_side[1], by_side[2], keys)


def group_numbers(names: pd.DataFrame, size: int) -> Array:
    if len(names.columns) == 0:
        return np.zeros(size, np.int64)
    return np.asarray(names.groupby(list(names.columns), sort=False, observed=True).ngroup(), np.int64)


def counts(
    interval_pieces: list[Located], query_pieces: list[Located], by: tuple[Hashable, ...], parts: int
) -> list[Array]:
    """For each partition of the queries, the places of some rows and what to add to their counts.

    A pair belongs to the cell that holds the later of its two starts.
    """
    intervals, queries = gather(interval_pieces), gather(query_pieces)
    line = Line.of([intervals, queries], by)
    found = Tree.from_arrays(line.starts[0], line.ends[0]).count_overlapping(line.starts[1], line.ends[1])
    carried = np.bincount(line.groups[0][intervals.is_carried], minlength=line.groups[1].max(initial=0) + 1)
    found -= carried[line.groups[1]] * queries.is_carried
    firsts = np.searchsorted(queries.origins[:, 0], np.arange(1, parts))
    return [piece.copy() for piece in np.split(np.column_stack([queries.origins[:, 1], found]), firsts)]


def with_counts(part: pd.DataFrame, pieces: list[Array]) -> pd.DataFrame:
    total = np.zeros(len(part), np.int64)
    for piece in pieces:
        total[piece[:, 0]] += piece[:, 1]
    return part.assign(count=total)


def pairs(
    interval_pieces: list[Located], query_pieces: list[Located], by: tuple[Hashable, ...], meta: pd.DataFrame
) -> pd.DataFrame:
    intervals, queries = gather(interval_pieces), gather(query_pieces)
    line = Line.of([intervals, queries], by)
    asking, met = Tree.from_arrays(line.starts[0], line.ends[0]).pairs(line.starts[1], line.ends[1])
    is_own = ~(queries.is_carried[asking] & intervals.is_carried[met])
    joined = side_by_side(queries.rows.take(asking[is_own]), intervals.rows.take(met[is_own]), by)
    # Partitions with different categories lose them when they are joined.
    lost = [name for name, dtype in meta.dtypes.items() if isinstance(dtype, pd.CategoricalDtype)]
    return joined.astype(dict.fromkeys(lost, "category"))


def side_by_side(queries: pd.DataFrame, intervals: pd.DataFrame, by: tuple[Hashable, ...]) -> pd.DataFrame:
    others = intervals.drop(columns=list(by)).reset_index(drop=True)
    others = others.rename(columns={name: f"{name}_interval" for name in others if name in queries})
    joined = pd.concat([queries.reset_index(drop=True), others], axis=1)
    if joined.columns.has_duplicates:
        raise ValueError(
            f"two columns would be called {joined.columns[joined.columns.duplicated()][0]!r}. Rename one"
        )
    return joined


@dataclass
class Stretches:
    """Stretches of equal sum, by group and then in order."""

    names: pd.DataFrame
    starts: Array
    ends: Array
    sums: Array
    #: The partition and the place of the first row of each one's group.
    origins: Array


def first_highest(groups: Array, sums: Array) -> Array:
    """The place of each group's first highest sum."""
    return np.asarray(pd.Series(sums).groupby(groups).idxmax(), np.int64)


def outline(pieces: list[Located], by: tuple[Hashable, ...], weight: Hashable | None, kind: str) -> Stretches:
    """Each group's first, highest and last stretch: all that a peak across cells can be made of."""
    cell = gather(pieces)
    line = Line.of([cell], by)
    (groups,), (starts,), (ends,) = line.groups, line.starts, line.ends
    weights = None if weight is None else _columns.read(cell.rows[weight], kind, repr(weight))[0]
    steps, _, sums = Tree.from_arrays(starts, ends, weights).profile()
    lows, highs = (
        pd.Series(starts).groupby(groups).min().to_numpy(),
        pd.Series(ends).groupby(groups).max().to_numpy(),
    )
    borders = np.unique(np.concatenate([steps, lows, highs]))
    owners = borders[:-1] // max(len(line.keys), 1)
    inside = np.flatnonzero(borders[:-1] < highs[owners])
    owners, sums = owners[inside], sums[np.searchsorted(steps, borders[inside], "right") - 1]
    firsts, lasts = (np.searchsorted(owners, np.arange(len(lows)), side) for side in ("left", "right"))
    kept = np.unique(np.concatenate([firsts, first_highest(owners, sums), lasts - 1]))
    rows = np.unique(groups, return_index=True)[1][owners[kept]]
    low, high = (line.keys[borders[inside[kept] + side] % max(len(line.keys), 1)] for side in (0, 1))
    return Stretches(cell.rows[list(by)].take(rows), low, high, sums[kept], cell.origins[rows])


def peaks(outlines: list[Stretches]) -> Stretches:
    """Joins stretches across cells, and keeps the first highest of each group."""
    names = pd.concat([it.names for it in outlines], ignore_index=True)
    cells = np.repeat(np.arange(len(outlines)), [len(it.sums) for it in outlines])
    columns = zip(*((it.starts, it.ends, it.sums, it.origins) for it in outlines), strict=True)
    starts, ends, sums, origins = (np.concatenate(column) for column in columns)
    groups = group_numbers(names, len(sums))
    rows = np.argsort(groups, kind="stable")

    # What lies between the intervals of two cells has the sum zero.
    before, after = rows[:-1], rows[1:]
    gaps = np.flatnonzero(
        (groups[before] == groups[after]) & (cells[before] != cells[after]) & (ends[before] < starts[after])
    )
    starts, ends = (
        np.insert(starts[rows], gaps + 1, ends[before[gaps]]),
        np.insert(ends[rows], gaps + 1, starts[after[gaps]]),
    )
    sums, rows = np.insert(sums[rows], gaps + 1, 0), np.insert(rows, gaps + 1, before[gaps])

    owners, is_new = groups[rows], np.ones(len(rows), bool)
    is_new[1:] = (owners[1:] != owners[:-1]) | (sums[1:] != sums[:-1]) | (starts[1:] != ends[:-1])
    firsts, lasts = np.flatnonzero(is_new), np.flatnonzero(np.roll(is_new, -1))
    best = first_highest(owners[firsts], sums[firsts])
    by_origin = np.lexsort(origins.T[::-1])
    earliest = by_origin[np.unique(groups[by_origin], return_index=True)[1]]
    order = np.lexsort(origins[earliest].T[::-1])
    best, earliest = best[order], earliest[order]
    return Stretches(
        names.take(earliest), starts[firsts[best]], ends[lasts[best]], sums[firsts[best]], origins[earliest]
    )
