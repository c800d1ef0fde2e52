//! Each job on integers, against a look at every key.

use std::ops::Bound::{Excluded, Included, Unbounded};
use std::ops::Range;

use fastrand::Rng;
use zipseg_jobs::*;

/// All finite ends lie well inside.
const KEYS: Range<i64> = -5..80;

struct Case {
    rows: Vec<(u32, Span, i128)>,
    groups: u32,
    /// Ones, units or floats.
    kind: u8,
    queries: Vec<Query>,
}

fn draw(rng: &mut Rng) -> Span {
    let start = rng.i64(0..60);
    let [start, end] = [start, start + rng.i64(0..9)].map(|key| match rng.u8(..40) {
        0 => Unbounded,
        1..20 => Included(key),
        _ => Excluded(key),
    });
    Span::new(start, end)
}

fn holds(span: Span, key: i64) -> bool {
    (span.first()..span.after()).contains(&key.into())
}

fn keys(span: Span) -> impl Iterator<Item = i64> {
    KEYS.filter(move |&key| holds(span, key))
}

fn cases() -> impl Iterator<Item = Case> {
    (0..300).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let (groups, kind) = (*rng.choice(&[1, 3, 40]).unwrap(), rng.u8(..3));
        let len = *rng.choice(&[0, 2, 2, 12, 12, 12, 90, 90, 200]).unwrap();
        let row = |_| {
            (
                rng.u32(..groups),
                draw(&mut rng),
                if kind == 0 { 1 } else { rng.i128(-2..4) },
            )
        };
        let rows = (0..len).map(row).filter(|row| !row.1.is_empty()).collect();
        let query = |_| Query {
            group: rng.u32(..=groups),
            span: draw(&mut rng),
        };
        let queries = (0..70).map(query).collect();
        Case {
            rows,
            groups,
            kind,
            queries,
        }
    })
}

impl Case {
    fn unsorted(&self) -> Rows {
        Rows {
            items: (self.rows.iter().zip(0..))
                .map(|(it, row)| Item { span: it.1, row })
                .collect(),
            groups: self.rows.iter().map(|row| row.0).collect(),
            group_count: self.groups as usize,
        }
    }

    fn weights(&self) -> Weights {
        match self.kind {
            0 => Weights::Ones,
            1 => Weights::Units(self.rows.iter().map(|row| row.2).collect()),
            _ => Weights::Floats(self.rows.iter().map(|row| row.2 as f64).collect()),
        }
    }

    fn intervals(&self) -> Intervals {
        Intervals::new(self.unsorted(), self.weights(), Axis::Integer)
    }

    fn sum(&self, units: i128) -> Sum {
        if self.kind == 2 {
            Sum::Float(units as f64)
        } else {
            Sum::Units(units)
        }
    }

    /// The rows that a query meets, by start.
    fn met(&self, Query { group, span }: Query) -> Vec<usize> {
        let meets = |&row: &usize| {
            self.rows[row].0 == group && keys(span).any(|key| holds(self.rows[row].1, key))
        };
        let mut rows: Vec<_> = (0..self.rows.len()).filter(meets).collect();
        rows.sort_by_key(|&row| self.rows[row].1.first());
        rows
    }

    /// The number of intervals at a key, and their weight.
    fn at(&self, group: u32, key: i64) -> (usize, i128) {
        let rows = self
            .rows
            .iter()
            .filter(|row| row.0 == group && holds(row.1, key));
        (rows.clone().count(), rows.map(|row| row.2).sum())
    }
}

#[test]
fn queries_meet_what_shares_a_key_with_them() {
    for case in cases() {
        let queries = &case.queries;
        let counts = Counts::new(case.unsorted(), Overlap::ANY).answer(queries);
        let sums = Sums::new(case.intervals(), Overlap::ANY).answer(queries);
        let (list, nearest) = (
            List::new(case.intervals(), Overlap::ANY),
            Nearest::new(case.intervals()),
        );
        let found = list
            .answer(queries)
            .into_iter()
            .zip(nearest.answer(queries));
        for (index, (met, neighbours)) in found.enumerate() {
            let (query, rows) = (queries[index], case.met(queries[index]));
            assert_eq!(Vec::from_iter(met.map(|item| item.row as usize)), rows);
            assert_eq!(counts[index] as usize, rows.len());
            assert_eq!(
                sums[index],
                case.sum(rows.iter().map(|&row| case.rows[row].2).sum())
            );
            if !query.span.is_empty() {
                let own = case.rows.iter().filter(|row| row.0 == query.group);
                let gaps = own.map(|row| {
                    (row.1.first() - query.span.after())
                        .max(query.span.first() - row.1.after())
                        .max(0)
                });
                let least = gaps.clone().min();
                assert_eq!(neighbours.map(|it| it.distance), least.map(Length::Keys));
                let ties = gaps.filter(|&gap| Some(gap) == least).count();
                assert_eq!(neighbours.map_or(0, |it| it.all().count()), ties);
            }
        }
    }
}

