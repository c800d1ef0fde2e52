//! Intervals between the shapes of their keys.

use std::mem::needs_drop;
use std::ops::RangeBounds;

use super::{AnyKey, Form, Kept, Lent, Ref};
use crate::tree::column::Stored;
use crate::vocabulary::{Error, Interval};

/// The conversions of a key's form, under short names.
pub(crate) trait Convert: AnyKey {
    #[inline(always)]
    fn point<'a, 'q: 'a>(key: Ref<'q, Self>) -> Lent<'a, Self> {
        Self::Form::point(key)
    }

    #[inline(always)]
    fn point_of(&self) -> Lent<'_, Self> {
        Self::point(self.lend())
    }

    /// The range of a query, or `None` if it can match nothing.
    #[inline]
    fn asked<'a, 'q: 'a>(
        range: &impl RangeBounds<Ref<'q, Self>>,
    ) -> Option<Interval<Lent<'a, Self>>> {
        Interval::of(range)
            .map(|&&key| Self::point(key))
            .if_it_holds_key()
    }

    /// As [`asked`](Self::asked), for a query about loads, to which a leap second is nothing.
    #[inline]
    fn asked_for_load<'a, 'q: 'a>(
        range: &impl RangeBounds<Ref<'q, Self>>,
    ) -> Option<Interval<Lent<'a, Self>>> {
        Self::asked(range).filter(|it| it.has_load())
    }

    /// The range of an edit. It may hold no key.
    #[inline]
    fn unchecked(range: &impl RangeBounds<Self>) -> Interval<Lent<'_, Self>> {
        Interval::of(range).map(|&key| key.point_of())
    }

    /// Why an edit cannot take a range that holds no key.
    #[cold]
    fn refusal(interval: Interval<Lent<'_, Self>>) -> Error {
        interval.refusal(interval.map(|&key| Self::Form::shown(key)))
    }

    #[inline]
    fn owned(interval: Interval<Lent<'_, Self>>) -> Interval<Self> {
        interval.map(|&key| Self::Form::owned(key))
    }

    /// An interval of one key shares it between its ends.
    #[inline]
    fn kept(Interval { from, to }: Interval<Lent<'_, Self>>) -> Interval<Kept<Self>> {
        let start = from.map(|&key| Stored::keep(key));
        let end = to.map(|&key| match start.as_ref().key() {
            Some(start) if const { needs_drop::<Kept<Self>>() } && from.key() == Some(key) => {
                Clone::clone(start)
            }
            _ => Stored::keep(key),
        });
        Interval {
            from: start,
            to: end,
        }
    }
}

impl<K: AnyKey> Convert for K {}

impl<K: AnyKey> Interval<K> {
    /// Checks a range as an insert would.
    ///
    /// # Errors
    ///
    /// [`InvalidKey`](crate::ErrorKind::InvalidKey) if an end is NaN,
    /// [`Inverted`](crate::ErrorKind::Inverted) if it ends below its start, and
    /// [`Empty`](crate::ErrorKind::Empty) if it holds no key.
    #[inline]
    pub fn new(range: impl RangeBounds<K>) -> Result<Self, Error> {
        let interval = K::unchecked(&range);
        if !interval.holds_key() {
            return Err(K::refusal(interval));
        }
        let owned = K::owned(interval);
        // A panic in the `Drop` of an argument would leak what is being returned.
        drop(range);
        Ok(owned)
    }

    /// The interval with borrowed ends, as questions take it.
    ///
    /// ```
    /// let shards = zipseg::Tree::from_intervals([("n".to_owned().., ())])?;
    /// let gap = shards.gaps(..).next().unwrap();
    /// assert!(!shards.overlaps(gap.lend()));
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn lend(&self) -> Interval<Ref<'_, K>> {
        self.map(K::lend)
    }

    /// Whether it shares a key with the range.
    pub fn overlaps<'q>(&self, range: impl RangeBounds<Ref<'q, K>>) -> bool {
        self.shared_with(&range).is_some()
    }

    /// The keys that it shares with the range, if there are any.
    ///
    /// ```
    /// let shift = zipseg::Interval::new(9..17)?;
    /// assert_eq!(shift.intersection(12..).unwrap().to_string(), "[12, 17)");
    /// assert_eq!(shift.intersection(17..), None);
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn intersection<'q>(&self, range: impl RangeBounds<Ref<'q, K>>) -> Option<Self> {
        self.shared_with(&range).map(K::owned)
    }

    fn shared_with<'a, 'q: 'a>(
        &'a self,
        range: &impl RangeBounds<Ref<'q, K>>,
    ) -> Option<Interval<Lent<'a, K>>> {
        self.map(K::point_of)
            .within(K::asked(range)?)
            .if_it_holds_key()
    }
}
