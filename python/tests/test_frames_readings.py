"""Ends whose types leave open what they are: `key`, infinity, blank columns, and the clocks of zones."""

import math
from datetime import datetime, timedelta
from itertools import product
from zoneinfo import ZoneInfo

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from brute_force import cases, rows
from dateutil import tz
from frame_kinds import LIBRARIES, column, each_library, frame, plain, table
from zipseg import frames

PAIRED = [frames.count, frames.join, frames.filter, frames.nearest, frames.cover, frames.gaps]
ALONE = [frames.merge, frames.gaps, frames.profile, frames.peak]


def test_midnights_need_a_key_where_the_last_day_counts():
    days = pd.DataFrame({"start": [1, 2, 9], "end": [1, 4, 9]}).map(lambda it: datetime(2024, 5, it))
    may = pd.DataFrame({"start": [datetime(2024, 5, 1)], "end": [datetime(2024, 5, 31)]})
    with pytest.raises(ValueError, match="""'start' in the intervals .* key="date" or key="datetime\""""):
        frames.cover(days, may, closed="both")
    for key, lengths in {"date": [5, 31], "datetime": [2, 30]}.items():
        found = frames.cover(days, may, closed="both", key=key)
        assert [found.covered[0].days, found.length[0].days] == lengths
    assert frames.merge(days, closed="both", key="date").dtypes.tolist() == days.dtypes.tolist()
    noon = may + timedelta(hours=12)
    for given, more, counts in [((days, noon), {"at": "start"}, [1]), ((noon[:1], days), {}, [1, 1, 1])]:
        with pytest.raises(ValueError, match="key="):
            frames.count(*given, closed="both", **more)
        assert frames.count(*given, closed="both", key="date", **more)["count"].tolist() == counts
    assert frames.count(noon, days, at="start", closed="both")["count"].tolist() == [0, 1, 1]


def test_whole_floats_beside_a_null_need_a_key():
    given = pd.DataFrame({"start": [1, 5], "end": [4, None]})
    shared = {"closed": "both", "missing": "unbounded"}
    with pytest.raises(ValueError, match="""'end' in the intervals .* key="int" or key="float\""""):
        frames.merge(given, **shared)
    pd.testing.assert_frame_equal(frames.merge(given, key="int", **shared), given[:1].assign(end=math.nan))
    pd.testing.assert_frame_equal(frames.merge(given, key="float", **shared), given)
    for clear in given.astype("Float64"), given.assign(start=[1.5, 5]):
        assert len(frames.merge(clear, **shared)) == 2


@pytest.mark.parametrize(("kind", "keys"), [("date", ["date", "datetime"]), ("int", ["int", "float"])])
def test_a_key_is_asked_for_just_where_the_readings_differ(kind, keys):
    calls = [(job, 2, more) for job in PAIRED for more in ({}, {"at": "start"})] + [
        (job, 1, {}) for job in ALONE
    ]
    for (rng, closed, _), (job, sides, more) in product(cases(4), calls):
        own = [rows(rng, 60, "abcdefghijkl", 6, missing=0.2) for _ in range(sides)]
        own = [[row for row in it if row["start"] is not None] for it in own]
        # Peaks that touch, and peaks that share no integer.
        own[0] += [dict(g=g, start=it, end=it + size) for g, size in [("y", 1), ("z", 3)] for it in (0, 2)]
        exact = [frame(it, "polars", kind) for it in own]
        given = [it.to_pandas() for it in exact]

        def ask(given, job=job, closed=closed, more=more, **key):
            return plain(
                job(*given, by="g", closed=closed, missing="unbounded", empty="skip", **more, **key), kind
            )

        counted, measured = (ask(given, key=key) for key in keys)
        assert counted == ask(exact)
        assert measured == ask(exact, key=keys[1])
        if counted == measured:
            assert ask(given) == counted
        else:
            with pytest.raises(ValueError, match="key="):
                ask(given)


def test_a_key_that_does_not_fit_is_refused():
    numbers = pd.DataFrame({"start": [0, 1.5], "end": [2, 3]})
    times = pd.DataFrame({"start": [datetime(2024, 1, 1)], "end": [datetime(2024, 1, 2, 9)]})
    for given, key, error, cause in [
        (numbers, "int", ValueError, "row 1 of 'start' in the intervals is not a whole number"),
        (times, "date", ValueError, "row 0 of 'end' in the intervals is not a whole day"),
        (numbers, "date", TypeError, 'holds floats, which key="date" does not take'),
        (numbers, "day", ValueError, "key must be"),
    ]:
        with pytest.raises(error, match=cause):
            frames.merge(given, key=key)


@each_library
def test_a_row_with_neither_end_is_refused(make):
    blank, whole = (make(pa.table({"start": [0, it], "end": [5, it]})) for it in (None, 7))
    for given, missing in product([(blank, whole[:1]), (whole[:1], blank)], ["raise", "unbounded"]):
        with pytest.raises(ValueError, match="row 1 .* always holds has infinite or far ends") as caught:
            frames.count(*given, missing=missing)
        assert "unbounded" not in str(caught.value)


