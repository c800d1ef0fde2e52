"""What zipseg.frames makes of each type of column, and what it refuses."""

import math
import os
import signal
import subprocess
import sys
from collections import Counter
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from frame_kinds import LIBRARIES, column, each_library, table
from pyarrow import compute
from zipseg import frames
from zipseg.frames import _tables

LAST = datetime(9999, 12, 31)


def grouped(groups):
    size = len(groups)
    kind = (
        pd.DataFrame
        if isinstance(groups, pd.Series)
        else pl.DataFrame
        if isinstance(groups, pl.Series)
        else pa.table
    )
    return kind({"g": groups, "start": [0] * size, "end": [1] * size})


TEXTS = ["a", None, "a\0b", "", "é" * 20, "a"]
INTEGERS = [-1, None, 2, 0, 100, -1]
DAYS = [None if it is None else datetime(2024, 1, 1) + timedelta(it) for it in INTEGERS]
SAME_GROUPS = {
    "text": [
        *(pd.Series(TEXTS, dtype=it) for it in (object, "string[pyarrow]", "string[python]")),
        pd.Series(pd.Categorical.from_codes([3, -1, 2, 1, 4, 3], pd.Index(["z", "", "a\0b", "a", "é" * 20]))),
        *(
            pl.Series(TEXTS, dtype=it)
            for it in (pl.String, pl.Categorical, pl.Enum(["é" * 20, "", "a\0b", "a"]))
        ),
        pa.chunked_array([["x", *TEXTS[:3]], TEXTS[3:]])[1:],
        pa.array(TEXTS, pa.string_view()),
        pa.array(TEXTS).dictionary_encode(),
        pa.table(pl.DataFrame({"g": TEXTS}, {"g": pl.Categorical}))["g"],
        compute.run_end_encode(pa.array(TEXTS)),
    ],
    "numbers": [
        *(pd.Series(INTEGERS, dtype=it) for it in (object, "Int8", "float32", "category", "int64[pyarrow]")),
        *(pl.Series(INTEGERS).cast(it) for it in (pl.Int16, pl.Int128, pl.Decimal(9, 2))),
        pa.array(INTEGERS).dictionary_encode(),
    ],
    "times": [
        *(pd.Series(DAYS, dtype=it) for it in (object, "M8[s]", "M8[ns]", "category")),
        *(pl.Series(DAYS).cast(it) for it in (pl.Date, pl.Datetime("ms"))),
        pa.array(DAYS).cast(pa.date64()),
    ],
    "zoned": [
        pd.Series(DAYS).dt.tz_localize("UTC").dt.tz_convert("Asia/Tokyo"),
        pd.Series(DAYS).dt.tz_localize("UTC").astype("category"),
        pa.array(DAYS, pa.timestamp("s", "+01:00")),
    ],
}


@pytest.mark.parametrize("kind", SAME_GROUPS)
def test_groups_match_by_value_and_a_null_is_a_group_that_matches_nothing(kind):
    for own in SAME_GROUPS[kind]:
        assert len(frames.merge(grouped(own), "g")) == 5
        for other in SAME_GROUPS[kind]:
            assert list(np.asarray(frames.count(grouped(own), grouped(other), "g")["count"])) == [
                2,
                0,
                1,
                1,
                1,
                2,
            ]
        for others in (SAME_GROUPS[it] for it in SAME_GROUPS if it != kind):
            with pytest.raises(TypeError, match="groups in 'g' cannot match"):
                frames.count(grouped(own), grouped(others[0]), "g")


def test_many_groups_of_any_length_stay_apart():
    rng = np.random.default_rng(1)
    names = [f"{it}{chr(0) * (it % 3)}".rjust(it % 23, "x") for it in range(30_000)]
    own, asked = ([names[it] for it in rng.integers(0, most, 70_000)] for most in (20_000, 30_000))
    intervals, queries = (pl.DataFrame({"g": it, "start": 0, "end": 1}) for it in (own, asked))
    sizes = Counter(own)
    assert frames.count(intervals, queries, "g")["count"].to_list() == [sizes[it] for it in asked]
    assert frames.merge(intervals, "g")["g"].to_list() == list(sizes)


