//! A table of ratios: a row for each job and peer, a column for each shape, and in each cell a
//! figure for each size.

use crate::{Harness, Shape, Table, Times, Workload, judged, nanoseconds, rounded};

pub struct Race {
    /// Selects the race on the command line.
    pub name: &'static str,
    pub run: fn(&mut Harness, title: &str, &Workload) -> Times,
    pub rows: &'static [Row],
}

/// One runner of a race against the fastest of those whose names start with `peer`.
pub struct Row {
    labels: [&'static str; 2],
    ours: &'static str,
    peer: &'static str,
    target: Target,
}

#[derive(Clone, Copy)]
pub enum Target {
    None,
    Always(f64),
    OnShort(f64),
    /// And the second for a thousand intervals.
    LessIfTiny(f64, f64),
    /// And the second where they come in order.
    LessIfSorted(f64, f64),
}

impl Target {
    fn on(self, workload: &Workload) -> f64 {
        match self {
            Self::LessIfTiny(_, ratio) if workload.spans.len() <= 1_000 => ratio,
            Self::LessIfSorted(_, ratio) if workload.drift > 0 => ratio,
            Self::Always(ratio) | Self::LessIfTiny(ratio, _) | Self::LessIfSorted(ratio, _) => {
                ratio
            }
            Self::OnShort(ratio) if workload.name == "Short" => ratio,
            Self::OnShort(_) | Self::None => 0.0,
        }
    }

    fn describe(self) -> String {
        match self {
            Self::None => String::new(),
            Self::Always(ratio) => ratio.to_string(),
            Self::OnShort(ratio) => format!("{ratio}, Short"),
            Self::LessIfSorted(ratio, sorted) => format!("{ratio}; Window {sorted}"),
            Self::LessIfTiny(ratio, tiny) => format!("{tiny} / {ratio} / {ratio}"),
        }
    }
}

impl Row {
    /// Each side is a label and the name of a runner.
    pub const fn new(ours: [&'static str; 2], peer: [&'static str; 2], target: Target) -> Self {
        Self {
            labels: [ours[0], peer[0]],
            ours: ours[1],
            peer: peer[1],
            target,
        }
    }
}

pub fn names(races: &[Race]) -> Vec<&'static str> {
    races.iter().map(|race| race.name).collect()
}

/// The workloads of these shapes and sizes, or of those that were asked for.
pub fn columns(harness: &Harness, shapes: &[Shape], sizes: &[usize]) -> Vec<Vec<Workload>> {
    let sizes = harness.sizes(sizes);
    let column = |shape| {
        sizes
            .iter()
            .map(|&size| Workload::generate(shape, size))
            .collect()
    };
    harness.shapes(shapes).into_iter().map(column).collect()
}

/// Runs the races that were asked for, notes their times, and returns the table of ratios.
pub fn run(harness: &mut Harness, races: &[Race], columns: &[Vec<Workload>]) -> String {
    let names = || columns.iter().map(|column| column[0].name.as_str());
    let mut ratios = Table::new(&["Ours", "Against"], ["Target"].into_iter().chain(names()));
    let mut times = Table::new(&["Race", "Runner"], names());
    for race in races {
        if !harness.wants(race.name) {
            continue;
        }
        let mut run = |workload: &Workload| {
            let title = format!("{}/{}/{}", race.name, workload.name, workload.spans.len());
            (race.run)(harness, &title, workload)
        };
        let results: Vec<Vec<Times>> = columns
            .iter()
            .map(|column| column.iter().map(&mut run).collect())
            .collect();
        let cells = |figure: &dyn Fn(&Workload, &Times) -> String| -> Vec<String> {
            let cell = |(column, results): (&Vec<Workload>, &Vec<Times>)| {
                Vec::from_iter(
                    column
                        .iter()
                        .zip(results)
                        .map(|(at, times)| figure(at, times)),
                )
            };
            columns
                .iter()
                .zip(&results)
                .map(|it| cell(it).join(" / "))
                .collect()
        };
        for row in race.rows {
            let figures = cells(&|workload, times| {
                let ratio = times.ratio(row.peer, row.ours);
                judged(ratio, ratio >= row.target.on(workload))
            });
            ratios.push(
                &row.labels,
                [row.target.describe()].into_iter().chain(figures),
            );
        }
        for (runner, _) in results[0][0].iter() {
            times.push(
                &[race.name, runner],
                cells(&|_, times| nanoseconds(times.of(runner))),
            );
        }
    }
    harness.note(&times.to_string());
    let sizes = Vec::from_iter(columns[0].iter().map(|it| rounded(it.spans.len() as f64)));
    format!("At {} intervals.\n\n{ratios}", sizes.join(" / "))
}
