//! Seeded random edits. A tree grows, churns and shrinks to nothing, and old versions must go on
//! giving their own answers.

use std::cmp::Reverse;

use fastrand::Rng;
use zipseg::{Key, Writer};

use super::compare::{Comparison, batches, lengths, peaks, queries};
use super::oracle::Ends;
use super::slots::means;
use super::space::{Space, edge_f64s, every_i8, every_u8, i64_at};
use super::version::Version;
use super::weights::ModelWeight;
use super::{IS_OPTIMIZED, affordable};

/// Enough intervals for one or two runs.
const SMALL: usize = 40;
/// Enough for a block of runs.
const MEDIUM: usize = 300;
/// Enough for three levels of blocks, or for two.
const LARGE: usize = if IS_OPTIMIZED { 6_000 } else { 1_200 };

const SIZES: &[usize] = if IS_OPTIMIZED {
    &[SMALL, MEDIUM, LARGE / 4]
} else {
    &[SMALL, MEDIUM]
};

/// How often a phase stops to compare all answers.
const STOPS: usize = 4;

/// Where new intervals go.
#[derive(Clone, Copy, Debug)]
enum Pattern {
    /// Anywhere, with any width and any ends.
    Mixed,
    /// Short ones in clusters, so that gaps remain.
    Clustered,
    /// On a few positions, so that equal borders fill many runs.
    Piled,
    /// In ascending order, while the oldest leave.
    Sliding,
}

const PATTERNS: [Pattern; 4] = [
    Pattern::Mixed,
    Pattern::Clustered,
    Pattern::Piled,
    Pattern::Sliding,
];

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Plain,
    Committing,
}

struct History<'a, K: Key, W: ModelWeight> {
    space: &'a Space<K>,
    comparisons: &'a [Comparison<K, W>],
    pattern: Pattern,
    size: usize,
    rng: Rng,
    ranges_drawn: usize,
    current: Version<K, W>,
    old: Vec<Version<K, W>>,
    /// If there is one, it commits each edit, and every question follows.
    writer: Option<Writer<K, u32, W>>,
}

impl<'a, K: Key, W: ModelWeight> History<'a, K, W> {
    /// Runs each pattern with each seed, on trees of up to about `size` intervals.
    fn run(
        space: &'a Space<K>,
        comparisons: &'a [Comparison<K, W>],
        size: usize,
        seeds: std::ops::Range<u64>,
    ) {
        Self::run_in(Mode::Plain, space, comparisons, size, seeds);
    }

    fn run_in(
        mode: Mode,
        space: &'a Space<K>,
        comparisons: &'a [Comparison<K, W>],
        size: usize,
        seeds: std::ops::Range<u64>,
    ) {
        for seed in affordable(seeds) {
            for pattern in PATTERNS {
                println!("seed {seed}, {pattern:?}, {size} intervals");
                let mut rng = Rng::with_seed(seed * 4 + pattern as u64);
                let history = Self {
                    space,
                    comparisons,
                    pattern,
                    size,
                    current: Version::new(space, rng.u64(..)),
                    rng,
                    ranges_drawn: 0,
                    old: Vec::new(),
                    writer: None,
                };
                history.play((seed + pattern as u64) % 2 == 1, mode);
            }
        }
    }

    fn play(mut self, start_in_bulk: bool, mode: Mode) {
        if start_in_bulk {
            let items = (0..self.size)
                .map(|_| (self.next_range(), W::random(&mut self.rng)))
                .collect();
            self.current = Version::build(self.space, self.rng.u64(..), items);
            self.stop();
        } else {
            self.phase(self.size * 3 / 2, 90);
        }
        self.branch();
        if mode == Mode::Committing {
            self.writer = Some(zipseg::shared(self.current.tree.clone()).0);
            self.phase(self.size, 90);
        }
        self.phase(self.size, 50);
        self.phase(self.size, 10);
        while let Some(id) = self.victim() {
            self.step(|this| this.current.remove(id));
            if self.current.tree.len() < 4 {
                self.stop();
            }
        }
        self.phase(8, 100);
        for version in &self.old {
            for compare in self.comparisons {
                compare(version, self.space, &mut self.rng);
            }
        }
    }

    fn phase(&mut self, edits: usize, percent_inserts: u8) {
        for _ in 0..STOPS {
            for _ in 0..edits / STOPS {
                self.step(|this| this.edit(percent_inserts));
            }
            self.stop();
        }
    }

    fn step(&mut self, edit: impl FnOnce(&mut Self)) {
        let Some(mut writer) = self.writer.take() else {
            // With a clone alive the edit copies its path. Without, it works in place.
            let _clone = self.rng.bool().then(|| self.current.tree.clone());
            return edit(self);
        };
        // The draft brings the writer's spare nodes along.
        let mut tx = writer.begin();
        self.current.tree = std::mem::take(&mut *tx);
        edit(self);
        *tx = std::mem::take(&mut self.current.tree);
        tx.commit();
        self.current.tree = writer.snapshot().tree().clone();
        self.writer = Some(writer);
        self.compare();
    }

    fn compare(&mut self) {
        for compare in self.comparisons {
            compare(&self.current, self.space, &mut self.rng);
        }
    }

    fn edit(&mut self, percent_inserts: u8) {
        match (self.victim(), self.rng.u8(..16)) {
            (Some(id), 0 | 1) => {
                let range = self.next_range();
                self.current.move_to(id, range);
            }
            (_, 2) => {
                if let Some(&handle) = self.rng.choice(&self.current.stale) {
                    self.current.misuse(handle);
                }
            }
            (Some(id), 3) => self.current.set_weight(id, W::random(&mut self.rng)),
            (Some(id), _) if self.rng.u8(..100) >= percent_inserts => self.current.remove(id),
            _ => {
                let range = self.next_range();
                self.current.insert(range, W::random(&mut self.rng));
            }
        }
    }

