"""A tree of integers answers for any real number as a tree of floats does."""

from decimal import Decimal
from fractions import Fraction
from math import inf

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from zipseg import Tree

SIDES = ["left", "right", "both", "neither"]
LOWEST, HIGHEST = -(2**63), 2**63 - 1
spans = st.lists(st.tuples(st.integers(-9, 9), st.integers(2, 5), st.integers(0, 12)), max_size=12)
fractions = st.integers(-60, 60).filter(lambda it: it % 4).map(lambda it: it / 4)


def both_trees(spans, closed):
    starts = [None if kind == 0 else start for start, _, kind in spans]
    ends = [None if kind == 1 else start + length for start, length, kind in spans]
    weights = [kind - 3 for *_, kind in spans]
    return [
        Tree.from_arrays(starts, ends, weights, closed=closed, key=key, missing="unbounded")
        for key in ("int", "float")
    ]


def plain(answer):
    if isinstance(answer, list | tuple | np.ndarray):
        return [plain(part) for part in answer]
    return getattr(answer, "value", answer)


@pytest.mark.parametrize("closed", SIDES)
@given(spans, fractions, st.one_of(fractions, st.integers(-15, 15)))
def test_fractions(closed, spans, point, other):
    span = sorted([point, other])
    questions = [(name, point) for name in ("at", "count_at", "sum_at", "nearest", "remove_before")]
    names = (
        "overlapping count_overlapping sum_overlapping find within containing nearest_to remove_overlapping"
    )
    questions += [(name, *span) for name in names.split()]
    questions += [("heaviest_at", point), ("heaviest_overlapping", *span)]
    questions += [(name, [point, 3]) for name in ("count_at", "sum_at")]
    questions += [(name, span[:1], span[1:]) for name in ("count_overlapping", "sum_overlapping", "pairs")]
    if closed in ("left", "right"):
        questions += [(name, *span) for name in ("covered", "covers", "gaps", "profile", "covered_len")]
    for name, *arguments in questions:
        ints, floats = both_trees(spans, closed)
        assert plain(getattr(ints, name)(*arguments)) == plain(getattr(floats, name)(*arguments)), name
        assert plain(list(ints)) == plain(list(floats))
    ints, floats = both_trees(spans, closed)
    assert plain(list(ints.by_distance(point))) == plain(list(floats.by_distance(point)))
    if closed in ("left", "right") and point != other:
        assert (ints.peak(*span), ints.trough(*span)) == (floats.peak(*span), floats.trough(*span))
        assert ints.mean_sum_in(*span) == pytest.approx(floats.mean_sum_in(*span))


@pytest.mark.parametrize("closed", SIDES)
def test_infinity_is_no_end(closed):
    tree = Tree.from_arrays([0, 2, 12], [4, 9, 15], closed=closed)
    for name in ("overlapping", "within", "count_overlapping", "gaps", "covered", "peak", "covered_len"):
        assert getattr(tree, name)(-inf, inf) == getattr(tree, name)(None, None)
        assert getattr(tree, name)(3, inf) == getattr(tree, name)(3, None)
    assert tree.first_slot(0, inf, 9, 1, 1) == tree.first_slot(0, None, 9, 1, 1) is not None
    assert tree.count_overlapping([-inf, 10], [1.5, inf]).tolist() == [1, 1]
    assert (tree.cut_out(-inf, inf), len(tree)) == (3, 0)


@pytest.mark.parametrize("closed", SIDES)
def test_only_unbounded_intervals_go_beyond_64_bits(closed):
    tree = Tree.from_arrays([None, LOWEST, 0], [0, HIGHEST, None], closed=closed, missing="unbounded")
    for point in (inf, 1e30, 2**63, 10**400, Fraction(2 * HIGHEST + 1, 2)):
        assert (plain(tree.at(point)), plain(tree.at(-1 - point))) == ([2], [0])
    assert tree.count_at(np.array([-inf, 0.5, 2.0**63])).tolist() == [1, 2, 1]
    assert (tree.remove_before(-inf), tree.remove_before(inf), plain(list(tree))) == (0, 2, [2])


def test_no_fraction_is_rounded_away():
    tree = Tree.from_arrays([2**60, -1], [2**60 + 1, 0], closed="right")
    assert [tree.count_at(2**60 + Fraction(sign, 10**500)) for sign in (-1, 1)] == [0, 1]
    assert tree.count_at([Decimal("-1e-30"), 5e-324, -5e-324]).tolist() == [1, 0, 1]


def test_slots_and_cuts_stay_whole():
    tree = Tree.from_arrays([0], [2])
    assert (tree.first_slot(2.5, 9.5, 3, 1, 1), tree.last_slot(2.5, 9.5, 3, 1, 1)) == (3, 6)
    with pytest.raises(ValueError, match="whole"):
        tree.cut_out(0.5, 1)
    assert Tree.from_arrays([0, 4], [3, 9], closed="both").covered(0.5, 7.5) == [(1, 7)]
