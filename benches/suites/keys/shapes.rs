//! Ranges of byte strings, and the keys that are asked about.

use std::collections::BTreeSet;
use std::ops::Range;

use fastrand::Rng;

pub type Bytes = Vec<u8>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// Most ranges hold one key of 40 bytes, and one in twenty a folder.
    Watchers,
    /// Keys of 30 bytes. In this and the next shapes, a key lies in about eight ranges.
    Files,
    /// Four bytes.
    Short,
    /// Sixteen random bytes.
    Random,
    /// A thousand random bytes.
    Long,
    /// Two hundred bytes, of which only the last eight differ.
    Tails,
}

/// So many that a key's path has left the caches before the key comes round again.
const MOST_POINTS: usize = 200_000;

pub struct Ranges {
    /// All different, in random order. The first half is in the tree, and the rest comes with edits.
    pub all: Vec<Range<Bytes>>,
    pub points: Vec<Bytes>,
}

impl Ranges {
    pub fn generate(shape: Shape, size: usize) -> Self {
        let (rng, places) = (&mut Rng::with_seed(1), 100 * size as u64);
        let key = |place| key(shape, place, places);
        let mut all = BTreeSet::new();
        while all.len() < 2 * size {
            let place = rng.u64(..places);
            let start = key(place);
            all.insert(match shape {
                Shape::Watchers if rng.u8(..20) == 0 => {
                    let folder = &start[..FOLDER_BYTES];
                    ([folder, b"/"].concat(), [folder, b"0"].concat())
                }
                Shape::Watchers => (start.clone(), [&start[..], &[0]].concat()),
                _ => (start, key(place + rng.u64(1..1_600))),
            });
        }
        let mut all = Vec::from_iter(all.into_iter().map(|(start, end)| start..end));
        rng.shuffle(&mut all);
        let point = |_| match shape {
            Shape::Watchers if rng.bool() => all[rng.usize(..size)].start.clone(),
            _ => key(rng.u64(..places)),
        };
        let points = (0..MOST_POINTS.min(20 * size)).map(point).collect();
        Self { all, points }
    }

    pub fn held(&self) -> &[Range<Bytes>] {
        &self.all[..self.all.len() / 2]
    }
}

const FOLDER_BYTES: usize = "/registry/pods/team-000000".len();

fn key(shape: Shape, place: u64, places: u64) -> Bytes {
    let spread = (place * (u64::MAX / (places + 1_600))).to_be_bytes();
    let random = |len| {
        let mut key = vec![0; len];
        Rng::with_seed(place).fill(&mut key);
        key[..8].copy_from_slice(&spread);
        key
    };
    match shape {
        Shape::Watchers => {
            let folder = place / 2_000;
            let kind = ["jobs", "node", "pods"][folder as usize % 3];
            let name = Rng::with_seed(place).u64(..1 << 36);
            format!("/registry/{kind}/team-{folder:06}/app-{name:09x}").into()
        }
        Shape::Files => format!("table/0007/index/1/{place:011}").into(),
        Shape::Short => spread[..4].into(),
        Shape::Random => random(16),
        Shape::Long => random(1_000),
        Shape::Tails => [&[b'k'; 192][..], &place.to_be_bytes()].concat(),
    }
}
