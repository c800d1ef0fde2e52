//! One module for each job.

mod cluster;
mod count;
mod cover;
mod filter;
mod gaps;
mod list;
mod merge;
mod nearest;
mod peak;
mod profile;
mod slot;
mod sum;

use anyhow::Result;
use clap::CommandFactory;

use crate::args::{Args, Command};
use crate::print::Out;

pub fn run(command: &Command, out: Out) -> Result<()> {
    match command {
        Command::Count { meetings, every } => count::run(meetings, every, out),
        Command::List {
            meetings,
            clip,
            keep_unmet,
        } => list::run(meetings, *clip, *keep_unmet, out),
        Command::Sum {
            meetings,
            weight,
            every,
        } => sum::run(meetings, weight, every, out),
        Command::Filter {
            meetings,
            unmet,
            keep_header,
        } => filter::run(meetings, *unmet, *keep_header, out),
        Command::Cover {
            queries,
            weight,
            every,
        } => cover::run(queries, weight.column.as_deref(), every, out),
        Command::Nearest { queries, ties } => nearest::run(queries, *ties, out),
        Command::Peak(args) => peak::run(args, out),
        Command::Profile(args) => profile::run(args, out),
        Command::Merge(args) => merge::run(args, out),
        Command::Cluster(args) => cluster::run(args, out),
        Command::Gaps(args) => gaps::run(args, out),
        Command::Slot(args) => slot::run(args, out),
        Command::Completions { shell } => {
            // The generator panics if it cannot write.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Args::command(), "zipseg", &mut script);
            Ok(out.write_all(&script)?)
        }
        Command::Live(_) => unreachable!("it is no job"),
    }
}
