//! The zipping segment tree made persistent in the plain way: one `Arc` per border, and an edit
//! copies the shared nodes on its paths.

use std::ops::RangeBounds;
use std::sync::atomic::{AtomicU64, Ordering};

use triomphe::Arc;

use crate::annotation::{Annotations, Sums, Weight, collect};
use crate::border::{Border, Error, Key, Kind, Side, side_of};
use crate::{SegmentTree, rank};

/// One counter for all trees, so that no two versions give one number to different intervals.
static NEXT_SERIAL: AtomicU64 = AtomicU64::new(0);

/// Where a border belongs in the order, and how high.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Place<K> {
    key: K,
    /// From the top: two bits of kind, the serial number, and a byte of rank.
    tie: u64,
}

impl<K: Key> Place<K> {
    fn kind(self) -> Kind {
        Kind::from_bits((self.tie >> 62) as u32)
    }

    fn rank(self) -> u8 {
        self.tie as u8
    }

    #[inline(always)]
    fn side_of(self, other: Self) -> Side {
        side_of(self.key, other.key, || self.tie > other.tie)
    }

    /// Of two equal ranks the later border is above.
    fn outranks(self, other: Self) -> bool {
        self.rank() > other.rank() || self.rank() == other.rank() && self > other
    }
}

type Link<K, W> = Option<Arc<Node<K, W>>>;

#[derive(Clone)]
struct Node<K, W: Weight> {
    place: Place<K>,
    child: [Link<K, W>; 2],
    annotation: [W::Sum; 2],
}

/// Names an interval in each version of a [`PersistentZipTree`] that holds it.
#[derive(Clone, Copy, Debug)]
pub struct PersistentHandle<K, W> {
    places: [Place<K>; 2],
    weight: W,
}

/// A zipping segment tree with random ranks whose `clone` is O(1).
///
/// Shared nodes cannot point to a parent, so an edit cannot climb between its borders. Each border
/// annotates all that follows it, on its way down: the lower one adds the weight, and the upper one
/// takes it away.
#[derive(Clone)]
pub struct PersistentZipTree<K, W: Weight> {
    root: Link<K, W>,
    root_annotation: W::Sum,
    rng: fastrand::Rng,
}

fn add<W: Weight>(annotation: &mut W::Sum, sum: W::Sum) {
    Sums::<W>::default().absorb(annotation, sum);
}

impl<K: Key, W: Weight> Node<K, W> {
    /// Steps towards `place`, and annotates the subtree that is left behind if it follows.
    #[inline(always)]
    fn pass(&mut self, place: Place<K>, change: W::Sum) -> Side {
        let side = place.side_of(self.place);
        let change = [change, W::Sum::default()][side];
        add::<W>(&mut self.annotation[Side::Right], change);
        side
    }

    /// The highlighted lines of both algorithms. Cuts off the rest of the spine and returns it.
    fn cut(&mut self, collected: &mut W::Sum, onward: Side) -> Link<K, W> {
        let sums = &mut Sums::<W>::default();
        collect(sums, collected, &mut self.annotation, onward);
        self.child[onward].take()
    }

    fn end(&mut self, side: Side) -> End<'_, K, W> {
        End {
            link: &mut self.child[side],
            annotation: &mut self.annotation[side],
        }
    }
}

/// An edge that is open for writing.
struct End<'a, K, W: Weight> {
    link: &'a mut Link<K, W>,
    annotation: &'a mut W::Sum,
}

impl<K: Key, W: Weight> End<'_, K, W> {
    /// Hangs on `node`, cuts its spine at `onward`, and gives the new end and the rest.
    fn extend(
        self,
        node: Arc<Node<K, W>>,
        collected: &mut W::Sum,
        onward: Side,
    ) -> (Self, Link<K, W>) {
        let node = Arc::make_mut(self.link.insert(node));
        let rest = node.cut(collected, onward);
        (node.end(onward), rest)
    }

    /// Algorithm 1: puts a new border here, above the path that it splits.
    fn unzip(self, place: Place<K>, change: W::Sum) {
        let mut new = Node {
            place,
            child: [None, None],
            annotation: [W::Sum::default(), change],
        };
        let mut path = self.link.take();
        let mut collected = W::Sum::default();
        let ([left, right], [on_left, on_right]) = (&mut new.child, &mut new.annotation);
        let [mut smaller, mut larger] =
            [(left, on_left), (right, on_right)].map(|(link, annotation)| End { link, annotation });
        while let Some(node) = path {
            match place.side_of(node.place) {
                Side::Left => (larger, path) = larger.extend(node, &mut collected, Side::Left),
                Side::Right => (smaller, path) = smaller.extend(node, &mut collected, Side::Right),
            }
        }
        add::<W>(smaller.annotation, collected);
        add::<W>(larger.annotation, collected);
        *self.link = Some(Arc::new(new));
    }

    /// Algorithm 2: takes out the border here, and merges its spines.
    fn zip(mut self, change: W::Sum) {
        let Some(node) = self.link.take() else { return };
        let node = Arc::unwrap_or_clone(node);
        let (mut heads, mut collected) = (node.child, node.annotation);
        add::<W>(&mut collected[Side::Right], change);
        while let [Some(left), Some(right)] = &heads {
            let spine = Side::right_if(left.place.rank() <= right.place.rank());
            let node = heads[spine].take().expect("both spines go on");
            (self, heads[spine]) = self.extend(node, &mut collected[spine], !spine);
        }
        let kept = Side::right_if(heads[Side::Left].is_none());
        *self.link = heads[kept].take();
        add::<W>(self.annotation, collected[kept]);
    }
}

