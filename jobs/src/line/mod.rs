//! The line that intervals lie on: its keys, and the spans, lengths and steps along it.

mod axis;
pub mod calendar;
pub mod decimal;
mod length;
mod span;
mod steps;

pub use self::axis::{Axis, decimal_key, key_decimal, position_key};
pub use self::length::Length;
pub(crate) use self::span::Cut;
pub use self::span::{Span, border};
pub use self::steps::{Grid, MOST_STEPS, Step, StepError, Steps};
