//! The sizes and seeds of an experiment, and where its results go.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use clap::builder::RangedU64ValueParser;

use crate::workload;

/// The paper's runs start at this seed too.
pub const FIRST_SEED: u64 = 42;
const LARGE: usize = 1_000_000;

pub fn size() -> RangedU64ValueParser<usize> {
    (100..=100_000_000).into()
}

fn count() -> RangedU64ValueParser<usize> {
    (1..=1000).into()
}

#[derive(Args)]
pub struct Plan {
    /// The most intervals in a tree. Edits keep eleven trees, at 1.2 kB per interval in all
    #[arg(long, value_name = "N", value_parser = size())]
    pub max_size: usize,
    /// The directory for the CSV files and plots
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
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
    pub fn runs(&self) -> impl Iterator<Item = (u64, Vec<usize>)> {
        (0..self.seeds).map(|index| {
            let goes_on = self.large_seeds.is_none_or(|seeds| index < seeds);
            let most = self.max_size.min(if goes_on { usize::MAX } else { LARGE });
            let steps = (3..8).flat_map(|power| [10, 25, 50].map(|n| n * 10usize.pow(power)));
            let sizes = steps.take_while(|&size| size < most).chain([most]);
            (self.first_seed.wrapping_add(index as u64), sizes.collect())
        })
    }

    pub fn turns(&self) -> usize {
        self.repeats * workload::TURNS
    }

    pub fn carry_out(&self, experiments: &[fn(&Self) -> Result<()>]) -> Result<()> {
        std::fs::create_dir_all(&self.out)
            .with_context(|| format!("cannot create {}", self.out.display()))?;
        experiments.iter().try_for_each(|run| run(self))
    }
}
