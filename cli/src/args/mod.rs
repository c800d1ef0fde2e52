//! The command line.

mod amount;
mod values;

use std::path::PathBuf;
use std::time::Duration;

use clap::{ArgGroup, Parser, Subcommand, value_parser};
use zipseg_jobs::{Axis, Overlap};

pub use self::amount::Amount;
use self::values::{seconds, svg_path};
use crate::read::{Options, QueryColumns};
use crate::understand::number::Number;

const MOST_THREADS: i64 = 1024;

/// Answers questions about the intervals in BED, VCF, GFF, CSV and TSV files, and in workbooks
#[derive(Parser)]
#[command(name = "zipseg", version, help_template = include_str!("help.txt"))]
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
    /// Print the most at once: the first stretch of highest sum in each group, or the highest sum in each query or step
    #[command(after_help = "\
Examples:
  zipseg peak reads.bed exons.bed
  zipseg peak bookings.csv --group room --weight guests
  zipseg peak trips.csv --start started_at --end ended_at --every 1d --plot days.svg
  zipseg peak hours.csv --start \"Start date+Start time\" --duration Duration")]
    Peak(Peak),

    /// Print the stretches of equal sum, other than zero
    #[command(after_help = "\
Examples:
  zipseg profile reads.bed > depth.bedgraph
  zipseg profile bookings.csv --weight guests --plot guests.svg")]
    Profile(Profile),

    /// Print each query, then how many intervals it meets
    #[command(after_help = "\
Examples:
  zipseg count genes.bed reads.bed.gz
  zipseg count variants.vcf --region chr1:15,000-16,000
  zipseg count stays.csv days.csv --start arrival --end departure
  zipseg count stays.csv --group ward --every 1d")]
    Count {
        #[command(flatten)]
        every: Every,
        #[command(flatten)]
        meetings: Meetings,
    },

    /// Print each query beside each interval that it meets
    #[command(after_help = "\
Examples:
  zipseg list genes.gff3 variants.vcf --where type=gene
  zipseg list bookings.csv --at 2025-03-14")]
    List {
        /// Print the shared piece in place of the query's ends
        #[arg(long)]
        clip: bool,
        /// Also print a query that meets nothing, with empty cells beside it
        #[arg(long)]
        keep_unmet: bool,
        #[command(flatten)]
        meetings: Meetings,
    },

    /// Print each query, then the sum of the weights that it meets
    #[command(after_help = "\
Examples:
  zipseg sum scores.bedgraph exons.bed --weight 4
  zipseg sum bookings.csv --weight guests --at 2025-03-14")]
    Sum {
        /// The column of weights: a name in a table, a number from 1 in a genome file
        #[arg(long, value_name = "COL")]
        weight: String,
        #[command(flatten)]
        every: Every,
        #[command(flatten)]
        meetings: Meetings,
    },

    /// Print the queries that meet some interval
    #[command(after_help = "\
Examples:
  zipseg filter exons.bed variants.vcf
  zipseg filter bookings.csv requests.csv --group room --unmet")]
    Filter {
        /// Print those that meet none instead
        #[arg(long)]
        unmet: bool,
        /// Keep the header lines of a genome file, so that a VCF stays one
        #[arg(long, requires = "queries", conflicts_with_all = ["at", "region", "each_group"])]
        keep_header: bool,
        #[command(flatten)]
        meetings: Meetings,
    },

    /// Print each query, the interval nearest to it, and the size of the gap between them
    #[command(after_help = "\
Examples:
  zipseg nearest genes.bed peaks.bed --same-strand
  zipseg nearest outages.csv --at 2025-03-14T09:30")]
    Nearest {
        /// Which to print of several intervals at the least distance
        #[arg(long, value_name = "WHICH", default_value = "first")]
        ties: Ties,
        #[command(flatten)]
        queries: Queries,
    },

    /// Print the covered stretches
    #[command(after_help = "\
Examples:
  zipseg merge reads.bed --distance 100
  zipseg merge visits.csv --group user --distance 30min")]
    Merge(Merge),

    /// Print each row, then the number of the stretch of merge that holds it, from 0
    #[command(after_help = "\
Examples:
  zipseg cluster reads.bed --distance 100
  zipseg cluster visits.csv --group user --distance 30min")]
    Cluster(Merge),

    /// Print what is uncovered: between each group's first start and last end, or in each query
    #[command(after_help = "\
Examples:
  zipseg gaps bookings.csv --group room
  zipseg gaps exons.bed genes.bed")]
    Gaps(Queries),

    /// Print each query, then its count, covered length, length, covered fraction and mean sum
    #[command(after_help = "\
Examples:
  zipseg cover reads.bed exons.bed
  zipseg cover bookings.csv opening-hours.csv --group room
  zipseg cover bookings.csv --group room --every 1w")]
    Cover {
        #[command(flatten)]
        weight: Weight,
        #[command(flatten)]
        every: Every,
        #[command(flatten)]
        queries: Queries,
    },

    /// Print the first stretch in each group that has room for more
    #[command(after_help = "\
Examples:
  zipseg slot bookings.csv --group room --length 1h --capacity 1
  zipseg slot jobs.csv --weight cores --length 2h --capacity 64 --need 16 --from 2025-03-14")]
    Slot(Slot),

    /// Run one writer beside many readers, check their answers and report their speed
    #[command(after_help = "\
Examples:
  zipseg live
  zipseg live repeats.bed.gz --readers 4 --seconds 10")]
    Live(Live),

    /// Print completions for a shell
    #[command(after_help = "\
Examples:
  zipseg completions bash > ~/.local/share/bash-completion/completions/zipseg
  zipseg completions fish > ~/.config/fish/completions/zipseg.fish")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Ties {
    First,
    All,
}

