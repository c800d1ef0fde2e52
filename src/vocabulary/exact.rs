//! Sums of floats with no rounding, so that taking a weight out leaves no residue.

use triomphe::Arc;

use super::limit;
use super::tally::{Tally, WIDTH};

/// Exponents are multiples of this where they can be, so that most additions need no shift.
const EXPONENT_STEP: i32 = 32;

/// A sum of finite floats, held exactly.
#[derive(Clone, Debug)]
pub enum ExactSum {
    /// `mantissa × 2^exponent`. Ordinary sums fit, and need no allocation.
    Narrow { mantissa: Mantissa, exponent: i32 },
    /// A sum whose bits span more than 127 places.
    Wide(Arc<Wide>),
}

/// An `i128` without its alignment, which would make every tally a third larger.
#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed(8))]
pub struct Mantissa(i128);

impl ExactSum {
    #[inline]
    fn narrow(mantissa: i128, exponent: i32) -> Self {
        Self::Narrow {
            mantissa: Mantissa(mantissa),
            exponent,
        }
    }

    #[inline]
    pub(super) fn from_finite(float: f64) -> Self {
        if float == 0.0 {
            return Self::zero();
        }
        let bits = float.to_bits();
        let biased = (bits >> 52) as i32 & 0x7ff;
        let magnitude = (bits & ((1 << 52) - 1) | u64::from(biased != 0) << 52) as i64;
        let mantissa = if float < 0.0 { -magnitude } else { magnitude };
        let exponent = biased.max(1) - 1075;
        let excess = exponent.rem_euclid(EXPONENT_STEP);
        Self::narrow(i128::from(mantissa) << excess, exponent - excess)
    }

    /// The same at the highest exponent of the usual ones, at which it is more likely to align.
    fn trimmed(self) -> Self {
        match self {
            Self::Narrow { mantissa, exponent } if { mantissa.0 } != 0 => {
                let places = mantissa.0.trailing_zeros() as i32 / EXPONENT_STEP * EXPONENT_STEP;
                Self::narrow(mantissa.0 >> places, exponent + places)
            }
            _ => self,
        }
    }

    /// The nearest float, with ties to even.
    #[inline]
    pub(super) fn round(&self) -> f64 {
        match self {
            Self::Narrow { mantissa, exponent } => scale(mantissa.0 as f64, *exponent),
            Self::Wide(wide) => wide.round(),
        }
    }

    /// Both mantissas at one exponent, if they fit.
    #[inline]
    fn aligned(&self, other: &Self) -> Option<(i128, i128, i32)> {
        let (
            &Self::Narrow {
                mantissa: Mantissa(own),
                exponent,
            },
            &Self::Narrow {
                mantissa: Mantissa(theirs),
                exponent: their_exponent,
            },
        ) = (self, other)
        else {
            return None;
        };
        if exponent == their_exponent || theirs == 0 {
            Some((own, theirs, exponent))
        } else if own == 0 {
            Some((own, theirs, their_exponent))
        } else if exponent > their_exponent {
            Some((
                shift_left(own, exponent - their_exponent)?,
                theirs,
                their_exponent,
            ))
        } else {
            Some((
                own,
                shift_left(theirs, their_exponent - exponent)?,
                exponent,
            ))
        }
    }

    fn widen(&self) -> Wide {
        match self {
            Self::Narrow { mantissa, exponent } => Wide::new(mantissa.0, *exponent),
            Self::Wide(wide) => **wide,
        }
    }

    #[inline(never)]
    fn add_unaligned(&mut self, other: &Self) {
        *self = self.plus(other);
    }

    #[cold]
    fn wide_sum(&self, other: &Self) -> Self {
        self.widen().plus(&other.widen()).into_exact()
    }

    #[cold]
    fn wide_difference(&self, other: &Self) -> Self {
        self.widen().plus(&other.widen().negated()).into_exact()
    }

    #[cold]
    fn wide_order(&self, other: &Self) -> std::cmp::Ordering {
        let (own, theirs) = (self.widen(), other.widen());
        let by_limbs = || own.0.iter().rev().cmp(theirs.0.iter().rev());
        theirs
            .is_negative()
            .cmp(&own.is_negative())
            .then_with(by_limbs)
    }
}

impl PartialEq for ExactSum {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match self.aligned(other) {
            Some((own, theirs, _)) => own == theirs,
            None => self.wide_order(other).is_eq(),
        }
    }
}

