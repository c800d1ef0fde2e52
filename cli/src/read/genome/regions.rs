//! Places on a sequence as people type them, for `--at`, `--region` and `--from`.

use std::ops::Bound::{Included, Unbounded};

use anyhow::{Context, Result, anyhow, bail, ensure};
use zipseg_jobs::{Axis, Span, position_key};

use super::cells::position;
use crate::messages::quoted;
use crate::read::needs::Text;
use crate::read::rows::Batch;

/// Also reads `15,000`, as genome browsers show it.
fn typed(digits: &str, role: &str) -> Result<u64> {
    let in_thousands = digits.split(',').skip(1).all(|group| group.len() == 3);
    let digits = if in_thousands {
        &digits.replace(',', "")
    } else {
        digits
    };
    position(digits.trim().as_bytes(), role).map_err(|fault| anyhow!(fault.message))
}

fn range(digits: &str) -> Option<Result<[u64; 2]>> {
    let (first, last) = digits
        .split_once(['-', '–'])
        .or_else(|| digits.split_once(".."))?;
    Some(typed(first, "start").and_then(|first| Ok([first, typed(last, "end")?])))
}

/// Whether what was given as a point is like `chr1:100-200`.
pub fn is_range(written: &str) -> bool {
    written
        .rsplit_once(':')
        .is_some_and(|(_, digits)| matches!(range(digits), Some(Ok(_))))
}

/// Reads points like `chr1:15000`, from 0, or without their names.
pub fn points(points: &[String], have_names: bool) -> Result<Batch> {
    let mut batch = Batch::default();
    for point in points {
        let read = || {
            if is_range(point) {
                bail!("this is a range, so give it with --region");
            }
            if !have_names {
                return Ok(("", typed(point, "position")?));
            }
            let (name, digits) = point
                .rsplit_once(':')
                .context("a point on a genome has a name, as in chr1:15000")?;
            Ok((name, typed(digits, "position")?))
        };
        let (name, position) = read().with_context(|| format!("--at {}", quoted(point)))?;
        batch.push(name.as_bytes(), Span::point(position_key(position)), 0);
        batch
            .texts
            .push(|text| text.extend_from_slice(point.as_bytes()));
    }
    Ok(batch)
}

/// Reads the position of `--from`, which holds for every sequence.
pub fn origin(written: &str) -> Result<Batch> {
    let position =
        typed(written, "position").with_context(|| format!("--from {}", quoted(written)))?;
    let mut batch = Batch::default();
    batch.push(b"", Span::point(position_key(position)), 0);
    Ok(batch)
}

/// Reads regions like `chr1:1,000-2,000`, from 1 and closed. `first_base` is the number that the
/// intervals give to a sequence's first base.
pub fn regions(regions: &[String], axis: Axis, first_base: u8, text: Text) -> Result<Batch> {
    let key = |base: u64| {
        let key = i128::from(base) - 1 + i128::from(first_base) + axis.origin();
        i64::try_from(key)
            .ok()
            .context("it does not fit in 64 bits")
    };
    let mut batch = Batch::default();
    for region in regions {
        let read = || {
            let Some((name, digits)) = region.rsplit_once(':') else {
                return Ok((&region[..], Span::new(Included(key(1)?), Unbounded)));
            };
            let [first, last] =
                range(digits).unwrap_or_else(|| typed(digits, "position").map(|base| [base; 2]))?;
            ensure!(first > 0, "a region counts from 1, as genome browsers do");
            ensure!(
                first <= last,
                "the start, {first}, is after the end, {last}"
            );
            Ok((name, Span::new(Included(key(first)?), Included(key(last)?))))
        };
        let (name, span) = read().with_context(|| format!("--region {}", quoted(region)))?;
        batch.push(name.as_bytes(), span, 0);
        match text {
            Text::WithHoles => {
                batch.push_text_around(format!("{region}\t{name}\t").as_bytes(), b"")
            }
            Text::Whole | Text::Unused => batch
                .texts
                .push(|text| text.extend_from_slice(region.as_bytes())),
        }
    }
    Ok(batch)
}
