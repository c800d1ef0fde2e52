//! The two types that keys and weights have.

use std::ops::Bound;

use zipseg::{Handle, Interval, Measure, ScalarWeight};

pub type Ends = (Bound<i64>, Bound<i64>);

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Sum {
    Int(i128),
    Float(f64),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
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

pub trait Scalar: Measure + ScalarWeight {
    fn from_raw(raw: i64) -> Self;
    fn raw(self) -> i64;
    fn length(raw: u64) -> Self::Length;
    fn wrap(handle: Handle<Self>) -> AnyHandle;
    fn unwrap(handle: AnyHandle) -> Option<Handle<Self>>;
    fn sum(sum: Self::Sum) -> Sum;
    fn capacity(sum: Sum) -> Option<Self::Sum>;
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

    fn sum(sum: Self::Sum) -> Sum {
        Sum::Int(sum)
    }

    fn capacity(sum: Sum) -> Option<Self::Sum> {
        let Sum::Int(sum) = sum else { return None };
        Some(sum)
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

    fn sum(sum: Self::Sum) -> Sum {
        Sum::Float(sum)
    }

    fn capacity(sum: Sum) -> Option<Self::Sum> {
        let Sum::Float(sum) = sum else { return None };
        Some(sum)
    }
}

pub fn range_of<K: Scalar>((start, end): Ends) -> (Bound<K>, Bound<K>) {
    (start.map(K::from_raw), end.map(K::from_raw))
}

pub fn ends_of<K: Scalar>(interval: Interval<K>) -> Ends {
    (interval.start().map(K::raw), interval.end().map(K::raw))
}
