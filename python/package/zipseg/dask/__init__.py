"""The jobs of `zipseg.frames` on Dask data frames, for any scheduler.

The keys are cut into cells, and each row is copied to every cell that it touches, so no worker needs
all the intervals. The arguments are those of `zipseg.frames`, and `cells`: the number of pieces that the
work is cut into. By default it is that of the partitions of both frames, or fewer if they are small.
Each call with queries needs a frame of them, so there is no `every`.
"""

try:
    import dask.dataframe  # noqa: F401
except ImportError as error:
    raise ImportError("zipseg.dask needs Dask: pip install 'zipseg[dask]'") from error

from ._jobs import count, filter, join, merge, peak, sum

__all__ = ["count", "filter", "join", "merge", "peak", "sum"]