impl<K: Key, W: Weight> PersistentZipTree<K, W> {
    /// Copies and annotates the path to the edge where `place` is, or belongs by its rank.
    fn open(&mut self, place: Place<K>, change: W::Sum) -> End<'_, K, W> {
        let mut end = End {
            link: &mut self.root,
            annotation: &mut self.root_annotation,
        };
        while matches!(end.link, Some(node) if node.place.outranks(place)) {
            let node = Arc::make_mut(end.link.as_mut().expect("the edge has a child"));
            let side = node.pass(place, change);
            end = node.end(side);
        }
        end
    }

    /// Whether the tree holds both borders. The searches run in lockstep, so that their cache
    /// misses overlap, and the edit that follows finds both paths in cache.
    fn holds(&self, places: [Place<K>; 2]) -> bool {
        let mut at = [self.root.as_deref(); 2];
        loop {
            let mut moved = false;
            for (at, place) in at.iter_mut().zip(places) {
                if let Some(node) = at.filter(|node| node.place.tie != place.tie) {
                    *at = node.child[place.side_of(node.place)].as_deref();
                    moved = true;
                }
            }
            if !moved {
                return at.iter().all(Option::is_some);
            }
        }
    }

    fn link(&mut self, borders: [Border<K>; 2], weight: W) -> PersistentHandle<K, W> {
        let serial = NEXT_SERIAL.fetch_add(1, Ordering::Relaxed);
        let places = borders.map(|Border { key, kind }| {
            let rank = u64::from(rank::random(&mut self.rng));
            let tie = (kind as u64) << 62 | serial << 8 | rank;
            Place { key, tie }
        });
        std::hint::black_box(self.holds(places));
        for (place, change) in places.into_iter().zip([weight.widen(), -weight.widen()]) {
            self.open(place, change).unzip(place, change);
        }
        PersistentHandle { places, weight }
    }
}

impl<K: Key, W: Weight> SegmentTree<K, W> for PersistentZipTree<K, W> {
    type Handle = PersistentHandle<K, W>;

    fn with_capacity(_: usize, seed: u64) -> Self {
        Self {
            root: None,
            root_annotation: W::Sum::default(),
            rng: fastrand::Rng::with_seed(seed),
        }
    }

    fn insert(&mut self, range: impl RangeBounds<K>, weight: W) -> Result<Self::Handle, Error> {
        Ok(self.link(Border::pair(range)?, weight))
    }

    fn remove(&mut self, PersistentHandle { places, weight }: Self::Handle) -> bool {
        if !self.holds(places) {
            return false;
        }
        for (place, change) in places.into_iter().zip([-weight.widen(), weight.widen()]) {
            self.open(place, change).zip(change);
        }
        true
    }

    fn move_to(
        &mut self,
        handle: Self::Handle,
        range: impl RangeBounds<K>,
    ) -> Result<Self::Handle, Error> {
        let borders = Border::pair(range)?;
        if !self.remove(handle) {
            return Err(Error::NotFound);
        }
        Ok(self.link(borders, handle.weight))
    }

    fn sum_at(&self, point: K) -> W::Sum {
        let mut sum = self.root_annotation;
        let mut at = &self.root;
        while let Some(node) = at {
            let place = node.place;
            let side = side_of(point, place.key, || place.kind().precedes_its_key());
            sum = sum + node.annotation[side];
            at = &node.child[side];
        }
        sum
    }

    fn validate(&self) -> Result<(), String> {
        check(&self.root, None, &mut None).map_err(String::from)
    }
}

fn check<K: Key, W: Weight>(
    link: &Link<K, W>,
    parent: Option<Place<K>>,
    previous: &mut Option<Place<K>>,
) -> Result<(), &'static str> {
    let Some(node) = link else { return Ok(()) };
    if parent.is_some_and(|parent| node.place.outranks(parent)) {
        return Err("a node outranks its parent");
    }
    check(&node.child[Side::Left], Some(node.place), previous)?;
    if previous.replace(node.place) >= Some(node.place) {
        return Err("a node is out of order");
    }
    check(&node.child[Side::Right], Some(node.place), previous)
}
