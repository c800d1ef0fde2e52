"""A tree against a plain list, under every kind of key and of closed ends."""

import pickle
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from math import inf, nextafter

import numpy as np
import pytest
import zipseg
from hypothesis import given, settings
from hypothesis import strategies as st

KEYS = range(-3, 26)
ends = st.tuples(st.integers(0, 12), st.integers(0, 9)).map(lambda it: (it[0], it[0] + it[1]))
open_ends = st.tuples(ends, st.integers(0, 15)).map(
    lambda it: (None if it[1] == 1 else it[0][0], None if it[1] == 2 else it[0][1])
)
edits = st.lists(
    st.tuples(st.sampled_from("aaaaaarmcpwxobe"), open_ends, st.integers(-2, 5), st.integers(0, 99)),
    max_size=50,
)


@dataclass
class Row:
    start: int | None
    end: int | None
    weight: float
    value: object


class Model:
    def __init__(self, key, weight, closed):
        self.tree, self.rows, self.closed = zipseg.Tree(key, weight, closed), {}, closed
        self.unit = 0.1 if weight == "float" else 1
        # Between two whole floats there is always another, and a cut may leave a single one.
        floats = (near for it in KEYS for near in (nextafter(it, -inf), it, nextafter(it, inf), it + 0.5))
        self.keys = list(floats) if key == "float" else list(KEYS)

    def holds(self, start, end, key):
        above = start is None or start < key or (start == key and self.closed in ("left", "both"))
        return above and (end is None or key < end or (end == key and self.closed in ("right", "both")))

    def keys_in(self, start, end):
        return [key for key in self.keys if self.holds(start, end, key)]

    def meeting(self, keys):
        rows = [row for row in self.rows.values() if any(self.holds(row.start, row.end, key) for key in keys)]
        return sorted(rows, key=lambda row: -99 if row.start is None else row.start)

    def total(self, keys, more=0):
        return float(sum(Fraction(row.weight) for row in self.meeting(keys)) + Fraction(more))

    def edit(self, action, span, units, pick):
        handle = list(self.rows)[pick % len(self.rows)] if self.rows else None
        if not self.keys_in(*span):
            with pytest.raises(ValueError, match="empty"):
                self.tree.add(*span)
        elif action == "r" and handle:
            assert self.tree.remove(handle) == self.rows.pop(handle).value
            assert handle not in self.tree
        elif action == "m" and handle:
            old = self.rows.pop(handle)
            self.rows[self.tree.move(handle, *span)] = Row(*span, old.weight, old.value)
        elif action == "w" and handle:
            assert self.tree.set_weight(handle, units * self.unit) == self.rows[handle].weight
            self.rows[handle].weight = units * self.unit
        elif action in "ob":
            keys = self.keys_in(*span) if action == "o" else [key for key in self.keys if key >= units]
            met = list(map(id, self.meeting(keys)))
            kept = {handle: row for handle, row in self.rows.items() if (id(row) in met) == (action == "b")}
            count = self.tree.remove_overlapping(*span) if action == "o" else self.tree.remove_before(units)
            assert count == len(self.rows) - len(kept)
            self.rows = kept
        elif action == "x":
            self.cut_out(span)
        elif action == "e" and span != (None, None):
            self.tree.extend([span[0]], [span[1]], [units * self.unit], [pick], missing="unbounded")
            (new,) = {entry.handle for entry in self.tree} - set(self.rows)
            self.rows[new] = Row(*span, units * self.unit, pick)
        elif action == "c":
            original, self.tree = self.tree, self.tree.copy()
            original.add(0, 30)
        elif action == "p":
            rows = [self.rows[entry.handle] for entry in self.tree]
            self.tree = pickle.loads(pickle.dumps(self.tree))
            self.rows = dict(zip((entry.handle for entry in self.tree), rows, strict=True))
        else:
            row = Row(*span, units * self.unit, [pick, f"v{pick}", None][pick % 3])
            self.rows[self.tree.add(*span, row.value, row.weight)] = row

    def cut_out(self, span):
        def held(rows, keys):
            return sorted(repr((key, it.weight, it.value)) for it in rows for key in keys(it.start, it.end))

        cut, old = self.keys_in(*span), self.tree.copy()
        expected = held(self.rows.values(), lambda *ends: set(self.keys_in(*ends)) - set(cut))
        assert self.tree.cut_out(*span) == len(self.meeting(cut))
        removed, added = self.tree.diff(old)
        assert removed == old.overlapping(*span)
        for entry in removed:
            del self.rows[entry.handle]
        self.rows |= {it.handle: Row(it.start, it.end, it.weight, it.value) for it in added}
        assert held(self.rows.values(), self.keys_in) == expected


