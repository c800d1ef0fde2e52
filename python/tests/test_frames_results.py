"""What a result carries over from its inputs, and what it must not."""

import subprocess
import sys
from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from frame_kinds import column, each_library
from zipseg import Tree, frames
from zipseg.frames import _tables

PAIRED = [frames.count, frames.join, frames.filter, frames.nearest, frames.cover, frames.gaps]


def spans(**more):
    return pd.DataFrame({"start": [0, 1, 9], "end": [3, 4, 10], **more})


@pytest.mark.parametrize("job", [*PAIRED, frames.merge, frames.profile, frames.peak])
def test_editing_a_result_leaves_the_input_alone(job):
    given = spans(g=[1, 1, 2], n=pd.array([1, None, 3]), x=0.5)
    before = given.copy()
    found = job(given[:1], given, "g") if job in PAIRED else job(given, "g")
    for place in range(found.shape[1]):
        found.iloc[0, place] = 77
    found.index.name = found.columns.name = "changed"
    pd.testing.assert_frame_equal(given, before)
    assert given.index.name is given.columns.name is None


def test_named_levels_of_an_index_come_along_as_columns():
    intervals = spans(id=[7, 8, 9], site="x").set_index(["site", "id"])
    queries = spans(id=["a", "b", "c"]).assign(start=[2, 5, 8], end=[3, 6, 11]).set_index("id")
    joined = frames.join(intervals, queries, how="left")
    assert list(joined) == ["id", "start", "end", "site", "id_interval", "start_interval", "end_interval"]
    assert joined[["id", "id_interval"]].to_numpy().tolist() == [["a", 7], ["a", 8], ["b", pd.NA], ["c", 9]]
    assert frames.gaps(intervals, queries).to_numpy().tolist() == [["b", 5, 6], ["c", 8, 9], ["c", 10, 11]]
    assert frames.nearest(intervals, queries).id_interval.to_dict() == {"a": 7, "b": 8, "c": 9}
    assert frames.join(intervals, pl.DataFrame({"start": [9], "end": [10]}))["id"].to_list() == [9]
    twice = spans(id=[7, 8, 9]).set_index("id", drop=False)
    assert list(frames.gaps(intervals, twice)) == list(twice)
    with pytest.raises(ValueError, match="two columns called 'id'"):
        frames.join(intervals, twice.assign(id=0))


def test_frames_that_allow_no_duplicate_labels():
    given = spans(g=1).set_flags(allows_duplicate_labels=False)
    for job in PAIRED:
        expected = job(spans(g=1)[:2], spans(g=1), "g").set_flags(allows_duplicate_labels=False)
        pd.testing.assert_frame_equal(job(given[:2], given, "g"), expected)
    assert len(frames.join(given[:2], given, how="left")) == 5
    assert len(frames.merge(given, "g")) == 2


def test_arrow_keeps_only_the_notes_for_pandas_that_still_hold():
    labelled = spans(n=pd.array([2**60 + 1, None, 3])).set_axis(range(5, 8))
    given, intervals = pa.Table.from_pandas(labelled), pa.table({"start": [0, 0, 9], "end": [1, 1, 10]})
    joined = frames.join(intervals, given).to_pandas()
    assert (joined.index.tolist(), joined.n.tolist()) == ([0, 1, 2], [2**60 + 1, 2**60 + 1, 3])
    assert frames.count(intervals, given).to_pandas().index.tolist() == [5, 6, 7]
    assert frames.merge(given, "n").to_pandas().index.tolist() == [0, 1, 2]
    stored = pa.Table.from_pandas(labelled, preserve_index=True)
    assert frames.join(intervals, stored).to_pandas().index.tolist() == [5, 5, 7]
    whole = pa.Table.from_pandas(pd.DataFrame({"start": [0], "end": [9]}, dtype="Int64"))
    assert frames.gaps(pa.table({"start": [0.0], "end": [0.5]}), whole).to_pandas().start.tolist() == [0.5]


@dataclass(frozen=True)
class Room:
    number: int = field(repr=False)


