"""Range joins, counts, merges and peaks on pandas, Polars and Arrow frames, by group.

Each function returns the kind of frame that it was given: that of the queries, if the two differ.
They share these arguments:

intervals
    A frame, or what `index` has made of one.
queries
    Without them or `every`, the frame meets itself, but no row meets its own self.
every
    In place of queries: the steps of each group, such as 100, a timedelta, "1d" or "1mo". Steps of time
    follow the clocks of the starts' zone.
by, query_by
    The column or columns that rows must share, and the queries' names for them if those differ. Null is a
    group of its own, but a query with a null there meets nothing.
start, end, interval_at
    The columns of the ends, or else the intervals' column of points. They hold numbers, dates, times,
    times of day or lengths of time.
query_start, query_end, at
    The queries' ends where they have other names, or else their column of points.
pad
    Widens each query by a length, or by a pair (before, after). Its ends come back as they were.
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

from ._jobs import cluster, count, cover, filter, gaps, index, join, merge, nearest, peak, profile, sum
from ._sides import Index

__all__ = [
    "Index",
    "cluster",
    "count",
    "cover",
    "filter",
    "gaps",
    "index",
    "join",
    "merge",
    "nearest",
    "peak",
    "profile",
    "sum",
]
