"""Prints the time and each worker's peak memory for zipseg.dask at two sizes, as Markdown.

Usage: python python/benches/cluster.py [ROWS]    (Linux)
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import dask.dataframe as dd
import numpy as np
import pandas as pd
import zipseg.dask
from distributed import Client, LocalCluster

PARTITION_ROWS = 250_000


def partition(seed: int, rows: int) -> pd.DataFrame:
    """Short intervals of one group, in no order."""
    rng = np.random.default_rng(seed)
    starts = rng.integers(0, 100 * rows, PARTITION_ROWS)
    return pd.DataFrame({"start": starts, "end": starts + rng.integers(1, 400, PARTITION_ROWS)})


def peak_megabytes() -> int:
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024 // 10**6


def on_cluster(job: Callable[[Any, Any], int], seeds: list[range], rows: int) -> tuple[int, str]:
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, Client(cluster) as client:
        client.run(lambda: zipseg.dask.__name__)
        frames, began = [dd.from_map(partition, side, rows=rows) for side in seeds], time.perf_counter()
        answer, elapsed = job(*frames), time.perf_counter() - began
        return answer, f"{elapsed:.1f} s, " + " and ".join(
            map(str, client.run(peak_megabytes).values())
        ) + " MB"


def on_one_tree(job: Callable[[zipseg.Tree, Any], int], seeds: list[range], rows: int) -> tuple[int, str]:
    began = time.perf_counter()
    intervals, queries = (pd.concat([partition(seed, rows) for seed in side]) for side in seeds)
    answer = job(zipseg.Tree.from_arrays(intervals.start, intervals.end), queries)
    return answer, f"{time.perf_counter() - began:.1f} s"


JOBS: dict[str, tuple[Callable[[Any, Any], int], Callable[[zipseg.Tree, Any], int]]] = {
    "count": (
        lambda a, q: zipseg.dask.count(a, q)["count"].sum().compute(),
        lambda tree, q: tree.count_overlapping(q.start, q.end).sum(),
    ),
    "join": (lambda a, q: len(zipseg.dask.join(a, q)), lambda tree, q: len(tree.pairs(q.start, q.end)[0])),
    "peak": (lambda a, _: zipseg.dask.peak(a)["sum"][0], lambda tree, _: tree.peak().sum),
}


def main() -> None:
    smaller = int(sys.argv[1]) if len(sys.argv) > 1 else 500_000
    print("| Job | Rows in each frame | Two workers | One tree |\n|---|--:|--:|--:|")
    for name, (spread, whole) in JOBS.items():
        for rows in (smaller, 10 * smaller):
            seeds = [range(first, first + rows // PARTITION_ROWS) for first in (0, 10**6)]
            (ours, cost), (expected, alone) = on_cluster(spread, seeds, rows), on_one_tree(whole, seeds, rows)
            assert ours == expected
            print(f"| `{name}` | {rows:,} | {cost} | {alone} |", flush=True)


if __name__ == "__main__":
    main()
