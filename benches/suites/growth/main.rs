//! How the time of each job grows from a thousand intervals to ten million.

mod chart;

use std::process::ExitCode;

use zipseg_benches::races::{editing, reading};
use zipseg_benches::{Harness, Runner, Table, Times, Workload, nanoseconds, power_of_ten};

const SIZES: [usize; 5] = [1_000, 10_000, 100_000, 1_000_000, 10_000_000];

struct Job {
    name: &'static str,
    title: &'static str,
    runners: fn(&Workload) -> Vec<Runner<'_>>,
}

const JOBS: [Job; 4] = [
    Job {
        name: "count_at",
        title: "Count at a point",
        runners: reading::counters,
    },
    Job {
        name: "stab",
        title: "List at a point",
        runners: reading::listers,
    },
    Job {
        name: "edit",
        title: "Edit in place",
        runners: |workload| {
            vec![
                editing::ours::<i32>("zipseg", workload),
                editing::iset(workload),
            ]
        },
    },
    Job {
        name: "commit",
        title: "Edit into a new version",
        runners: |workload| {
            vec![
                editing::our_commits(workload),
                editing::im_interval_tree(workload),
            ]
        },
    },
];

/// The times of one job, a race for each size.
struct Panel {
    title: &'static str,
    races: Vec<Times>,
}

impl Panel {
    /// Each library with the time of its fastest call at every size.
    fn series(&self) -> impl Iterator<Item = (&'static str, Vec<f64>)> {
        let times = |library| {
            self.races
                .iter()
                .map(|race| race.fastest(library))
                .collect()
        };
        let libraries = self.races[0]
            .iter()
            .filter(|(runner, _)| !runner.contains(' '));
        libraries.map(move |(library, _)| (library, times(library)))
    }
}

fn main() -> ExitCode {
    Harness::main(&JOBS.map(|job| job.name), |harness| {
        let sizes = harness.sizes(&SIZES);
        let generate = |&size| Workload::generate(harness.shape(), size);
        let workloads: Vec<_> = sizes.iter().map(generate).collect();
        let mut panels = Vec::new();
        for job in JOBS {
            if harness.wants(job.name) {
                let race = |workload: &Workload| {
                    let title = format!("growth/{}/{}", job.name, workload.spans.len());
                    harness.race(&title, (job.runners)(workload))
                };
                panels.push(Panel {
                    title: job.title,
                    races: workloads.iter().map(race).collect(),
                });
            }
        }

        let header = sizes.iter().copied().map(power_of_ten);
        let mut table = Table::new(&["Job", "Library"], header);
        for panel in &panels {
            for (library, times) in panel.series() {
                table.push(&[panel.title, library], times.into_iter().map(nanoseconds));
            }
        }
        harness.note(&table.to_string());
        harness.publish_image("growth", &chart::draw(&sizes, &panels)?)
    })
}