#[derive(clap::Args)]
#[command(group(ArgGroup::new("asked").args(["queries", "at", "region"])))]
pub struct Queries {
    /// A BED, VCF, GFF, CSV or TSV file, plain or gzip, a workbook, or - for standard input
    pub intervals: PathBuf,

    /// Another such file, of ranges, a table with a column "at" of points, or a file of sequence sizes
    pub queries: Option<PathBuf>,

    /// Ask about a point, as 2025-03-14, or chr1:15000 (from 0) where there are groups. May repeat
    #[arg(long, value_name = "POINT", allow_hyphen_values = true)]
    pub at: Vec<String>,

    /// Ask about a region, as chr1:1,000-2,000 (from 1, with both ends). May repeat
    #[arg(long)]
    pub region: Vec<String>,

    /// A query meets only the intervals on its own strand
    #[arg(long, requires = "queries", conflicts_with_all = ["at", "region"])]
    pub same_strand: bool,

    /// Ask each query of every group, group by group
    #[arg(long, requires = "asked", conflicts_with_all = ["region", "no_group"])]
    pub each_group: bool,

    #[command(flatten)]
    pub columns: QueryColumns,

    #[command(flatten)]
    pub options: Options,
}

impl Queries {
    pub fn are_given(&self) -> bool {
        self.queries.is_some() || !self.at.is_empty() || !self.region.is_empty()
    }
}

#[derive(clap::Args)]
pub struct Meetings {
    /// Count a meeting only if it covers this fraction of the query
    #[arg(long, value_name = "FRACTION", value_parser = values::fraction, allow_hyphen_values = true)]
    pub min_overlap: Option<f64>,

    /// Count a meeting only if it covers this fraction of the interval
    #[arg(long, value_name = "FRACTION", value_parser = values::fraction, allow_hyphen_values = true)]
    pub min_overlap_of_interval: Option<f64>,

    /// Widen each query by this on both sides: a number, or 15min, 1h, 1d and the like
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    pub pad: Option<Amount>,

    #[command(flatten)]
    pub queries: Queries,
}

impl Meetings {
    pub fn overlap(&self, axis: Axis) -> Overlap {
        Overlap::new(axis, self.min_overlap, self.min_overlap_of_interval)
    }
}

#[derive(clap::Args)]
pub struct Every {
    /// In place of queries, ask about each step of each group: a number, or 15min, 1h, 1d, 1w, 1mo and the like
    #[arg(long = "every", value_name = "STEP", value_parser = Amount::above_zero, allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["asked", "same_strand", "each_group"])]
    pub step: Option<Amount>,
}

#[derive(clap::Args)]
pub struct Weight {
    /// The column of weights: a name in a table, a number from 1 in a genome file [default: a bedGraph's values, or else 1]
    #[arg(long = "weight", value_name = "COL")]
    pub column: Option<String>,
}

#[derive(clap::Args)]
pub struct Peak {
    #[command(flatten)]
    pub weight: Weight,

    /// Give the peak of each step: a number, or 15min, 1h, 1d, 1w, 1mo and the like
    #[arg(long, value_name = "STEP", value_parser = Amount::above_zero, allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["asked", "same_strand", "each_group"])]
    pub every: Option<Amount>,

    /// Also draw the peaks of the steps as a chart
    #[arg(long, value_name = "FILE.svg", value_parser = svg_path, requires = "every", conflicts_with = "asked")]
    pub plot: Option<PathBuf>,

    #[command(flatten)]
    pub queries: Queries,
}

#[derive(clap::Args)]
pub struct Profile {
    /// A BED, VCF, GFF, CSV or TSV file, plain or gzip, a workbook, or - for standard input
    pub intervals: PathBuf,

    #[command(flatten)]
    pub weight: Weight,

    /// Also draw the profile as a step chart
    #[arg(long, value_name = "FILE.svg", value_parser = svg_path)]
    pub plot: Option<PathBuf>,

    #[command(flatten)]
    pub options: Options,
}

#[derive(clap::Args)]
pub struct Merge {
    /// A BED, VCF, GFF, CSV or TSV file, plain or gzip, a workbook, or - for standard input
    pub intervals: PathBuf,

    /// Also join stretches with at most this between them: a number, or 15min, 1h, 1d and the like
    #[arg(
        long,
        value_name = "LENGTH",
        default_value = "0",
        allow_hyphen_values = true
    )]
    pub distance: Amount,

    #[command(flatten)]
    pub options: Options,
}

#[derive(clap::Args)]
pub struct Slot {
    /// A BED, VCF, GFF, CSV or TSV file, plain or gzip, a workbook, or - for standard input
    pub intervals: PathBuf,

    /// How long the stretch must be: a number, or 15min, 1h, 1d and the like
    #[arg(long, value_parser = Amount::above_zero, allow_hyphen_values = true)]
    pub length: Amount,

    /// The highest sum that is allowed
    #[arg(long, value_name = "SUM", value_parser = values::capacity, allow_hyphen_values = true)]
    pub capacity: Number,

    /// The weight that must fit
    #[arg(long, value_name = "WEIGHT", default_value = "1", value_parser = values::need, allow_hyphen_values = true)]
    pub need: Number,

    /// The earliest start, for all groups [default: each group's first start]
    #[arg(long, value_name = "POINT", allow_hyphen_values = true)]
    pub from: Option<String>,

    #[command(flatten)]
    pub weight: Weight,

    #[command(flatten)]
    pub options: Options,
}

#[derive(clap::Args)]
pub struct Live {
    /// A BED, VCF, GFF, CSV or TSV file, a workbook, or - for standard input [default: generated intervals]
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
