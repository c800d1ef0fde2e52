"""Dask's answers against those of zipseg.frames."""

import math
from decimal import Decimal
from functools import partial

import dask
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
import zipseg.dask
from brute_force import cases, rows
from distributed import Client, LocalCluster
from frame_kinds import ENDS, KEYS, frame, plain
from pandas.testing import assert_frame_equal
from zipseg import frames
from zipseg.dask import _cells, _stretches

WEIGHTS = [
    lambda it: it,
    lambda it: it * 2.0 ** (it % 3 * 20 - 9),
    lambda it: it.map(lambda w: Decimal(w) / 10),
]


@pytest.fixture(autouse=True)
def one_thread():
    with dask.config.set({"scheduler": "sync", "dataframe.convert-string": False}):
        yield


def check(rng, closed, missing, kind, cells):
    longest, groups = rng.choice([3, 8, 20]), rng.choice(["a", "abc"])
    intervals, queries = (
        frame(rows(rng, size, groups, longest, missing), "pandas", kind) for size in (rng.choice([6, 50]), 30)
    )
    intervals["w"] = rng.choice(WEIGHTS)(intervals.w - rng.choice([0, 0, 4]))
    given = dd.from_pandas(intervals, 3), dd.from_pandas(queries, 4)
    shared = {"by": "g", "closed": closed, "empty": "skip", "key": KEYS.get(kind)}
    shared["missing"] = rng.choice(["unbounded", "skip"])

    def both(name, sides, **more):
        spread = getattr(zipseg.dask, name)(*given[:sides], **shared, **more, cells=cells)
        whole = getattr(frames, name)(*(intervals, queries)[:sides], **shared, **more)
        return spread if name == "peak" else spread.compute(), whole

    assert_frame_equal(*both("count", 2))
    assert_frame_equal(*both("sum", 2, weight="w"), check_exact=True)
    assert_frame_equal(*both("filter", 2, unmet=rng.random() < 0.5))
    distance = rng.choice([0, 2]) * ENDS[kind][2]
    for spread, whole in (
        both("join", 2, how=rng.choice(["inner", "left"])),
        both("merge", 1, distance=distance),
    ):
        assert sorted(plain(spread, kind), key=str) == sorted(plain(whole, kind), key=str)
    pad = [rng.choice([0, 1, 9]) * ENDS[kind][2] for _ in range(2)]
    assert_frame_equal(*both("count", 2, pad=pad, interval_at="end" if shared["missing"] == "skip" else None))
    spread, whole = both("join", 2, pad=pad, clip=True, suffix="_of_stay")
    names = ["id", "id_of_stay", "start", "end"]
    assert sorted(plain(spread, kind, *names), key=str) == sorted(plain(whole, kind, *names), key=str)
    spread, whole = both("peak", 1, weight="w")
    assert plain(spread, kind) == plain(whole, kind)


@pytest.mark.parametrize("kind", ENDS)
def test_any_cut_gives_the_answers_of_one_machine(kind):
    for rng, closed, missing in cases(8):
        rng.seed(f"{kind} {rng.random()}")
        check(rng, closed, missing, kind, rng.choice([None, 1, 3, 7, 12]))


@pytest.mark.parametrize("width", [2**32 - 1, 2**32])
@pytest.mark.parametrize("lowest", [-(2**63), -5, 2**63 - 2**33])
def test_large_pieces_keep_their_numbers_and_times(lowest, width):
    numbers = np.array([lowest, lowest + width] * 400)
    columns = {"n": numbers, "t": numbers.view("M8[ns]"), "d": numbers.view("m8[ns]")}
    columns["u"] = numbers.view(np.uint64)
    starts = np.arange(800)
    given = pd.DataFrame({"start": starts, "end": starts + 1, **columns})
    joined = zipseg.dask.join(given, given, cells=1).compute().sort_values("start", ignore_index=True)
    assert_frame_equal(joined, frames.join(given, given))


def test_a_cluster_of_two_processes():
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with (
        LocalCluster(processes=True, **options) as cluster,
        Client(cluster) as client,
        dask.config.set(scheduler=client),
    ):
        check(*cases(1)[0], "zoned", 5)
        test_objects_are_untouched()


def test_no_cell_gets_most_of_a_large_group(monkeypatch):
    sizes, outline = [], _stretches.outline

    def noting(cell, cuts):
        sizes.append(len(_cells.arrived(cell, cuts.iloc[0].plan)[0].rows))
        return outline(cell, cuts)

    monkeypatch.setattr(_stretches, "outline", noting)
    starts = np.random.default_rng(1).integers(0, 10**6, 8000)
    zipseg.dask.peak(
        dd.from_pandas(pd.DataFrame({"g": 1, "start": starts, "end": starts + 9}), 8), "g", cells=8
    )
    assert len(sizes) == 8
    assert 700 < min(sizes) <= max(sizes) < 1300


