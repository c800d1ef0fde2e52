"""Range joins, counts, merges and peaks on pandas, Polars and Arrow frames, by group.

Each function returns the kind of frame that it was given: that of the queries, if the two differ.
They share these arguments:

by
    The column or columns that rows must share. A row with a null there is in no group.
start, end
    The columns of the ends: integers, floats, dates, times or lengths of time.
query_start, query_end, at
    The queries' ends where they have other names, or else their column of points.
closed
    Which ends belong to an interval or a query: "left", "right", "both" or "neither".
missing
    A null as an end is an error, or with "unbounded" no end.
empty
    An empty interval is an error, or with "skip" left out. An empty query meets nothing.
"""

from ._jobs import count, cover, filter, gaps, join, merge, nearest, peak, profile, sum

__all__ = ["count", "cover", "filter", "gaps", "join", "merge", "nearest", "peak", "profile", "sum"]