def test_groups_that_first_come_after_many_rows_keep_their_order():
    own = [f"g{it % 3}" for it in range(300_000)]
    late = {140_000: "late", 140_001: "a name that is longer than a key", 250_063: "", 299_999: "last"}
    for row, name in late.items():
        own[row] = name
    intervals = pl.DataFrame({"g": own, "start": 0, "end": 1})
    sizes = Counter(own)
    found = frames.peak(intervals, "g")
    assert list(zip(found["g"], found["sum"], strict=True)) == list(sizes.items())


def test_rows_that_are_left_out_of_a_large_frame_move_no_others():
    row = np.arange(80_000)
    groups = pl.Series(np.zeros(len(row), int)).scatter(row[::7], None)
    intervals = pl.DataFrame({"g": groups, "start": row, "end": row + (row % 5 != 0), "row": row})
    found = frames.join(intervals, pl.DataFrame({"g": [0], "start": 0, "end": len(row)}), "g", empty="skip")
    assert found["row"].to_list() == [it for it in range(len(row)) if it % 5 and it % 7]


def test_large_numbers_as_groups_are_not_rounded():
    own = grouped(pd.Series([2**60, 2**60 + 1, 2**60 + 1, 2**64 - 1, 2**63], dtype="uint64"))
    for groups, counts in [
        ([2**60 + 1, -1], [2, 0]),
        ([2.0**60, 2.0**63, 0.5], [1, 1, 0]),
        ([2**64 - 1, 2**70], [1, 0]),
    ]:
        assert frames.count(own, grouped(pd.Series(groups)), "g")["count"].tolist() == counts


@each_library
def test_several_columns_of_groups_come_in_order_of_appearance(make):
    rows = {
        "a": ["y", "x", "y", "y", None],
        "b": [2, 1, 1, 2, 1],
        "start": [0, 0, 0, 5, 0],
        "end": [5, 1, 2, 9, 1],
    }
    given = make(pa.table(rows))
    merged = table(frames.merge(given, ["a", "b"])).to_pydict()
    assert merged == {"a": ["y", "x", "y", None], "b": [2, 1, 1, 1], "start": [0] * 4, "end": [9, 1, 2, 1]}
    assert column(frames.count(given, given, ("b", "a")), "count") == [1, 1, 1, 1, 0]


@each_library
@pytest.mark.parametrize(
    "dtype",
    [
        pa.uint8(),
        pa.float32(),
        pa.date32(),
        pa.timestamp("ms", "Europe/Paris"),
        pa.timestamp("ns"),
        pa.duration("ms"),
    ],
)
def test_computed_ends_keep_their_type(make, dtype):
    given = make(pa.table({"start": pa.array([1, 7], dtype), "end": pa.array([4, 9], dtype)}))
    for job in (frames.merge, frames.gaps, frames.profile, frames.peak, lambda it: frames.gaps(it[:1], it)):
        assert table(job(given)).schema.types[:2] == table(given).schema.types


@each_library
def test_frames_may_differ_in_unit_and_zone_and_reach_the_year_9999(make):
    noon = datetime(2024, 1, 1, 12, tzinfo=timezone.utc)
    stays = make(pa.table({"start": [noon], "end": [LAST.replace(tzinfo=timezone.utc)]}))
    assert column(frames.merge(stays), "end") == column(stays, "end")
    for step in (1, 1000):
        nanos = [
            int(noon.timestamp()) * 10**9 - step,
            int(noon.timestamp()) * 10**9,
            2**63 - 1 - 807 * (step > 1),
        ]
        events = make(pa.table({"at": pa.array(nanos, pa.timestamp("ns", "America/Lima"))}))
        assert column(frames.count(stays, events, at="at"), "count") == [0, 1, 1]
        distances = table(frames.nearest(stays, events[:2], at="at"))["distance"]
        assert (distances.type, distances.cast("int64").to_pylist()) == (pa.duration("ns"), [step, 0])


