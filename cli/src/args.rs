//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Parser, Subcommand, value_parser};

use crate::input::Options;

const MOST_THREADS: i64 = 1024;

/// Count, list, sum and plot overlapping intervals in BED, CSV and TSV files
#[derive(Parser)]
#[command(
    name = "zipseg",
    version,
    after_help = "\
Examples:
  zipseg count genes.bed reads.bed.gz
  zipseg list bookings.csv --at 2025-03-14
  zipseg sum scores.bedgraph exons.bed --weight 4
  zipseg peak bookings.csv --group room --weight guests
  zipseg profile bookings.csv --weight guests --plot guests.svg
  zipseg live

Exit status: 0 on success, 1 for bad input, 2 for wrong usage."
)]
pub struct Args {
    #[command(subcommand)]
    pub command: Command,

    /// Threads that parse, build and answer [default: one for each core]
    #[arg(long, global = true, value_name = "N", display_order = 100)]
    #[arg(value_parser = value_parser!(u16).range(1..=MOST_THREADS))]
    pub threads: Option<u16>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print each query, then how many intervals it meets
    #[command(after_help = "\
Examples:
  zipseg count genes.bed reads.bed.gz
  zipseg count genes.bed --at chr1:15000
  zipseg count stays.csv days.csv --start arrival --end departure")]
    Count(Queries),

    /// Print each query beside each interval that it meets
    #[command(after_help = "\
Examples:
  zipseg list genes.bed variants.bed
  zipseg list bookings.csv --at 2025-03-14")]
    List(Queries),

    /// Print each query, then the sum of the weights that it meets
    #[command(after_help = "\
Examples:
  zipseg sum scores.bedgraph exons.bed --weight 4
  zipseg sum bookings.csv --weight guests --at 2025-03-14")]
    Sum {
        /// The column of weights: a name in a table, a number from 1 in BED
        #[arg(long, value_name = "COL")]
        weight: String,
        #[command(flatten)]
        queries: Queries,
    },

    /// Print the first stretch of highest sum in each group
    #[command(after_help = "\
Examples:
  zipseg peak reads.bed
  zipseg peak bookings.csv --group room --weight guests")]
    Peak(Load),

    /// Print the stretches of equal sum, other than zero
    #[command(after_help = "\
Examples:
  zipseg profile reads.bed > depth.bedgraph
  zipseg profile bookings.csv --weight guests --plot guests.svg")]
    Profile {
        /// Also draw the profile as a step chart
        #[arg(long, value_name = "FILE.svg", value_parser = svg_path)]
        plot: Option<PathBuf>,
        #[command(flatten)]
        load: Load,
    },

    /// Run one writer beside many readers, check their answers and report their speed
    #[command(after_help = "\
Examples:
  zipseg live
  zipseg live repeats.bed.gz --readers 4 --seconds 10")]
    Live(Live),
}

#[derive(clap::Args)]
pub struct Queries {
    /// A BED, CSV or TSV file, plain or gzip, or - for standard input
    pub intervals: PathBuf,

    /// Ranges in the same format, or a table with a column "at" of points
    #[arg(required_unless_present = "at", conflicts_with = "at")]
    pub queries: Option<PathBuf>,

    /// Ask about a point, as 2025-03-14, or chr1:15000 where there are groups. May repeat
    #[arg(long, value_name = "POINT", allow_hyphen_values = true)]
    pub at: Vec<String>,

    #[command(flatten)]
    pub options: Options,
}

#[derive(clap::Args)]
pub struct Load {
    /// A BED, CSV or TSV file, plain or gzip, or - for standard input
    pub intervals: PathBuf,

    /// The column of weights: a name in a table, a number from 1 in BED [default: each row weighs 1]
    #[arg(long, value_name = "COL")]
    pub weight: Option<String>,

    #[command(flatten)]
    pub options: Options,
}

#[derive(clap::Args)]
pub struct Live {
    /// A BED, CSV or TSV file, or - for standard input [default: generated intervals]
    pub intervals: Option<PathBuf>,

    /// Threads that stab one point at a time, beside the batches
    #[arg(long, value_name = "N", default_value_t = 2)]
    #[arg(value_parser = value_parser!(u16).range(0..=MOST_THREADS))]
    pub readers: u16,

    /// How long to run
    #[arg(long, value_name = "N", default_value = "3", value_parser = seconds)]
    pub seconds: Duration,

    #[command(flatten)]
    pub options: Options,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse()
        .ok()
        .and_then(|n| Duration::try_from_secs_f64(n).ok());
    seconds
        .filter(|time| !time.is_zero())
        .ok_or("expected a number above 0")
}

fn svg_path(text: &str) -> Result<PathBuf, &'static str> {
    let is_svg = text.to_ascii_lowercase().ends_with(".svg");
    is_svg
        .then(|| text.into())
        .ok_or("the plot is an SVG image, so its name must end in .svg")
}
