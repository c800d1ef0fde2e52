//! The points of `--at`, read as if they were a table of queries.

use anyhow::{Context, Result};

use super::date::Stamp;
use super::numeral::Numeral;
use super::survey::{Findings, Survey};
use super::text;
use crate::axis::Axis;
use crate::error::quoted;
use crate::input::{Batch, Options};
use crate::span::Span;

pub struct Points<'a> {
    points: Vec<Point<'a>>,
    findings: Findings,
}

struct Point<'a> {
    written: &'a str,
    group: &'a str,
    value: &'a str,
}

impl<'a> Points<'a> {
    pub fn survey(written: &'a [String], intervals: &Findings, options: &Options) -> Result<Self> {
        let mut survey = Survey::default();
        let mut points = Vec::new();
        for written in written {
            let point = Point::split(written, options.group.is_some())?;
            survey.note_end(point.value, || point.describe())?;
            points.push(point);
        }
        // Whoever types a date beside a file writes it as the file does.
        let options = Options {
            date_order: intervals.notation.order,
            ..options.clone()
        };
        Ok(Self {
            points,
            findings: survey.conclude(&options, b',')?,
        })
    }

    pub fn findings(&self) -> &Findings {
        &self.findings
    }

    pub fn batch(&self, axis: Axis) -> Result<Batch> {
        let mut batch = Batch::default();
        for point in &self.points {
            let key = self
                .findings
                .notation
                .key(point.value, axis)
                .with_context(|| point.describe())?;
            batch.push(text::composed(point.group).as_bytes(), Span::point(key));
            batch
                .texts
                .push(|text| text.extend_from_slice(point.written.as_bytes()));
        }
        Ok(batch)
    }
}

impl<'a> Point<'a> {
    fn split(written: &'a str, grouped: bool) -> Result<Self> {
        let new = |group, value| Self {
            written,
            group: text::trimmed(group),
            value: text::trimmed(value),
        };
        let whole = new("", written);
        if !grouped {
            return Ok(whole);
        }
        // Both a name and a time may hold colons, so take the longest tail that is a value.
        let mut splits = written
            .match_indices(':')
            .map(|(at, _)| new(&written[..at], &written[at + 1..]));
        let split = splits.find(Self::has_value).filter(|_| !whole.has_value());
        split.with_context(|| {
            format!(
                "{}: with --group, a point is written GROUP:VALUE",
                whole.describe()
            )
        })
    }

    fn has_value(&self) -> bool {
        Stamp::parse(self.value).is_some() || Numeral::parse(self.value).is_some()
    }

    fn describe(&self) -> String {
        format!("--at {}", quoted(self.written))
    }
}
