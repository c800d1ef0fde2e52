//! The table of ratios between zipseg and its peers.

use crate::races::{RACES, Race};
use crate::{Harness, Table, Times, Workload, nanoseconds, rounded, verdict};

/// A line of the table: one runner of a race against the fastest of some others.
pub struct Row {
    pub ours: Side<&'static str>,
    pub peer: Side<&'static [&'static str]>,
    pub target: Option<f64>,
    /// A lower bar than the target, below which a change is a fault.
    pub floor: Option<f64>,
}

pub struct Side<T> {
    pub label: &'static str,
    pub runner: T,
}

impl Row {
    pub const fn new(
        (label, runner): (&'static str, &'static str),
        (peer_label, peers): (&'static str, &'static [&'static str]),
    ) -> Self {
        Self {
            ours: Side { label, runner },
            peer: Side {
                label: peer_label,
                runner: peers,
            },
            target: None,
            floor: None,
        }
    }

    pub const fn target(mut self, ratio: f64) -> Self {
        self.target = Some(ratio);
        self
    }

    pub const fn floor(mut self, ratio: f64) -> Self {
        self.floor = Some(ratio);
        self
    }

    /// Our time and the peer's.
    fn times(&self, times: &Times) -> (f64, f64) {
        let peers = self.peer.runner.iter().map(|name| times.of(name));
        let fastest = peers.fold(f64::INFINITY, f64::min);
        (times.of(self.ours.runner), fastest)
    }
}

pub fn row_names() -> Vec<&'static str> {
    RACES.iter().map(|race| race.name).collect()
}

/// Every row that was asked for, with our time and the peer's on each workload.
pub struct Comparison {
    workloads: Vec<(String, usize, f64)>,
    rows: Vec<(&'static Row, Vec<(f64, f64)>)>,
}

impl Comparison {
    pub fn run(harness: &mut Harness, workloads: &[Workload]) -> Self {
        let wanted = RACES.iter().filter(|race| harness.wants(race.name));
        let mut rows = Vec::new();
        for race in wanted.collect::<Vec<&Race>>() {
            let run = |workload: &Workload| {
                let title = format!("{}/{}", race.name, workload.name);
                (race.run)(harness, &title, workload)
            };
            let results: Vec<Times> = workloads.iter().map(run).collect();
            for row in race.rows {
                rows.push((row, results.iter().map(|times| row.times(times)).collect()));
            }
        }
        let describe = |one: &Workload| (one.name.clone(), one.spans.len(), one.depth);
        Self {
            workloads: workloads.iter().map(describe).collect(),
            rows,
        }
    }

    /// Every row, with no target applied.
    pub fn plain(&self) -> String {
        format!("{}\n{}", self.legend(), self.table(false, |_| true))
    }

    /// The rows that have a target, the floors, and then the other rows.
    pub fn judged(&self) -> String {
        let mut parts = vec![self.legend(), self.table(true, |row| row.target.is_some())];
        let floors: Vec<_> = self.rows.iter().filter_map(floor_verdict).collect();
        if !floors.is_empty() {
            parts.push(format!("Floors:\n\n{}", floors.concat()));
        }
        if self.rows.iter().any(|(row, _)| row.target.is_none()) {
            let others = self.table(false, |row| row.target.is_none());
            parts.push(format!("With no target:\n\n{others}"));
        }
        parts.join("\n")
    }

    fn legend(&self) -> String {
        let describe = |(name, size, depth): &(String, usize, f64)| {
            let (size, depth) = (rounded(*size as f64), rounded(*depth));
            format!("{name}: {size} intervals, {depth} deep.")
        };
        let sentences: Vec<_> = self.workloads.iter().map(describe).collect();
        sentences.join(" ") + "\n"
    }

    fn table(&self, judged: bool, include: impl Fn(&Row) -> bool) -> String {
        let mut header = Vec::from_iter(judged.then(|| "Target".to_owned()));
        for (name, ..) in &self.workloads {
            header.extend([format!("{name}: ours / theirs"), "Ratio".to_owned()]);
        }
        let mut table = Table::new(&["Ours", "Against"], header);
        for (row, results) in self.rows.iter().filter(|(row, _)| include(row)) {
            let target = row.target.filter(|_| judged);
            let mut cells = Vec::from_iter(target.map(|target| target.to_string()));
            for &(ours, peer) in results {
                cells.push(format!("{} / {}", nanoseconds(ours), nanoseconds(peer)));
                let ratio = peer / ours;
                cells.push(match target {
                    Some(target) => format!("{} {}", rounded(ratio), verdict(ratio >= target)),
                    None => rounded(ratio),
                });
            }
            table.push(&[row.ours.label, row.peer.label], cells);
        }
        table.to_string()
    }
}

fn floor_verdict((row, results): &(&Row, Vec<(f64, f64)>)) -> Option<String> {
    let floor = row.floor?;
    let verdict = verdict(results.iter().all(|(ours, peer)| peer / ours >= floor));
    let (ours, peer) = (row.ours.label, row.peer.label);
    Some(format!(
        "- {ours} against {peer}, at least {floor}: {verdict}\n"
    ))
}
