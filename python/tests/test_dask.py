"""Dask's answers against those of one tree for each group."""

import dask
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
import zipseg
import zipseg.dask
from distributed import Client, LocalCluster
from zipseg.dask import _cells


@pytest.fixture(autouse=True)
def one_thread():
    with dask.config.set(scheduler="sync"):
        yield


def rows(rng, size, longest, shortest=1):
    """Nearly all in one group, and on so few keys that many touch."""
    start = rng.integers(-50, 250, size)
    group = rng.choice(list("abcde"), size, p=[0.88, 0.06, 0.03, 0.02, 0.01])
    end = start + rng.integers(shortest, longest, size)
    return pd.DataFrame(
        {"g": group, "start": start, "end": end, "w": rng.integers(-3, 4, size), "id": np.arange(size)}
    )


def check(seed, size, longest, cells=None):
    rng = np.random.default_rng(seed)
    intervals, queries = rows(rng, size, longest), rows(rng, 150, longest, shortest=0)
    counts, pairs, peaks = pd.Series(0, queries.index), [], []
    for name, own in intervals.groupby("g", sort=False):
        tree, asking = zipseg.Tree.from_arrays(own.start, own.end, own.w, own.id), queries[queries.g == name]
        counts[asking.index] = tree.count_overlapping(asking.start, asking.end)
        places, ids = tree.pairs(asking.start, asking.end)
        pairs += zip(asking.id.to_numpy()[places], ids, strict=True)
        peak = tree.peak(own.start.min(), own.end.max())
        peaks.append([name, peak.start, peak.end, peak.sum])

    frames = dd.from_pandas(intervals, 3), dd.from_pandas(queries, 4)
    counted = zipseg.dask.count(*frames, by="g", cells=cells).compute()
    pd.testing.assert_frame_equal(counted, queries.assign(count=counts), check_dtype=False)
    joined = zipseg.dask.join(*frames, by="g", cells=cells).compute()
    assert list(joined) == [*queries, "start_interval", "end_interval", "w_interval", "id_interval"]
    assert sorted(zip(joined.id, joined.id_interval, strict=True)) == sorted(pairs)
    assert zipseg.dask.peak(frames[0], by="g", weight="w", cells=cells).to_numpy().tolist() == peaks


@pytest.mark.parametrize("seed", range(12))
def test_any_cut_gives_the_answers_of_one_tree(seed):
    check(seed, [400, 12][seed % 2], [4, 40, 400][seed % 3], cells=[1, 5, 9, 20][seed // 3])


def test_a_cluster_of_two_processes():
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with (
        LocalCluster(processes=True, **options) as cluster,
        Client(cluster) as client,
        dask.config.set(scheduler=client),
    ):
        check(1, 3000, 30)


def test_no_cell_gets_most_of_a_large_group(monkeypatch):
    sizes, gather = [], _cells.gather
    monkeypatch.setattr(
        "zipseg.dask._answers.gather",
        lambda pieces: sizes.append(sum(len(it.starts) for it in pieces)) or gather(pieces),
    )
    zipseg.dask.peak(dd.from_pandas(rows(np.random.default_rng(1), 8000, 3), 8), by="g")
    assert len(sizes) == 8
    assert max(sizes) < 1300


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
        ({"g": ["a", None]}, ValueError, "row 1 of 'g'"),
        ({"w": [1, np.inf]}, ValueError, "row 1 of 'w'"),
        ({"end": ["1", "2"]}, TypeError, "numbers or times"),
    ],
)
def test_bad_rows_are_named(change, error, cause):
    frame = pd.DataFrame({"g": ["a", "b"], "start": [0, 1], "end": [5, 5], "w": [1, 1]} | change)
    with pytest.raises(error, match=cause):
        zipseg.dask.peak(frame, by="g", weight="w")
