"""Input is read exactly, or refused with its cause and its row."""

from datetime import date, datetime, timedelta, timezone
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import zipseg
from zipseg import Tree

NOON = datetime(2024, 3, 1, 12)


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        ((1.5, 3), ValueError, "whole number"),
        ((2**63, None), OverflowError, "64-bit"),
        ((5, 1), ValueError, "after the end"),
        ((5, 5), ValueError, "empty"),
        ((float("nan"), 5), ValueError, "missing"),
        ((1, float("inf")), OverflowError, "64-bit"),
        ((Decimal("1e999999"), 5), OverflowError, "range"),
        (("1", 5), TypeError, "number"),
        ((True, 5), TypeError, "number"),
        ((NOON, None), TypeError, "number"),
        ((1, 5, "x", 0.5), ValueError, "weight"),
        ((1, 5, "x", None), ValueError, "weight"),
    ],
)
def test_a_bad_add_changes_nothing(arguments, error, cause):
    tree = Tree.from_arrays([0, 2, 5], [4, 6, 9])
    with pytest.raises(error, match=cause):
        tree.add(*arguments)
    assert len(tree) == 3


def test_a_bad_move_or_remove_changes_nothing():
    tree, stranger = Tree(), Tree("float").add(0, 1)
    handle = tree.add(0, 4)
    with pytest.raises(ValueError, match="empty"):
        tree.move(handle, 3, 3)
    for edit in (lambda: tree.remove(stranger), lambda: tree.move(Tree().add(0, 4), 1, 2)):
        with pytest.raises(KeyError):
            edit()
    assert [entry.handle for entry in tree] == [handle]
    assert "handle" not in tree


@pytest.mark.parametrize(
    ("starts", "error"),
    [
        ([0, None], ValueError),
        ([0, 2**63], OverflowError),
        ([0, "1"], TypeError),
        ([0.5, 2**53 + 1], ValueError),
        ([0, 9], ValueError),
        ([0, 5], ValueError),
        (np.array([0, np.nan]), ValueError),
        (np.array([0, 2**63], np.uint64), OverflowError),
        (np.ma.array([0, 1], mask=[0, 1]), ValueError),
        (pd.Series([0, None], dtype="Int64"), ValueError),
        (pl.Series([0, None]), ValueError),
        (pa.array([0, None]), ValueError),
    ],
)
def test_a_bad_row_is_named(starts, error):
    with pytest.raises(error, match="row 1"):
        Tree.from_arrays(starts, [5, 5])


def test_other_bad_arrays():
    tree = Tree.from_arrays([0, 0], [5, 5], weights=[2**62, 2**62])
    assert tree.sum_at(1) == 2**63
    for call, error, cause in [
        (lambda: tree.sum_at([9, 1]), OverflowError, "row 1"),
        (lambda: tree.count_at([0, np.nan]), ValueError, "row 1"),
        (lambda: tree.count_at(np.zeros((2, 2))), ValueError, "one dimension"),
        (lambda: tree.pairs([0, 3], [1, 2]), ValueError, "row 1"),
        (lambda: tree.count_overlapping([0], 5), TypeError, "array"),
        (lambda: tree.first_slot(0, 9, 0, 1, 1), ValueError, "above zero"),
        (lambda: Tree.from_arrays([0], [1, 2]), ValueError, "1 starts but 2 ends"),
        (lambda: Tree.from_arrays([0], [1], values=[]), ValueError, "0 values"),
        (lambda: Tree.from_arrays([0, 0], [1, 1], weights=[1, np.inf]), ValueError, "row 1"),
        (lambda: tree.last_slot(0, None, 1, 1, 1), ValueError, "an end"),
        (lambda: tree.set_weight(Tree().add(0, 1), 1), KeyError, "does not have"),
        (lambda: zipseg.shared(tree)[1].wait_for(1, timedelta(seconds=-1)), ValueError, "negative"),
        (lambda: Tree(closed="open"), ValueError, "neither"),
    ]:
        with pytest.raises(error, match=cause):
            call()


def test_any_column_that_numpy_can_read():
    misaligned = np.frombuffer(b"\0" + np.array([1, 3]).tobytes(), np.int64, offset=1)
    columns = [
        (1, 3),
        range(1, 4, 2),
        np.array([1, 2, 3], np.uint8)[::2],
        np.array([1, 3], ">i4"),
        misaligned,
    ]
    columns += [
        pd.Series([1, 3], [7, 0]),
        pd.Series([1, 3], dtype="Int64"),
        pl.Series([1, 3]),
        pa.chunked_array([[1], [3]]),
    ]
    for column in columns:
        tree = Tree.from_arrays(column, [2, 9], column, column)
        assert (tree.key, tree.weight) == ("int", "int")
        assert [(it.start, it.weight, it.value) for it in tree] == [(1, 1, 1), (3, 3, 3)]
        assert tree.sum_at(column).tolist() == [1, 3]
    assert Tree.from_arrays([], []).count_at([]).dtype == np.int64
    assert Tree.from_arrays([0], [1], values=[(1, 2)]).pairs([0], [1])[1].tolist() == [(1, 2)]


def test_every_kind_of_time_is_the_same_key():
    tree = Tree("datetime")
    tree.add(date(2024, 3, 1), np.datetime64("2024-03-01T12", "h"))
    (entry,) = tree
    assert (entry.start, entry.end) == (datetime(2024, 3, 1), NOON)
    points = [
        np.datetime64("2024-03"),
        NOON,
        pd.Timestamp(NOON) - pd.Timedelta(1, "ns"),
        np.datetime64("2024"),
    ]
    assert tree.count_at(points).tolist() == [tree.count_at(point) for point in points] == [1, 0, 1, 0]
    assert tree.first_slot(date(2024, 3, 1), None, timedelta(hours=1), 1, 1) == NOON
    assert tree.count_at(np.array(points[0])) == 1
    assert tree.profile()[1].tolist() == np.array([NOON], "datetime64[ns]").tolist()
    tree.add(points[2], None)
    assert tree.peak().start == points[2]
    with pytest.raises(ValueError, match="unbounded"):
        tree.profile()


@pytest.mark.parametrize(
    ("time", "error"),
    [
        (np.datetime64("NaT", "s"), ValueError),
        (np.datetime64("9999-12-31"), OverflowError),
        (np.datetime64("3000"), OverflowError),
        (np.datetime64(1, "ps"), ValueError),
    ],
)
def test_a_time_that_nanoseconds_cannot_hold(time, error):
    with pytest.raises(error):
        Tree("datetime").add(time, None)
    with pytest.raises(error, match="row 1"):
        Tree("datetime").count_at(np.array([np.zeros((), time.dtype), time]))


def test_times_with_and_without_a_zone_do_not_mix():
    paris = pd.Series([NOON]).dt.tz_localize("Europe/Paris")
    for starts in [
        paris,
        list(paris),
        pl.from_pandas(paris),
        pa.array(paris),
        paris.convert_dtypes(dtype_backend="pyarrow"),
    ]:
        tree = Tree.from_arrays(starts, paris + timedelta(hours=1))
        assert tree.peak().start == datetime(2024, 3, 1, 11, tzinfo=timezone.utc)
        for call in (tree.at, tree.count_at):
            with pytest.raises(TypeError, match="zone"):
                call(NOON)
    with pytest.raises(TypeError, match="row 1"):
        Tree.from_arrays([paris[0], NOON], [NOON, NOON])
    fresh = Tree("datetime")
    with pytest.raises(ValueError):
        fresh.add(paris[0], paris[0])
    assert fresh.add(NOON, None) in fresh