impl Tally for ExactSum {
    type Column = [Self; WIDTH];
    type Limit = ExactLimit;

    fn zeros() -> Self::Column {
        std::array::from_fn(|_| Self::zero())
    }

    /// In place, since sums of like weights share their exponent.
    #[inline]
    fn add(&mut self, other: &Self) {
        if let Self::Narrow { mantissa, exponent } = self
            && let Self::Narrow {
                mantissa: theirs,
                exponent: their_exponent,
            } = other
            && exponent == their_exponent
            && let Some(sum) = { mantissa.0 }.checked_add(theirs.0)
        {
            *mantissa = Mantissa(sum);
        } else {
            self.add_unaligned(other);
        }
    }

    #[inline]
    fn zero() -> Self {
        // The exponent of the floats from about 0.0002 to a million.
        Self::narrow(0, -2 * EXPONENT_STEP)
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        if let Some((own, theirs, exponent)) = self.aligned(other)
            && let Some(sum) = own.checked_add(theirs)
        {
            return Self::narrow(sum, exponent);
        }
        self.wide_sum(other)
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        if let Some((own, theirs, exponent)) = self.aligned(other)
            && let Some(difference) = own.checked_sub(theirs)
        {
            return Self::narrow(difference, exponent);
        }
        self.wide_difference(other)
    }

    fn describe(&self) -> String {
        format!("{:+?}", self.round())
    }

    #[inline]
    fn exceeds(&self, other: &Self) -> bool {
        match self.aligned(other) {
            Some((own, theirs, _)) => own > theirs,
            None => self.wide_order(other).is_gt(),
        }
    }
}

/// A limit on an exact sum.
#[derive(Clone, Debug)]
pub enum ExactLimit {
    Nothing,
    Below(ExactSum),
    AtMost(ExactSum),
    Anything,
}

impl ExactLimit {
    /// Admits the sums that round to this float or a lower one.
    pub(super) fn rounding_to(most: f64) -> Self {
        let gap = match most {
            f64::INFINITY => return Self::Anything,
            f64::MAX | f64::NEG_INFINITY => f64::MAX - f64::MAX.next_down(),
            _ if most.is_nan() => return Self::Nothing,
            _ => most.next_up() - most,
        };
        // Half of the least gap is zero, and no sum lies in that gap.
        let half = ExactSum::from_finite(gap / 2.0).trimmed();
        let middle = match most {
            f64::NEG_INFINITY => ExactSum::from_finite(f64::MIN).minus(&half),
            _ => ExactSum::from_finite(most).plus(&half),
        };
        match middle.round() <= most {
            true => Self::AtMost(middle),
            false => Self::Below(middle),
        }
    }

    #[inline]
    fn moved(&self, to: impl FnOnce(&ExactSum) -> ExactSum) -> Self {
        match self {
            Self::Below(bound) => Self::Below(to(bound)),
            Self::AtMost(bound) => Self::AtMost(to(bound)),
            Self::Nothing | Self::Anything => self.clone(),
        }
    }
}

impl limit::Limit<ExactSum> for ExactLimit {
    #[inline]
    fn heap_bytes(&self) -> usize {
        match self {
            Self::Below(ExactSum::Wide(_)) | Self::AtMost(ExactSum::Wide(_)) => {
                size_of::<(usize, Wide)>()
            }
            _ => 0,
        }
    }

    #[inline]
    fn none() -> Self {
        Self::Anything
    }

    #[inline(always)]
    fn admits(&self, sum: &ExactSum) -> bool {
        match self {
            Self::Nothing => false,
            Self::Below(bound) => bound.exceeds(sum),
            Self::AtMost(bound) => !sum.exceeds(bound),
            Self::Anything => true,
        }
    }

    #[inline]
    fn is_at_least(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Anything, _) | (_, Self::Nothing) => true,
            (Self::Nothing, _) | (_, Self::Anything) => false,
            (_, Self::AtMost(bound)) => self.admits(bound),
            (Self::Below(own) | Self::AtMost(own), Self::Below(bound)) => !bound.exceeds(own),
        }
    }

    fn plus(&self, sum: &ExactSum) -> Self {
        self.moved(|bound| bound.plus(sum))
    }

    fn minus(&self, sum: &ExactSum) -> Self {
        self.moved(|bound| bound.minus(sum))
    }

    #[inline]
    fn refuse(&mut self, sum: &ExactSum, _: &Self) {
        if self.admits(sum) {
            *self = Self::Below(sum.clone());
        }
    }
}

