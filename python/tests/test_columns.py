"""Whole columns on their way into a tree and out of it."""

from datetime import datetime, timedelta, timezone
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
import pytest
from zipseg import Tree

NOON = datetime(2024, 3, 1, 12)
LARGE = 2**60 + 1
ENCODINGS = [
    pc.dictionary_encode,
    lambda column: pc.dictionary_encode(column, null_encoding="encode"),
    lambda column: pa.chunked_array([pc.dictionary_encode(column)]),
    lambda column: pd.Series(pd.arrays.ArrowExtensionArray(pc.dictionary_encode(column))),
    pc.run_end_encode,
]


def rows(tree):
    return [(it.start, it.end, it.weight, it.value) for it in tree]


@pytest.mark.parametrize("encode", [*ENCODINGS, lambda _: pa.table({"c": pd.Categorical([5, None, 7])})["c"]])
def test_a_null_in_an_encoded_column(encode):
    column = encode(pa.array([5, None, 7]))
    for call in (
        lambda: Tree.from_arrays(column, [9] * 3),
        lambda: Tree.from_arrays([0] * 3, [9] * 3, column),
        lambda: Tree().count_at(column),
    ):
        with pytest.raises(ValueError, match=r"row 1 of \w+ is missing"):
            call()
    first, null, last = Tree.from_arrays([0] * 3, [9] * 3, values=column).to_arrays()[3]
    assert (first, pd.isna(null), last) == (5, True, 7)


@pytest.mark.parametrize("encode", ENCODINGS)
def test_encoded_times_keep_their_zone(encode):
    noon = NOON.replace(tzinfo=timezone.utc)
    starts, ends = (encode(pa.array([time])) for time in (noon, noon + timedelta(1)))
    assert Tree.from_arrays(starts, ends).span() == (noon, noon + timedelta(1))


@pytest.mark.parametrize("frame", [dict, pd.DataFrame, pl.DataFrame, pa.table, pa.record_batch, set])
def test_values_are_not_a_frame(frame):
    with pytest.raises(TypeError, match="values"):
        Tree.from_arrays([0, 1], [2, 3], values=frame({"a": [1, 2], "b": [3, 4]}))


def test_values_keep_their_nanoseconds():
    def stored(column):
        return Tree.from_arrays([0] * len(column), [1] * len(column), values=column).to_arrays()[3].tolist()

    nanos = pl.Series([1001, 2000, None])
    for kind, make in [
        (pl.Datetime("ns"), pd.Timestamp),
        (pl.Datetime("ns", "Asia/Tokyo"), lambda it: pd.Timestamp(it, tz="Asia/Tokyo")),
        (pl.Duration("ns"), pd.Timedelta),
    ]:
        assert stored(nanos.cast(kind)) == [make(1001), make(2000), None]
    for column in (
        nanos.cast(pl.Time),
        nanos.cast(pl.Datetime("ns")).implode(),
        pa.array([1], pa.time64("ns")),
    ):
        with pytest.raises(ValueError, match="nanoseconds"):
            stored(column)
    assert stored(nanos[1:].cast(pl.Time)) == stored(pa.array([2000, None], pa.time64("ns")))


@pytest.mark.parametrize(
    "ends",
    [
        [LARGE, None],
        [LARGE, float("nan")],
        pd.Series([LARGE, None], dtype="Int64"),
        pd.Series([LARGE, None], dtype="int64[pyarrow]"),
        pd.Categorical.from_codes([0, -1], [LARGE]),
        pl.Series([LARGE, None]),
        pa.array([LARGE, None]),
        np.ma.array([LARGE, 0], mask=[0, 1]),
    ],
)
def test_what_is_still_running(ends):
    with pytest.raises(ValueError, match=r'row 1 of ends.*missing="unbounded"'):
        Tree.from_arrays([0, 1], ends)
    assert rows(Tree.from_arrays([0, 1], ends, missing="unbounded")) == [(0, LARGE, 1, 0), (1, None, 1, 1)]


@pytest.mark.parametrize("column", [list, pd.Series, pl.Series, pa.array])
@pytest.mark.parametrize("zone", [None, timezone.utc])
def test_times_that_are_still_running(column, zone):
    noon = NOON.replace(tzinfo=zone)
    tree = Tree.from_arrays(column([None, noon]), column([noon, None]), missing="unbounded")
    tree.extend(column([noon]), column([None]), missing="unbounded")
    assert rows(tree) == [(None, noon, 1, 0), (noon, None, 1, 1), (noon, None, 1, 0)]


