"""Counts, joins and peaks on Dask data frames, for any scheduler.

The keys are cut into cells, and each row is copied to every cell that it touches, so no worker needs
all the intervals. Intervals are closed on the left.
"""

try:
    import dask.dataframe  # noqa: F401
except ImportError as error:
    raise ImportError("zipseg.dask needs Dask: pip install 'zipseg[dask]'") from error

from ._jobs import count, join, peak

__all__ = ["count", "join", "peak"]
