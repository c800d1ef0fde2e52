//! One module for each job.

mod exact_sum;
mod index;
mod join;
mod live;
mod profile;
mod query;
mod totals;

use anyhow::Result;

use crate::args::Command;
use crate::console;
use crate::output::Out;

pub fn run(command: Command, out: Out) -> Result<()> {
    // On a thread of the pool, the many small parallel calls need not wake another.
    match command {
        Command::Count(args) => rayon::scope(|_| query::count(&args, out)),
        Command::List(args) => rayon::scope(|_| query::list(&args, out)),
        Command::Sum { queries, weight } => rayon::scope(|_| query::sum(&queries, &weight, out)),
        Command::Peak(args) => rayon::scope(|_| profile::peak(&args, out)),
        Command::Profile { load, plot } => {
            rayon::scope(|_| profile::profile(&load, plot.as_deref(), out))
        }
        Command::Live(args) => live::run(&args, out),
    }
}

/// Gives one warning for the rows of all files whose start equals their end.
fn warn_of_empty_rows(files: &[(&str, usize)], is_table: bool) {
    let total: usize = files.iter().map(|(_, rows)| rows).sum();
    let files = files.iter().filter(|(_, rows)| *rows > 0);
    let files: Vec<_> = files
        .map(|(file, rows)| format!("{rows} in {file}"))
        .collect();
    let subject = match total {
        0 => return,
        1 => "1 row has its start equal to its end, so it meets".into(),
        _ => format!("{total} rows have their start equal to their end, so they meet"),
    };
    let hint = if is_table {
        ". With --closed, intervals include their ends"
    } else {
        ""
    };
    console::warn(format_args!(
        "{subject} nothing ({}){hint}",
        files.join(", ")
    ));
}