def test_empty_rows_are_skipped_on_request():
    with pytest.raises(ValueError, match=r'row 1.*empty="skip"'):
        Tree.from_arrays([0, 5, 7], [1, 5, 9])
    assert rows(Tree.from_arrays([0, 5, 7], [1, 5, 9], [3, 4, 5], empty="skip")) == [
        (0, 1, 3, 0),
        (7, 9, 5, 2),
    ]
    with pytest.raises(ValueError, match=r"row 1.*after the end"):
        Tree.from_arrays([5, 5], [5, 4], empty="skip")
    for option in ("empty", "missing"):
        with pytest.raises(ValueError, match=option):
            Tree.from_arrays([], [], **{option: "drop"})


def test_kinds_may_be_given():
    tree = Tree.from_arrays([], [], [], key="datetime", weight="float")
    assert (tree.key, tree.weight, tree.components) == ("datetime", "float", None)
    assert Tree.from_arrays([], [], [], components=3).sum_at(0) == (0, 0, 0)
    assert repr(rows(Tree.from_arrays([0.0], [2.0], [1], key="int", weight="float"))) == "[(0, 2, 1.0, 0)]"


@pytest.mark.parametrize("column", [list, pd.Series, pl.Series, pa.array])
def test_decimal_weights_are_rounded_on_request(column):
    weights = column([Decimal("0.5"), Decimal("2.1")])
    with pytest.raises(ValueError, match=r'row 1.*weight="float"'):
        Tree.from_arrays([0, 1], [1, 2], weights)
    tree = Tree.from_arrays([0, 1], [1, 2], weights, weight="float")
    tree.add(2, 3, weight=Decimal("0.1"))
    assert tree.to_arrays()[2].tolist() == [0.5, 2.1, 0.1]
    assert tree.first_slot(1, None, 1, Decimal("0.1"), Decimal("2.1")) == 2


def test_extend_adds_all_or_nothing():
    tree = Tree("datetime")
    zoned = [NOON.replace(tzinfo=timezone.utc)] * 2
    with pytest.raises(ValueError, match="row 1"):
        tree.extend(zoned, [None, zoned[0]], missing="unbounded")
    tree.extend([NOON], [NOON + timedelta(1)], values=["kept"])
    with pytest.raises(TypeError, match="zone"):
        tree.extend(zoned, [None, None], missing="unbounded")
    assert [it.value for it in tree] == ["kept"]
    assert (tree.clear(), len(tree), tree.span()) == (None, 0, None)


@pytest.mark.parametrize(("key", "end"), [("int", LARGE), ("datetime", NOON), ("date", NOON.date())])
def test_arrays_come_back_as_they_go_in(key, end):
    tree = Tree.from_arrays([end, None], [None, end], [2, 3], [(1, 2), None], key=key, missing="unbounded")
    assert rows(Tree.from_arrays(*tree.to_arrays(), key=key, missing="unbounded")) == rows(tree)


def test_arrays_of_many_rows_are_in_order():
    starts = np.random.default_rng(1).permutation(10_000) / 2
    tree = Tree.from_arrays(starts, starts + 1)
    tree.add(1e6, None, 10_000)
    found, ends, weights, values = tree.to_arrays()
    assert np.array_equal(found[:-1], np.sort(starts)) and np.array_equal(values[:-1], np.argsort(starts))
    assert (ends[-1], weights.sum(), values.dtype) == (np.inf, 10_001, np.int64)
    nearest = [it.value for it in tree.by_distance(-1)]
    assert nearest == values.tolist()


def test_a_row_with_neither_end_is_refused_or_skipped():
    for missing in ("raise", "unbounded"):
        with pytest.raises(
            ValueError, match="row 1 of starts .* always holds has infinite or far ends"
        ) as caught:
            Tree.from_arrays([0, None], [None, None], missing=missing)
        assert "unbounded" not in str(caught.value)
    tree = Tree.from_arrays([0, None, 9, 2], [4, None, None, 3], [5, None, 6, 7], missing="skip")
    assert rows(tree) == [(0, 4, 5, 0), (2, 3, 7, 3)]


def test_infinite_ends_are_unbounded():
    days = pa.array([-(2**31) + 1, 0, 2**31 - 1], pa.date32())
    for key in ("date", "datetime"):
        tree = Tree.from_arrays(days[:2], days[1:], key=key)
        assert [(it.start is None, it.end is None) for it in tree] == [(True, False), (False, True)]
    assert rows(Tree.from_arrays([-np.inf], [np.inf], key="int")) == [(None, None, 1, 0)]
