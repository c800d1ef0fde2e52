"""Seeded rows, and each job's answer from the sets of keys that they hold.

A key is a half: an end that is not counted, such as a time, has keys between the whole numbers.
"""

import random
from fractions import Fraction

#: Beyond every end.
FAR = 40


def rows(rng, size, groups="abc", longest=8, missing=0.0):
    def row(number):
        start = rng.randrange(-15, 15)
        ends = [start, start + rng.randrange(longest)]
        if rng.random() < missing:
            ends[rng.randrange(2)] = None
        group = rng.choice([*groups, *groups[:1] * 3, None])
        return {"g": group, "start": ends[0], "end": ends[1], "w": rng.randrange(-3, 4), "id": number}

    return [row(number) for number in range(size)]


def cases(count):
    """Seeds, each with a choice of closed ends and a share of missing ones."""
    return [
        (random.Random(seed), ["left", "right", "both", "neither"][seed % 4], seed // 4 % 2 / 8)
        for seed in range(count)
    ]


class Model:
    def __init__(self, intervals, closed, is_counted, null_is_a_group=False):
        self.closed = closed in ("left", "both"), closed in ("right", "both")
        self.step = 1 if is_counted else Fraction(1, 2)
        self.line = [key * self.step for key in range(int(-FAR / self.step), int(FAR / self.step) + 1)]
        self.groups = {row["g"]: [] for row in intervals if null_is_a_group or row["g"] is not None}
        for row in sorted(intervals, key=lambda row: min(self.keys(row), default=0)):
            if row["g"] in self.groups and self.keys(row):
                self.groups[row["g"]].append((row, self.keys(row)))

    def keys(self, row):
        low, high = row["start"], row["end"]
        return {
            key
            for key in self.line
            if (low is None or key > low or (key == low and self.closed[0]))
            and (high is None or key < high or (key == high and self.closed[1]))
        }

    def ends(self, first, last):
        if self.step == 1:
            ends = [first - (not self.closed[0]), last + (not self.closed[1])]
        else:
            ends = [first // 1, -(-last // 1)]
        return [None if first == -FAR else ends[0], None if last == FAR else ends[1]]

    def met(self, query):
        keys = self.keys(query)
        return [row for row, own in self.groups.get(query["g"], []) if own & keys]

    def covered(self, group):
        return set().union(*(keys for _, keys in self.groups.get(group, [])))

    def sum_at(self, group, key):
        return sum(row["w"] for row, keys in self.groups.get(group, []) if key in keys)

    def runs(self, keys, value=lambda _: 0):
        found = []
        for key in sorted(keys):
            if found and found[-1][1:] == [key - self.step, value(key)]:
                found[-1][1] = key
            else:
                found.append([key, key, value(key)])
        return found

    def extent(self, group):
        covered = self.covered(group)
        return {key for key in self.line if covered and min(covered) <= key <= max(covered)}

    def between(self, low, high):
        """The distance from the last key of one stretch to the first of another."""
        return max(high - low - 1 if self.step == 1 else high // 1 + -low // 1, 0)

    def length(self, keys):
        if keys & {-FAR, FAR}:
            return None
        return len(keys) if self.step == 1 else sum(key % 1 != 0 for key in keys)

    def merge(self, distance):
        found = []
        for group in self.groups:
            joined = []
            for first, last, _ in self.runs(self.covered(group)):
                if joined and self.between(joined[-1][1], first) <= distance:
                    joined[-1][1] = last
                else:
                    joined.append([first, last])
            found += [[group, *self.ends(*run)] for run in joined]
        return found

    def gaps(self):
        runs = {group: self.runs(self.extent(group) - self.covered(group)) for group in self.groups}
        return [[group, *self.ends(*run[:2])] for group in runs for run in runs[group]]

    def pieces(self, query):
        return [self.ends(*run[:2]) for run in self.runs(self.keys(query) - self.covered(query["g"]))]

    def stretches(self, group):
        runs = self.runs(self.extent(group), lambda key: self.sum_at(group, key))
        return [[group, *self.ends(first, last), total] for first, last, total in runs]

    def profile(self):
        return [stretch for group in self.groups for stretch in self.stretches(group) if stretch[3]]

    def peaks(self):
        return [
            max(self.stretches(group), key=lambda it: it[3]) for group in self.groups if self.groups[group]
        ]

    def distances(self, query):
        keys = self.keys(query)
        return {
            row["id"]: max(self.between(max(keys), min(own)), self.between(max(own), min(keys)))
            for row, own in self.groups.get(query["g"], [])
        }

    def cover(self, query):
        keys, group = self.keys(query), query["g"]
        covered, length = self.length(keys & self.covered(group)), self.length(keys)
        area = sum(self.sum_at(group, key) for key in keys if self.step == 1 or key % 1)
        shares = [covered / length, area / length] if length else [None, None]
        return [len(self.met(query)), covered, length, *shares]