def test_far_times_beside_nanoseconds_are_exact_or_refused():
    fine = pd.DataFrame({"start": [pd.Timestamp.min], "end": [pd.Timestamp.max]})
    far = pd.DataFrame(
        {"start": [datetime(1, 1, 1), datetime(9000, 1, 1)], "end": [datetime(1000, 1, 1), LAST]}
    )
    pd.testing.assert_frame_equal(frames.gaps(fine, far), far)
    for job in (frames.cover, frames.nearest):
        with pytest.raises(OverflowError, match="row . of 'start' in the .* microseconds"):
            job(fine, far)


def test_pieces_take_a_finer_unit_only_if_they_need_it():
    queries = pd.DataFrame({"start": [0], "end": [9]}).astype("M8[s]")
    whole, part = (pd.DataFrame({"start": [0], "end": [end]}).astype("M8[ms]") for end in (2000, 2500))
    assert frames.gaps(whole, queries).start.dtype == "M8[s]"
    assert frames.gaps(part, queries).start.tolist() == [pd.Timestamp(2500, unit="ms")]


@each_library
def test_a_closed_date_among_times_is_the_whole_day(make):
    stays = make(pa.table({"start": [date(2024, 1, 1)], "end": [date(2024, 1, 2)]}))
    charges = make(
        pa.table({"at": [datetime(2024, 1, day, hour) for day, hour in [(1, 9), (2, 23), (3, 0)]]})
    )
    for closed, counts in {"both": [1, 1, 0], "left": [1, 0, 0], "right": [0, 1, 0]}.items():
        assert column(frames.count(stays, charges, at="at", closed=closed), "count") == counts


@each_library
def test_steps_follow_the_clocks_of_the_zone(make):
    times = pd.to_datetime(["2024-03-30 12:00", "2024-04-01 12:00"]).tz_localize("Europe/Paris")
    given = make(pa.table({"start": times[:1], "end": times[1:]}))
    days = table(frames.peak(given, every="1d")).to_pandas()
    assert ((days.end - days.start) / pd.Timedelta(hours=1)).tolist() == [24, 23, 24]
    assert [str(it) for it in column(frames.peak(given, every="1mo"), "start")] == [
        "2024-03-01 00:00:00+01:00",
        "2024-04-01 00:00:00+02:00",
    ]


def test_steps_are_closed_as_the_intervals_are():
    given = pd.DataFrame({"start": [0], "end": [10]})
    assert frames.peak(given, every=10, closed="right").to_numpy().tolist() == [[0, 10, 1]]
    assert frames.peak(given, every=10, closed="both").to_numpy().tolist() == [[0, 9, 1], [10, 19, 1]]


def test_infinite_ends_come_back_as_they_came():
    given = pd.DataFrame({"start": [-math.inf, 5.0], "end": [1.0, math.inf]})
    pd.testing.assert_frame_equal(frames.merge(given), given)


@each_library
@pytest.mark.parametrize("large", [0, 10**30])
def test_decimals_add_up_exactly(make, large):
    weights = pa.array([Decimal("0.10"), Decimal("0.20"), Decimal(-large)], pa.decimal128(35, 2))
    rows = pa.table({"start": [0, 0, 5], "end": [2, 2, 6], "w": weights})
    for other in LIBRARIES.values():
        found = column(frames.sum(other(rows), make(rows), weight="w"), "sum")
        assert list(map(str, found)) == ["0.30", "0.30", f"{-large}.00"]
    assert column(frames.peak(make(rows), weight="w"), "sum") == [Decimal("0.3")]
    assert column(frames.cover(make(rows), make(rows), weight="w"), "mean") == [0.3, 0.3, -float(large)]


