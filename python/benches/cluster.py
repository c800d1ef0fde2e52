"""Prints the time and each worker's peak memory for zipseg.dask at two sizes, and its time in many
partitions, as Markdown.

Usage: python python/benches/cluster.py [ROWS]    (Linux)
"""

import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import dask.dataframe as dd
import numpy as np
import pandas as pd
import zipseg.dask
import zipseg.frames
from dask.base import compute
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


def in_one_process(job: Callable[[Any, Any], int], seeds: list[range], rows: int) -> tuple[int, str]:
    began = time.perf_counter()
    answer = job(*(pd.concat([partition(seed, rows) for seed in side]) for side in seeds))
    return answer, f"{time.perf_counter() - began:.1f} s"


JOBS: dict[str, Callable[[Any, Any, Any], int]] = {
    "count": lambda jobs, a, q: int(compute(jobs.count(a, q)["count"].sum())[0]),
    "join": lambda jobs, a, q: len(jobs.join(a, q)),
    "peak": lambda jobs, a, _: int(jobs.peak(a)["sum"][0]),
}


def in_partitions(partitions: int) -> float:
    """The time of `count` on 200,000 rows in each frame, with the building of its graph."""
    frames = [partition(seed, 200_000)[:200_000] for seed in (1, 2)]
    began = time.perf_counter()
    counted = zipseg.dask.count(
        *(dd.from_pandas(frame, npartitions=partitions) for frame in frames)
    ).compute()
    elapsed = time.perf_counter() - began
    assert counted.equals(zipseg.frames.count(*frames))
    return elapsed


def main() -> None:
    smaller = int(sys.argv[1]) if len(sys.argv) > 1 else 500_000
    print("| Job | Rows in each frame | Two workers | `zipseg.frames` |\n|---|--:|--:|--:|")
    for name, job in JOBS.items():
        for rows in (smaller, 10 * smaller):
            seeds = [range(first, first + rows // PARTITION_ROWS) for first in (0, 10**6)]
            ours, cost = on_cluster(partial(job, zipseg.dask), seeds, rows)
            expected, alone = in_one_process(partial(job, zipseg.frames), seeds, rows)
            assert ours == expected
            print(f"| `{name}` | {rows:,} | {cost} | {alone} |", flush=True)
    in_partitions(2)
    times = {partitions: in_partitions(partitions) for partitions in (20, 200, 1000)}
    print("\n| Partitions | `count` on threads |\n|--:|--:|")
    for partitions, elapsed in times.items():
        print(f"| {partitions:,} | {elapsed:.1f} s |")
    print(f"\nFrom 20 to 200 it takes {times[200] / times[20]:.1f} times as long. The target is 15 at most.")


if __name__ == "__main__":
    main()
