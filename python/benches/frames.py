"""Prints the speed of zipseg.frames beside its peers, its growth and its memory, as Markdown.

Usage: python python/benches/frames.py [ROWS]    (with polars-bio and duckdb installed)
"""

import os

os.environ |= {"POLARS_MAX_THREADS": "2", "RAYON_NUM_THREADS": "2", "TQDM_DISABLE": "1"}

import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
from zipseg import frames

ROUNDS = 5
KEYS = ["chrom", "start", "end"]
Work = Callable[[], pl.DataFrame]


def rows(seed: int, size: int, groups: int, shape: str, on_times: bool = False) -> pl.DataFrame:
    """Each meets about two of another seed, or fifty if they are deep."""
    rng = np.random.default_rng(seed)
    starts = rng.integers(0, max(500 * size // groups // (25 if shape == "deep" else 1), 1), size)
    columns = {
        "chrom": rng.integers(0, groups, size),
        "start": starts,
        "end": starts + rng.integers(1, 1000, size),
    }
    frame = pl.DataFrame(columns).with_columns(chrom="g" + pl.col("chrom").cast(str))
    if on_times:
        frame = frame.with_columns((pl.col("start", "end") * 10**6).cast(pl.Datetime("us")))
    return (frame.sort("chrom", "start") if shape == "sorted" else frame).rechunk()


def timed(work: Work) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def canonical(frame: pl.DataFrame) -> pl.DataFrame:
    frame = frame.select(it.alias(str(n)).to_physical() for n, it in enumerate(frame))
    frame = frame.with_columns(pl.selectors.integer().cast(int))
    return frame.sort(frame.columns)


def race(ours: Work, theirs: list[Work]) -> tuple[float, float]:
    """Our median time, and that of the peer's best way."""
    expected = canonical(ours())
    assert all(canonical(way()).equals(expected) for way in theirs)
    own, *others = map(
        statistics.median, zip(*([timed(it) for it in (ours, *theirs)] for _ in range(ROUNDS)), strict=True)
    )
    return own, min(others)


def polars_bio(job: str, intervals: pl.DataFrame, queries: pl.DataFrame) -> list[Work]:
    import polars_bio as bio

    bio.set_option("datafusion.bio.coordinate_system_zero_based", True)
    for frame in (intervals, queries):
        frame.config_meta.set(coordinate_system_zero_based=True)  # type: ignore[attr-defined]
    eager = {"output_type": "polars.DataFrame"}
    pair = ["chrom_1", "start_1", "end_1", "start_2", "end_2"]
    ways: dict[str, list[Work]] = {
        "count": [lambda: bio.count_overlaps(queries, intervals, **eager)],
        "join": [
            lambda: bio.overlap(queries, intervals, algorithm="Coitrees", **eager)[pair],
            lambda: bio.overlap(queries, intervals, algorithm="SuperIntervals", **eager)[pair],
        ],
        "cover": [lambda: bio.coverage(queries, intervals, **eager)],
        # It joins intervals that touch only from a distance of 1.
        "merge": [lambda: bio.merge(intervals, min_dist=1, **eager)[KEYS]],
    }

    def on_threads(way: Work, threads: int) -> Work:
        def work() -> pl.DataFrame:
            bio.set_option("datafusion.execution.target_partitions", str(threads))
            return way()

        return work

    return [on_threads(way, threads) for way in ways[job] for threads in (1, 2)]


def duck_with(**tables: pl.DataFrame) -> Any:
    import duckdb

    database = duckdb.connect(config={"threads": 2, "preserve_insertion_order": False})
    database.execute("set enable_progress_bar = false")
    for name, table in tables.items():
        database.register(name, table.to_arrow())
    return database


def duck(_: str, intervals: pl.DataFrame, queries: pl.DataFrame) -> list[Work]:
    database = duck_with(a=intervals, q=queries)
    query = 'select q.*, a.start as s, a."end" as e from q join a on q.chrom = a.chrom'
    return [lambda: database.sql(f'{query} and q.start < a."end" and a.start < q."end"').pl()]


def our(job: str, intervals: pl.DataFrame, queries: pl.DataFrame) -> Work:
    given = [intervals] if job == "merge" else [intervals, queries]
    return lambda: getattr(frames, job)(*given, "chrom")


#: Each job's peer, and the target for each number of groups at a million rows in random order.
RACES: list[tuple[str, Any, dict[int, float]]] = [
    ("count", polars_bio, {24: 3, 20_000: 1.5}),
    ("join", polars_bio, {24: 3, 20_000: 3}),
    ("merge", polars_bio, {24: 1, 20_000: 1}),
    ("join", duck, {2_000: 10, 200_000: 1}),
]


def speed(size: int) -> Iterator[str]:
    shapes = [(size, "random"), (size, "sorted"), (size // 10, "deep"), (size // 1000, "random")]
    yield (
        "| Work | Against | Groups | Our time | Target | Random | Sorted | Deep | Small |\n|---|---|"
        + "--:|" * 7
    )
    for job, peer, targets in RACES:
        for groups, target in targets.items():
            times = []
            for count, shape in shapes:
                some = groups if groups < 100 else max(groups * count // 10**6, 1)
                given = [rows(seed, count, some, shape, peer is duck) for seed in (1, 2)]
                times.append(race(our(job, *given), peer(job, *given)))
            work = f"`{job}` on times | DuckDB" if peer is duck else f"`{job}` | polars-bio"
            ratios = " | ".join(f"{theirs / own:.3g}" for own, theirs in times)
            yield f"| {work} | {groups:,} | {times[0][0] * 1000:.0f} ms | {target} | {ratios} |"


def first_call(job: str, size: int, groups: int) -> tuple[float, float]:
    """Its time, and the most bytes for each interval above the inputs and the result."""

    def status(name: str) -> int:
        return 1024 * int(Path("/proc/self/status").read_text().split(name)[1].split()[0])

    given = [rows(seed, size, groups, "random") for seed in (1, 2)]
    our(job, *(it.head(99) for it in given))()
    Path("/proc/self/clear_refs").write_text("5")
    before, began = status("VmRSS:"), time.perf_counter()
    found = our(job, *given)()
    took = time.perf_counter() - began
    new = (
        found["count"].estimated_size() if job == "count" else 16 * len(found) + found[:, 1:].estimated_size()
    )
    return took, float(status("VmHWM:") - before - new) / size


def in_new_process(job: str, size: int, groups: int) -> list[float]:
    # Otherwise the call would reuse what Polars has freed, unseen.
    environment = os.environ | {"_RJEM_MALLOC_CONF": "dirty_decay_ms:0,muzzy_decay_ms:0"}
    printed = subprocess.check_output(
        [sys.executable, __file__, str(size), job, str(groups)], env=environment
    )
    return list(map(float, printed.split()))


def growth(size: int) -> Iterator[str]:
    yield (
        "| Work | Groups | Ten times the rows, first call (target 15) | Later calls (target 15) "
        "| Bytes for an interval (target 150) |\n|---|--:|--:|--:|--:|"
    )
    sizes = (size, 10 * size)
    for job in ("count", "join", "merge"):
        for groups in (24, 200_000):
            firsts = [[in_new_process(job, it, groups) for it in sizes] for _ in range(3)]
            first = statistics.median(large[0] / small[0] for small, large in firsts)
            works = [our(job, *(rows(seed, it, groups, "random") for seed in (1, 2))) for it in sizes]
            small, large = (statistics.median(timed(work) for _ in range(3)) for work in works)
            used = max(it[0][1] for it in firsts)
            yield f"| `{job}` | {groups:,} | {first:.1f} | {large / small:.1f} | {used:.0f} |"


def main() -> None:
    size = int(sys.argv[1]) if len(sys.argv) > 1 else 10**6
    if len(sys.argv) > 3:
        print(*first_call(sys.argv[2], size, int(sys.argv[3])))
        return
    for table in (speed, growth) if sys.platform == "linux" else (speed,):
        for line in table(size):
            print(line, flush=True)
        print()


if __name__ == "__main__":
    main()
