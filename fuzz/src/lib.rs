//! The command's readers, included by path so that the command needs no public interface.

// The rest of the command, which is left out, uses what looks unused here.
#![allow(dead_code, unused_imports, clippy::len_without_is_empty)]

#[path = "../../cli/src/axis.rs"]
pub mod axis;
#[path = "../../cli/src/console.rs"]
mod console;
#[path = "../../cli/src/error.rs"]
mod error;
#[path = "../../cli/src/input/mod.rs"]
pub mod input;
#[path = "../../cli/src/number.rs"]
mod number;
#[path = "../../cli/src/span.rs"]
pub mod span;

use std::io::Cursor;

use anyhow::Result;

use crate::input::file::Input;
use crate::input::{Source, Weights};
use crate::span::Span;

/// A chunk that holds any input whole.
pub const WHOLE: usize = 1 << 16;

/// Keeps rayon on the fuzzer's thread, which makes coverage repeatable.
pub fn use_one_thread() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1);
    pool.use_current_thread().build_global().unwrap();
}

pub fn input(bytes: &[u8], chunk_bytes: usize) -> Result<Input> {
    Input::new(
        "input".into(),
        Cursor::new(bytes.to_vec()),
        None,
        chunk_bytes,
    )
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

pub fn read_all(source: Source) -> Result<Rows> {
    let (mut rows, mut weights) = (Rows::default(), Weights::default());
    if let Some(header) = source.header() {
        rows.text = [&header[..], b"\n"].concat();
    }
    let collect = |batch: input::Batch| {
        for (index, row) in batch.rows.iter().enumerate() {
            assert!(row.span.is_empty() || row.span.start <= row.span.last());
            rows.names.push(batch.names.get(row.group as usize).into());
            rows.spans.push(row.span);
            rows.text.extend(batch.texts.get(index).iter().chain(b"\n"));
        }
        weights.append(batch.weights);
        Ok(())
    };
    source.read(|batch| batch, collect)?;
    weights.check_exact()?;
    assert!(weights.whole.is_empty() || weights.decimal.is_empty());
    assert!(weights.decimal.iter().all(|weight| weight.is_finite()));
    Ok(Rows {
        weights: (weights.whole, weights.decimal),
        ..rows
    })
}
