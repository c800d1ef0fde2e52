"""What the keywords refuse, what an index keeps, and the types of decimals and times of day."""

import inspect
import pickle
from concurrent.futures import ThreadPoolExecutor
from datetime import date, time, timedelta
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from frame_kinds import column, each_library, table
from zipseg import frames

STAYS = pl.DataFrame({"room": ["a", "b", "a"], "start": [0, 2, 4], "end": [5, 9, 6]})


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: frames.count(STAYS, STAYS, every=2), ValueError, "in place of queries"),
        (lambda: frames.count(STAYS, every=2, at="end"), ValueError, "at is about the queries"),
        (lambda: frames.gaps(STAYS, pad=2), ValueError, "pad is about the queries"),
        (lambda: frames.count(STAYS, "room"), TypeError, "with by="),
        (lambda: frames.cover(STAYS), TypeError, "needs queries"),
        (lambda: frames.merge(STAYS, pad=2), TypeError, "merge takes no pad="),
        (lambda: frames.count(STAYS, pad=0.5), ValueError, "pad must be a whole number"),
        (lambda: frames.count(STAYS, pad=(1, -1)), ValueError, "not below zero"),
        (lambda: frames.count(STAYS, pad=(1, 2, 3)), ValueError, "a pair"),
        (lambda: frames.join(STAYS, at="end", pad=1, clip=True), ValueError, "padded point"),
        (lambda: frames.count(STAYS, STAYS, query_by="room"), ValueError, "as many columns"),
        (lambda: frames.nearest(STAYS, direction="up"), ValueError, "direction must be"),
        (lambda: frames.index(STAYS, start="end", end="start"), ValueError, "start is after the end"),
        (lambda: frames.count(frames.index(STAYS), STAYS, "room"), ValueError, "the index has by=None"),
        (lambda: frames.count(frames.index(STAYS), closed="both"), ValueError, "the index has closed='left'"),
    ],
)
def test_refusals(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_help_shows_each_keyword():
    assert inspect.signature(frames.join).parameters["closed"].default == "left"
    assert "at" not in inspect.signature(frames.merge).parameters


def test_the_queries_name_their_own_groups():
    asked = pl.DataFrame({"place": ["b", "a", None], "time": [8, 4, 4]})
    found = frames.join(STAYS, asked, "room", query_by="place", at="time")
    assert found.rows() == [("b", 8, 2, 9), ("a", 4, 0, 5), ("a", 4, 4, 6)]


def test_groups_that_polars_has_filled_in():
    stays = pl.concat(
        [STAYS.with_columns(room=pl.lit(name)) for name in ("a", "b", "the room with a long name")]
    )
    assert frames.count(stays, by="room")["count"].to_list() == [2] * 9


def test_a_row_that_does_not_meet_itself_loses_nothing():
    own = STAYS.with_columns(other=pl.Series(["b", "b", "a"]), w=pl.Series([1e16, 1.0, 0.5]))
    assert frames.count(own, at="end")["count"].to_list() == [2, 0, 1]
    assert frames.count(own, by="room", query_by="other")["count"].to_list() == [1, 0, 1]
    assert frames.sum(own, weight="w")["sum"].to_list() == [1.5, 1e16, 1e16]


def test_a_frame_of_points_meets_itself():
    events = pl.DataFrame({"time": [1, 3, 4, 9]})
    for name in ("at", "interval_at"):
        assert frames.count(events, pad=(2, 0), **{name: "time"})["count"].to_list() == [0, 1, 1, 0]


def test_few_windows_among_many_people():
    people = np.random.default_rng(1).integers(-(10**5), 10**5, 600_000) * 2**40
    events = pl.DataFrame({"person": people, "time": 1, "w": 2**62 + people % 3})
    windows = pl.DataFrame({"person": np.append(people[:900], 7), "start": 0, "end": 2})
    counts = dict(zip(*np.unique(people, return_counts=True), strict=True))
    found = frames.count(events, windows, "person", interval_at="time")
    assert found["count"].to_list() == [counts.get(it, 0) for it in windows["person"]]
    assert frames.peak(events, "person", interval_at="time")["person"].equals(
        events["person"].unique(maintain_order=True)
    )
    with pytest.raises(OverflowError, match="does not fit in 64 bits"):
        frames.sum(events, windows[:1].drop("person"), interval_at="time", weight="w")


@pytest.mark.parametrize("make", [pl.DataFrame.to_pandas, pl.DataFrame.clone])
def test_an_index_outlives_edits_to_its_frame_and_to_results(make):
    given = make(STAYS)
    index = frames.index(given, "room")
    for edited in (given, frames.cluster(index), frames.count(index)):
        getattr(edited, "loc", edited)[0, "end"] = 1
    for own in (index, pickle.loads(pickle.dumps(index))):
        assert column(frames.join(own), "end") == [5, 6]


def test_an_index_serves_queries_of_other_types():
    index = frames.index(STAYS.with_columns(room=pl.Series([1, 2, 1])), "room")
    for rooms, at, counts in [
        ([1, 2], [4, 1], [2, 0]),
        ([2.0, 1.5], [8.5, 4.0], [1, 0]),
        ([1, None], [None, 4], [0, 0]),
    ]:
        found = frames.count(index, pl.DataFrame({"room": rooms, "at": at}), at="at", missing="skip")
        assert found["count"].to_list() == counts


def test_threads_share_an_index():
    starts = np.random.default_rng(1).integers(0, 10**6, 50_000)
    given = pl.DataFrame({"g": starts % 7, "start": starts, "end": starts + 99})
    index, jobs = frames.index(given, "g"), [frames.count, frames.join, frames.cover, frames.nearest] * 3
    with ThreadPoolExecutor(6) as pool:
        found = list(pool.map(lambda job: job(index, given[:5000]), jobs))
    assert all(own.equals(job(given, given[:5000], "g")) for own, job in zip(found, jobs, strict=True))


@pytest.mark.parametrize("closed", ["left", "right", "both", "neither"])
def test_cover_measures_deep_queries_as_shallow_ones(closed):
    starts = np.random.default_rng(1).integers(0, 300, 400) * 3
    given = pl.DataFrame({"start": starts, "end": starts + 2, "w": starts % 5}).cast(
        {"start": pl.Duration, "end": pl.Duration}
    )
    asked = pl.DataFrame({"start": np.arange(0, 400, 7), "end": np.arange(0, 400, 7) * 2 + 1}).cast(
        pl.Duration
    )
    exact, floats = (
        frames.cover(it, asked, weight="w", closed=closed) for it in (given, given.cast({"w": float}))
    )
    assert exact.drop("mean").equals(floats.drop("mean"))
    assert exact["mean"].to_list() == pytest.approx(floats["mean"].to_list())


@each_library
@pytest.mark.parametrize(
    ("dtype", "ends"),
    [
        (pa.decimal128(38, 18), [Decimal("12.5"), Decimal("4000000.25")]),
        (pa.decimal128(5, 2), [Decimal("-0.07"), Decimal("999.99")]),
        (pa.time32("s"), [time(0), time(23, 59, 59)]),
    ],
)
def test_computed_ends_keep_their_type(make, dtype, ends):
    given = make(pa.table({"start": pa.array(ends[:1], dtype), "end": pa.array(ends[1:], dtype)}))
    assert table(frames.merge(given)).equals(table(given))


def test_decimals_meet_other_numbers_exactly():
    bands = pd.DataFrame({"start": [Decimal("0.1")], "end": [Decimal("3.0")]})
    for values in ([0.1, 3.0], [2, 3], [Decimal("2.9999999999"), Decimal("0.0999")]):
        assert frames.count(bands, pd.DataFrame({"at": values}), at="at")["count"].tolist() == [1, 0]
    assert frames.count(bands, every=1.25).end.tolist() == [Decimal("1.25"), Decimal("2.5"), Decimal("3.75")]
    with pytest.raises(OverflowError, match="row 0 of 'end' in the intervals has too many digits"):
        frames.merge(bands.assign(end=[Decimal("1e18")]))


def test_the_last_step_of_a_day_has_no_end():
    shifts = pl.DataFrame({"start": [time(22, 30)], "end": [time(23, 15)]})
    found = frames.cover(shifts, every="1h")["start", "end", "covered"]
    assert found.rows() == [
        (time(22), time(23), timedelta(minutes=30)),
        (time(23), None, timedelta(minutes=15)),
    ]
    with pytest.raises(TypeError, match="times of day"):
        frames.count(shifts, pl.DataFrame({"at": [date(2025, 1, 1)]}), at="at")
