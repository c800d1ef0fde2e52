//! `cover`: how much of each query is covered, and how deeply.

use anyhow::Result;

use crate::answer::Join;
use crate::args::Queries;
use crate::index::Purpose;
use crate::input::Needs;
use crate::measure::Length;
use crate::number::Number;
use crate::output::Out;

const COLUMNS: &[u8] = b"count,covered,length,fraction,mean";

pub fn run(args: &Queries, weight: Option<&str>, out: Out) -> Result<()> {
    let join = Join::load(args, Needs::weights(weight))?;
    let axis = join.style.axis;
    join.each_batch(
        Purpose::Stretches,
        COLUMNS,
        out,
        |asked| asked.counts(),
        |counts, mut query| {
            let (group, span, count) = (query.group, query.span, counts[query.index]);
            let (length, mut covered) = (axis.length_of(span), Some(Length::ZERO));
            if count > 0 {
                group.covered(span, &mut |part| {
                    covered = covered
                        .zip(axis.length_of(part))
                        .map(|(sum, part)| sum.plus(part));
                    Ok(())
                })?;
            }
            let (fraction, mean) = match covered.zip(length).filter(|_| !span.is_empty()) {
                None => (None, None),
                Some(_) if count == 0 => (Some(0.0), Some(0.0)),
                // One instant has no length, and is covered whole.
                Some((_, Length::ZERO)) => (Some(1.0), group.mean_sum_in(span)),
                Some((covered, length)) => (
                    Some(covered.to_f64() / length.to_f64()),
                    group.mean_sum_in(span),
                ),
            };
            let line = query
                .line()
                .number(Number::from(count))
                .length(covered)
                .length(length);
            line.number(fraction.map(Number::Decimal))
                .number(mean.map(Number::Decimal))
                .end()
        },
    )
}
