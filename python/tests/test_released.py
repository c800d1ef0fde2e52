"""A program that follows the docs of the current release.

If it fails, the change breaks users. Edit it only beside an upgrade step in `CHANGELOG.md`.
"""

import copy
import itertools
import pickle
from datetime import date, datetime, timedelta, timezone
from pathlib import Path

import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
import zipseg
import zipseg.dask
from zipseg import Tree

ROWS = {"starts": [0, 2, 20], "ends": [10, 4, 30], "weights": [3, 1, 2], "values": [7, 8, 9]}


def plain(answer):
    if isinstance(answer, zipseg.Entry):
        return (answer.start, answer.end, answer.value, answer.weight)
    if isinstance(answer, zipseg.Segment):
        return (answer.start, answer.end, answer.sum)
    if isinstance(answer, np.ndarray):
        return (answer.dtype.name, answer.tolist())
    if isinstance(answer, list | tuple):
        return type(answer)(map(plain, answer))
    return answer


def by_position(call, **arguments):
    return call(*arguments.values())


def by_keyword(call, **arguments):
    return call(**arguments)


@pytest.fixture(params=[by_position, by_keyword])
def ask(request):
    return request.param


def integers(*items):
    return ("int64", list(items))


QUESTIONS = [
    ("at", {"point": 3}, [(0, 10, 7, 3), (2, 4, 8, 1)]),
    ("overlapping", {"start": 9, "end": None}, [(0, 10, 7, 3), (20, 30, 9, 2)]),
    ("nearest", {"point": 18}, (20, 30, 9, 2)),
    ("count_at", {"points": 3}, 2),
    ("count_at", {"points": [3, 15]}, integers(2, 0)),
    ("sum_at", {"points": 3}, 4),
    ("sum_at", {"points": np.array([3, 25])}, integers(4, 2)),
    ("count_overlapping", {"starts": None, "ends": 3}, 2),
    ("count_overlapping", {"starts": [0, 10], "ends": [30, 20]}, integers(3, 0)),
    ("sum_overlapping", {"starts": 5, "ends": 25}, 5),
    ("sum_overlapping", {"starts": [0, 10], "ends": [30, 20]}, integers(6, 0)),
    ("pairs", {"starts": [25, 3], "ends": [26, 4]}, (integers(0, 1, 1), integers(9, 7, 8))),
    ("peak", {}, (2, 4, 4)),
    ("peak", {"start": 15, "end": 25}, (20, 25, 2)),
    ("profile", {"start": 3, "end": 12}, (integers(3, 4, 10), integers(4, 10, 12), integers(4, 3, 0))),
    ("covered", {"start": None, "end": None}, [(0, 10), (20, 30)]),
    ("gaps", {"start": 5, "end": None}, [(10, 20), (30, None)]),
    ("first_slot", {"start": 0, "end": None, "length": 3, "weight": 1, "capacity": 4}, 4),
    ("first_slot", {"start": 0, "end": 9, "length": 3, "weight": 2, "capacity": 4}, None),
]


@pytest.mark.parametrize(("name", "arguments", "expected"), QUESTIONS)
def test_each_view_answers(ask, name, arguments, expected):
    tree = ask(Tree.from_arrays, **ROWS, closed="left")
    writer, reader = ask(zipseg.shared, tree=tree)
    with writer.begin() as transaction:
        for view in (tree, reader.snapshot(), transaction):
            answer = plain(ask(getattr(view, name), **arguments))
            assert (answer, type(answer)) == (expected, type(expected))


def test_editing(ask):
    tree = ask(Tree, key="float", weight="float", closed="both")
    assert (tree.key, tree.weight, tree.closed) == ("float", "float", "both")
    first = ask(tree.add, start=1, end=None, value="a", weight=0.5)
    copies = [tree.copy(), copy.copy(tree), copy.deepcopy(tree)]
    moved = ask(tree.move, handle=first, start=None, end=2.5)
    assert isinstance(moved, zipseg.Handle) and moved in tree and first not in tree
    assert {entry.handle for entry in tree} == {moved}
    assert plain(list(tree)) == [(None, 2.5, "a", 0.5)]
    assert (ask(tree.remove, handle=moved), len(tree)) == ("a", 0)
    assert [plain(list(other)) for other in copies] == [[(1.0, None, "a", 0.5)]] * 3


def test_defaults_and_texts():
    tree = Tree()
    assert (tree.key, tree.weight, tree.closed) == ("int", "int", "left")
    tree.add(1, 2)
    assert plain(list(tree)) == [(1, 2, None, 1)]
    assert plain(list(Tree.from_arrays([5, 1], [6, 2]))) == [(1, 2, 1, 1), (5, 6, 0, 1)]
    assert repr(tree.peak()) == "Segment(start=1, end=2, sum=1)"
    assert len({tree.peak(), tree.peak()}) == len({*tree, *tree}) == 1
    assert plain(tree.profile()) == (integers(1), integers(2), integers(1))


