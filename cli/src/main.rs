//! The `zipseg` command. `read` turns files into batches of rows, with `understand` for what a cell
//! says. `ask` puts those to the engine in `zipseg_jobs`, and `print` writes its answers.

mod args;
mod ask;
mod live;
mod messages;
mod print;
mod read;
mod threads;
mod understand;

use std::io;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use crate::args::{Args, Command};
use crate::messages::{Usage, console};

/// It asks for huge pages. With the system's, a third of a large run goes on page faults.
#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let outcome = run(Args::parse());
    console::end_progress();
    let Err(error) = outcome else {
        return ExitCode::SUCCESS;
    };
    if error.downcast_ref().is_some_and(print::is_closed_pipe) {
        return ExitCode::SUCCESS;
    }
    console::tell("error", format_args!("{error:#}"));
    ExitCode::from(if error.is::<Usage>() { 2 } else { 1 })
}

fn run(args: Args) -> Result<()> {
    threads::start_pool(args.threads)?;
    let mut out = print::Results::buffered();
    match &args.command {
        Command::Live(args) => live::run(args, &mut out)?,
        // On a thread of the pool, the many small parallel calls need not wake another.
        command => rayon::scope(|_| ask::run(command, &mut out))?,
    }
    Ok(io::Write::flush(&mut out)?)
}
