"""Prints the speed of whole tasks with zipseg.frames, beside the best way in each peer, as Markdown.

Usage: python python/benches/tasks.py [TASK...]    (with polars-bio and duckdb installed)
"""

import os

os.environ |= {"POLARS_MAX_THREADS": "2", "RAYON_NUM_THREADS": "2", "TQDM_DISABLE": "1"}

import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl
from zipseg import frames

from frames import Work, duck_with, polars_bio, race, rows

HOUR, DAY = 3600 * 10**6, 86_400 * 10**6
#: In microseconds, the start of 2024.
EPOCH = 19_723 * DAY

Ways = tuple[Work, list[Work]]


@dataclass
class Shape:
    #: Of the full size.
    share: float = 1
    #: Text for names, and floats for amounts.
    is_loose: bool = False

    def __post_init__(self) -> None:
        self.rng = np.random.default_rng(1)

    def of(self, rows: int) -> int:
        return max(int(rows * self.share), 1)

    def names(self, numbers: Any) -> pl.Series:
        column = pl.Series(numbers * 7919 + 10**8)
        return "id-" + column.cast(str) if self.is_loose else column

    def amounts(self, rows: int) -> Any:
        cents = self.rng.integers(1, 10**5, rows)
        # Every peer adds quarters exactly.
        return cents / 4 if self.is_loose else cents

    def events(self, rows: int, people: int, days: int) -> pl.DataFrame:
        """A log, in order of time."""
        times = np.sort(self.rng.integers(0, days * DAY, rows))
        person = self.names(self.rng.integers(0, people, rows))
        return pl.DataFrame({"person": person, "time": times_of(times), "amount": self.amounts(rows)})


def times_of(micros: Any) -> pl.Series:
    return pl.Series(micros + EPOCH).cast(pl.Datetime("us"))


def on_each_engine(query: Callable[[], pl.LazyFrame]) -> list[Work]:
    return [lambda: query().collect(engine="in-memory"), lambda: query().collect(engine="streaming")]


def cohort(shape: Shape) -> Ways:
    events, size = shape.events(shape.of(4_000_000), shape.of(900_000), 730), shape.of(9000)
    starts = shape.rng.integers(0, 365 * DAY, size)
    people = shape.names(shape.rng.choice(shape.of(900_000), size, replace=False))
    windows = pl.DataFrame({"person": people, "start": times_of(starts), "end": times_of(starts + 180 * DAY)})

    def theirs() -> pl.LazyFrame:
        met = events.lazy().join(windows.lazy(), on="person")
        met = met.filter(pl.col("time").is_between("start", "end", closed="left"))
        sums = met.group_by("person").agg(sum=pl.col("amount").sum())
        return windows.lazy().join(sums, on="person", how="left").fill_null(0)

    return lambda: frames.sum(events, windows, "person", interval_at="time", weight="amount"), on_each_engine(
        theirs
    )


def batches(shape: Shape) -> Ways:
    borders = np.sort(shape.rng.choice(2**32, shape.of(350_000) + 1, replace=False))
    starts, ends = borders[:-1], borders[1:] - np.diff(borders) // 8
    ranges = pl.DataFrame({"start": starts, "end": ends, "owner": shape.names(starts % 250)})
    asked = [pl.DataFrame({"address": shape.rng.integers(starts[0], ends[-1], 1000)}) for _ in range(100)]

    def ours() -> pl.DataFrame:
        index = frames.index(ranges)
        return pl.concat(frames.join(index, batch, at="address") for batch in asked)

    def theirs() -> pl.DataFrame:
        ordered = ranges.sort("start")

        def look_up(batch: pl.DataFrame) -> pl.DataFrame:
            found = ordered[ordered["start"].search_sorted(batch["address"], side="right") - 1]
            return batch.hstack(found).filter(pl.col("address") < pl.col("end"))

        return pl.concat(map(look_up, asked))

    return ours, [theirs]