def test_a_skipped_query_keeps_its_null_beside_infinity():
    queries = pl.DataFrame({"start": [0.5, 1], "end": [math.inf, None]})
    found = frames.gaps(pl.DataFrame({"start": [0], "end": [2]}), queries, missing="skip")
    assert found.rows() == [(2, math.inf), (1, None)]


@pytest.mark.parametrize("library", ["polars", "arrow", "arrow-backed"])
@pytest.mark.parametrize(("dtype", "last"), [(pa.date32(), 2**31 - 1), (pa.timestamp("us"), 2**63 - 1)])
def test_the_infinity_of_a_database_is_no_end(library, dtype, last):
    make = LIBRARIES[library]
    given = make(pa.table({"start": pa.array([-last, 5], dtype), "end": pa.array([1, last], dtype)}))
    for unit in ("us", "ns"):
        times = pa.array([datetime(1700, 1, 1, 9), datetime(2200, 1, 1, 9)], pa.timestamp(unit))
        assert column(frames.count(given, make(pa.table({"at": times})), at="at"), "count") == [1, 1]
    assert table(frames.merge(given)).equals(table(given))
    assert column(frames.cover(given, given), "length") == [None, None]
    assert len(frames.peak(given, every="1y")) == 1


NO_TYPES = [
    pd.DataFrame(columns=["g", "start", "end", "w"]),
    pd.DataFrame({"g": [], "start": [], "end": [], "w": []}),
    pl.DataFrame({"g": [], "start": [], "end": [], "w": []}),
    pl.read_csv(b"g,start,end,w\n"),
    pa.table({"g": [], "start": [], "end": [], "w": []}),
]


@pytest.mark.parametrize("none", NO_TYPES)
@pytest.mark.parametrize("kind", ["int", "date", "zoned", "length"])
def test_a_frame_without_rows_needs_no_types(none, kind):
    some = frame([{"g": "a", "start": 1, "end": 3, "w": 1}], "polars", kind)
    for job in PAIRED:
        assert len(job(some, none, "g")) == 0
        assert len(job(none, some, "g")) == (job not in (frames.join, frames.filter))
    assert plain(frames.cover(none, some, "g", closed="both"), kind, "length") == [
        [2 + (kind in ("int", "date"))]
    ]
    assert column(frames.sum(none, some, "g", weight="w"), "sum") == [0]
    assert len(frames.merge(none, "g", distance="1h")) == len(frames.peak(none, weight="w", every="1d")) == 0


def test_ends_that_are_all_missing_take_the_type_of_the_starts():
    starts = pd.date_range("2024-01-01", periods=2, tz="Europe/Paris")
    merged = frames.merge(pd.DataFrame({"start": starts, "end": pd.NaT}), missing="unbounded")
    assert (merged.start.tolist(), merged.end.isna().tolist()) == ([starts[0]], [True])
    assert merged.end.dtype == starts.dtype


def shown_hours(series):
    if isinstance(series, pl.Series):
        return series.dt.hour().to_list()
    return [it.hour for it in (series.to_pylist() if hasattr(series, "to_pylist") else series)]


@each_library
@pytest.mark.parametrize(
    ("zone", "year"),
    [("America/Vancouver", 2026), ("Europe/Paris", 2040), ("Europe/Paris", 2150), ("Asia/Kolkata", 1960)],
)
def test_days_start_at_midnight_as_the_frame_shows_it(make, zone, year):
    ends = pa.array([datetime(year, 1, 1), datetime(year + 1, 2, 1)], pa.timestamp("us", zone))
    days = frames.peak(make(pa.table({"start": ends[:1], "end": ends[1:]})), every="1d")
    assert len(days) > 365
    assert set(shown_hours(days["start"]) + shown_hours(days["end"])) == {0}


@pytest.mark.parametrize("dtype", ["category", object])
@pytest.mark.parametrize("zone", [ZoneInfo("Asia/Tokyo"), tz.tzoffset(None, -3600)])
def test_times_that_are_categories_or_objects_keep_their_zone(dtype, zone):
    times = pd.date_range("2024-03-30 12:00", periods=3).tz_localize(zone)
    days = frames.peak(pd.DataFrame({"start": times[:2], "end": times[1:]}).astype(dtype), every="1d")
    assert [(it.day, it.hour) for it in days.start] == [(30, 0), (31, 0), (1, 0)]


def test_lengths_as_pandas_spells_them():
    given = pl.DataFrame({"start": [datetime(2024, 1, 1)], "end": [datetime(2024, 7, 1)]})
    for theirs, ours in {"1D": "1d", "D": "1d", "12H": "12h", "2W": "2w", "MS": "1mo", "QS": "3mo"}.items():
        assert frames.peak(given, every=theirs).equals(frames.peak(given, every=ours))
    with pytest.raises(ValueError, match='such as "15min", "1d" or "1mo"'):
        frames.peak(given, every="1M")
