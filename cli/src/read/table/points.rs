//! The points of `--at` and `--from`, read as if they were a table of queries.

use anyhow::{Result, anyhow, bail};
use zipseg_jobs::{Axis, Span};

use super::clues::{Clue, Clues};
use super::survey::Findings;
use crate::messages::quoted;
use crate::read::genome::regions;
use crate::read::options::Options;
use crate::read::rows::Batch;
use crate::understand::date::DateOrder;
use crate::understand::group;
use crate::understand::spelling::{parse_value, why_not};
use crate::understand::text;
use crate::understand::value::Value;

pub struct Points<'a> {
    flag: &'static str,
    /// Each as it was written, with its group and its value.
    points: Vec<(&'a str, Vec<u8>, Value)>,
    pub findings: Findings,
}

impl<'a> Points<'a> {
    pub fn survey(
        flag: &'static str,
        written: &'a [String],
        group_columns: usize,
        intervals: &Findings,
        options: &Options,
    ) -> Result<Self> {
        let is_grouped = group_columns > 0;
        let has_clocks = intervals.clues.witness(Clue::ClockEnd).is_some();
        let has_other_ends = [Clue::NumberEnd, Clue::DateEnd]
            .into_iter()
            .any(|kind| intervals.clues.witness(kind).is_some());
        let read = |cell: &str| {
            let value = parse_value(text::trimmed(cell), options.date_format.as_ref())?;
            // 7:30 is also the point 30 in the group 7.
            let is_clock = matches!(value, Value::Clock(..));
            let is_wanted = !is_grouped
                || if is_clock {
                    !has_other_ends
                } else {
                    !has_clocks
                };
            let exists = !matches!(value, Value::Stamp(stamp) if [DateOrder::Dmy, DateOrder::Mdy, DateOrder::Ymd].into_iter().all(|order| stamp.date(order).is_none()));
            (is_wanted && exists).then_some(value)
        };
        let (mut clues, mut points) = (Clues::default(), Vec::new());
        for written in written {
            let describe = || format!("{flag} {}", quoted(written));
            // Both a name and a time may hold colons, so take the longest tail that is a value.
            let mut splits = written
                .match_indices(':')
                .skip(group_columns.saturating_sub(1))
                .filter_map(|(at, _)| Some((&written[..at], read(&written[at + 1..])?)));
            let (group, value) = match (read(written), splits.next()) {
                (Some(value), _) if !is_grouped => ("", value),
                (None | Some(Value::Clock(..)), Some(split)) if is_grouped => split,
                _ if regions::is_range(written) => {
                    bail!("{} is a range, so give it with --region", describe())
                }
                _ if is_grouped => bail!(
                    "{}: where there are groups, a point is written {}VALUE",
                    describe(),
                    "GROUP:".repeat(group_columns)
                ),
                _ => bail!(
                    "{} {}",
                    describe(),
                    why_not(written, options.date_format.as_ref())
                ),
            };
            clues.note_end(value, &describe);
            let name = group::name_of(group.splitn(group_columns, ':').map(text::trimmed));
            points.push((&written[..], name, value));
        }
        // Whoever types a date beside a file writes it as the file does.
        let options = Options {
            date_order: intervals.notation.order,
            ..options.clone()
        };
        Ok(Self {
            flag,
            points,
            findings: clues.conclude(&options, b',')?,
        })
    }

    pub fn batch(&self, axis: Axis) -> Result<Batch> {
        if self.flag == "--at" {
            super::tell_of_midnight(&self.findings.clues, axis);
        }
        let mut batch = Batch::default();
        for &(written, ref name, value) in &self.points {
            let key = self
                .findings
                .notation
                .key(value, axis)
                .map_err(|why| anyhow!("{} {} {why}", self.flag, quoted(written)))?;
            batch.push(name, Span::point(key), 0);
            batch
                .texts
                .push(|text| text.extend_from_slice(written.as_bytes()));
        }
        Ok(batch)
    }
}
