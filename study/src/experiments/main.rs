//! The paper's experiments, and two more for its open questions.

mod contenders;
mod crowding;
mod deletes;
mod depth;
mod edits;
mod listing;
mod memory;
mod plan;
mod plot;
mod shape;
mod subject;
mod table;
mod workload;

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;
use plan::{FIRST_SEED, Plan, size};

/// Repeats the experiments of Barth and Wagner's "Zipping Segment Trees"
#[derive(Parser)]
enum Command {
    /// Run edits, deletes, depth, crowding and listing
    All(Plan),
    /// Time inserts, deletes, moves and sums on every tree; writes edits.csv and three plots
    Edits(Plan),
    /// Count the nodes and annotations that a delete touches; writes deletes.csv
    Deletes(Plan),
    /// Measure the mean depth after moving each interval once; writes depth.csv and a plot
    Depth(Plan),
    /// Count the cache sets that the top of each zip tree occupies; writes crowding.csv
    Crowding(Plan),
    /// Set union-copy annotations beside the library, up to a million intervals; writes listing.csv
    Listing(Plan),
    /// Draw the four plots again from edits.csv and depth.csv
    Plot {
        /// The directory that holds them
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
    },
    /// Build one tree and move each interval once, as a workload for a cache profiler
    Profile {
        /// The tree, as the CSV files name it
        #[arg(value_parser = contenders::with_shape)]
        tree: contenders::Build,
        /// The number of intervals
        #[arg(long, default_value_t = 100_000, value_parser = size())]
        size: usize,
        /// The seed of the intervals and ranks
        #[arg(long, default_value_t = FIRST_SEED)]
        seed: u64,
    },
}

fn main() -> Result<()> {
    match Command::parse() {
        Command::All(plan) => plan.carry_out(&[
            edits::run,
            deletes::run,
            depth::run,
            crowding::run,
            listing::run,
        ]),
        Command::Edits(plan) => plan.carry_out(&[edits::run]),
        Command::Deletes(plan) => plan.carry_out(&[deletes::run]),
        Command::Depth(plan) => plan.carry_out(&[depth::run]),
        Command::Crowding(plan) => plan.carry_out(&[crowding::run]),
        Command::Listing(plan) => plan.carry_out(&[listing::run]),
        Command::Plot { out } => plot::edits(&out).and_then(|()| plot::depth(&out)),
        Command::Profile { tree, size, seed } => {
            println!("mean depth {:.2}", tree(size, seed)?.mean_depth());
            Ok(())
        }
    }
}
