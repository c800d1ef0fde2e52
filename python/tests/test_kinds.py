"""Dates, lengths of time, and weights with components."""

import pickle
from datetime import date, datetime, timedelta, timezone
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import zipseg
from zipseg import Tree

DAY, SECOND = timedelta(days=1), timedelta(seconds=1)


def march(day):
    return date(2025, 3, day)


def test_days_that_touch_leave_no_gap():
    starts, ends = [march(1), march(4)], [march(3), march(6)]
    for column in (list, pa.array, pl.Series, pd.to_datetime, lambda days: np.array(days, "M8[D]")):
        tree = Tree.from_arrays(column(starts), column(ends), closed="both", key="date")
        assert tree.gaps(march(1), march(9)) == [(march(7), march(9))]
    assert tree.covered_len(None, None) == 6 * DAY
    assert [tree.first_slot(march(1), None, length, 1, 1) for length in (2, 2 * DAY)] == [march(7)] * 2
    assert tree.to_arrays()[0].tolist() == tree.profile()[0].tolist() + [march(4)] == starts
    assert Tree.from_arrays(starts, ends).key == "datetime"


@pytest.mark.parametrize(
    ("day", "error"),
    [
        (datetime(2025, 3, 1, 12), ValueError),
        (datetime(2025, 3, 1, tzinfo=timezone.utc), TypeError),
        (np.datetime64("10000-01-01"), OverflowError),
        (np.datetime64("10000"), OverflowError),
        (5, TypeError),
    ],
)
def test_what_is_no_day_is_refused(day, error):
    with pytest.raises(error):
        Tree("date").add(day, None)
    for column in ([day], np.array([day])):
        with pytest.raises(error, match="row 0"):
            Tree("date").count_at(column)


@pytest.mark.parametrize(
    ("key", "low", "high", "step"),
    [
        ("date", date.min, date.max, DAY),
        ("datetime", pd.Timestamp.min, pd.Timestamp.max, pd.Timedelta(1)),
        ("timedelta", pd.Timedelta.min, pd.Timedelta.max, pd.Timedelta(1)),
    ],
)
def test_nothing_lies_beyond_the_first_and_last_key(key, low, high, step):
    tree = Tree.from_arrays([low], [high], closed="both", key=key)
    assert tree.gaps(None, None) == tree.slots(None, None, step, 1, 1) == []
    assert tree.covered(None, None) == [tree.span()] == [(low, high)]
    assert tree.trough().sum == 1
    assert tree.first_slot(low, None, step, 1, 1) is tree.last_slot(None, high, step, 1, 1) is None
    tree.add(None, None)
    tree.cut_out(low, high)
    assert len(tree) == 0


def test_offsets_into_a_recording():
    starts, ends = [0 * SECOND, 5 * SECOND], [3 * SECOND, 9 * SECOND]
    for column in (list, pa.array, pl.Series, pd.Series, lambda times: np.array(times, "m8[s]")):
        tree = Tree.from_arrays(column(starts), column(ends), closed="both")
        assert (tree.key, tree.count_at(column(ends)).tolist()) == ("timedelta", [1, 1])
    assert (tree.span(), tree.covered_len(None, None)) == ((0 * SECOND, 9 * SECOND), 7 * SECOND)
    assert tree.first_slot(0 * SECOND, None, SECOND, 1, 1) == pd.Timedelta(3 * 10**9 + 1)
    assert tree.profile()[0].dtype == "timedelta64[ns]"
    with pytest.raises(TypeError, match="timedelta"):
        tree.at(5)


ROWS = {"cores": [6, 2], "memory": [8, 30]}


@pytest.mark.parametrize(
    "weights",
    [
        [[6, 8], [2, 30]],
        np.array([[6, 8], [2, 30]]),
        pd.Series([(6, 8), (2, 30)]),
        pa.array([[6, 8], [2, 30]]),
        pl.Series([[6, 8], [2, 30]]),
        pd.DataFrame(ROWS),
        pl.DataFrame(ROWS),
        pa.table(ROWS),
    ],
)
def test_two_resources(weights):
    tree = Tree.from_arrays([0, 5], [10, 20], weights)
    assert (tree.components, tree.sum_at(7), tree.sum_overlapping(10, 11)) == (2, (8, 38), (2, 30))
    assert tree.sum_at([0, 7]).tolist() == [[6, 8], [8, 38]]
    assert tree.profile()[2].tolist() == [[6, 8], [8, 38], [2, 30]]
    assert tree.to_arrays()[2].tolist() == [[6, 8], [2, 30]]
    assert tree.mean_sum_in(0, 20) == (4.5, 26.5)
    assert [tree.first_slot(0, None, 6, need, (8, 40)) for need in [(0, 2), (1, 2), (1, 11)]] == [0, 10, 20]
    assert tree.slots(0, 30, 0, (1, 2), (8, 40)) == [(0, 5), (10, 30)]
    handle = tree.add(0, 1)
    assert (tree.set_weight(handle, np.array([3, 4])), tree.get(handle).weight) == ((1, 1), (3, 4))


def test_rows_of_the_wrong_shape():
    tree = Tree(weight="int", components=2)
    for call, error, cause in [
        (lambda: tree.add(0, 1, weight=1), TypeError, "row of 2"),
        (lambda: tree.add(0, 1, weight=(1, 2, 3)), ValueError, "2 components"),
        (lambda: tree.add(0, 1, weight=(1, 0.5)), ValueError, "whole"),
        (lambda: tree.extend([0], [1], [1]), ValueError, "2 components"),
        (lambda: tree.extend([0, 0], [1, 1], [[1, 2], [1]]), ValueError, "row 1"),
        (lambda: tree.extend([0, 0], [1, 1], [[1, 2], [1, None]]), ValueError, "row 1"),
        (lambda: tree.peak(), TypeError, "components"),
        (lambda: tree.diff(Tree()), TypeError, "components=2"),
        (lambda: Tree.from_arrays([0], [1], [[1] * 5]), ValueError, "1 to 4"),
        (lambda: Tree(weight="float", components=2), ValueError, "integers"),
    ]:
        with pytest.raises(error, match=cause):
            call()
    assert (len(tree), tree.sum_at([]).shape) == (0, (0, 2))
    tree.extend([0, 0], [1, 1], [[1, 2**62]] * 2)
    assert zipseg.shared(tree)[1].snapshot().sum_at(0) == (2, 2**63)
    with pytest.raises(OverflowError, match="row 1"):
        tree.sum_at([5, 0])


def samples():
    ends = {"date": [march(1), date.max], "timedelta": [-SECOND, pd.Timedelta(1)], "float": [0.5, 2.0]}
    return [
        Tree.from_arrays([low, None], [high, high], weights, ["é", 7], "both", key=key, missing="unbounded")
        for key, (low, high) in ends.items()
        for weights in ([0.5, 2], [[1], [2]], [[1, 2, 3, -(2**63)], [5, 6, 7, 8]])
    ]


def test_dates_and_resources_pickle():
    saved = (Path(__file__).parent / "saved/format-1/dates_and_resources.pickle").read_bytes()
    for trees in map(pickle.loads, (saved, pickle.dumps(samples()))):
        assert [repr([tree, *tree]) for tree in trees] == [repr([tree, *tree]) for tree in samples()]
