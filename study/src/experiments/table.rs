//! The CSV files: one figure to a row. Writing a row also shows it, as progress.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result};

/// Tree, workload, size, seed, measure and value.
pub type Row = (String, String, usize, u64, String, f64);

/// What was measured.
#[derive(Clone, Copy)]
pub struct Case {
    pub tree: &'static str,
    pub workload: &'static str,
    pub size: usize,
    pub seed: u64,
}

impl Case {
    /// A case with the paper's intervals.
    pub fn uniform(tree: &'static str, size: usize, seed: u64) -> Self {
        Self {
            tree,
            workload: "uniform",
            size,
            seed,
        }
    }
}

pub struct Table {
    name: &'static str,
    writer: csv::Writer<File>,
    start: Instant,
}

fn path(directory: &Path, name: &str) -> PathBuf {
    directory.join(format!("{name}.csv"))
}

impl Table {
    pub fn create(directory: &Path, name: &'static str) -> Result<Self> {
        let path = path(directory, name);
        let mut writer = csv::Writer::from_path(&path)
            .with_context(|| format!("cannot write {}", path.display()))?;
        writer.write_record(["tree", "workload", "size", "seed", "measure", "value"])?;
        let start = Instant::now();
        Ok(Self {
            name,
            writer,
            start,
        })
    }

    pub fn announce(&self, progress: &str) {
        let seconds = self.start.elapsed().as_secs();
        eprintln!("{} {seconds:>4}s {progress}", self.name);
    }

    /// Writes the rows at once, so that an interrupted run keeps them.
    pub fn record<'a>(
        &mut self,
        Case {
            tree,
            workload,
            size,
            seed,
        }: Case,
        figures: impl IntoIterator<Item = (&'a str, f64)>,
    ) -> Result<()> {
        let mut progress = format!("seed {seed} {tree:<19} {workload:<8} {size:>8}");
        for (measure, value) in figures {
            let value = (value * 100.0).round() / 100.0;
            self.writer
                .serialize((tree, workload, size, seed, measure, value))?;
            progress += &format!("  {measure} {value:.1}");
        }
        self.announce(&progress);
        Ok(self.writer.flush()?)
    }
}

pub fn read(directory: &Path, name: &str) -> Result<Vec<Row>> {
    let path = path(directory, name);
    csv::Reader::from_path(&path)
        .and_then(|reader| reader.into_deserialize().collect())
        .with_context(|| format!("cannot read {}", path.display()))
}
