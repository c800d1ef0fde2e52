//! The command's readers, included by path so that the command needs no public interface.

// The rest of the command, which is left out, uses what looks unused here.
#![allow(
    dead_code,
    unused_imports,
    clippy::len_without_is_empty,
    clippy::should_implement_trait
)]

#[path = "../../cli/src/axis.rs"]
pub mod axis;
#[path = "../../cli/src/calendar.rs"]
pub mod calendar;
#[path = "../../cli/src/cell/mod.rs"]
pub mod cell;
#[path = "../../cli/src/console.rs"]
pub mod console;
#[path = "../../cli/src/decimal.rs"]
pub mod decimal;
#[path = "../../cli/src/error.rs"]
pub mod error;
#[path = "../../cli/src/input/mod.rs"]
pub mod input;
#[path = "../../cli/src/number.rs"]
pub mod number;
#[path = "../../cli/src/span.rs"]
pub mod span;
#[path = "../../cli/src/style.rs"]
pub mod style;

use std::io::Cursor;

use anyhow::Result;

use crate::axis::Axis;
use crate::input::bytes::Input;
use crate::input::open::from_inputs;
use crate::input::{Asking, Inputs, Needs, Options, Weights};
use crate::span::Span;

/// A chunk that holds any input whole.
pub const WHOLE: usize = 1 << 16;

/// Keeps rayon on the fuzzer's thread, which makes coverage repeatable.
pub fn use_one_thread() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1);
    pool.use_current_thread().build_global().unwrap();
}

/// All that a reader made of a file.
#[derive(Debug, Default, PartialEq)]
pub struct Rows {
    pub names: Vec<Vec<u8>>,
    pub spans: Vec<Span>,
    pub weights: (Vec<i64>, Vec<f64>),
    /// The file as the command would print it.
    pub text: Vec<u8>,
}

pub fn read(
    bytes: &[u8],
    chunk_bytes: usize,
    needs: Needs,
    options: &Options,
) -> Result<(Rows, Axis)> {
    let input = Input::new(
        "input".into(),
        Cursor::new(bytes.to_vec()),
        options.encoding,
        chunk_bytes,
    )?;
    let Inputs {
        intervals: source,
        style,
        ..
    } = from_inputs(vec![(input, needs)], Asking::Nothing, options)?;
    let (mut rows, mut weights) = (Rows::default(), Weights::default());
    if let Some(header) = &source.header {
        rows.text = [&header[..], b"\n"].concat();
    }
    let collect = |batch: input::Batch| {
        for row in &batch.rows {
            assert!(row.span.first() <= row.span.after());
            rows.names.push(batch.names.get(row.name as usize).into());
            rows.spans.push(row.span);
        }
        for entry in 0..batch.entries() {
            rows.text.extend(batch.texts.get(entry).iter().chain(b"\n"));
        }
        weights.append(batch.weights);
        Ok(())
    };
    source.read(|batch| batch, collect)?;
    weights.check_exact(false)?;
    assert!(weights.whole.is_empty() || weights.decimal.is_empty());
    assert!(weights.decimal.iter().all(|weight| weight.is_finite()));
    rows.weights = (weights.whole, weights.decimal);
    Ok((rows, style.axis))
}
