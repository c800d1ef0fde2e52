"""How rows travel. All that go from one partition to another are one row to Dask's shuffle, a *piece*.

The shuffle spends most of its time on each row, and on workers it turns columns into Arrow's, which
would change objects.
"""

import pickle
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from .._sources import Array

#: A NumPy array, or one of pandas' own.
Column = Any


def columns_of(frame: pd.DataFrame) -> list[Column]:
    return [it.to_numpy() if isinstance(it.dtype, np.dtype) else it.array for _, it in frame.items()]


class Narrow:
    """Integers or times that lie close together, in half the bytes. They are unpickled as they were."""

    def __init__(self, column: Array, lowest: int) -> None:
        self.parts = (column.view(np.int64) - lowest).astype(np.uint32), lowest, column.dtype

    def __reduce__(self) -> tuple[Any, ...]:
        return _widened, self.parts


def _widened(offsets: Array, lowest: int, dtype: np.dtype[Any]) -> Array:
    return (offsets.astype(np.int64) + lowest).view(dtype)


def narrowed(column: Column) -> Column | Narrow:
    """The shuffle copies each byte many times."""
    if len(column) > 500 and isinstance(column, np.ndarray) and column.dtype.str[1:3] in ("i8", "M8", "m8"):
        lowest, highest = int(column.view(np.int64).min()), int(column.view(np.int64).max())
        if highest - lowest < 2**32:
            return Narrow(column, lowest)
    return column


def packed(pieces: Iterable[tuple[int, object]]) -> pd.DataFrame:
    """From the partition that each goes to, and what it holds."""
    targets, contents = [], []
    for target, content in pieces:
        targets.append(target)
        contents.append(pickle.dumps(content, pickle.HIGHEST_PROTOCOL))
    offsets = np.cumsum([0, *map(len, contents)], dtype=np.int64)
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(b"".join(contents))]
    column = pd.arrays.ArrowExtensionArray(pa.Array.from_buffers(pa.large_binary(), len(contents), buffers))
    return pd.DataFrame({"to": np.array(targets, np.int32), "piece": column})


def sent(frame: Any, partitions: int) -> Any:
    """Each piece in the partition that it goes to, which is its index."""
    return frame.set_index("to", divisions=list(range(partitions + 1)))


def unpacked(frame: pd.DataFrame) -> list[Any]:
    """What the pieces hold, in any order."""
    return [pickle.loads(it.as_buffer()) for it in pa.array(frame["piece"].array)]


def joined(columns: Iterable[Column]) -> pd.Series:
    parts = list(columns)
    if all(isinstance(it, np.ndarray) and it.dtype == parts[0].dtype for it in parts):
        parts = [np.concatenate(parts)]
    # Without a type, pandas would guess one for objects.
    series = [pd.Series(it, dtype=it.dtype, copy=False) for it in parts]
    return series[0] if len(series) == 1 else pd.concat(series, ignore_index=True)