def test_times():
    tree = Tree.from_arrays([date(2025, 3, 1)], [np.datetime64("2025-03-03")])
    assert (tree.key, tree.peak().end) == ("datetime", datetime(2025, 3, 3))
    assert tree.first_slot(date(2025, 3, 2), None, timedelta(days=1), 1, 1) == datetime(2025, 3, 3)
    assert tree.profile()[0].dtype == "datetime64[ns]"
    zoned = Tree("datetime")
    zoned.add(pd.Timestamp("2025-03-01 01:00+01:00"), None)
    assert next(iter(zoned)).start == datetime(2025, 3, 1, tzinfo=timezone.utc)  # noqa: UP017


def test_publishing(ask):
    writer, reader = zipseg.shared(Tree())
    assert (type(writer), type(reader)) == (zipseg.Writer, zipseg.Reader)
    transaction = writer.begin()
    assert isinstance(transaction, zipseg.Transaction) and isinstance(transaction, zipseg.Editable)
    transaction.add(0, 5)
    assert transaction.commit() is None
    transaction = writer.begin()
    transaction.add(0, 5)
    assert transaction.rollback() is None
    with writer.begin() as transaction:
        transaction.add(1, 2)
    snapshot = ask(reader.wait_for, version=2, timeout=timedelta(hours=1))
    assert isinstance(snapshot, zipseg.Snapshot) and isinstance(snapshot, zipseg.View)
    assert (snapshot.version, len(snapshot), reader.wait_for(1).version) == (2, 2, 2)
    assert ask(reader.wait_for, version=3, timeout=0) is None
    assert type(snapshot.copy()) is Tree


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (ValueError, lambda: Tree().add(5, 5)),
        (ValueError, lambda: Tree.from_arrays([0, 9], [1, 2])),
        (ValueError, lambda: Tree("float").add(0, float("nan"))),
        (ValueError, lambda: Tree("text")),
        (TypeError, lambda: Tree().add("a", "b")),
        (OverflowError, lambda: Tree().add(0, 2**70)),
        (KeyError, lambda: Tree().remove(Tree().add(0, 1))),
    ],
)
def test_errors_keep_their_classes(error, call):
    with pytest.raises(error):
        call()


def test_dask(ask):
    stays = pd.DataFrame({"room": ["a", "a", "b"], "lo": [0, 2, 0], "hi": [4, 6, 9], "n": [1, 2, 5]})
    asked = pd.DataFrame({"room": ["b", "a"], "lo": [9, 3], "hi": [10, 5]})
    stays, asked = (dd.from_pandas(frame, npartitions=2) for frame in (stays, asked))

    def job(name, **arguments):
        def call(*values, **named):
            return getattr(zipseg.dask, name)(*values, **named, start="lo", end="hi", cells=2)

        return ask(call, **arguments)

    counts = job("count", intervals=stays, queries=asked, by="room").compute()
    assert counts.to_dict("list") == {"room": ["b", "a"], "lo": [9, 3], "hi": [10, 5], "count": [0, 2]}
    pairs = job("join", intervals=stays, queries=asked, by=["room"]).compute()
    assert list(pairs) == ["room", "lo", "hi", "lo_interval", "hi_interval", "n"]
    assert sorted(pairs.values.tolist()) == [["a", 3, 5, 0, 4, 1], ["a", 3, 5, 2, 6, 2]]
    peaks = job("peak", intervals=stays, by="room", weight="n")
    assert peaks.to_dict("list") == {"room": ["a", "b"], "start": [2, 0], "end": [4, 9], "sum": [3, 5]}


ENDS = {
    "int": [-(2**63), 5, 2**63 - 1],
    "float": [-0.1, 1e-240, 1e300],
    "naive": [datetime(1700, 1, 1), pd.Timestamp("2025-03-14 09:00:00.000000001"), datetime(2200, 1, 1)],
    "zoned": [pd.Timestamp(f"{year}-03-14 09:00+01:00") for year in (1960, 2025, 2200)],
}
WEIGHTS = {"int": -(2**62), "float": 0.1}
KINDS = list(itertools.product(ENDS, WEIGHTS, ["left", "right", "both", "neither"]))


def sample(ends, weight, closed):
    low, middle, high = ENDS[ends]
    tree = Tree(ends if ends in WEIGHTS else "datetime", weight, closed)
    for start, end, value in [(low, high, "é"), (low, high, 2**70), (None, middle, None), (middle, None, -3)]:
        tree.add(start, end, value, WEIGHTS[weight])
    return tree


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_pickle_loads(kind):
    saved = pickle.loads((Path(__file__).parent / "saved/format-1/each_kind.pickle").read_bytes())
    tree, expected = saved[kind], sample(*kind)
    assert (tree.key, tree.weight, tree.closed) == (expected.key, expected.weight, expected.closed)
    assert repr(plain(list(tree))) == repr(plain(list(expected)))
    assert tree.peak() == expected.peak()