def test_floats_are_rounded_once():
    given = pl.DataFrame({"start": [0] * 3, "end": [1] * 3, "w": [1e100, 1.0, -1e100]})
    assert frames.sum(given, given, weight="w")["sum"].to_list() == [1.0] * 3


@pytest.mark.parametrize("many_rows", [0, _tables.MANY_ROWS])
def test_pandas_keeps_its_other_columns_and_its_index(monkeypatch, many_rows):
    monkeypatch.setattr(_tables, "MANY_ROWS", many_rows)
    index = pd.MultiIndex.from_tuples([("b", 1), ("a", 1), ("b", 1)], names=["x", "y"])
    given = pd.DataFrame(
        {"start": [0, 2, 9], "end": [3, 4, 10], "n": [2**60 + 1] * 3, 7: [[1], None, "x"]}, index
    )
    given["kind"] = pd.Categorical(["u", "v", "u"], ["v", "u", "w"], ordered=True)
    before, intervals = given.copy(), given[:2]
    pd.testing.assert_frame_equal(frames.count(intervals, given), given.assign(count=[2, 2, 0]))
    pd.testing.assert_frame_equal(frames.filter(intervals, given, unmet=True), given[2:])
    pd.testing.assert_frame_equal(frames.nearest(intervals, given)[given.columns], given)
    joined = frames.join(intervals, given)
    assert joined.dtypes.tolist() == given.reset_index().dtypes.tolist() * 2
    assert joined["7_interval"].tolist() == [[1], None] * 2
    assert frames.join(intervals, given, how="left").n_interval.tolist() == [2**60 + 1] * 4 + [pd.NA]
    pd.testing.assert_frame_equal(given, before)


@pytest.mark.parametrize("make", [pl.from_arrow, lambda it: it])
def test_arrow_and_polars_keep_their_other_columns(make):
    others = {
        "list": [[1], None],
        "struct": [{"a": 1}, None],
        "view": pa.array(["a", None], pa.string_view()),
        "codes": pa.array(["a", "b"]).dictionary_encode(),
        "none": pa.nulls(2),
    }
    given = make(pa.table({"start": [0, 5], "end": [1, 6], **others}))
    joined, own = table(frames.join(given[:1], given, how="left")), table(given)
    assert joined.schema.types == own.schema.types * 2
    assert joined["struct_interval"].to_pylist() == [{"a": 1}, None]


@each_library
@pytest.mark.parametrize(
    ("change", "keywords", "error", "cause"),
    [
        ({"start": [0, None]}, {}, ValueError, "row 1 of 'start' in the intervals is missing"),
        (
            {"start": [0, 9]},
            {"empty": "skip"},
            ValueError,
            "row 1 of the intervals, from 'start' .* after the end",
        ),
        ({"start": [0, 5]}, {}, ValueError, "row 1 of the intervals.* empty"),
        ({"start": [0, 4]}, {"closed": "neither"}, ValueError, "row 1 of the intervals.* empty"),
        ({"end": pa.array([5, 2**63], pa.uint64())}, {}, OverflowError, "row 1 of 'end' in the intervals"),
        ({"start": [0.5, 1.0], "end": [5, 2**53 + 1]}, {}, ValueError, "row 1 of 'end' .* rounded"),
        ({"end": ["5", "5"]}, {}, TypeError, "'end' in the intervals must hold numbers or times"),
        ({"end": [LAST] * 2}, {}, TypeError, "'end' in the intervals holds times without a zone"),
        ({"w": [1, None]}, {}, ValueError, "row 1 of 'w' in the intervals is missing"),
        ({"w": [Decimal(1), None]}, {}, ValueError, "row 1 of 'w' in the intervals is missing"),
        ({"w": [1.0, math.inf]}, {}, ValueError, "row 1 of 'w' in the intervals is not finite"),
        ({"w": [2**62] * 2}, {}, OverflowError, "row 0 .* 64 bits"),
        ({"w": ["1", "2"]}, {}, TypeError, "'w' in the intervals must hold numbers"),
        ({"g": [[1], [2]]}, {"by": "g"}, TypeError, "'g' in the intervals cannot be groups"),
        ({}, {"by": "w"}, ValueError, "the queries have no column 'w'"),
        ({}, {"query_start": "end", "query_end": "start"}, ValueError, "row 0 of the queries, from 'end'"),
        ({}, {"at": "start", "query_end": "end"}, ValueError, "do not go with it"),
        ({}, {"closed": "all"}, ValueError, "closed must be"),
    ],
)
def test_an_error_names_its_cause(make, change, keywords, error, cause):
    intervals = pa.table({"start": [0, 1], "end": [5, 5], "w": [1, 1]} | change)
    with pytest.raises(error, match=cause):
        frames.sum(
            make(intervals), make(pa.table({"start": [0], "end": [9], "g": [1]})), weight="w", **keywords
        )


