//! The paper's experiments, and two more for its open questions.

mod contenders;
mod crowding;
mod depth;
mod edits;
mod listing;
mod plot;
mod table;
mod workload;

use std::alloc::System;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::builder::RangedU64ValueParser;
use clap::{Args, Parser};

#[global_allocator]
static ALLOCATOR: cap::Cap<System> = cap::Cap::new(System, usize::MAX);

/// The bytes that dropping `value` gives back.
fn bytes_freed<T>(value: T) -> usize {
    let before = ALLOCATOR.allocated();
    drop(value);
    before.saturating_sub(ALLOCATOR.allocated())
}

/// Repeats the experiments of Barth and Wagner's "Zipping Segment Trees"
#[derive(Parser)]
enum Command {
    /// Run edits, depth, crowding and listing
    All(Plan),
    /// Time inserts, deletes, moves and sums on every tree; writes edits.csv and three plots
    Edits(Plan),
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

/// The paper's runs start at this seed too.
const FIRST_SEED: u64 = 42;
const LARGE: usize = 1_000_000;

fn size() -> RangedU64ValueParser<usize> {
    (100..=100_000_000).into()
}

fn count() -> RangedU64ValueParser<usize> {
    (1..=1000).into()
}

#[derive(Args)]
struct Plan {
    /// The most intervals in a tree. Edits keep ten trees, at 1.5 kB per interval in all
    #[arg(long, value_name = "N", value_parser = size())]
    max_size: usize,
    /// The directory for the CSV files and plots
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The number of seeds
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = count())]
    seeds: usize,
    /// The first seed
    #[arg(long, value_name = "N", default_value_t = FIRST_SEED)]
    first_seed: u64,
    /// How many of the seeds go on past a million intervals [default: all]
    #[arg(long, value_name = "N", value_parser = count())]
    large_seeds: Option<usize>,
    /// How often the operations are timed for each seed and size
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = count())]
    repeats: usize,
}

impl Plan {
    /// Each seed with its sizes: 1, 2.5 and 5 times the powers of ten from 10,000, then the most.
    fn runs(&self) -> impl Iterator<Item = (u64, Vec<usize>)> {
        (0..self.seeds).map(|index| {
            let goes_on = self.large_seeds.is_none_or(|seeds| index < seeds);
            let most = self.max_size.min(if goes_on { usize::MAX } else { LARGE });
            let steps = (3..8).flat_map(|power| [10, 25, 50].map(|n| n * 10usize.pow(power)));
            let sizes = steps.take_while(|&size| size < most).chain([most]);
            (self.first_seed.wrapping_add(index as u64), sizes.collect())
        })
    }

    fn turns(&self) -> usize {
        self.repeats * workload::TURNS
    }

    fn carry_out(&self, experiments: &[fn(&Self) -> Result<()>]) -> Result<()> {
        std::fs::create_dir_all(&self.out)
            .with_context(|| format!("cannot create {}", self.out.display()))?;
        experiments.iter().try_for_each(|run| run(self))
    }
}

fn main() -> Result<()> {
    match Command::parse() {
        Command::All(plan) => {
            plan.carry_out(&[edits::run, depth::run, crowding::run, listing::run])
        }
        Command::Edits(plan) => plan.carry_out(&[edits::run]),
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