#[test]
fn queries_see_the_load_at_each_of_their_keys() {
    for case in cases() {
        let queries = &case.queries;
        let peaks = Peaks::new(case.intervals()).answer(queries);
        let covers = Cover::new(case.intervals()).answer(queries);
        for (index, pieces) in Gaps::new(case.intervals())
            .answer(queries)
            .into_iter()
            .enumerate()
        {
            let Query { group, span } = queries[index];
            let loads = Vec::from_iter(keys(span).map(|key| case.at(group, key)));
            let free = Vec::from_iter(keys(span).filter(|&key| case.at(group, key).0 == 0));
            assert_eq!(Vec::from_iter(pieces.flat_map(keys)), free);
            assert_eq!(
                peaks[index],
                case.sum(loads.iter().map(|load| load.1).max().unwrap_or(0))
            );
            assert_eq!(covers[index].count as usize, case.met(queries[index]).len());
            let is_endless = [KEYS.start, KEYS.end - 1]
                .iter()
                .any(|&key| holds(span, key) && case.at(group, key).0 > 0);
            let covered = Length::Keys((loads.len() - free.len()) as i128);
            assert_eq!(covers[index].covered, (!is_endless).then_some(covered));
            if span.is_bounded() && !span.is_empty() {
                let area: i128 = loads.iter().map(|load| load.1).sum();
                assert_eq!(covers[index].mean, Some(area as f64 / loads.len() as f64));
            }
        }
    }
}

#[test]
fn groups_are_walked_key_by_key() {
    for case in cases() {
        let (loads, with_one) = (
            Loads::new(case.intervals()),
            Loads::with_base(case.intervals(), case.sum(1)),
        );
        let intervals = loads.intervals();
        for group in 0..intervals.group_count() {
            let at = |key| case.at(group as u32, key);
            let extent = Vec::from_iter(intervals.extent(group).into_iter().flat_map(keys));
            let (covered, free): (Vec<i64>, Vec<i64>) =
                extent.iter().partition(|&&key| at(key).0 > 0);
            assert_eq!(covered, Vec::from_iter(KEYS.filter(|&key| at(key).0 > 0)));
            let runs =
                |keys: &[i64]| Vec::from_iter(keys.chunk_by(|a, b| a + 1 == *b).map(<[_]>::to_vec));
            let listed = |span| Vec::from_iter(keys(span));
            assert_eq!(
                Vec::from_iter(intervals.merge(group, Apart::Gap(Length::ZERO)).map(listed)),
                runs(&covered)
            );
            assert_eq!(
                Vec::from_iter(intervals.gaps(group).map(listed)),
                runs(&free)
            );

            let levels = extent.chunk_by(|&a, &b| at(a).1 == at(b).1);
            let profile = Vec::from_iter(
                levels
                    .clone()
                    .map(|keys| (keys.to_vec(), case.sum(at(keys[0]).1))),
            );
            assert_eq!(
                Vec::from_iter(loads.profile(group).map(|it| (listed(it.span), it.sum))),
                profile
            );
            let peak = levels.rev().max_by_key(|keys| at(keys[0]).1);
            assert_eq!(loads.peak(group).map(|it| listed(it.span)).as_deref(), peak);

            let slot = (7..KEYS.end).find(|&start| (start..start + 3).all(|key| at(key).1 < 2));
            assert_eq!(
                with_one.first_slot(group, 7, Length::Keys(3), case.sum(2)),
                slot
            );
        }
    }
}

