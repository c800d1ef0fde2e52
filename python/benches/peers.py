"""Prints zipseg's speed beside its peers, and its memory, as Markdown.

Usage: python python/benches/peers.py [INTERVALS]
"""

import gc
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from intervaltree import Interval, IntervalTree
from ncls import NCLS
from zipseg import Tree

ROUNDS = 5
SINGLES = 5000

MEMORY_PROBE = """
import ctypes, numpy as np, zipseg
class Info(ctypes.Structure):
    _fields_ = [(f"field{n}", ctypes.c_size_t) for n in range(10)]
mallinfo = ctypes.CDLL(None).mallinfo2
mallinfo.restype = Info
used = lambda: mallinfo().field4 + mallinfo().field7
rng = np.random.default_rng(1)
starts = rng.integers(0, 10**8, 10**6)
ends, before = starts + rng.integers(1, 1600, 10**6), used()
tree = zipseg.Tree.from_arrays(starts, ends)
print((used() - before) / 10**6)
"""


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    """As in timeit, the collector is off, which favours the peer that makes more objects."""
    gc.disable()
    began = time.perf_counter()
    result = work()
    elapsed = time.perf_counter() - began
    gc.enable()
    return elapsed, result


class Races:
    def __init__(self, size: int, is_sorted: bool) -> None:
        rng = np.random.default_rng(1)
        self.starts, self.points = rng.integers(0, 100 * size, (2, size))
        if is_sorted:
            self.starts.sort()
            self.points.sort()
        self.ends, self.stops = (self.starts, self.points) + rng.integers(1, 1600, (2, size))
        self.times: dict[tuple[str, str, str], list[tuple[float, float]]] = {}

    def race(
        self, row: tuple[str, str, str], ours: Callable[[], Any], theirs: Callable[[], Any]
    ) -> tuple[Any, Any]:
        (own, our_result), (other, their_result) = timed(ours), timed(theirs)
        self.times.setdefault(row, []).append((own, other))
        return our_result, their_result

    def run(self) -> None:
        starts, ends, points, stops, rows = (
            self.starts,
            self.ends,
            self.points,
            self.stops,
            np.arange(len(self.starts)),
        )
        build = partial(Tree.from_arrays, starts, ends)
        for _ in range(ROUNDS):
            tree, peer = self.race(
                ("Build from arrays", "intervaltree", "100"),
                build,
                lambda: IntervalTree(map(Interval, starts.tolist(), ends.tolist(), rows.tolist())),
            )
        lows, highs = np.sort(starts), np.sort(ends)

        def search(keys: Any) -> Any:
            return np.searchsorted(lows, keys, "right") - np.searchsorted(highs, keys, "right")

        def search_in_order() -> Any:
            order, counts = np.argsort(points), np.empty(len(points), np.int64)
            counts[order] = search(points[order])
            return counts

        for first in range(0, ROUNDS * SINGLES, SINGLES):
            self.singles(
                tree,
                peer,
                list(zip(points[first:][:SINGLES].tolist(), stops[first:][:SINGLES].tolist(), strict=True)),
            )
            _, nested = self.race(("Build from arrays", "ncls", "1"), build, lambda: NCLS(starts, ends, rows))
            for row, other in [
                (("two `searchsorted`", "1.5"), partial(search, points)),
                (("the same, on points that it sorts", ""), partial(search_in_order)),
            ]:
                assert np.array_equal(
                    *self.race(("`count_at` for an array", *row), partial(tree.count_at, points), other)
                )
            found = self.race(
                ("`pairs`", "ncls", "2"),
                partial(tree.pairs, points, stops),
                partial(nested.all_overlaps_both, points, stops, rows),
            )
            ours, theirs = (np.sort(queries * len(rows) + values) for queries, values in found)
            assert np.array_equal(ours, theirs)

    def singles(self, tree: Tree, peer: Any, spans: list[tuple[int, int]]) -> None:
        # intervaltree is a set, so equal spans need different values.
        numbered = list(enumerate(spans, len(self.starts)))
        handles, _ = self.race(
            ("One `add`", "intervaltree", "20"),
            lambda: [tree.add(start, end, row) for row, (start, end) in numbered],
            lambda: [peer.addi(start, end, row) for row, (start, end) in numbered],
        )
        ours, theirs = self.race(
            ("One `at`", "intervaltree", "20"),
            lambda: [len(tree.at(end)) for _, end in spans],
            lambda: [len(peer.at(end)) for _, end in spans],
        )
        assert ours == theirs
        added = [Interval(start, end, row) for row, (start, end) in numbered]
        self.race(
            ("One `remove`", "intervaltree", "20"),
            lambda: list(map(tree.remove, handles)),
            lambda: list(map(peer.remove, added)),
        )
        assert len(tree) == len(peer)

    def ratio(self, row: tuple[str, str, str]) -> str:
        ours, theirs = (statistics.median(side) for side in zip(*self.times[row], strict=True))
        text = f"{theirs / ours:.3g}"
        return f"**{text}**" if theirs / ours < float(row[2] or 0) else text


def main() -> None:
    orders = [
        Races(int(sys.argv[1]) if len(sys.argv) > 1 else 200_000, is_sorted) for is_sorted in (False, True)
    ]
    for races in orders:
        races.run()
    print("| Work | Against | Target | Random | Sorted |\n|---|---|--:|--:|--:|")
    for row in sorted(orders[0].times):
        print("| " + " | ".join([*row, *(races.ratio(row) for races in orders)]) + " |")
    if sys.platform == "linux":
        size = float(subprocess.check_output([sys.executable, "-c", MEMORY_PROBE]))
        print(f"\nA million short intervals from arrays take {size:.1f} bytes each.")


if __name__ == "__main__":
    main()
