//! The `zipseg` command. `input` turns files into batches of rows, `intervals` sorts those into
//! groups, `index` makes a tree of each, and `commands` asks the trees, by way of `answer`.

mod amount;
mod answer;
mod args;
mod axis;
mod calendar;
mod cell;
mod commands;
mod console;
mod decimal;
mod error;
mod index;
mod input;
mod intervals;
mod measure;
mod number;
mod output;
mod plot;
mod span;
mod spelling;
mod steps;
mod style;

use std::io;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;

use crate::args::Args;
use crate::error::Usage;

/// It asks for huge pages. With the system's, a third of a large run goes on page faults.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let outcome = run(Args::parse());
    console::end_progress();
    let Err(error) = outcome else {
        return ExitCode::SUCCESS;
    };
    if error.downcast_ref().is_some_and(output::is_closed_pipe) {
        return ExitCode::SUCCESS;
    }
    console::tell("error", format_args!("{error:#}"));
    ExitCode::from(if error.is::<Usage>() { 2 } else { 1 })
}

fn run(args: Args) -> Result<()> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(args.threads.map_or(0, usize::from))
        .build_global()
        .context("cannot start the threads")?;
    let mut out = output::Results::buffered();
    commands::run(args.command, &mut out)?;
    Ok(io::Write::flush(&mut out)?)
}