#[inline]
fn shift_left(mantissa: i128, places: i32) -> Option<i128> {
    let shifted = mantissa.checked_shl(places as u32)?;
    (shifted >> places == mantissa).then_some(shifted)
}

/// `float × 2^exponent`, in two steps so that each factor is a normal float.
///
/// This adds no second rounding: a sum of floats that is subnormal is itself a float.
#[inline]
fn scale(float: f64, exponent: i32) -> f64 {
    let power = |exponent: i32| f64::from_bits(((exponent + 1023) as u64) << 52);
    float * power(exponent / 2) * power(exponent - exponent / 2)
}

/// A fixed-point number in two's complement, lowest limb first, that holds any sum of floats.
#[derive(Clone, Copy, Debug)]
pub struct Wide([u64; Wide::LIMBS]);

impl Wide {
    /// The place of the lowest bit. The smallest float is 2^-1074.
    const LOWEST: i32 = -1088;
    /// Enough to reach 2^1151. No sum reaches 2^1055.
    const LIMBS: usize = 35;

    fn new(mantissa: i128, exponent: i32) -> Self {
        let place = (exponent - Self::LOWEST) as usize;
        let (first, shift) = (place / 64, place % 64);
        let low = (mantissa as u128) << shift;
        let high = (mantissa >> 64) >> (64 - shift);
        let parts = [low as u64, (low >> 64) as u64, high as u64];
        let mut limbs = [0; Self::LIMBS];
        limbs[first..].fill((mantissa >> 127) as u64);
        limbs[first..]
            .iter_mut()
            .zip(parts)
            .for_each(|(limb, part)| *limb = part);
        Self(limbs)
    }

    fn is_negative(&self) -> bool {
        self.0[Self::LIMBS - 1] >> 63 == 1
    }

    fn plus(mut self, other: &Self) -> Self {
        let mut carry = false;
        for (limb, &addend) in self.0.iter_mut().zip(&other.0) {
            let (sum, first) = limb.overflowing_add(addend);
            let (sum, second) = sum.overflowing_add(carry.into());
            (*limb, carry) = (sum, first | second);
        }
        self
    }

    fn negated(mut self) -> Self {
        let mut carry = true;
        for limb in &mut self.0 {
            (*limb, carry) = (!*limb).overflowing_add(carry.into());
        }
        self
    }

    /// The 128 bits from `place` upwards.
    fn bits_at(&self, place: usize) -> i128 {
        let sign = if self.is_negative() { u64::MAX } else { 0 };
        let limb = |offset: usize| u128::from(*self.0.get(place / 64 + offset).unwrap_or(&sign));
        let shift = place % 64;
        ((limb(0) | limb(1) << 64) >> shift | limb(2) << 64 << (64 - shift)) as i128
    }

    /// The place of the lowest set bit, and the place from which all bits equal the sign.
    fn significant_places(&self) -> Option<(usize, usize)> {
        let first = self.0.iter().position(|&limb| limb != 0)?;
        let sign = if self.is_negative() { u64::MAX } else { 0 };
        let last = self.0.iter().rposition(|&limb| limb != sign).unwrap_or(0);
        let low = first * 64 + self.0[first].trailing_zeros() as usize;
        Some((
            low,
            (last + 1) * 64 - (self.0[last] ^ sign).leading_zeros() as usize,
        ))
    }

    /// Goes back to the narrow form if it fits, so that one odd weight does not slow a sum for ever.
    fn into_exact(self) -> ExactSum {
        let Some((low, high)) = self.significant_places() else {
            return ExactSum::zero();
        };
        let stepped = low - low % EXPONENT_STEP as usize;
        match [stepped, low].into_iter().find(|&place| high < place + 128) {
            Some(place) => ExactSum::narrow(self.bits_at(place), place as i32 + Self::LOWEST),
            None => ExactSum::Wide(Arc::new(self)),
        }
    }

    fn round(&self) -> f64 {
        let Some((low, high)) = self.significant_places() else {
            return 0.0;
        };
        let place = high.saturating_sub(127);
        // The lowest bit stands for all that is cut off. It is far below the 53 that are kept.
        let mantissa = self.bits_at(place) | i128::from(low < place);
        scale(mantissa as f64, place as i32 + Self::LOWEST)
    }
}
