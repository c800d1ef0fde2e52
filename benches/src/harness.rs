//! One run of a suite: its options, its races and its report.

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;
use criterion::{BenchmarkId, Criterion, SamplingMode};

use crate::{Result, Runner, Shape, Times, check_answers, median, page};

/// The fewest that criterion takes.
const SAMPLES: usize = 10;
const FULL_SIZE: usize = 1_000_000;
const SMOKE_SIZE: usize = 3_000;

#[derive(Parser)]
struct Options {
    /// Only these rows
    #[arg(conflicts_with = "write")]
    rows: Vec<String>,
    /// Only this workload
    #[arg(long, conflicts_with = "write")]
    workload: Option<Shape>,
    /// The number of intervals
    #[arg(long, conflicts_with = "write", value_parser = clap::value_parser!(u32).range(100..=20_000_000))]
    size: Option<u32>,
    /// How many times each side is timed
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: Option<u32>,
    /// Update the manual
    #[arg(long, requires = "bench")]
    write: bool,

    /// Write the tables to this file in place of standard output
    #[arg(long)]
    report: Option<PathBuf>,
    /// Passed by `cargo bench`. Without it, as under `cargo test`, the run is a smoke test
    #[arg(long)]
    bench: bool,
    /// Passed by `cargo test -q`
    #[arg(long, hide = true)]
    quiet: bool,
}

pub struct Harness {
    options: Options,
    criterion: Criterion,
    rounds: u32,
    report: String,
}

impl Harness {
    /// The `main` of a suite that has these rows.
    pub fn main(rows: &[&str], suite: impl FnOnce(&mut Self) -> Result) -> ExitCode {
        let outcome = Self::new(Options::parse(), rows).and_then(|mut harness| {
            suite(&mut harness)?;
            match &harness.options.report {
                Some(path) => std::fs::write(path, &harness.report)?,
                None => print!("\n{}", harness.report),
            }
            Ok(())
        });
        outcome.map_or_else(
            |error| {
                eprintln!("error: {error}");
                ExitCode::FAILURE
            },
            |()| ExitCode::SUCCESS,
        )
    }

    fn new(options: Options, rows: &[&str]) -> Result<Self> {
        if let Some(row) = (options.rows.iter()).find(|row| !rows.contains(&row.as_str())) {
            return Err(format!("no row is named {row}; this suite has {rows:?}").into());
        }
        let (warm_up, measurement, rounds, baseline) = if options.bench {
            (
                Duration::from_millis(20),
                Duration::from_millis(50),
                3,
                "base",
            )
        } else {
            (
                Duration::from_micros(100),
                Duration::from_millis(1),
                1,
                "smoke",
            )
        };
        let criterion = Criterion::default()
            .without_plots()
            .save_baseline(baseline.into())
            .sample_size(SAMPLES)
            .nresamples(1001)
            .warm_up_time(warm_up)
            .measurement_time(measurement);
        Ok(Self {
            rounds: options.rounds.unwrap_or(rounds),
            options,
            criterion,
            report: String::new(),
        })
    }

    pub fn is_smoke(&self) -> bool {
        !self.options.bench
    }

    pub fn rounds(&self) -> u32 {
        self.rounds
    }

    /// Three times the usual rounds, for ratios that are judged against a target.
    pub fn take_more_care(&mut self) {
        if !self.is_smoke() && self.options.rounds.is_none() {
            self.rounds *= 3;
        }
    }

    pub fn wants(&self, row: &str) -> bool {
        self.options.rows.is_empty() || self.options.rows.iter().any(|wanted| wanted == row)
    }

    /// The suite's usual workloads, or the one that was asked for.
    pub fn shapes(&self, usual: &[Shape]) -> Vec<Shape> {
        (self.options.workload).map_or_else(|| usual.to_vec(), |shape| vec![shape])
    }

    /// The workload of a suite that runs on one.
    pub fn shape(&self) -> Shape {
        self.options.workload.unwrap_or(Shape::Short)
    }

    pub fn size(&self) -> usize {
        self.sizes(&[FULL_SIZE])[0]
    }

    /// The suite's usual sizes, or the one that was asked for.
    pub fn sizes(&self, usual: &[usize]) -> Vec<usize> {
        match self.options.size {
            Some(size) => vec![size as usize],
            None if self.is_smoke() => vec![SMOKE_SIZE],
            None => usual.to_vec(),
        }
    }

    /// Checks that the runners agree, then times them.
    pub fn race(&mut self, title: &str, runners: Vec<Runner>) -> Times {
        self.race_for(self.rounds, title, runners)
    }

    /// A race of a third as many rounds, for slow work.
    pub fn short_race(&mut self, title: &str, runners: Vec<Runner>) -> Times {
        self.race_for(self.rounds.div_ceil(3), title, runners)
    }

    fn race_for(&mut self, rounds: u32, title: &str, mut runners: Vec<Runner>) -> Times {
        check_answers(title, &runners);
        let mut group = self.criterion.benchmark_group(title);
        group.sampling_mode(SamplingMode::Flat);
        let mut medians = vec![Vec::new(); runners.len()];
        // Taking turns spreads a slow spell of the machine over all the runners.
        for round in 1..=rounds {
            for (runner, medians) in runners.iter_mut().zip(&mut medians) {
                let mut calls = Vec::new();
                group.bench_function(BenchmarkId::new(runner.name, round), |bencher| {
                    bencher.iter_custom(|iterations| {
                        let time = (runner.run)(iterations);
                        let operations = iterations as f64 * runner.operations as f64;
                        calls.push(time.as_nanos() as f64 / operations);
                        time
                    });
                });
                // The calls before these were criterion's warm-up.
                medians.push(median(calls.split_off(calls.len() - SAMPLES)));
            }
        }
        let names = runners.iter().map(|runner| runner.name);
        Times(names.zip(medians).collect())
    }

    /// Reports `markdown`, and under `--write` puts it between the manual's markers for `section`.
    pub fn publish(&mut self, section: &str, markdown: &str) -> Result {
        self.report += &format!("### {section}\n\n{markdown}\n");
        if self.options.write {
            page::write_section(section, markdown)?;
        }
        Ok(())
    }

    /// Reports a remark that does not belong in the manual.
    pub fn note(&mut self, remark: &str) {
        self.report += &format!("{remark}\n\n");
    }

    /// Under `--write`, saves an image of the manual.
    pub fn publish_image(&self, name: &str, svg: &str) -> Result {
        if self.options.write {
            page::write_image(name, svg)?;
        }
        Ok(())
    }
}
