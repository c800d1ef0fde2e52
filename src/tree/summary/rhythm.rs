//! Guesses which edit is the last before a query for extremes.
//!
//! A scheduler asks after every edit or two. That edit can mend the tables in place, while a query
//! shares the tree and must copy them. A wrong guess only costs time.

/// With more edits between two queries, the copies are a small part of the work.
const LONGEST_BEAT: u8 = 16;

const MOST_GUESSES: u8 = 64;

#[derive(Clone, Copy, Default)]
pub(crate) struct Rhythm {
    /// Since the last query, seen or guessed.
    edits: u8,
    /// How many edits came before the last query that was seen.
    beat: u8,
    /// A query that finds nothing stale leaves no trace. So after this many guesses one beat is left
    /// to the query again, and the number doubles if it comes on time.
    trust: u8,
    guesses_left: u8,
}

impl Rhythm {
    /// A query has worked out extremes since the last edit.
    #[cold]
    pub(crate) fn note_query(&mut self) {
        if self.edits > 0 {
            let trust = match self.edits == self.beat && self.beat <= LONGEST_BEAT {
                true => (2 * self.trust).clamp(1, MOST_GUESSES),
                false => 0,
            };
            *self = Self {
                edits: 0,
                beat: self.edits,
                trust,
                guesses_left: trust,
            };
        }
    }

    /// Counts an edit, and returns whether a query is likely to come next.
    #[cfg_attr(not(debug_build), inline(always))]
    pub(crate) fn note_edit(&mut self) -> bool {
        self.edits = self.edits.saturating_add(1);
        let is_due = self.guesses_left > 0 && self.edits == self.beat;
        if is_due {
            (self.edits, self.guesses_left) = (0, self.guesses_left - 1);
        }
        is_due
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The right and the wrong guesses, with so many edits before each query.
    fn guesses(beats: impl IntoIterator<Item = usize>) -> [usize; 2] {
        let (mut rhythm, mut right, mut wrong) = (Rhythm::default(), 0, 0);
        for beat in beats {
            wrong += (1..beat).filter(|_| rhythm.note_edit()).count();
            match rhythm.note_edit() {
                true => right += 1,
                false => rhythm.note_query(),
            }
        }
        [right, wrong]
    }

    #[test]
    fn a_steady_beat_is_foreseen() {
        for beat in [1, 2, 16] {
            let [right, wrong] = guesses([beat; 1000]);
            assert!(right > 970 && wrong == 0, "{beat}: {right}, {wrong}");
        }
    }

    #[test]
    fn guesses_end_soon_after_the_queries_do() {
        assert_eq!(guesses([1, 1, 9000]), [0, 1]);
        assert_eq!(guesses([300; 9]), [0, 0]);
        let [_, wrong] = guesses([1; 500].into_iter().chain([9000]));
        assert!(wrong <= MOST_GUESSES.into(), "{wrong}");
    }
}