@pytest.mark.parametrize("closed", ["left", "both", "neither"])
def test_a_peak_anywhere_among_many_stretches(closed):
    for seed in range(6):
        rng = np.random.default_rng(seed)
        starts, (groups, weights) = rng.integers(0, 9000, 9000), rng.integers(-2, 3, (2, 9000))
        given = pd.DataFrame({"g": groups, "start": starts, "end": starts + 9, "w": weights - seed % 2 * 3})
        found = zipseg.dask.peak(dd.from_pandas(given, 2), "g", "w", closed=closed, cells=2 + seed)
        assert_frame_equal(found, frames.peak(given, "g", weight="w", closed=closed))


def spans(size, **more):
    return pd.DataFrame({"start": np.arange(size), "end": np.arange(size) + 2, **more})


def test_the_graph_grows_with_the_partitions_and_not_with_their_square():
    def tasks(partitions):
        given = dd.from_pandas(spans(1000), partitions)
        return len(zipseg.dask.count(given, given).optimize().dask)

    assert tasks(200) <= 11 * tasks(20)


def test_a_filtered_read_keeps_every_row(tmp_path):
    whole = spans(400, kept=np.arange(400) // 50 % 3 == 1, unused="x" * 200)
    dd.from_pandas(whole, 8).to_parquet(tmp_path)
    for columns in (list(whole), ["start", "end"]):
        read = dd.read_parquet(tmp_path, calculate_divisions=True)
        queries, expected = read[read.start >= 170][columns], whole[170:][columns]
        counted, expected = zipseg.dask.count(whole, queries, cells=3), frames.count(whole, expected)
        assert_frame_equal(counted.compute(), expected, check_dtype=False, check_names=False)
        assert counted.loc[200:210].compute()["count"].tolist() == [3] * 11
        assert len(zipseg.dask.join(whole, queries)) == expected["count"].sum()


READS = {
    "projected": lambda read: read(columns=["start", "end"]),
    "selected": lambda read: read()[["start", "end"]],
    "filtered": lambda read: (whole := read())[whole.start >= 3][["start", "end"]],
    "fewer": lambda read: read()[["start", "end"]].repartition(npartitions=2),
    "more": lambda read: read().repartition(npartitions=7)[["start", "end"]],
    "concatenated": lambda read: dd.concat([read(), read()])[["start", "end"]],
}


@pytest.mark.parametrize("filesystem", ["fsspec", "arrow"])
@pytest.mark.parametrize("read", READS.values(), ids=READS)
def test_the_optimizer_changes_no_answer_on_a_parquet_read(tmp_path, read, filesystem):
    starts = 3 * np.arange(8)
    written = pd.DataFrame(
        {"start": starts, "end": starts + 2, **{f"unused{it}": "x" * 99 for it in range(9)}}
    )
    dd.from_pandas(written, 4).to_parquet(tmp_path, write_index=False)
    given = read(partial(dd.read_parquet, str(tmp_path), filesystem=filesystem))
    whole = given.compute()
    for name, sides, more in [
        ("count", 2, {}),
        ("sum", 2, {"weight": "end"}),
        ("filter", 2, {}),
        ("join", 2, {}),
        ("join", 2, {"how": "left"}),
        ("merge", 1, {}),
        ("peak", 1, {}),
    ]:
        expected = getattr(frames, name)(*[whole] * sides, **more)
        found = getattr(zipseg.dask, name)(*[given] * sides, **more)
        for columns in list(expected), list(expected)[-1:]:
            own = dask.compute(found[columns])[0].to_numpy().tolist()
            assert sorted(own) == sorted(expected[columns].to_numpy().tolist()), name
        assert len(found) == len(expected)


def both_ways(name, *given, **more):
    """The rows from Dask, with a partition for each row, and those from one machine."""
    spread = getattr(zipseg.dask, name)(
        *(dd.from_pandas(it, len(it), sort=False) for it in given), cells=3, **more
    )
    found = dask.compute(spread)[0], getattr(frames, name)(*given, **more)
    return [it.sort_values(list(it), key=lambda column: column.map(str), ignore_index=True) for it in found]


def test_all_partitions_together_tell_what_the_ends_are():
    days = (pd.DataFrame({"start": [0, 1, 8], "end": [0, 3, 8]}) * 86_400 * 10**9).astype("M8[ns]")
    numbers = pd.DataFrame({"start": [1, 5], "end": [4, None]})
    shared = {"closed": "both", "missing": "unbounded"}
    for given, keys in [(days, ["date", "datetime"]), (numbers, ["int", "float"])]:
        with pytest.raises(ValueError, match=f'key="{keys[0]}" or key="{keys[1]}"'):
            zipseg.dask.merge(dd.from_pandas(given, 2), **shared).compute()
        for key in keys:
            for name in ("merge", "peak"):
                assert_frame_equal(*both_ways(name, given, key=key, **shared), check_dtype=False)
    times = days.assign(end=days.end + pd.to_timedelta([0, 0, 9], "h"))
    assert_frame_equal(*both_ways("merge", times, **shared))
    noon = days + pd.Timedelta(hours=12)
    # The first rows of `times` are midnights, and still no dates.
    for given in [(days, noon), (noon, days), (days, times)]:
        assert_frame_equal(*both_ways("count", *given, key="date", **shared))
    with pytest.raises(ValueError, match="row 0 of 'end' in partition 2 .* not a whole day"):
        zipseg.dask.peak(dd.from_pandas(times, 3), key="date")


def test_unbounded_ends_come_back_as_from_one_machine():
    for start, end in [(-math.inf, math.inf), (math.nan, math.nan), (math.nan, math.inf)]:
        given = pd.DataFrame({"g": [1, 1, 2, 3], "start": [start, 2.5, 0, 5], "end": [7, end, 1, end]})
        for name in ("merge", "peak"):
            assert_frame_equal(*both_ways(name, given, by="g", missing="unbounded"))
    with pytest.raises(ValueError, match="always holds"):
        zipseg.dask.peak(pd.DataFrame({"start": [0.5, None], "end": [1, None]}), missing="unbounded")


def test_a_join_keeps_named_indexes():
    given = spans(3).set_axis(pd.Index([7, 8, 9], name="id"))
    spread, whole = both_ways("join", given, given, how="left")
    assert_frame_equal(spread, whole, check_dtype=False)
    assert list(spread) == list(zipseg.dask.join(given, given).columns)


def test_objects_as_groups_match_by_equality():
    own, other = (spans(4, g=[(kind(it % 2),) for it in range(4)]) for kind in (int, float))
    assert both_ways("count", own, other, by="g")[0]["count"].tolist() == [1, 1, 1, 1]
    for name in ("merge", "peak"):
        assert_frame_equal(*both_ways(name, own, by="g"))


def test_a_part_of_the_result_is_that_of_the_whole():
    given = dd.from_pandas(spans(40), 4)
    counted = zipseg.dask.count(given, given.partitions[1:], cells=5)
    assert counted.divisions == given.divisions[1:]
    assert counted.head(2).start.tolist() == [10, 11]
    assert counted.tail(2)["count"].tolist() == [3, 2]
    joined = zipseg.dask.join(given, given.partitions[1:], cells=5)
    assert sum(len(part.compute()) for part in joined.partitions) == len(joined) == 89


def test_objects_are_untouched():
    given = spans(2, items=[[1], [2, 3]], price=[Decimal("0.10"), None])
    with dask.config.set({"dataframe.convert-string": True}):
        assert_frame_equal(zipseg.dask.count(given, given, cells=3).compute(), given.assign(count=2))
        joined = zipseg.dask.join(given, given, cells=3).compute().sort_values(["start", "start_interval"])
    assert_frame_equal(joined.reset_index(drop=True), frames.join(given, given))


def test_groups_match_by_value():
    def counts(own, other):
        given = (dd.from_pandas(spans(2, g=it), 2) for it in (own, other))
        return zipseg.dask.count(*given, "g", cells=4).compute()["count"].tolist()

    assert counts(np.uint64([2**60, 2**60 + 1]), np.int64([2**60 + 1, 2**60 + 2])) == [1, 0]
    assert counts(["a", None], ["a", None]) == [1, 0]
    unknown = dd.from_pandas(spans(2, g=[7, 8]), 2).astype({"g": "category"})
    assert zipseg.dask.count(unknown, spans(2, g=[8, 9]), "g").compute()["count"].tolist() == [1, 0]
    times = pd.to_datetime([0, 1])
    for own, other in [(times, times.tz_localize("UTC")), (np.array([1, 2], object), ["1", "2"])]:
        with pytest.raises(TypeError, match="cannot match"):
            counts(own, other)


def test_an_index_of_several_levels():
    given = spans(4, a=1, b=range(4))
    with pytest.raises(ValueError, match="Reset it"):
        zipseg.dask.count(given, given.set_index(["a", "b"]))
    summed = dd.from_pandas(given, 2).groupby(["a", "b"]).sum()
    found = zipseg.dask.count(given.set_index(["a", "b"]), summed).compute()
    assert_frame_equal(found, frames.count(given, summed.compute()))


def test_a_left_join_has_the_types_that_it_promises():
    joined = zipseg.dask.join(
        spans(2, n=2**60 + 1, kind=pd.Categorical(["a", "b"])), spans(4), how="left", cells=3
    )
    for part in joined.partitions:
        assert list(map(str, part.compute().dtypes)) == list(map(str, joined.dtypes))
    assert joined.compute().sort_values("start").n.tolist() == [2**60 + 1] * 5 + [pd.NA]


def test_points_under_another_name():
    points = pd.DataFrame({"when": [0, 3, 9]})
    assert zipseg.dask.count(spans(5), points, at="when", cells=4).compute()["count"].tolist() == [1, 2, 0]


def test_a_sum_across_cells_is_rounded_once():
    weights = [1e100, 0.1, 1e-30, -1e100, 0.2] * 8
    found = zipseg.dask.sum(
        spans(40, w=weights), pd.DataFrame({"start": [0], "end": [99]}), weight="w", cells=9
    )
    assert found.compute()["sum"].tolist() == [math.fsum(weights)]


def test_groups_come_in_order_though_a_first_row_changes_no_sum():
    starts = [50, 0, *range(50), *range(51, 100)]
    given = pd.DataFrame({"g": ["a", "b", *["a"] * 99], "start": starts, "end": np.add(starts, 1)})
    assert zipseg.dask.peak(given, "g", cells=9).to_numpy().tolist() == [["a", 0, 100, 1], ["b", 0, 1, 1]]


def test_peak_gives_wide_ends():
    for narrow, wide in {"int8": "int64", "float32": "float64", "M8[s]": "M8[ns]"}.items():
        for size in (0, 3):
            assert zipseg.dask.peak(spans(size).astype(narrow)).dtypes.tolist() == [wide, wide, "int64"]


def test_times_other_names_and_several_columns_of_groups():
    times = pd.date_range("2024-03-31", periods=4, freq="h", tz="Europe/Paris")
    stays = pd.DataFrame(
        {"site": pd.Categorical(["x", "x"]), "room": np.int32([-1, -1]), "in": times[:2], "out": times[2:]}
    )
    queries = stays.astype({"site": str, "room": float})
    names = {"by": ["site", "room"], "start": "in", "end": "out"}
    assert zipseg.dask.count(stays, queries, **names).compute()["count"].tolist() == [2, 2]
    assert len(zipseg.dask.join(queries, stays, **names).compute()) == 4
    assert zipseg.dask.peak(stays, **names).to_numpy().tolist() == [["x", -1, times[1], times[2], 2]]


def test_frames_without_rows_or_groups():
    some = pd.DataFrame({"start": [0.5, 1], "end": [2, 3]})
    none = dd.from_pandas(some, 2).query("end > 9")
    assert zipseg.dask.count(none, some).compute()["count"].tolist() == [0, 0]
    assert (
        len(zipseg.dask.count(none, none).compute())
        == len(zipseg.dask.join(some, none).compute())
        == len(zipseg.dask.peak(none))
        == 0
    )
    assert zipseg.dask.peak(some).to_numpy().tolist() == [[1, 2, 2]]


@pytest.mark.parametrize(
    ("change", "error", "cause"),
    [
        ({"start": [0, np.nan]}, ValueError, "row 1 of 'start' in partition 0"),
        ({"start": [0, 9]}, ValueError, "row 1 .* after the end"),
        ({"w": [1, np.inf]}, ValueError, "row 1 of 'w'"),
        ({"end": ["1", "2"]}, TypeError, "numbers or times"),
    ],
)
def test_bad_rows_are_named(change, error, cause):
    frame = pd.DataFrame({"g": ["a", "b"], "start": [0, 1], "end": [5, 5], "w": [1, 1]} | change)
    with pytest.raises(error, match=cause):
        zipseg.dask.peak(frame, by="g", weight="w")


def test_the_queries_may_name_their_groups_differently():
    stays = pd.DataFrame({"room": ["a", "b"], "start": [0, 0], "end": [5, 9]})
    asked = pd.DataFrame({"place": ["b", "a", "c"], "time": [7, 7, 7]})
    found = zipseg.dask.count(stays, asked, "room", query_by="place", at="time", cells=3)
    assert found.compute()["count"].tolist() == [1, 0, 0]


def test_what_dask_cannot_do_is_refused_by_name():
    stays = pd.DataFrame({"start": [0], "end": [5]})
    with pytest.raises(TypeError, match="zipseg.dask.count takes no every="):
        zipseg.dask.count(stays, every=2)
    with pytest.raises(TypeError, match="needs queries"):
        zipseg.dask.join(stays)
    with pytest.raises(TypeError, match="not Index"):
        zipseg.dask.count(frames.index(stays), stays)