def test_objects_as_groups_match_by_equality_and_not_by_how_they_print():
    def counts(own, other):
        return frames.count(spans(g=own), spans(g=other), "g")["count"].tolist()

    bands = [pd.cut([1, 7, 1], borders) for borders in ([0, 5, 10], [0.0, 5.0, 10.0])]
    assert counts(*bands) == counts(*map(list, bands)) == [1, 1, 1]
    assert counts([(1, "a")] * 3, [(1.0, "a"), (2, "a"), (True, "a")]) == [2, 0, 1]
    assert counts([Room(1), Room(2), Room(3)], [Room(2), Room(4), Room(3)]) == [1, 0, 1]
    assert frames.merge(spans(g=[Room(1), Room(2), Room(1)]), "g").g.tolist() == [Room(1), Room(1), Room(2)]


@each_library
@pytest.mark.parametrize(("weight", "scale"), [("2500.5", 18), ("-0.25", 38), ("4e37", 0), ("-1e-5", 5)])
def test_decimals_with_many_places_add_up(make, weight, scale):
    weights = pa.array([Decimal(weight)] * 2, pa.decimal128(38, scale))
    given = make(pa.table({"start": [0, 0], "end": [1, 1], "w": weights}))
    assert column(frames.sum(given, given, weight="w"), "sum") == [2 * Decimal(weight)] * 2
    assert column(frames.profile(given, weight="w"), "sum") == [2 * Decimal(weight)]


@each_library
def test_a_sum_of_decimals_that_its_type_cannot_hold_is_refused(make):
    weights = pa.array([Decimal("6e19")] * 2, pa.decimal128(38, 18))
    given = make(pa.table({"start": [0, 0], "end": [1, 1], "w": weights}))
    with pytest.raises(OverflowError, match="too large"):
        frames.sum(given, given, weight="w")


@pytest.mark.parametrize("many_rows", [0, _tables.MANY_ROWS])
@pytest.mark.parametrize(
    "dtype", [pd.SparseDtype(it, fill) for it in ("int64", "uint64") for fill in (0, np.nan)]
)
def test_sparse_integers_stay_exact(monkeypatch, many_rows, dtype):
    monkeypatch.setattr(_tables, "MANY_ROWS", many_rows)
    starts = [0, 2**60 + 1, 2**60 + 3]
    given = pd.DataFrame(
        {"start": starts, "end": [it + 1 for it in starts], "g": starts}, dtype=dtype.subtype
    )
    given = given.astype(dtype)
    assert frames.merge(given, "g")[["g", "start"]].apply(list).to_dict("list") == {
        "g": starts,
        "start": starts,
    }
    assert frames.sum(given, given, "g", weight="g")["sum"].tolist() == starts
    assert list(frames.join(given, given).g_interval.array) == starts
    assert frames.join(given[:2], given, how="left").g_interval.tolist() == [*starts[:2], pd.NA]
    assert [(it.start, it.value) for it in Tree.from_arrays(given.start, given.end, values=given.g)] == [
        (it, it) for it in starts
    ]


def test_sparse_integers_beside_a_null_stay_exact():
    ends = pd.arrays.SparseArray(np.array([2**60 + 1, np.nan], object), dtype=pd.SparseDtype("int64", np.nan))
    given = pd.DataFrame({"g": [1, 2], "start": 0, "end": ends})
    assert frames.merge(given, "g", missing="unbounded").end.tolist() == [2**60 + 1, pd.NA]
    for job in (frames.join, frames.filter):
        assert job(given, given, "g", missing="unbounded").end.array[0] == 2**60 + 1


def test_the_categories_of_polars_by_way_of_arrow():
    own = pl.DataFrame({"g": pl.Series(["a", None, "b"], dtype=pl.Categorical), "start": 0, "end": 1})
    for given in own, own.to_arrow(), pa.table(own):
        assert column(frames.merge(given, "g"), "g") == ["a", None, "b"]
        assert frames.join(given, spans()[:1]).g.dropna().tolist() == ["a", "b"]


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")
@pytest.mark.parametrize("is_foreseen", [True, False])
def test_steps_that_do_not_fit_under_a_cap_raise_memory_error(is_foreseen):
    program = f"""if True:
        import resource, pandas, zipseg.frames
        given = pandas.DataFrame(dict(start=[0], end=[95_000_000]))
        zipseg.frames.peak(given, every=10**6)
        if not {is_foreseen}:
            zipseg.frames._room.check = lambda *_: None
        size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (size + 2**27,) * 2)
        try:
            zipseg.frames.peak(given, every=1)
        except MemoryError as error:
            print(error)
    """
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert "no room" in printed
    assert ("94999999 rows" in printed) == is_foreseen
