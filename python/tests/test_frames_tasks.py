"""Steps, clusters, points, padding, a frame with itself and an index, against brute force."""

import pytest
from brute_force import FAR, Model, cases, rows
from frame_kinds import ENDS, KEYS, LIBRARIES, frame, is_counted, plain
from zipseg import frames

pytestmark = [pytest.mark.parametrize("library", LIBRARIES), pytest.mark.parametrize("kind", ENDS)]


def shared(kind, closed, missing="unbounded"):
    return {"by": "g", "closed": closed, "missing": missing, "empty": "skip", "key": KEYS.get(kind)}


def steps(kind, *counts):
    return tuple(count * ENDS[kind][2] for count in counts)


def check_meetings(ask, met):
    """`met` has the intervals of each query."""
    assert ask(frames.count, "count") == [[len(it)] for it in met]
    assert ask(frames.sum, "sum", weight="w") == [[sum(one["w"] for one in it)] for it in met]
    assert ask(frames.filter, "id") == [[row] for row, it in enumerate(met) if it]
    pairs = [[row, one["id"]] for row, it in enumerate(met) for one in it or [{"id": None}]]
    assert ask(frames.join, "id", "id_other", how="left", suffix="_other") == pairs


def test_a_frame_meets_itself(library, kind):
    for rng, closed, missing in cases(8):
        own = rows(rng, 25, missing=missing)
        model, given = Model(own, closed, is_counted(kind)), frame(own, library, kind)

        def ask(job, *names, given=given, closed=closed, **more):
            return plain(job(given, **shared(kind, closed), **more), kind, *names)

        check_meetings(ask, [[it for it in model.met(row) if it is not row] for row in own])
        for row, (other, distance) in zip(own, ask(frames.nearest, "id_interval", "distance"), strict=True):
            if model.keys(row):
                distances = {key: it for key, it in model.distances(row).items() if key != row["id"]}
                assert distance == distances.get(other) == min(distances.values(), default=None)


def test_the_nearest_on_one_side(library, kind):
    for rng, closed, missing in cases(8):
        intervals, queries = rows(rng, 25, missing=missing), rows(rng, 15, missing=missing)
        model = Model(intervals, closed, is_counted(kind))
        given = [frame(it, library, kind) for it in (intervals, queries)]
        for direction, sign in [("before", 1), ("after", -1)]:
            found = frames.nearest(*given, direction=direction, **shared(kind, closed))
            for query, (other, distance) in zip(
                queries, plain(found, kind, "id_interval", "distance"), strict=True
            ):
                if keys := {sign * it for it in model.keys(query)}:
                    distances = {
                        row: it
                        for row, it in model.distances(query).items()
                        if max(sign * key for key in model.keys(intervals[row])) < min(keys)
                    }
                    assert distance == distances.get(other) == min(distances.values(), default=None)


@pytest.mark.parametrize("size", [3, 30])
def test_padded_queries_and_their_pieces(library, kind, size):
    """With few queries, it is those that are put in order."""
    for rng, closed, missing in cases(8):
        intervals, queries = rows(rng, 70, "abcdef", missing=missing), rows(rng, size, missing=missing)
        model, pad = Model(intervals, closed, is_counted(kind)), (rng.randrange(3), rng.randrange(3))
        given = frame(intervals, library, kind), frame(queries, library, kind)
        moves = {"start": -pad[0], "end": pad[1]}
        padded = [it | {end: it[end] + moves[end] for end in moves if it[end] is not None} for it in queries]

        def ask(job, *names, given=given, closed=closed, pad=pad, **more):
            return plain(job(*given, pad=steps(kind, *pad), **shared(kind, closed), **more), kind, *names)

        check_meetings(ask, list(map(model.met, padded)))
        assert ask(frames.count, "start", "end") == [[it["start"], it["end"]] for it in queries]
        assert ask(frames.cover, "count") == [[len(model.met(it))] for it in padded]
        assert ask(frames.gaps, "start", "end") == [piece for it in padded for piece in model.pieces(it)]
        pieces = [model.keys(query) & model.keys(row) for query in padded for row in model.met(query)]
        assert ask(frames.join, "start", "end", clip=True) == [model.ends(min(it), max(it)) for it in pieces]


def test_intervals_that_are_points(library, kind):
    for rng, closed, missing in cases(8):
        events, windows = rows(rng, 60, missing=missing), rows(rng, rng.choice([4, 20]))
        model = Model([], closed, is_counted(kind))
        given = frame(events, library, kind), frame(windows, library, kind)

        def ask(job, *names, given=given, closed=closed, **more):
            return plain(job(*given, interval_at="end", **shared(kind, closed, "skip"), **more), kind, *names)

        known = sorted((it for it in events if None not in (it["end"], it["g"])), key=lambda it: it["end"])
        check_meetings(
            ask,
            [[it for it in known if it["g"] == own["g"] and it["end"] in model.keys(own)] for own in windows],
        )


