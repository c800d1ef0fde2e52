//! Converts cells, once the survey has settled how they are written.

use std::ops::Bound;

use anyhow::{Context, Result, anyhow, bail, ensure};
use jiff::SignedDuration;
use jiff::tz::{AmbiguousOffset, TimeZone};

use super::date::{DateOrder, Stamp};
use super::numeral::{self, DecimalMark};
use crate::axis::{Axis, EPOCH, NANOS_PER_DAY, NANOS_PER_SECOND, decimal_key};
use crate::number::{Number, fits_float};

pub struct Notation {
    pub mark: DecimalMark,
    /// `None` if no date in the file depends on it, or only dotted ones.
    pub order: Option<DateOrder>,
    pub zone: Option<TimeZone>,
}

impl Notation {
    pub fn number(&self, cell: &str) -> Result<Number> {
        numeral::read(cell, self.mark).context(match self.mark {
            DecimalMark::Point => "not a number with a decimal point",
            DecimalMark::Comma => "not a number with a decimal comma",
        })
    }

    pub fn key(&self, cell: &str, axis: Axis) -> Result<i64> {
        match axis {
            Axis::Date | Axis::Time { .. } => self.stamp_key(stamp(cell)?, axis),
            Axis::Decimal => match self.number(cell)? {
                Number::Decimal(value) => Ok(decimal_key(value)),
                Number::Whole(whole) => {
                    ensure!(
                        fits_float(whole),
                        "too many digits to stay exact beside ends with decimals"
                    );
                    Ok(decimal_key(whole as f64))
                }
            },
            Axis::Integer | Axis::Position => match self.number(cell)? {
                Number::Whole(whole) => whole
                    .try_into()
                    .ok()
                    .context("does not fit in a signed 64-bit integer"),
                Number::Decimal(_) => bail!("not a whole number"),
            },
        }
    }

    /// An end that is included. Among timestamps, a date includes its whole day.
    pub fn closed_end(&self, cell: &str, axis: Axis) -> Result<Bound<i64>> {
        if let Axis::Time { .. } = axis {
            let mut stamp = stamp(cell)?;
            if stamp.time.is_none() {
                stamp.time = Some(NANOS_PER_DAY);
                return self.stamp_key(stamp, axis).map(Bound::Excluded);
            }
        }
        self.key(cell, axis).map(Bound::Included)
    }

    fn stamp_key(&self, stamp: Stamp, axis: Axis) -> Result<i64> {
        let order = self.order.unwrap_or(DateOrder::Dmy);
        let date = stamp.date(order).ok_or_else(|| {
            let order = format!("{order:?}").to_lowercase();
            anyhow!("no such date in the order {order}. --date-order sets the order")
        })?;
        let days = date.duration_since(EPOCH.date());
        let Axis::Time { nanos_per_key, .. } = axis else {
            return Ok(days.as_hours() / 24);
        };
        let local = days + SignedDuration::from_nanos(stamp.time.unwrap_or(0));
        let offset = match (stamp.offset, &self.zone) {
            (Some(offset), _) => offset,
            (None, Some(zone)) => offset_in(zone, local)?,
            (None, None) => 0,
        };
        let nanos = local.as_nanos() - i128::from(offset) * i128::from(NANOS_PER_SECOND);
        let key = i64::try_from(nanos / i128::from(nanos_per_key)).ok();
        key.context("beside times with nanoseconds, the years must be from 1678 to 2261")
    }
}

fn stamp(cell: &str) -> Result<Stamp> {
    Stamp::parse(cell).context("not a date or a timestamp")
}

fn offset_in(zone: &TimeZone, local: SignedDuration) -> Result<i32> {
    match zone
        .to_ambiguous_timestamp(EPOCH.saturating_add(local))
        .offset()
    {
        AmbiguousOffset::Unambiguous { offset } => Ok(offset.seconds()),
        AmbiguousOffset::Gap { .. } => bail!("the clocks of --time-zone skip this time"),
        AmbiguousOffset::Fold { before, after } => bail!(
            "the clocks of --time-zone show this time twice. Add its offset, {before} or {after}"
        ),
    }
}
