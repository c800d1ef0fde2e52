"""Range joins, counts, merges and peaks on pandas, Polars and Arrow frames, by group.

Each function returns the kind of frame that it was given: that of the queries, if the two differ.
They share these arguments:

by
    The column or columns that rows must share. Null is a group of its own in one frame, and matches
    nothing between two.
start, end
    The columns of the ends: integers, floats, dates, times or lengths of time.
query_start, query_end, at
    The queries' ends where they have other names, or else their column of points.
closed
    Which ends belong to an interval or a query: "left", "right", "both" or "neither".
missing
    A null as an end is an error. With "unbounded" it is no end, if the row has its other one. With "skip"
    such an interval is left out, and such a query meets nothing.
empty
    An empty interval is an error, or with "skip" left out. An empty query meets nothing.
key
    What the ends are: "int", "float", "date", "datetime" or "timedelta". A call asks for it where pandas'
    types leave that open and the answer depends on it.
"""

from ._jobs import count, cover, filter, gaps, join, merge, nearest, peak, profile, sum

__all__ = ["count", "cover", "filter", "gaps", "join", "merge", "nearest", "peak", "profile", "sum"]
