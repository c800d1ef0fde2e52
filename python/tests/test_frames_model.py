"""Each function of zipseg.frames against brute force."""

import pytest
from brute_force import FAR, Model, cases, rows
from frame_kinds import ENDS, KEYS, LIBRARIES, frame, is_counted, plain
from zipseg import frames

pytestmark = [pytest.mark.parametrize("library", LIBRARIES), pytest.mark.parametrize("kind", ENDS)]


def test_jobs_with_queries(library, kind):
    for rng, closed, missing in cases(8):
        intervals, queries = (
            rows(rng, rng.choice([0, 5, 30]), missing=missing),
            rows(rng, 20, "abd", missing=missing),
        )
        model = Model(intervals, closed, is_counted(kind))
        given = frame(intervals, rng.choice([library, *LIBRARIES]), kind), frame(queries, library, kind)

        def ask(job, *names, given=given, closed=closed, **more):
            found = job(
                *given, "g", closed=closed, missing="unbounded", empty="skip", key=KEYS.get(kind), **more
            )
            assert type(found) is type(given[1])
            return plain(found, kind, "id", *names)

        met = [model.met(query) for query in queries]
        assert ask(frames.count, "count") == [[row, len(it)] for row, it in enumerate(met)]
        assert ask(frames.sum, "sum", weight="w") == [
            [row, sum(one["w"] for one in it)] for row, it in enumerate(met)
        ]
        for unmet in (False, True):
            assert ask(frames.filter, unmet=unmet) == [
                [row] for row, it in enumerate(met) if bool(it) != unmet
            ]
        for how, instead in [("inner", []), ("left", [{"id": None}])]:
            pairs = [[row, one["id"]] for row, it in enumerate(met) for one in it or instead]
            assert ask(frames.join, "id_interval", how=how) == pairs
        pieces = [[query["id"], *piece] for query in queries for piece in model.pieces(query)]
        assert ask(frames.gaps, "start", "end") == pieces

        covers = ask(frames.cover, "count", "covered", "length", "fraction", "mean", weight="w")
        nearest = ask(frames.nearest, "id_interval", "distance")
        for query, cover, (_, other, distance) in zip(queries, covers, nearest, strict=True):
            if not (keys := model.keys(query)):
                assert cover[1:] == [0, 0, 0, None, None]
                continue
            if model.length(keys) != 0:
                assert cover[1:] == pytest.approx(model.cover(query))
            distances = model.distances(query)
            assert distance == distances.get(other) == min(distances.values(), default=None)
            assert other == next((row["id"] for row in model.met(query)), other)


def test_points(library, kind):
    for rng, closed, missing in cases(8):
        intervals, queries = rows(rng, 30, missing=missing), rows(rng, 20)
        model, given = (
            Model(intervals, closed, is_counted(kind)),
            [frame(it, library, kind) for it in (intervals, queries)],
        )
        found = frames.sum(
            *given, "g", weight="w", at="start", closed=closed, missing="unbounded", empty="skip"
        )
        assert plain(found, kind, "sum") == [[model.sum_at(query["g"], query["start"])] for query in queries]


def test_jobs_without_queries(library, kind):
    for rng, closed, missing in cases(16):
        intervals = rows(rng, rng.choice([0, 8, 30]), missing=missing)
        model, given = Model(intervals, closed, is_counted(kind), True), frame(intervals, library, kind)

        def ask(job, given=given, closed=closed, **more):
            found = job(
                given, by="g", closed=closed, missing="unbounded", empty="skip", key=KEYS.get(kind), **more
            )
            assert type(found) is type(given)
            return plain(found, kind)

        for distance in (0, 2):
            assert ask(frames.merge, distance=distance * ENDS[kind][2]) == model.merge(distance)
        assert ask(frames.gaps) == model.gaps()
        assert ask(frames.profile, weight="w") == model.profile()
        assert ask(frames.peak, weight="w") == model.peaks()
        if closed == "left":
            steps = ask(frames.peak, weight="w", every=3 * ENDS[kind][2])
            for group, start, end, highest in steps:
                assert end - start == 3 and abs(start) < FAR
                assert highest == max(model.sum_at(group, key) for key in range(int(start), int(end)))
            assert {step[0] for step in steps} == {peak[0] for peak in model.peaks()}


def test_skipping_is_leaving_out(library, kind):
    for rng, closed, _ in cases(4):
        intervals, queries = rows(rng, 30, missing=0.3), rows(rng, 20, missing=0.3)
        for row in intervals[0], queries[3]:
            row.update(start=None, end=None, w=None)
        known, asking = (
            [it for it in own if None not in (it["start"], it["end"])] for own in (intervals, queries)
        )
        given, clean = (frame(it, library, kind) for it in (intervals, known))
        shared = {"by": "g", "closed": closed, "empty": "skip", "key": KEYS.get(kind)}

        def ask(job, *own, shared=shared, **more):
            return plain(job(*own, missing="skip", **shared, **more), kind)

        for job in (frames.merge, frames.gaps):
            assert ask(job, given) == ask(job, clean)
        assert ask(frames.peak, given, weight="w") == ask(frames.peak, clean, weight="w")
        for job, more, nothing in [
            (frames.count, {}, [0]),
            (frames.sum, {"weight": "w"}, [0]),
            (frames.filter, {"unmet": True}, []),
            (frames.join, {"how": "left"}, [None] * 4),
            (frames.nearest, {}, [None] * 5),
            (frames.cover, {}, [0, 0, None, None, None]),
            (frames.gaps, {}, []),
        ]:
            found = ask(job, given, frame(queries, library, kind), **more)
            expected = ask(job, clean, frame(asking, library, kind), **more)
            expected += [[*it.values(), *nothing] for it in queries if it not in asking]
            assert found == sorted(expected, key=lambda it: it[4])
        points = ask(frames.count, given, frame(queries, library, kind), at="start")
        assert [it[-1] for it in points if it[1] is None] == [0] * sum(it["start"] is None for it in queries)
