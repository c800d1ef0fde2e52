//! The jobs of the `zipseg` command and of `zipseg.frames`. Group numbers, ends and weights go in, and
//! row numbers, stretches and sums come out. [`Names`] gives the groups their numbers. Nothing here knows
//! of files or flags.
//!
//! [`Intervals`] puts the rows of a [`Source`] in order. A [`Job`] is made of them once, and then answers batches of
//! queries on any number of threads. [`Intervals`] and [`Loads`] answer what needs no queries. Where the
//! queries are few, [`totals`] orders those and not the intervals.
//!
//! This crate serves those two and changes with them. Programs of your own should use `zipseg`.

mod job;
mod line;
mod loads;
mod meetings;
mod names;
mod order;

pub use self::job::{Job, Query};
pub use self::line::{
    Axis, Grid, Length, MOST_STEPS, Span, Step, StepError, Steps, border, calendar, decimal,
    decimal_key, key_decimal, position_key,
};
pub use self::loads::{Cover, Coverage, Loads, Peaks, Stretch, Sums};
pub use self::meetings::{
    Apart, Counts, Direction, Gaps, List, Meetings, Nearest, Neighbours, Overlap, Pieces, Sides,
    clusters, totals,
};
pub use self::names::Names;
pub use self::order::{Intervals, Item, MOST_ROWS, Rows, Source, Sum, Weights};