def test_steps_stand_in_for_queries(library, kind):
    for rng, closed, missing in cases(8):
        own = rows(rng, rng.choice([5, 300]), missing=missing)
        model, given = Model(own, closed, is_counted(kind), True), frame(own, library, kind)
        # Steps of what is measured hold one of their ends, whatever the intervals do.
        is_own = is_counted(kind) or closed == "right"
        of_steps = Model([], closed if is_own else "left", is_counted(kind))

        def ask(job, *names, given=given, closed=closed, **more):
            return plain(job(given, every=steps(kind, 3)[0], **shared(kind, closed), **more), kind, *names)

        borders = ask(frames.peak, "g", "start", "end")
        assert ask(frames.count, "g", "start", "end") == borders
        keys = [(group, of_steps.keys({"start": start, "end": end})) for group, start, end in borders]
        for group, members in model.groups.items():
            finite = {edge(it) for _, it in members for edge in (min, max)} - {-FAR, FAR}
            tiles = [it for name, it in keys if name == group]
            assert sum(map(len, tiles)) == len(set().union(*tiles)) == len(tiles) * 3 / model.step
            assert finite <= set().union(*tiles) and all(finite & it for it in tiles[:1] + tiles[-1:])
        met = [[(row, it & step) for row, it in model.groups[group] if it & step] for group, step in keys]
        assert ask(frames.count, "count") == ask(frames.cover, "count") == [[len(it)] for it in met]
        assert ask(frames.sum, "sum", weight="w") == [[sum(row["w"] for row, _ in it)] for it in met]
        covered = [model.length(set().union(*(piece for _, piece in it))) for it in met]
        assert ask(frames.cover, "covered") == [[it] for it in covered]
        pieces = [[row["id"], *model.ends(min(piece), max(piece))] for it in met for row, piece in it]
        assert ask(frames.join, "id", "start", "end", clip=True) == pieces


def test_points_fall_into_one_step_each(library, kind):
    for rng, closed, _ in cases(4):
        given = frame(rows(rng, 50), library, kind)
        found = frames.count(given, every=steps(kind, 3)[0], interval_at="start", **shared(kind, closed))
        assert sum(count for (count,) in plain(found, kind, "count")) == 50


def test_a_cluster_is_a_row_of_merge(library, kind):
    for rng, closed, missing in cases(8):
        own, distance = rows(rng, 14, missing=missing), rng.randrange(3)
        own = (
            sorted(own, key=lambda it: -FAR if it["start"] is None else it["start"])
            if rng.random() < 0.5
            else own
        )
        model, given = Model(own, closed, is_counted(kind), True), frame(own, library, kind)
        merged = [(group, {"start": start, "end": end}) for group, start, end in model.merge(distance)]

        def holder(row, merged=merged, model=model):
            keys = model.keys(row)
            return next(
                (n for n, (group, it) in enumerate(merged) if group == row["g"] and keys & model.keys(it)),
                None,
            )

        found = frames.cluster(given, distance=steps(kind, distance)[0], **shared(kind, closed))
        assert plain(found, kind, "id", "cluster") == [[row["id"], holder(row)] for row in own]

        found = frames.cluster(
            given, at="start", distance=steps(kind, distance)[0], **shared(kind, closed, "skip")
        )
        points = [(row["g"], row["start"]) for row in own if row["start"] is not None]
        order = list(dict.fromkeys(group for group, _ in points))
        firsts = {
            (order.index(g), at)
            for g, at in points
            if not any((g, at - 1 - back) in points for back in range(distance))
        }
        assert plain(found, kind, "cluster") == [
            [
                None
                if it["start"] is None
                else sum(first <= (order.index(it["g"]), it["start"]) for first in firsts) - 1
            ]
            for it in own
        ]


def test_an_index_answers_as_its_frame(library, kind):
    for rng, closed, missing in cases(2):
        given, options = frame(rows(rng, 40, missing=missing), library, kind), shared(kind, closed)
        index, (step,) = frames.index(given, **options), steps(kind, 2)
        calls = [
            (job, [frame(rows(rng, 4, "abd"), rng.choice(list(LIBRARIES)), kind)], more)
            for _ in range(2)
            for job, more in [
                (frames.count, {"at": "end"}),
                (frames.sum, {"weight": "w", "pad": step}),
                (frames.sum, {"weight": "id"}),
                (frames.join, {"how": "left"}),
                (frames.filter, {}),
                (frames.nearest, {"direction": "before"}),
                (frames.cover, {}),
                (frames.gaps, {}),
            ]
        ]
        calls += [
            (job, [], {}) for job in (frames.merge, frames.cluster, frames.gaps, frames.profile, frames.join)
        ]
        calls += [(job, [], {"every": step}) for job in (frames.count, frames.peak)]
        for job, queries, more in calls:
            assert plain(job(index, *queries, **more), kind) == plain(
                job(given, *queries, **options, **more), kind
            )