def described(entries):
    return [(it.start, it.end, it.weight, it.value) for it in entries]


@pytest.mark.parametrize("closed", ["left", "right", "both", "neither"])
@pytest.mark.parametrize(
    ("key", "weight"), [("int", "int"), ("int", "float"), ("float", "int"), ("float", "float")]
)
@settings(max_examples=25)
@given(edits, st.lists(ends, min_size=1, max_size=4))
def test_every_answer(key, weight, closed, edits, queries):
    model = Model(key, weight, closed)
    for edit in edits:
        model.edit(*edit)
    tree = model.tree
    assert len(tree) == len(model.rows)
    assert sorted(map(repr, described(tree))) == sorted(map(repr, described(tree.overlapping(None, None))))
    totals = {point: model.total([point]) for point in model.keys}
    for point in model.keys:
        assert described(tree.at(point)) == described(model.meeting([point]))
        assert tree.sum_at(point) == totals[point]
    assert tree.count_at(model.keys).tolist() == [len(model.meeting([point])) for point in model.keys]
    assert tree.sum_at(np.array(model.keys)).tolist() == list(totals.values())

    starts, stops = zip(*queries, strict=True)
    met = [model.meeting(model.keys_in(*query)) for query in queries]
    assert tree.count_overlapping(starts, stops).tolist() == [len(rows) for rows in met]
    assert tree.sum_overlapping(starts, stops).tolist() == [
        model.total(model.keys_in(*query)) for query in queries
    ]
    assert list(zip(*tree.pairs(starts, stops), strict=True)) == [
        (index, row.value) for index, rows in enumerate(met) for row in rows
    ]

    for query in filter(lambda query: model.keys_in(*query), queries):
        keys = model.keys_in(*query)
        assert tree.peak(*query).sum == max(totals[point] for point in keys)
        assert tree.trough(*query).sum == min(totals[point] for point in keys)
        for call, is_wanted in [
            (tree.find, set.__eq__),
            (tree.within, set.__le__),
            (tree.containing, set.__ge__),
        ]:
            assert call(*query) == [
                it for it in tree if is_wanted(set(model.keys_in(it.start, it.end)), set(keys))
            ]
        if key == "int":
            assert tree.covered_len(*query) == sum(bool(model.meeting([point])) for point in keys)
            assert tree.mean_sum_in(*query) == pytest.approx(np.mean([totals[point] for point in keys]))
            is_covered = {point: bool(model.meeting([point])) for point in keys}
            for stretches, wanted in [(tree.covered(*query), True), (tree.gaps(*query), False)]:
                runs = [list(run) for found, run in groupby(keys, is_covered.get) if found == wanted]
                assert [model.keys_in(*stretch) for stretch in stretches] == runs
            steps = [
                (point, total)
                for *stretch, total in zip(*tree.profile(*query), strict=True)
                for point in model.keys_in(*stretch)
            ]
            assert steps == [(point, totals[point]) for point in keys]
            fits = [
                s
                for s in range(query[0], query[1] - 2)
                if all(model.total([k], model.unit) <= 3 * model.unit for k in model.keys_in(s, s + 3))
            ]
            demand = (*query, 3, model.unit, 3 * model.unit)
            assert tree.first_slot(*demand) == min(fits, default=None)
            assert tree.last_slot(*demand) == max(fits, default=None)
            assert [s for start, end in tree.slots(*demand) for s in range(start, end - 2)] == fits
            even = tree.first_slot_where(*demand, lambda start: start + start % 2)
            assert even == next((s for s in fits if s % 2 == 0), None)


@pytest.mark.parametrize("closed", ["left", "right", "both", "neither"])
@given(st.lists(ends, max_size=5), st.integers(1, 4), st.sampled_from([-24, -8, 0, 1000]))
def test_slots_among_floats(closed, spans, length, shift):
    tree = zipseg.Tree.from_arrays(
        *(np.reshape(spans, (-1, 2)).T + shift), closed=closed, key="float", empty="skip"
    )
    low, high = shift - 2, shift + 23

    def fits(start):
        return low <= start <= high - length and not tree.count_overlapping(start, start + length)

    starts = [quarter / 4 for quarter in range(4 * low, 4 * high) if fits(quarter / 4)]
    demand = (low, high, length, 1, 1)
    first, last = tree.first_slot(*demand), tree.last_slot(*demand)
    if not starts:
        assert (first, last, tree.slots(*demand)) == (None, None, [])
        return
    assert fits(first) and starts[0] - 0.26 < first <= starts[0]
    assert fits(last) and starts[-1] <= last < starts[-1] + 0.26
    rooms = tree.slots(*demand)
    assert all(any(a <= start <= b - length for a, b in rooms) for start in starts)
    assert all(any(a <= start <= b - length for start in starts) for a, b in rooms)