def census(shape: Shape) -> Ways:
    size = shape.of(4_000_000)
    starts = shape.rng.integers(0, 1000, size)
    ends = np.minimum(starts + shape.rng.geometric(0.2, size), 1000)
    days = {name: pl.Series(it + 19_000).cast(pl.Date) for name, it in [("start", starts), ("end", ends)]}
    wards = shape.rng.integers(0, 20, size)
    stays = pl.DataFrame({"ward": shape.names(wards) if shape.is_loose else wards, **days})

    def theirs() -> pl.DataFrame:
        names = stays["ward"].unique() if shape.is_loose else pl.Series(np.arange(20))
        ward = (
            stays["ward"].cast(pl.Enum(names)).to_physical() if shape.is_loose else stays["ward"]
        ).to_numpy()
        start, end = (stays[it].to_physical().to_numpy() for it in ("start", "end"))
        first = int(start.min())
        width = int(end.max()) - first + 1
        base = ward.astype(np.int64, copy=False) * width - first
        changes = np.bincount(base + start, minlength=20 * width) - np.bincount(
            base + end, minlength=20 * width
        )
        places = np.flatnonzero(counts := changes.cumsum())
        day = pl.Series(places % width + first).cast(pl.Date)
        return pl.DataFrame({"ward": names[places // width], "start": day, "count": counts[places]})

    return lambda: frames.count(stays, by="ward", every="1d").filter(pl.col("count") > 0).drop("end"), [
        theirs
    ]


def cover(shape: Shape) -> Ways:
    given = [rows(seed, shape.of(10**6), 24, "sorted" if shape.is_loose else "random") for seed in (1, 2)]
    return lambda: frames.cover(given[0], given[1], "chrom")["chrom", "start", "end", "covered"], polars_bio(
        "cover", *given
    )


def versions(shape: Shape) -> Ways:
    people = shape.of(100_000)
    facts = shape.events(shape.of(4_000_000), people, 730)
    changes = np.sort(shape.rng.integers(0, 730 * DAY, (people, 11)))
    changes[:, 0], changes[:, -1] = 0, 730 * DAY
    history = pl.DataFrame(
        {
            "person": shape.names(np.arange(people).repeat(10)),
            "start": times_of(changes[:, :-1].ravel()),
            "end": times_of(changes[:, 1:].ravel()),
            "price": shape.amounts(10 * people),
        }
    ).sort("start")

    def theirs() -> pl.LazyFrame:
        keys: Any = {"left_on": "time", "right_on": "start", "by": "person", "check_sortedness": False}
        return facts.lazy().join_asof(history.lazy(), **keys)

    return lambda: frames.join(history, facts, "person", at="time", how="left"), on_each_engine(theirs)


def bands(shape: Shape) -> Ways:
    drawn = shape.rng.lognormal(10, 1, shape.of(4_000_000))
    edges = np.concatenate([[0], np.quantile(drawn, np.arange(1, 30) / 30).round(), [10**9]])
    kind = np.float64 if shape.is_loose else np.int64
    values, edges = pl.DataFrame({"income": drawn.astype(kind)}), edges.astype(kind)
    table = pl.DataFrame({"start": edges[:-1], "end": edges[1:], "rate": np.arange(30)})

    def theirs() -> pl.DataFrame:
        places = np.searchsorted(table["start"].to_numpy(), values["income"].to_numpy(), "right") - 1
        return values.with_columns(rate=table["rate"].to_numpy()[places])

    return lambda: frames.join(table, values, at="income")["income", "rate"], [theirs]


def visits(shape: Shape) -> Ways:
    arrivals = shape.events(shape.of(500_000), shape.of(90_000), 30)
    events = arrivals[shape.rng.integers(0, len(arrivals), shape.of(4_000_000))]
    stays = pl.Series(shape.rng.integers(0, HOUR // 2, len(events))).cast(pl.Duration("us"))
    events = events.with_columns(pl.col("time") + stays).sort("time")
    totals = [pl.col("person").first(), pl.col("time").min(), pl.col("amount").sum(), pl.len()]

    def ours() -> pl.DataFrame:
        clustered = frames.cluster(events, "person", at="time", distance="30min")
        return clustered.lazy().group_by("cluster").agg(totals).drop("cluster").collect(engine="streaming")

    def theirs(order: list[str]) -> Callable[[], pl.LazyFrame]:
        is_new = (pl.col("time").diff() > pl.duration(minutes=30)) | (
            pl.col("person") != pl.col("person").shift()
        )
        numbered = events.lazy().sort(order, maintain_order=len(order) == 1)
        numbered = numbered.with_columns(cluster=is_new.fill_null(True).cum_sum().set_sorted())
        return lambda: numbered.group_by("cluster").agg(totals).drop("cluster")

    return ours, [*on_each_engine(theirs(["person"])), *on_each_engine(theirs(["person", "time"]))]


def hours(shape: Shape) -> Ways:
    size = shape.of(1_500_000)
    starts = shape.rng.integers(0, shape.of(365) * 86_400, size) * 10**6
    ends = starts + (shape.rng.exponential(2 * 3600, size).astype(int) + 1) * 10**6
    stays = pl.DataFrame(
        {
            "place": shape.names(shape.rng.integers(0, 150, size)),
            "start": times_of(starts),
            "end": times_of(ends),
        }
    )
    database = duck_with(stays=stays)
    query = f"""
        with numbers as (select place, epoch_us(start) as s, epoch_us("end") as e from stays),
        pieces as (select *, unnest(range(s // {HOUR} * {HOUR}, e, {HOUR})) as hour from numbers)
        select place, make_timestamp(hour) as start,
            (sum(least(e, hour + {HOUR}) - greatest(s, hour)) // 1000000)::bigint
        from pieces group by place, hour"""

    def ours() -> pl.DataFrame:
        used: pl.DataFrame = frames.cover(stays, by="place", every="1h").filter(pl.col("count") > 0)
        return used.select("place", "start", (pl.col("mean") * 3600).round().cast(int))

    return ours, [lambda: database.sql(query).pl()]


#: Each task's words, its peer, and its target at full size.
TASKS: dict[Callable[[Shape], Ways], tuple[str, str, float]] = {
    cohort: ("Sum 4 million events within 9,000 people's windows", "Polars' join and filter", 0.8),
    batches: ("Look up 100 batches of 1,000 addresses in 350,000 ranges", "Polars' `search_sorted`", 1),
    census: ("Count 4 million stays by ward and day", "NumPy's `bincount` and `cumsum`", 0.5),
    cover: ("Cover a million features with a million reads", "polars-bio", 1.5),
    versions: ("Find the version, of a million, for 4 million facts", "Polars' `join_asof`", 1),
    bands: ("Put 4 million values into 30 bands", "NumPy's `searchsorted`", 1),
    visits: (
        "Cluster 4 million events into visits, and add each up",
        "Polars' sort, `diff` and `cum_sum`",
        1.5,
    ),
    hours: ("Measure 1.5 million stays by place and hour", "DuckDB", 2),
}


def main() -> None:
    print("| Task | Against | Our time | Target | Full | Other types | A tenth |\n|---|---|" + "--:|" * 5)
    for task, (words, peer, target) in TASKS.items():
        if task.__name__ in (sys.argv[1:] or [task.__name__]):
            times = [race(*task(shape)) for shape in (Shape(), Shape(is_loose=True), Shape(0.1))]
            ratios = " | ".join(f"{theirs / own:.3g}" for own, theirs in times)
            print(f"| {words} | {peer} | {times[0][0] * 1000:.0f} ms | {target} | {ratios} |", flush=True)


if __name__ == "__main__":
    main()
