//! `count`, `list` and `sum`: what each prints for a batch of queries.

use std::io::{self, Write};
use std::mem;

use anyhow::{Result, ensure};

use super::exact_sum::{ExactSum, Expansion};
use super::index::Index;
use super::join::{Asked, Join};
use super::totals::Totals;
use crate::args::Queries;
use crate::input::{Needs, Texts};
use crate::number::Number;
use crate::output::Out;

/// A batch with a longer listing prints the rest as it goes, so that memory stays bounded.
const MOST_BUFFERED: usize = 8 << 20;

pub fn count(args: &Queries, out: Out) -> Result<()> {
    let mut join = Join::load(args, Needs::default())?;
    let indexes = join.build(Index::new)?;
    let answer = |asked: Asked| {
        let mut text = Vec::new();
        for (query, count) in counts(&indexes, &asked).into_iter().enumerate() {
            asked.write_line(
                &mut text,
                query,
                itoa::Buffer::new().format(count).as_bytes(),
            )?;
        }
        Ok(text)
    };
    join.stream(b"count", out, answer, |text, out| out.write_all(&text))?;
    leave_to_exit(indexes);
    Ok(())
}

/// Asks each tree all of its queries at once, which overlaps their cache misses.
fn counts(indexes: &[Index], asked: &Asked) -> Vec<usize> {
    let mut counts = vec![0; asked.len()];
    for (group, queries, spans) in asked.by_group() {
        for (query, count) in queries.into_iter().zip(indexes[group].counts(&spans)) {
            counts[query] = count;
        }
    }
    counts
}

pub fn list(args: &Queries, out: Out) -> Result<()> {
    let mut join = Join::load(args, Needs::TEXT)?;
    let header = join.interval_columns();
    let listing = Listing {
        indexes: join.build(Index::new)?,
        texts: mem::take(&mut join.intervals.texts),
    };
    let print = |(text, asked, done): (Vec<u8>, Asked, usize), mut out: Out| {
        out.write_all(&text)?;
        (done..asked.len()).try_for_each(|query| listing.write(&mut out, &asked, query))
    };
    join.stream(&header, out, |asked| Ok(listing.start(asked)), print)?;
    leave_to_exit(listing);
    Ok(())
}

struct Listing {
    indexes: Vec<Index>,
    texts: Texts,
}

impl Listing {
    /// The lines of as many whole queries as fit in a buffer, and the number of those.
    fn start(&self, asked: Asked) -> (Vec<u8>, Asked, usize) {
        let (mut buffer, mut done) = (Bounded(Vec::new()), 0);
        while done < asked.len() {
            let before = buffer.0.len();
            if self.write(&mut buffer, &asked, done).is_err() {
                buffer.0.truncate(before);
                break;
            }
            done += 1;
        }
        (buffer.0, asked, done)
    }

    fn write(&self, out: &mut impl Write, asked: &Asked, query: usize) -> io::Result<()> {
        let Some((group, span)) = asked.get(query) else {
            return Ok(());
        };
        self.indexes[group].try_for_each(span, |row| {
            asked.write_line(out, query, self.texts.get(row as usize))
        })
    }
}

/// A buffer that refuses to grow past `MOST_BUFFERED`.
struct Bounded(Vec<u8>);

impl Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > MOST_BUFFERED {
            return Err(io::ErrorKind::StorageFull.into());
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn sum(args: &Queries, weight: &str, out: Out) -> Result<()> {
    let mut join = Join::load(
        args,
        Needs {
            text: false,
            weight: Some(weight),
        },
    )?;
    let weights = mem::take(&mut join.intervals.weights);
    if !weights.is_decimal() {
        return sum_as::<i128>(join, &weights.whole, out);
    }
    ensure!(
        weights
            .decimal
            .iter()
            .map(|weight| weight.abs())
            .sum::<f64>()
            < Expansion::LIMIT,
        "{}: the weights are too large, as their magnitudes add up to {:e} or more",
        join.intervals.file,
        Expansion::LIMIT
    );
    sum_as::<Expansion>(join, &weights.decimal, out)
}

fn sum_as<S: ExactSum>(mut join: Join, weights: &[S::Weight], out: Out) -> Result<()> {
    let totals = join.build(|items| Ok(Totals::<S>::new(&items, weights)))?;
    let answer = |asked: Asked| {
        let (mut text, mut digits) = (Vec::new(), Vec::new());
        for query in 0..asked.len() {
            let sum = asked
                .get(query)
                .map(|(group, span)| totals[group].meeting(span));
            digits.clear();
            write!(digits, "{}", sum.unwrap_or(Number::Whole(0)))?;
            asked.write_line(&mut text, query, &digits)?;
        }
        Ok(text)
    };
    join.stream(b"sum", out, answer, |text, out| out.write_all(&text))?;
    leave_to_exit(totals);
    Ok(())
}

/// The process is about to end, which frees memory much faster than dropping does.
fn leave_to_exit<T>(large: T) {
    mem::forget(large);
}
