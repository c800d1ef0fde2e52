//! The command's readers, included by path so that the command needs no public interface.

// The rest of the command, which is left out, uses what looks unused here.
#![allow(
    dead_code,
    unused_imports,
    clippy::len_without_is_empty,
    clippy::should_implement_trait
)]

#[path = "../../cli/src/messages/mod.rs"]
pub mod messages;
#[path = "../../cli/src/print/mod.rs"]
pub mod print;
#[path = "../../cli/src/read/mod.rs"]
pub mod read;
#[path = "../../cli/src/understand/mod.rs"]
pub mod understand;

use std::io::Cursor;

use anyhow::Result;
use zipseg_jobs::{Axis, Span};

use crate::read::bytes::Input;
use crate::read::bytes::decode::Decoding;
use crate::read::bytes::workbook::Wanted;
use crate::read::open::from_inputs;
use crate::read::{Asking, Inputs, Needs, Options, Weights};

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
        Decoding::new(options.encoding),
        Wanted::default(),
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
    let collect = |batch: read::Batch| {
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
    weights.check_exact()?;
    assert!(weights.units.is_empty() || weights.floats.is_empty());
    assert!(weights.floats.iter().all(|weight| weight.is_finite()));
    rows.weights = (weights.units, weights.floats);
    Ok((rows, style.axis))
}