#[test]
fn intervals_that_stream_past_the_queries_give_the_same_totals() {
    for (mut case, turn) in cases().zip(0..) {
        if turn % 2 == 0 {
            let size = 1 + turn % 7;
            let step = |(query, place): (&mut Query, i64)| {
                query.span = Span::half_open(place * size, (place + 1) * size)
            };
            case.queries.truncate(60 / size as usize);
            case.queries.iter_mut().zip(1..).for_each(step);
        }
        let group = |query: &Query| {
            if query.span.is_empty() {
                Query::NO_GROUP
            } else {
                query.group
            }
        };
        let queries = Rows {
            items: (case.queries.iter().zip(0..))
                .map(|(it, row)| Item { span: it.span, row })
                .collect(),
            groups: case.queries.iter().map(group).collect(),
            group_count: case.groups as usize,
        };
        let weight = |row: usize| case.rows[row].2 as i64;
        let expected = case
            .queries
            .iter()
            .map(|&query| case.met(query).into_iter().map(weight).sum::<i64>());
        assert_eq!(
            totals(&case.unsorted(), |row| weight(row as usize), &queries),
            Some(Vec::from_iter(expected))
        );
        let huge = totals(&case.unsorted(), |_| i64::MIN, &queries);
        assert_eq!(huge.is_none(), !case.rows.is_empty());
    }
}

#[test]
fn a_row_is_passed_over_by_its_own_query() {
    for case in cases() {
        let queries = Vec::from_iter(
            case.rows
                .iter()
                .map(|&(group, span, _)| Query { group, span }),
        );
        let (sums, sides) = (
            Sums::new(case.intervals(), Overlap::ANY),
            Sides::new(case.intervals()),
        );
        for (own, sum) in sums.answer(&queries).into_iter().enumerate() {
            let others = case.met(queries[own]).into_iter().filter(|&row| row != own);
            let expected = case.sum(others.map(|row| case.rows[row].2).sum());
            assert_eq!(
                sums.without(queries[own], sum, case.sum(case.rows[own].2)),
                expected
            );
        }
        for direction in [Direction::Any, Direction::Before, Direction::After] {
            for (own, found) in sides
                .nearest(&queries, direction, |place| place as u32)
                .into_iter()
                .enumerate()
            {
                let Query { group, span } = queries[own];
                let rank = |(row, &(its_group, other, _)): (usize, &(u32, Span, i128))| {
                    let gaps = [span.first() - other.after(), other.first() - span.after()];
                    let is_allowed = match direction {
                        Direction::Any => true,
                        Direction::Before => gaps[0] >= 0,
                        Direction::After => gaps[1] >= 0,
                    };
                    let order = (
                        gaps[0].max(gaps[1]).max(-1),
                        other.first(),
                        other.start() != Unbounded,
                        row,
                    );
                    (its_group == group && row != own && is_allowed).then_some(order)
                };
                let best = case.rows.iter().enumerate().filter_map(rank).min();
                assert_eq!(
                    found.map(|(item, distance)| (item.row as usize, distance)),
                    best.map(|it| (it.3, Length::Keys(it.0.max(0))))
                );
            }
        }
    }
}

#[test]
fn a_cluster_is_the_number_of_the_merged_stretch_that_holds_its_row() {
    for (mut case, turn) in cases().zip(0..) {
        // Rows that come in order are clustered without a sort.
        if turn % 3 == 0 {
            case.rows.sort_by_key(|row| row.1.first());
        }
        let (intervals, apart) = (case.intervals(), Apart::Gap(Length::Keys(turn % 4)));
        let stretches = |group| {
            intervals
                .merge(group as usize, apart)
                .map(move |span| (group, span))
        };
        let merged = Vec::from_iter((0..case.groups).flat_map(stretches));
        let holder = |row: &(u32, Span, i128)| {
            merged
                .iter()
                .position(|it| it.0 == row.0 && it.1.meets(row.1))
        };
        let expected = case
            .rows
            .iter()
            .map(|row| holder(row).unwrap() as u32)
            .chain([u32::MAX]);
        assert_eq!(
            clusters(case.unsorted(), Axis::Integer, apart, case.rows.len() + 1),
            Vec::from_iter(expected)
        );
    }
}

#[test]
fn the_steps_of_a_group_hold_its_finite_ends() {
    for case in cases() {
        let steps = Steps::new(Step::Length(Length::Keys(7)), Axis::Integer, None);
        let grid = steps.grid(case.unsorted().finite_keys()).unwrap();
        for group in 0..case.groups {
            let ends = |span: Span| {
                [
                    border(span.start()).map(|_| span.first()),
                    border(span.end()).map(|_| span.after() - 1),
                ]
            };
            let own = case.rows.iter().filter(|row| row.0 == group);
            let numbers = own
                .flat_map(|row| ends(row.1))
                .flatten()
                .map(|key| key.div_euclid(7));
            let all = numbers
                .clone()
                .min()
                .zip(numbers.max())
                .into_iter()
                .flat_map(|(low, high)| low..=high);
            assert_eq!(
                Vec::from_iter(grid.of(group as usize)),
                Vec::from_iter(all.map(|it| [7 * it, 7 * it + 7]))
            );
        }
    }
}
