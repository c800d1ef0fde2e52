//! Plans that are asked for slots between all their edits, so that they remember failed searches
//! while weights come and go, nodes split and merge, and clones part ways.

use std::ops::Bound::{Excluded, Included, Unbounded};

use fastrand::Rng;
use zipseg::Measure;

use super::compare::excesses;
use super::oracle::Ends;
use super::slots::slots;
use super::space::{Space, every_i8, every_u8, i64_at};
use super::version::Version;
use super::weights::ModelWeight;
use super::{IS_OPTIMIZED, affordable};

struct Planner<'a, K: Measure, W: ModelWeight> {
    space: &'a Space<K>,
    weight: fn(&mut Rng) -> W,
    rng: Rng,
    /// The index of the key that most searches start at.
    now: usize,
}

impl<K: Measure<Length: TryFrom<u128>>, W: ModelWeight> Planner<'_, K, W> {
    fn ask(&mut self, version: &Version<K, W>) {
        let Self {
            space, rng, now, ..
        } = self;
        let last = space.keys.len() - 1;
        let range: Ends<K> = match rng.u8(..8) {
            0 => space.any_range(rng),
            1 => (Unbounded, Included(space.keys[last - *now])),
            2 => (
                Excluded(space.keys[*now]),
                Included(space.keys[last - rng.usize(..9)]),
            ),
            3 => (Unbounded, Unbounded),
            _ => (Included(space.keys[*now]), Unbounded),
        };
        // Few different questions, so that they meet what earlier ones left.
        let count = [1, 2, 3, 5, 9, 20, 70][rng.usize(..7)];
        let capacity = W::load_of(W::sum_of([rng.i128(3..7), 5, 0]));
        slots(
            version,
            &space.places,
            range,
            count,
            (self.weight)(rng),
            capacity,
        );
        if rng.u8(..16) == 0 {
            excesses(version, range, rng);
        }
    }

    fn edit(&mut self, version: &mut Version<K, W>, size: usize) {
        let Self { space, rng, .. } = self;
        let widest = [2, 2, 4, 4, 9, 60][rng.usize(..6)];
        let range = space.range_from(rng.usize(..space.ends.len()), widest, rng);
        let victim = rng.choice(version.oracle.items()).map(|item| item.id);
        match (victim, rng.u8(..32)) {
            (_, 0) if self.now < space.keys.len() / 3 => {
                self.now += rng.usize(..space.keys.len() / 100);
                version.remove_before(self.now);
            }
            (Some(id), 1 | 2) => version.move_to(id, range),
            (Some(id), 3 | 4) => version.set_weight(id, (self.weight)(rng)),
            (Some(id), _) if rng.usize(..2 * size) < version.tree.len() => version.remove(id),
            _ => version.insert(range, (self.weight)(rng)),
        }
    }

    /// The plan swells and shrinks twice. A writer commits each edit of the second round.
    fn play(mut self, size: usize) {
        let mut versions = vec![Version::new(self.space, self.rng.u64(..))];
        for (size, commits) in [
            (size, false),
            (size / 8, false),
            (size, true),
            (size / 8, true),
        ] {
            let mut writer = commits.then(|| zipseg::shared(versions[0].tree.clone()).0);
            for _ in 0..size.max(versions[0].tree.len()) * 2 {
                match &mut writer {
                    None => self.edit(&mut versions[0], size),
                    Some(writer) => {
                        let mut tx = writer.begin();
                        versions[0].tree = std::mem::take(&mut *tx);
                        self.edit(&mut versions[0], size);
                        *tx = std::mem::take(&mut versions[0].tree);
                        tx.commit();
                        versions[0].tree = writer.snapshot().tree().clone();
                    }
                }
                (0..2).for_each(|_| self.ask(&versions[0]));
                match (self.rng.u8(..64), versions.len()) {
                    (0, ..3) => versions.push(versions[0].clone()),
                    (1, 2..) => drop(versions.swap_remove(1)),
                    (2..12, 2..) => self.edit(&mut versions[1], size),
                    (12..32, len @ 2..) => {
                        let other = self.rng.usize(1..len);
                        self.ask(&versions[other]);
                    }
                    _ => {}
                }
            }
            assert_eq!(versions[0].tree.validate(), Ok(()));
        }
    }
}

fn play<K, W>(space: &Space<K>, weight: fn(&mut Rng) -> W, size: usize, seeds: std::ops::Range<u64>)
where
    K: Measure<Length: TryFrom<u128>>,
    W: ModelWeight,
{
    for seed in affordable(seeds) {
        println!("seed {seed}");
        let rng = Rng::with_seed(seed);
        Planner {
            space,
            weight,
            rng,
            now: 0,
        }
        .play(size);
    }
}

#[test]
fn plans_with_signed_weights() {
    play(&every_u8(), |rng| rng.i32(-1..=3), 200, 0..12);
}

#[test]
fn plans_with_two_resources() {
    play(
        &every_i8(),
        |rng| [rng.i32(-1..=3), rng.i32(0..=2)],
        150,
        20..28,
    );
}

#[test]
fn plans_of_several_blocks() {
    let space = Space::new(u64::MAX.into(), 0..1_200, i64_at);
    play(
        &space,
        |_| (),
        if IS_OPTIMIZED { 1_300 } else { 400 },
        40..42,
    );
}
