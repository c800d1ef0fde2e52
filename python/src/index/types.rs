//! The two types that keys have, and the three of weights.

use std::ops::Bound;

use zipseg::{Entry, Handle, Interval, Measure, Segment, Tree};

use crate::values::Value;

pub type Ends = (Bound<i64>, Bound<i64>);

/// The most that a row of weights has.
pub const COMPONENTS: usize = 4;

/// A row, filled up with zeros. A single number is its first component.
pub type Weight = [i64; COMPONENTS];

pub enum Sum {
    Int(i128),
    Float(f64),
    Row(Box<[i128; COMPONENTS]>),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum AnyHandle {
    Int(zipseg::Handle<i64>),
    Float(zipseg::Handle<f64>),
}

impl AnyHandle {
    pub fn ends(self) -> Ends {
        match self {
            Self::Int(handle) => ends_of(handle.interval()),
            Self::Float(handle) => ends_of(handle.interval()),
        }
    }
}

pub fn to_float(bits: i64) -> f64 {
    f64::from_bits(bits.cast_unsigned())
}

pub fn from_float(value: f64) -> i64 {
    value.to_bits().cast_signed()
}

pub trait Scalar: Measure {
    fn from_raw(raw: i64) -> Self;
    fn raw(self) -> i64;
    fn length(raw: u64) -> Self::Length;
    fn wrap(handle: Handle<Self>) -> AnyHandle;
    fn unwrap(handle: AnyHandle) -> Option<Handle<Self>>;
}

impl Scalar for i64 {
    fn from_raw(raw: i64) -> Self {
        raw
    }

    fn raw(self) -> i64 {
        self
    }

    fn length(raw: u64) -> Self::Length {
        raw
    }

    fn wrap(handle: Handle<Self>) -> AnyHandle {
        AnyHandle::Int(handle)
    }

    fn unwrap(handle: AnyHandle) -> Option<Handle<Self>> {
        let AnyHandle::Int(handle) = handle else {
            return None;
        };
        Some(handle)
    }
}

impl Scalar for f64 {
    fn from_raw(raw: i64) -> Self {
        to_float(raw)
    }

    fn raw(self) -> i64 {
        from_float(self)
    }

    fn length(raw: u64) -> Self::Length {
        f64::from_bits(raw)
    }

    fn wrap(handle: Handle<Self>) -> AnyHandle {
        AnyHandle::Float(handle)
    }

    fn unwrap(handle: AnyHandle) -> Option<Handle<Self>> {
        let AnyHandle::Float(handle) = handle else {
            return None;
        };
        Some(handle)
    }
}

pub trait Load: zipseg::Weight {
    fn unpack(weight: Weight) -> Self;
    fn pack(self) -> Weight;
    fn sum(sum: Self::Sum) -> Sum;
    fn capacity(capacity: Weight) -> Self::Sum;

    fn extreme_in<K: Scalar>(
        _: &Tree<K, Value, Self>,
        _: Ends,
        _: bool,
    ) -> Option<Segment<K, Self::Sum>> {
        None
    }

    fn mean_sum_in<K: Scalar>(_: &Tree<K, Value, Self>, _: Ends) -> Option<f64> {
        None
    }

    fn heaviest_overlapping<K: Scalar>(
        _: &Tree<K, Value, Self>,
        _: Ends,
    ) -> Option<Entry<'_, K, Value, Self>> {
        None
    }
}

macro_rules! single_load {
    ($number:ty, $sum:path) => {
        impl Load for $number {
            fn unpack(weight: Weight) -> Self {
                Self::from_raw(weight[0])
            }

            fn pack(self) -> Weight {
                [self.raw(), 0, 0, 0]
            }

            fn sum(sum: Self::Sum) -> Sum {
                $sum(sum)
            }

            fn capacity(capacity: Weight) -> Self::Sum {
                Self::unpack(capacity).into()
            }

            fn extreme_in<K: Scalar>(
                tree: &Tree<K, Value, Self>,
                range: Ends,
                is_peak: bool,
            ) -> Option<Segment<K, Self::Sum>> {
                match is_peak {
                    true => tree.peak_in(range_of::<K>(range)),
                    false => tree.trough_in(range_of::<K>(range)),
                }
            }

            fn mean_sum_in<K: Scalar>(tree: &Tree<K, Value, Self>, range: Ends) -> Option<f64> {
                tree.mean_sum_in(range_of::<K>(range))
            }

            fn heaviest_overlapping<K: Scalar>(
                tree: &Tree<K, Value, Self>,
                range: Ends,
            ) -> Option<Entry<'_, K, Value, Self>> {
                tree.heaviest_overlapping(range_of::<K>(range))
            }
        }
    };
}

single_load!(i64, Sum::Int);
single_load!(f64, Sum::Float);

impl Load for Weight {
    fn unpack(weight: Weight) -> Self {
        weight
    }

    fn pack(self) -> Weight {
        self
    }

    fn sum(sum: Self::Sum) -> Sum {
        Sum::Row(Box::new(sum))
    }

    fn capacity(capacity: Weight) -> Self::Sum {
        capacity.map(i128::from)
    }
}

pub fn range_of<K: Scalar>((start, end): Ends) -> (Bound<K>, Bound<K>) {
    (start.map(K::from_raw), end.map(K::from_raw))
}

pub fn ends_of<K: Scalar>(interval: Interval<K>) -> Ends {
    (interval.start().map(K::raw), interval.end().map(K::raw))
}
