//! How much longer a question with a small answer takes among a hundred times the intervals.

use std::ops::Bound::{Excluded, Included, Unbounded};
use std::ops::RangeBounds;

use fastrand::Rng;
use zipseg::{Entry, Interval};
use zipseg_benches::indexes::{SEED, Tree};
use zipseg_benches::{Harness, Runner, Table, judged, nanoseconds};

const MOST: f64 = 10.0;
const SIZES: [usize; 2] = [10_000, 1_000_000];
/// Short intervals among all the others, so that `within` has something to find.
const NEEDLES: usize = 100;
/// Every listing stops after so many.
const TAKEN: usize = 10;
const QUESTIONS: usize = 1_000;

/// The first key and the one past the last. The outermost integers stand for no bound.
type Ends = (i64, i64);
/// Makes an interval from two random keys and the number of all keys.
type Draw = fn(i64, i64, i64) -> Ends;
const SHAPES: [(&str, Draw); 5] = [
    ("Short", |a, b, _| (a, a + 1 + b % 1_600)),
    ("`a..a + n`", |a, _, keys| (a, a + keys)),
    ("Paper", |a, b, _| (a.min(b), a.max(b) + 1)),
    ("`a..`", |a, _, _| (a, i64::MAX)),
    ("`..a`", |a, _, _| (i64::MIN, a)),
];

struct Subject {
    /// In the order of iteration.
    ends: Vec<Ends>,
    tree: Tree,
    questions: Vec<Question>,
}

struct Question {
    position: usize,
    held: Ends,
    /// A quarter of the keys.
    wide: Ends,
    /// The tree after one insert.
    edited: Tree,
}

fn interval((start, end): Ends) -> Interval<i64> {
    let lower = if start == i64::MIN {
        Unbounded
    } else {
        Included(start)
    };
    let upper = if end == i64::MAX {
        Unbounded
    } else {
        Excluded(end)
    };
    Interval::new((lower, upper)).expect("it holds a key")
}

fn ends_of(interval: Interval<i64>) -> Ends {
    let key = |bound, unbounded| {
        if let Included(&key) | Excluded(&key) = bound {
            key
        } else {
            unbounded
        }
    };
    (
        key(interval.start_bound(), i64::MIN),
        key(interval.end_bound(), i64::MAX),
    )
}

fn digest(ends: impl IntoIterator<Item = Ends>) -> i64 {
    ends.into_iter()
        .take(TAKEN)
        .fold(0, |digest, (start, end)| {
            digest.wrapping_mul(31) ^ start.wrapping_add(end)
        })
}

fn listed<'a>(entries: impl IntoIterator<Item = Entry<'a, i64, u32, i32>>) -> i64 {
    digest(entries.into_iter().map(|entry| ends_of(entry.interval())))
}

impl Subject {
    fn new(draw: Draw, size: usize) -> Self {
        let (rng, keys) = (&mut Rng::with_seed(SEED), 100 * size as i64);
        let mut any = |draw: Draw| draw(rng.i64(0..keys), rng.i64(0..keys), keys);
        let draws = (0..size).map(|i| if i < NEEDLES { SHAPES[0].1 } else { draw });
        let mut ends: Vec<Ends> = draws.map(&mut any).collect();
        ends.sort_by_key(|&(start, _)| start);
        let items = ends.iter().map(|&ends| (interval(ends), 1, 0));
        let tree = Tree::from_weighted_with_seed(SEED, items).expect("they hold keys");
        let question = |_| {
            let (start, position) = any(|a, b, _| (a * 3 / 4, b / 100));
            let mut edited = tree.clone();
            edited
                .insert_weighted(interval(any(draw)), 1, 1)
                .expect("it holds a key");
            let position = position as usize;
            Question {
                position,
                held: ends[position],
                wide: (start, start + keys / 4),
                edited,
            }
        };
        let questions = (0..QUESTIONS).map(question).collect();
        Self {
            ends,
            tree,
            questions,
        }
    }

