"""Jobs without queries. Each cell answers for itself, and what crosses a cut is put together afterwards."""

from dataclasses import dataclass, replace

import narwhals.stable.v2 as nw
import numpy as np
import pandas as pd

from .._sources import Array, Mask, zone
from ..frames import _answers, _groups, _line, _tables, _words, _writing
from ..frames._options import CLOSED
from ..frames._readings import Infinities
from ..frames._task import Records, Task
from . import _cells
from ._cells import Plan
from ._meetings import as_promised


def _of_stretches(plan: Plan, meta: pd.DataFrame) -> Plan:
    """The plan for rows that the job has computed."""
    options = replace(plan.options, start="start", end="end", missing="unbounded", are_computed=True)
    return plan.changed(metas=[meta], options=options)


def merged(frame: pd.DataFrame, cuts: pd.Series, meta_: pd.DataFrame) -> pd.Series:
    """The stretches that are whole, and those that may go on in another cell."""
    if not len(frame):
        return _cells.boxed((meta_, meta_))
    (chosen,), cell = cuts, frame.index[0]
    plan = chosen.plan
    found = _answers.merge(plan.task(_cells.arrived(frame, plan)[0].rows), plan.distance)
    located = _cells.locate(found, 0, _of_stretches(plan, meta_), "a cell")
    first, last = (chosen.cells[chosen.index_of(located.places(side))] for side in (0, 1))
    found, is_here = as_promised(found, meta_), (first <= cell) & (cell <= last)
    return _cells.boxed(
        (found[is_here & (first == last)].reset_index(drop=True), found[is_here & (first < last)])
    )


def whole(box: pd.Series) -> pd.DataFrame:
    return box.iloc[0][0]


def unfinished(box: pd.Series) -> pd.Series:
    return _cells.boxed(box.iloc[0][1])


def finished(pieces: pd.Series, cuts: pd.Series, meta_: pd.DataFrame) -> pd.DataFrame:
    plan, some = cuts.iloc[0].plan, [it for it in pieces if len(it)]
    if not some:
        return meta_
    task = _of_stretches(plan, meta_).task(pd.concat(some, ignore_index=True))
    return as_promised(_answers.merge(task, plan.distance), meta_)


@dataclass
class Borders:
    """Places at which the sum of a group changes, by group and then in order."""

    #: Each group in the cell, and the origin of its first row there.
    names: pd.DataFrame
    origins: Array
    #: The group of each place.
    owners: Array
    #: The place as the start of a stretch and as the end of one, and whether it is unbounded.
    starts: Array
    ends: Array
    is_unbounded: Array
    #: From there on.
    sums: pd.Series
    kind: str
    infinities: Infinities


def _first_highest(groups: Array, sums: Array) -> Array:
    """The place of the first highest sum in each run of one group."""
    is_first = np.diff(groups.astype(np.int64), prepend=-1) != 0
    firsts = np.flatnonzero(is_first)
    highest = np.flatnonzero(sums == np.maximum.reduceat(sums, firsts)[is_first.cumsum() - 1])
    return highest[highest.searchsorted(firsts)]


def _borders(found: Records, shift: int) -> Records:
    """The start of each stretch, and the end of each group's last. A start is an end plus the shift."""
    after = np.flatnonzero(np.diff(found["owner"].astype(np.int64), append=-1)) + 1
    last = {name: column[after - 1] for name, column in found.items()}
    extreme = np.iinfo(np.int64)
    closing = {
        "owner": last["owner"],
        "start": last["end"].clip(extreme.min - min(shift, 0), extreme.max - max(shift, 0)) + shift,
        "end": last["end"],
        "unbounded": last["unbounded"] & 2,
        "low": 0,
        "high": 0,
    }
    found = found | {"end": found["start"] - shift, "unbounded": found["unbounded"] & 1}
    return {name: np.insert(column, after, closing[name]) for name, column in found.items()}


def _telling(groups: Array, sums: Array) -> Array:
    """Each group's first two borders, its last, and the two around its first highest stretch.

    The first and the last may change nothing, if weights are zero or cancel.
    """
    begins = np.flatnonzero(np.diff(groups.astype(np.int64), prepend=-1))
    inner = np.delete(np.arange(len(groups)), begins - 1)
    best = inner[_first_highest(groups[inner], sums[inner])]
    return np.unique(np.concatenate([begins, begins + 1, best, best + 1, begins - 1]) % len(groups))


