"""Cuts the rows into cells of about the same size.

Rows are ordered by the hash of their group, and then by their start. Quantiles of a sample cut that
order, so a small group stays in one cell, and a large one spreads over many.
"""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._columns import Array
from ._keys import Keys

SAMPLE_SIZE = 1000


@dataclass
class Located:
    """A partition, or the part of some partitions that touches one cell."""

    rows: pd.DataFrame
    hashes: Array
    starts: Array
    ends: Array
    #: Each row's partition, and its place there.
    origins: Array
    #: Whether a row started in an earlier cell.
    is_carried: Array

    def take(self, places: Array) -> "Located":
        arrays = (self.hashes, self.starts, self.ends, self.origins, self.is_carried)
        return Located(self.rows.take(places), *(array[places] for array in arrays))

    def __sizeof__(self) -> int:
        # Dask spills by this.
        return int(self.rows.memory_usage(deep=True).sum()) + 41 * len(self.starts)


@dataclass
class Cuts:
    """Where each cell but the first begins."""

    hashes: Array
    keys: Array

    def cell_of(self, hashes: Array, keys: Array, is_end: bool) -> Array:
        cells = np.searchsorted(self.hashes, hashes)
        for group in np.unique(self.hashes):
            rows = np.flatnonzero(hashes == group)
            cells[rows] += np.searchsorted(
                self.keys[self.hashes == group], keys[rows], "left" if is_end else "right"
            )
        return cells


def locate(part: pd.DataFrame, number: int, keys: Keys, what: str, columns: list[Hashable]) -> Located:
    """An empty query meets nothing, so it is left out."""
    place = f"partition {number} of the {what}"
    starts, ends = keys.ends(part, place, allows_empty=what == "queries")
    origins = np.column_stack([np.full(len(part), number), np.arange(len(part))])
    rows = part[columns].reset_index(drop=True)
    located = Located(rows, keys.hashes(part, place), starts, ends, origins, np.zeros(len(part), bool))
    return located if (starts < ends).all() else located.take(np.flatnonzero(starts < ends))


def sample(part: Located) -> tuple[Array, Array, Array]:
    """Some hashes and starts, and how many rows each stands for."""
    size = min(len(part.starts), SAMPLE_SIZE)
    places = np.random.default_rng(0).choice(len(part.starts), size, replace=False)
    return part.hashes[places], part.starts[places], np.full(size, len(part.starts) / max(size, 1))


def choose_cuts(samples: list[tuple[Array, Array, Array]], cells: int) -> Cuts:
    hashes, starts, weights = (np.concatenate(column) for column in zip(*samples, strict=True))
    order = np.lexsort((starts, hashes))
    quantiles = np.arange(1, cells) / cells * weights.sum()
    places = order[np.searchsorted(weights[order].cumsum(), quantiles)] if len(order) else order
    return Cuts(hashes[places], starts[places])


def deal(part: Located, cuts: Cuts, cells: int) -> list[Located]:
    """The rows that touch each cell, with their ends cut to it.

    What is left of two rows meets in a cell just if the whole rows meet there.
    """
    first, last = cuts.cell_of(part.hashes, part.starts, False), cuts.cell_of(part.hashes, part.ends, True)
    pieces = []
    for cell in range(cells):
        places = np.flatnonzero((first <= cell) & (cell <= last))
        piece, goes_on = part.take(places), last[places] > cell
        piece.is_carried = first[places] < cell
        if piece.is_carried.any():
            piece.starts[piece.is_carried] = cuts.keys[cell - 1]
        if goes_on.any():
            piece.ends[goes_on] = cuts.keys[cell]
        # Two cuts may lie at one key.
        holds_a_key = piece.starts < piece.ends
        pieces.append(piece if holds_a_key.all() else piece.take(np.flatnonzero(holds_a_key)))
    return pieces


def gather(pieces: list[Located]) -> Located:
    arrays = zip(*((it.hashes, it.starts, it.ends, it.origins, it.is_carried) for it in pieces), strict=True)
    rows = pd.concat([piece.rows for piece in pieces], ignore_index=True)
    return Located(rows, *(np.concatenate(column) for column in arrays))
