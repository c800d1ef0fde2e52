//! Annotates an interval along the path between its two borders.

use super::nodes::{Id, Nodes, Place};
use crate::annotation::Annotations;
use crate::border::{Key, Side};

/// A walk from one border up to the lowest common ancestor of both.
struct Climb<K> {
    at: Id,
    /// The highest node so far that lies within the interval. The last is the common ancestor.
    within: Id,
    /// The side on which the other border lies.
    inward: Side,
    other: Place<K>,
}

impl<K: Key, A: Annotations> Nodes<K, A> {
    /// Adds `set`, which is used up, to the highest edges that lie wholly between two nodes.
    ///
    /// It climbs, so a short interval never visits the top of the tree. The two climbs take turns,
    /// so that their cache misses overlap.
    pub fn annotate(&mut self, lower: Id, upper: Id, set: A::Set) {
        let start = |at, inward, other| Climb {
            at,
            within: at,
            inward,
            other: self.place(other),
        };
        let mut low = start(lower, Side::Right, upper);
        let mut high = start(upper, Side::Left, lower);
        // Each step adds one of these two. If the compiler saw them it would choose between floats
        // by a branch, which mispredicts half the time.
        let choice = &std::hint::black_box([A::Set::default(), set]);
        let (mut low_goes_on, mut high_goes_on) = (true, true);
        while low.within != high.within && (low_goes_on || high_goes_on) {
            low_goes_on = low_goes_on && self.climb(&mut low, choice);
            high_goes_on = high_goes_on && self.climb(&mut high, choice);
        }
        self.sets.delete_set(set);
    }

    /// Takes one step up, unless the common ancestor is known to be behind.
    #[inline(always)]
    fn climb(&mut self, climb: &mut Climb<K>, choice: &[A::Set; 2]) -> bool {
        let parent = self[climb.at].parent;
        let Some(node) = self.get(parent) else {
            return false;
        };
        if parent != climb.other.id && self.side(climb.other, parent) != climb.inward {
            return false;
        }
        let is_within = node.child[!climb.inward] == climb.at;
        let set = choice[usize::from(is_within)];
        let passed = &mut self.all[climb.within as usize];
        self.sets.add(&mut passed.annotation[climb.inward], set);
        climb.within = std::hint::select_unpredictable(is_within, parent, climb.within);
        climb.at = parent;
        true
    }
}