def outline(frame: pd.DataFrame, cuts: pd.Series) -> pd.Series:
    """Of each group's borders in the cell, all that a peak across cells can be made of."""
    if not len(frame):
        return _cells.boxed(None)
    (chosen,) = cuts
    plan = chosen.plan
    (cell,) = _cells.arrived(frame, plan)
    task = plan.task(cell.rows)
    line, closed, spans = task.line, CLOSED[plan.options.closed], task.spans[0]
    firsts = _words.first_rows(spans.groups, task.group_count) if plan.options.groups else np.array([0])
    hashes = _cells.hashes(plan.task(cell.rows.take(firsts)).intervals, plan.options.groups)[0]
    index = chosen.cells.searchsorted(frame.index[0])
    low, high = np.concatenate([[-np.inf], chosen.places, [np.inf]])[index : index + 2]

    def are_here(groups: Array, starts: Array, unbounded: Array) -> Mask:
        positions = _cells.position(line.values(starts))
        positions[unbounded == 1], positions[unbounded == 2] = -np.inf, np.inf
        places = _cells.places(hashes[groups], positions)
        return np.asarray((low <= places) & (places < high))

    slices = (slice(it, it + _cells.SLICE) for it in range(0, len(cell.rows), _cells.SLICE))
    marks = b"".join(
        are_here(spans.groups[it], spans.starts[it], spans.unbounded[it] & 1).tobytes() for it in slices
    )
    shift = closed[0] + closed[1] - 1 if line.kind in ("int", "date") else 0
    found = _borders(task.engine().outline(marks), shift)
    own = np.flatnonzero(are_here(found["owner"], found["start"], found["unbounded"]))
    if len(own):
        own = own[_telling(found["owner"][own], task.sum_values(found)[own])]
    found = {name: column[own] for name, column in found.items()}
    return _cells.boxed(
        Borders(
            cell.rows[plan.options.groups].take(firsts),
            cell.ranks(firsts),
            found["owner"],
            line.values(found["start"]),
            line.values(found["end"]),
            found["unbounded"] != 0,
            task.sums(found).to_native(),
            line.kind,
            task.infinities,
        )
    )


def peaks(outlines: list[Borders], plan: Plan) -> pd.DataFrame:
    """Each group's first highest stretch, in the order in which the groups first appear."""
    by = plan.options.groups
    if not any(len(it.owners) for it in outlines):
        task = Task(plan.metas, plan.options, plan.weight)
        ends = _ends(np.empty(0, task.line.dtype), np.empty(0, bool), task.line.kind, plan)
        return _answers.peak(task, None).assign(start=ends, end=ends)
    names = pd.concat([it.names for it in outlines], ignore_index=True)
    sums = pd.concat([it.sums for it in outlines], ignore_index=True)
    origins, starts, ends, is_unbounded = (
        np.concatenate([getattr(it, name) for it in outlines])
        for name in ("origins", "starts", "ends", "is_unbounded")
    )
    table = _tables.wrap(names, "")
    columns = [(_tables.column(table, name, ""), "") for name in by]
    numbers = _groups.Numbering(columns, np.zeros(len(origins), bool), [False] * len(by)).groups
    offsets = np.cumsum([0, *(len(it.origins) for it in outlines)])
    groups = numbers[
        np.concatenate([it.owners + first for it, first in zip(outlines, offsets, strict=False)])
    ]
    by_origin = origins.argsort()
    first_names = by_origin[np.unique(numbers[by_origin], return_index=True)[1]]
    rows = groups.argsort(kind="stable")
    groups, values = groups[rows].astype(np.int64), sums.to_numpy()[rows]

    is_first, is_last = np.diff(groups, prepend=-1) != 0, np.diff(groups, append=-1) != 0
    is_change = is_first | is_last | (values != 0) | (np.roll(values, 1) != 0)
    inner = np.flatnonzero(~is_last)
    best = inner[_first_highest(groups[inner], values[inner])]
    changes = np.flatnonzero(is_change)
    after = changes[changes.searchsorted(best, "right")]
    earliest = first_names[groups[best]]
    order = origins[earliest].argsort()
    best, after = rows[best[order]], rows[after[order]]

    found = names.take(earliest[order]).reset_index(drop=True)
    for side, (name, keys, places) in enumerate([("start", starts, best), ("end", ends, after)]):
        own = _line.with_infinity(keys[places], is_unbounded[places], outlines[0].infinities[side])
        found[name] = _ends(*own, outlines[0].kind, plan)
    return found.assign(sum=sums.take(best).reset_index(drop=True))


def _ends(values: Array, is_unbounded: Array, kind: str, plan: Plan) -> pd.Series:
    """Times are in nanoseconds where those reach, and in the zone of the starts."""
    if kind == "clock":
        return _writing.times_of_day(nw.Implementation.PANDAS, values, is_unbounded, None).to_native()
    if values.dtype.kind in "Mm":
        values = _line.narrowed(values, np.dtype(f"{values.dtype.kind}8[ns]"))
    ends = _writing.write(nw.Implementation.PANDAS, values, is_unbounded).to_native()
    if kind == "zoned":
        return ends.dt.tz_localize("UTC").dt.tz_convert(zone(plan.metas[0][plan.options.start]) or "UTC")
    return ends