def test_other_refusals():
    given = pl.DataFrame({"start": [0], "end": [10**12], "count": [1]})
    days = given.select(start=date(2024, 1, 1), end=date(2024, 3, 1))
    for call, error, cause in [
        (lambda: frames.count(given, given), ValueError, "two columns called 'count'"),
        (lambda: frames.merge(given.lazy()), TypeError, "Collect it"),
        (lambda: frames.merge([1]), TypeError, "not list"),
        (lambda: frames.join(given, given, how="outer"), ValueError, "how must be"),
        (lambda: frames.merge(given, distance=-1), ValueError, "not below zero"),
        (lambda: frames.merge(days, distance="1mo"), ValueError, "fixed length"),
        (lambda: frames.peak(days, every="1h"), ValueError, "whole days"),
        (lambda: frames.peak(given, every=0), ValueError, "above zero"),
        (lambda: frames.peak(given, every=1), ValueError, "limit is 100000000"),
        (lambda: frames.gaps(given, at="start"), ValueError, "there are none"),
    ]:
        with pytest.raises(error, match=cause):
            call()


def test_a_join_that_is_too_large_is_refused_with_its_size():
    given = pl.DataFrame({"start": np.zeros(300_000, int), "end": 1})
    with pytest.raises(MemoryError, match=f"{300_000**2} rows"):
        frames.join(given, given)


def test_a_join_that_is_large_enough_to_be_counted_first_is_whole():
    given = pl.DataFrame({"start": np.arange(1200), "end": 2000})
    joined = frames.join(given, given)
    assert np.array_equal(joined["start"] * 1200 + joined["start_interval"], np.arange(1200**2))


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_ctrl_c_ends_a_call_that_would_take_hours():
    starts = 2.0 * np.arange(20_000)
    intervals = pl.DataFrame({"start": starts, "end": starts + 1})
    queries = pl.DataFrame({"start": np.zeros(2_000_000, int), "end": 10**6})

    def interrupt(_, frame):
        if frame.f_code.co_name == "ask":
            raise KeyboardInterrupt

    before = signal.signal(signal.SIGALRM, interrupt)
    signal.setitimer(signal.ITIMER_REAL, 0.3, 0.3)
    try:
        with pytest.raises(KeyboardInterrupt):
            frames.cover(intervals, queries)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_one_library_of_frames_is_enough(library):
    others = {"pandas", "polars", "pyarrow"} - {library}
    program = f"""if True:
        import sys
        sys.modules.update(dict.fromkeys({others}))
        import {library}, zipseg
        rows = {library}.DataFrame(dict(g=["a", "b"], start=[0, 5], end=[1, 6]))
        print(len(zipseg.frames.join(rows[:1], rows, "g", how="left")), len(zipseg.frames.peak(rows, "g")))
    """
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == ["2", "2"]