    /// Tries a few edits and each bulk edit on clones, which are then thrown away.
    fn branch(&mut self) {
        let trunk = self.current.clone();
        for kind in 0..9 {
            let modulus = self.rng.u32(2..40);
            match kind {
                0 => (0..3).for_each(|_| self.edit(50)),
                1 => self.current.retain(&|id| id % modulus != 0),
                2 => self.current.retain(&|id| id % modulus == 0),
                3 => self.current.cut_out(self.space.any_range(&mut self.rng)),
                4 => self
                    .current
                    .remove_before(self.rng.usize(..self.space.keys.len())),
                5 | 6 => {
                    let count = self.rng.usize(..=self.size / [1, 8][kind - 5]);
                    let items = (0..count)
                        .map(|_| (self.next_range(), W::random(&mut self.rng)))
                        .collect();
                    self.current.try_extend(items);
                }
                _ => {
                    let range = self.space.any_range(&mut self.rng);
                    self.current.remove_overlapping(range);
                }
            }
            self.current.compare_changes_since(&trunk);
            self.edit(100);
            self.stop();
            self.current = trunk.clone();
        }
    }

    fn stop(&mut self) {
        self.compare();
        if let Some(other) = self.rng.choice(&self.old) {
            self.current.compare_changes_since(other);
            other.compare_changes_since(&self.current);
        }
        if self.old.len() == 4 {
            self.old.swap_remove(self.rng.usize(..4));
        }
        self.old.push(self.current.clone());
    }

    fn victim(&mut self) -> Option<u32> {
        match self.pattern {
            Pattern::Sliding => self.current.handles.keys().next().copied(),
            _ => Some(self.rng.choice(self.current.oracle.items())?.id),
        }
    }

    fn next_range(&mut self) -> Ends<K> {
        let Self { space, rng, .. } = self;
        let ends = space.ends.len();
        self.ranges_drawn += 1;
        match self.pattern {
            Pattern::Mixed => space.any_range(rng),
            Pattern::Clustered => {
                let start = space.any_start(rng) / 6 * 6 + rng.usize(..3);
                space.range_from(start, 3, rng)
            }
            Pattern::Piled => {
                let start = [0, ends / 2, ends - 3][rng.usize(..3)] + rng.usize(..2);
                space.range_from(start, 1, rng)
            }
            Pattern::Sliding => {
                let start = self.ranges_drawn * ends / (self.size * 2) % ends;
                space.range_from(start, 5, rng)
            }
        }
    }
}

#[test]
fn small_trees_with_signed_weights() {
    History::<u8, i32>::run(&every_u8(), &[queries, peaks, lengths, means], SMALL, 0..12);
}

#[test]
fn medium_trees_with_signed_weights() {
    let comparisons = [queries, peaks, lengths, batches];
    History::<u8, i32>::run(&every_u8(), &comparisons, MEDIUM, 20..24);
}

#[test]
fn every_question_between_the_commits_of_a_writer() {
    let comparisons = [queries, peaks, lengths, means];
    History::<u8, i32>::run_in(
        Mode::Committing,
        &every_u8(),
        &comparisons,
        if IS_OPTIMIZED { 2 * SMALL } else { SMALL },
        26..27,
    );
}

#[test]
fn large_trees_with_many_equal_positions() {
    History::<u8, i32>::run(&every_u8(), &[queries, peaks, lengths], LARGE, 30..31);
}

#[test]
fn large_trees_with_few_equal_positions() {
    // Some ends are neighbours, and the others have keys between them.
    let ends = (0..LARGE as u128 * 4 / 3).map(|step| (1 << 63) - LARGE as u128 + step * 3 / 2);
    let space = Space::new(u64::MAX.into(), ends, i64_at);
    History::<i64, ()>::run(&space, &[queries, peaks, lengths, batches], LARGE, 41..42);
}

#[test]
fn trees_with_vector_weights() {
    for &size in SIZES {
        History::<i8, [i32; 2]>::run(&every_i8(), &[queries, lengths, batches], size, 60..62);
    }
}

#[test]
fn unweighted_trees_at_the_ends_of_a_wide_key() {
    let space = Space::around(u64::MAX.into(), &[1 << 32], i64_at);
    for size in [SMALL, MEDIUM] {
        History::<i64, ()>::run(
            &space,
            &[queries, peaks, lengths, means, batches],
            size,
            50..52,
        );
    }
}

#[test]
fn trees_with_float_keys_and_weights() {
    let mut space = edge_f64s();
    let zero = space.ends.partition_point(|&end| end < 0.0);
    space.ends.insert(zero, -0.0);
    for &size in SIZES {
        History::<f64, f64>::run(&space, &[queries, peaks, batches], size, 80..82);
    }
}

#[test]
fn trees_with_a_users_own_key() {
    #[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
    struct Priority(Reverse<u16>);

    impl Key for Priority {}

    // The tree must take it that keys lie between any two ends, so here they do.
    let ends = (1..100).map(|step| step * 2);
    let space = Space::new(200, ends, |place| Priority(Reverse(200 - place as u16)));
    for &size in SIZES {
        History::<_, i32>::run(&space, &[queries, peaks], size, 90..92);
    }
}

#[test]
fn bulk_builds_of_every_small_size() {
    let space = every_u8();
    let rng = &mut Rng::with_seed(70);
    for size in (0..140).chain([1_023, 1_024, 1_025]) {
        let items = (0..size).map(|_| (space.any_range(rng), i32::random(rng)));
        let version = Version::build(&space, size, items.collect());
        queries(&version, &space, rng);
        peaks(&version, &space, rng);
    }
}