    fn scan(&self, wanted: impl Fn(Ends) -> bool) -> impl Iterator<Item = Ends> {
        self.ends.iter().copied().filter(move |&ends| wanted(ends))
    }

    /// Where the last gap starts, among the keys below `end`.
    fn last_gap(&self, end: i64) -> i64 {
        let (mut reach, mut last) = (i64::MIN, -1);
        for (from, to) in self.scan(|it| it.0 < end).chain([(end, end)]) {
            last = if reach < from { reach } else { last };
            reach = reach.max(to);
        }
        last
    }
}

type Ask = fn(&Subject, &Question) -> i64;

/// Each with the tree's answer, and that of a scan.
#[rustfmt::skip]
const ROWS: &[(&str, Ask, Ask)] = &[
    ("`find`",
        |it, q| listed(it.tree.find(interval(q.held))),
        |it, q| digest(it.scan(|ends| ends == q.held))),
    ("`within`",
        |it, q| listed(it.tree.within(interval(q.wide))),
        |it, q| digest(it.scan(|(start, end)| q.wide.0 <= start && end <= q.wide.1))),
    ("`containing`",
        |it, q| listed(it.tree.containing(interval(q.wide))),
        |it, q| digest(it.scan(|(start, end)| start <= q.wide.0 && q.wide.1 <= end))),
    ("`sum_overlapping`",
        |it, q| it.tree.sum_overlapping(interval(q.wide)),
        |it, q| it.scan(|(start, end)| start < q.wide.1 && q.wide.0 < end).count() as i64),
    ("`span`",
        |_, q| digest(q.edited.span().map(ends_of)),
        |_, q| digest(q.edited.iter().map(|it| ends_of(it.interval())).reduce(|all, it| (all.0, all.1.max(it.1))))),
    ("`iter().nth`",
        |it, q| listed(it.tree.iter().nth(q.position)),
        |_, q| digest([q.held])),
    ("The last gap",
        |it, q| it.tree.gaps(..q.wide.1).next_back().map_or(-1, |gap| ends_of(gap).0),
        |it, q| it.last_gap(q.wide.1)),
    ("`changes_since` one insert",
        |it, q| q.edited.changes_since(&it.tree).count() as i64,
        |_, _| 1),
    ("`diff` of one insert",
        |it, q| q.edited.diff(&it.tree).count() as i64,
        |_, _| 1),
];

pub fn run(harness: &mut Harness) -> Table {
    let sizes = if harness.is_smoke() {
        [200, 2_000]
    } else {
        SIZES
    };
    let mut rows = vec![Vec::new(); ROWS.len()];
    for (shape, draw) in SHAPES {
        let subjects = sizes.map(|size| Subject::new(draw, size));
        for ((label, ask, expect), cells) in ROWS.iter().zip(&mut rows) {
            let questions = subjects.each_ref().map(|it| Vec::from_iter(&it.questions));
            let runner = |(name, size): (_, usize)| {
                let subject = &subjects[size];
                for question in &questions[size][..4] {
                    assert_eq!(
                        ask(subject, question),
                        expect(subject, question),
                        "{label} on {shape}"
                    );
                }
                // The summaries on demand are there before the clock starts.
                questions[size]
                    .iter()
                    .for_each(|question| _ = ask(subject, question));
                Runner::asking(name, &questions[size], 1, move |question| {
                    std::hint::black_box(ask(subject, question));
                    0
                })
            };
            let runners = [("small", 0), ("large", 1)].map(runner).into();
            let times = harness.race(&format!("scaling/{label}/{shape}"), runners);
            let ratio = times.of("large") / times.of("small");
            cells.push(format!(
                "{} ({})",
                judged(ratio, ratio <= MOST),
                nanoseconds(times.of("large"))
            ));
        }
    }
    let mut table = Table::new(&["Question"], SHAPES.map(|(shape, _)| shape));
    for ((label, ..), cells) in ROWS.iter().zip(rows) {
        table.push(&[label], cells);
    }
    table
}