@pytest.mark.parametrize("closed", ["left", "right", "both", "neither"])
def test_a_search_ends_where_the_length_vanishes(closed):
    tree = zipseg.Tree.from_arrays([1.0], [3.0], closed=closed)
    assert tree.last_slot(0, 1e30, 2, 1, 1) == pytest.approx(1e30)
    assert tree.last_slot(0, inf, 2, 1, 1) > 1e308
    assert tree.first_slot(1e30, None, 2, 1, 1) == 1e30


def test_the_documented_values():
    tree = zipseg.Tree.from_arrays([0, 2, 5], [4, 6, 9], weights=[2, 1, 4])
    assert tree.count_at([0, 3, 4, 9]).tolist() == [1, 2, 1, 0]
    assert repr(tree.peak()) == "Segment(start=5, end=6, sum=5)"
    assert [column.tolist() for column in tree.pairs([3], [5])] == [[0, 0], [0, 1]]
    assert [column.tolist() for column in tree.profile()] == [
        [0, 2, 4, 5, 6],
        [2, 4, 5, 6, 9],
        [2, 3, 1, 5, 4],
    ]
    assert [tree.nearest(point).value for point in (-5, 3, 50)] == [0, 0, 2]
    assert zipseg.Tree().nearest(0) is None


@pytest.mark.parametrize(
    ("closed", "start"), [("left", 1), ("right", 1), ("neither", 1), ("both", np.nextafter(4, 5))]
)
def test_a_float_slot_may_touch_what_it_does_not_share_a_key_with(closed, start):
    assert (
        zipseg.Tree.from_arrays([0.0, 3.0], [1.0, 4.0], closed=closed).first_slot(0, None, 2, 1, 1) == start
    )


def test_batches_of_many_slices_agree_with_numpy():
    rng = np.random.default_rng(1)
    starts, points = rng.integers(0, 10**6, 20_000), rng.integers(0, 10**6, 600_000)
    stops = starts + rng.integers(1, 200, len(starts))
    tree = zipseg.Tree.from_arrays(starts, stops)
    counts = np.searchsorted(np.sort(starts), points, "right") - np.searchsorted(
        np.sort(stops), points, "right"
    )
    assert np.array_equal(tree.count_at(points), counts)
    queries, rows = tree.pairs(points, points + 1)
    assert np.array_equal(np.bincount(queries, minlength=len(points)), counts)
    assert ((starts[rows] <= points[queries]) & (points[queries] < stops[rows])).all()


@pytest.mark.parametrize("closed", ["left", "right", "both", "neither"])
@pytest.mark.parametrize("weight", ["int", "float"])
def test_the_heaviest_is_the_last_maximum_of_a_listing_and_covers_means_no_gap(closed, weight):
    rng = np.random.default_rng(1)
    tree = zipseg.Tree(closed=closed, weight=weight)
    versions = []
    for value in range(300):
        start = int(rng.integers(0, 2000))
        tree.add(
            start,
            start + 2 + int(rng.integers(0, 200) >> rng.integers(0, 8)),
            value,
            weight=rng.integers(-3, 4),
        )
        versions.append(tree.copy())

    def heaviest(entries):
        return max(reversed(entries), key=lambda entry: entry.weight, default=None)

    answers = set()
    for version in versions:
        start = int(rng.integers(0, 2000))
        end = start + int(rng.integers(0, 40))
        assert version.heaviest_at(start) == heaviest(version.at(start))
        assert version.heaviest_at(start + 0.5) == heaviest(version.at(start + 0.5))
        assert version.heaviest_overlapping(start, end) == heaviest(version.overlapping(start, end))
        answers.add(version.covers(start, end))
        assert version.covers(start, end) == bool(
            version.covered(start, end) and not version.gaps(start, end)
        )
    assert answers == {False, True}


def test_rows_of_weights_have_no_heaviest():
    with pytest.raises(TypeError, match="components"):
        zipseg.Tree(components=2).heaviest_at(0)
