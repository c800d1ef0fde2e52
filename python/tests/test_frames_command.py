"""zipseg.frames against the command, on the same files."""

import io
import os
import subprocess
from datetime import datetime, timedelta

import numpy as np
import pandas as pd
import pytest
from zipseg import frames

#: How a number becomes an end, and one step as the command and the functions take it.
KINDS = {
    "integers": (lambda it: it, 3),
    "decimals": (lambda it: it / 10, 0.3),
    "dates": (lambda it: (datetime(2024, 1, 1) + timedelta(int(it))).date(), "3d"),
    "times": (lambda it: datetime(2024, 1, 1) + timedelta(hours=int(it)), "3h"),
}


@pytest.fixture(scope="module")
def command():
    if "ZIPSEG_COMMAND" not in os.environ:
        pytest.skip("ZIPSEG_COMMAND must name the command, as python/check does")
    return os.environ["ZIPSEG_COMMAND"]


def rows(rng, size, rooms, to_end):
    starts = rng.integers(1, 200, size)
    ends = starts + rng.integers(1, 12, size)
    columns = {"room": rng.choice(rooms, size), "start": map(to_end, starts), "end": map(to_end, ends)}
    return pd.DataFrame({name: list(it) for name, it in columns.items()}).assign(w=rng.integers(-3, 9, size))


def comparable(column):
    if column.dtype.kind in "iuf":
        return column.astype(float)
    return column if column.name == "room" else pd.to_datetime(column).astype("M8[us]")


@pytest.mark.parametrize("closed", ["left", "both"])
@pytest.mark.parametrize("kind", KINDS)
def test_each_function_answers_as_the_command(command, tmp_path, kind, closed):
    rng, (to_end, step) = np.random.default_rng(1), KINDS[kind]
    given = {"a.csv": rows(rng, 90, list("abc"), to_end), "q.csv": rows(rng, 60, list("abd"), to_end)}
    for name, frame in given.items():
        frame.to_csv(tmp_path / name, index=False, date_format="%Y-%m-%dT%H:%M:%S")
    weighted = {"weight": "w"}
    for job, words, keywords in [
        (frames.count, "count a.csv q.csv", {}),
        (frames.sum, "sum a.csv q.csv --weight w", weighted),
        (frames.join, "list a.csv q.csv", {}),
        (frames.join, "list a.csv q.csv --keep-unmet", {"how": "left"}),
        (frames.filter, "filter a.csv q.csv --unmet", {"unmet": True}),
        (frames.nearest, "nearest a.csv q.csv", {}),
        (frames.cover, "cover a.csv q.csv --weight w", weighted),
        (frames.gaps, "gaps a.csv q.csv", {}),
        (frames.gaps, "gaps a.csv", {}),
        (frames.merge, f"merge a.csv --distance {step}", {"distance": step}),
        (frames.profile, "profile a.csv --weight w", weighted),
        (frames.peak, "peak a.csv --weight w", weighted),
        (frames.peak, f"peak a.csv --every {step}", {"every": step}),
        (frames.count, f"count a.csv --every {step}", {"every": step}),
        (
            frames.sum,
            f"sum a.csv --every {step} --weight w --pad {step}",
            {"every": step, "pad": step} | weighted,
        ),
        (frames.cover, f"cover a.csv --every {step}", {"every": step}),
        (frames.cluster, f"cluster a.csv --distance {step}", {"distance": step}),
        (
            frames.join,
            f"list a.csv q.csv --clip --keep-unmet --pad {step}",
            {"clip": True, "how": "left", "pad": step},
        ),
        (frames.count, "count a.csv q.csv --query-at end", {"at": "end"}),
    ]:
        flags = ["--group", "room", *["--closed"] * (closed == "both")]
        printed = subprocess.check_output([command, *words.split(), *flags], cwd=tmp_path, text=True)
        theirs = pd.read_csv(io.StringIO(printed), float_precision="round_trip")
        theirs = theirs.drop(columns=[it for it in theirs if "room" in it and it != "room"])
        ours = job(*(given[it] for it in words.split() if it in given), by="room", closed=closed, **keywords)
        # The command prints lengths in seconds, or between dates in days.
        for name in ours.select_dtypes("timedelta"):
            ours[name] /= timedelta(1) if kind == "dates" else timedelta(seconds=1)
        ours, theirs = ours.reset_index(drop=True), theirs.set_axis(ours.columns, axis=1)
        pd.testing.assert_frame_equal(
            ours.apply(comparable), theirs.apply(comparable), check_exact=True, obj=words
        )
