//! Replays job logs, beside a sorted array.

mod log;
mod plans;

use std::process::ExitCode;

use jiff::Timestamp;
use zipseg_benches::{Harness, Result, Table, Times, from_the_root, judged, nanoseconds};

use crate::log::Log;
use crate::plans::{Array, Cancel, Committing, FIRST_FIT, LAST_SLOT, Needs, Ours, Plan, replay};

const JOBS: usize = 18_000;
const MOST_GROWTH: f64 = 3.0;

const AS_LOGGED: &str = "as logged";
const AT_ONCE: &str = "all at once";
const THREEFOLD: &str = "three times the load";
const TENFOLD: &str = "ten times over, all at once";

fn target(log: &str, load: &str, cancels: bool) -> Option<f64> {
    Some(match (log, load, cancels) {
        ("`jobs-nasa.csv`", AS_LOGGED, false) => 0.25,
        ("`jobs-nasa.csv`", THREEFOLD, false) => 2.0,
        ("`jobs-nasa.csv`", AT_ONCE, false) => 5.0,
        ("`jobs-nasa.csv`", AT_ONCE, true) => 4.0,
        ("`jobs-nasa.csv`", TENFOLD, false) => 30.0,
        ("`jobs-metacentrum.csv`", AS_LOGGED, false) => 3.0,
        ("`jobs-metacentrum.csv`", AS_LOGGED, true) => 2.5,
        _ if log.starts_with("Drawn, one") => 2.5,
        _ if log.starts_with("Drawn, two") => 1.0,
        _ => return None,
    })
}

struct Suite<'a> {
    harness: &'a mut Harness,
    replays: Table,
    growth: Table,
    /// The time that `first_slot` took on the log whose growth is being measured.
    plain_time: f64,
}

fn main() -> ExitCode {
    Harness::main(&["generated", "drawn", "named", "growth"], |harness| {
        harness.take_more_care();
        let jobs = if harness.is_smoke() {
            150
        } else {
            harness.sizes(&[JOBS])[0]
        };
        let mut suite = Suite {
            harness,
            replays: Table::new(&["Log", "Replay"], ["A job", "Target", "Ratio"]),
            growth: Table::new(&["Log", "With"], ["Cost", "Growth"]),
            plain_time: f64::NAN,
        };
        let named = std::env::var_os("ZIPSEG_JOBS").unwrap_or_default();
        for entry in std::env::split_paths(&named).filter(|it| !it.as_os_str().is_empty()) {
            suite.named(&entry.to_string_lossy())?;
        }
        suite.log::<1, i32, f64>("generated", &Log::generated(jobs));
        suite.log::<2, [i32; 2], [f64; 2]>("generated", &Log::generated(jobs));
        if suite.harness.wants("drawn") {
            for largest_at_once in [1, 4] {
                suite.race::<1, i32>(AT_ONCE, &Log::drawn(jobs, largest_at_once), Cancel::None);
                suite.race::<2, [i32; 2]>(
                    AT_ONCE,
                    &Log::drawn(jobs, largest_at_once),
                    Cancel::None,
                );
            }
        }
        let (replays, growth) = (suite.replays.to_string(), suite.growth.to_string());
        if named.is_empty() {
            harness.note(&format!("{replays}\n{growth}"));
            harness
                .note("The manual's tables have real logs, so --write needs ZIPSEG_JOBS for them.");
            return Ok(());
        }
        harness.publish("replay", &replays)?;
        harness.publish("replay-growth", &growth)
    })
}

impl Suite<'_> {
    fn named(&mut self, entry: &str) -> Result {
        let usage =
            || format!("ZIPSEG_JOBS: {entry} is not FILE=CAPACITY or FILE=CAPACITY,CAPACITY");
        let (path, capacity) = entry.rsplit_once('=').ok_or_else(usage)?;
        let capacity: Option<Vec<i32>> = capacity.split(',').map(|it| it.parse().ok()).collect();
        match (&from_the_root(path), capacity.as_deref()) {
            (path, Some(&[one])) => self.log::<1, i32, f64>("named", &Log::read(path, [one])?),
            (path, Some(&[one, other])) => {
                self.log::<2, [i32; 2], [f64; 2]>("named", &Log::read(path, [one, other])?);
            }
            _ => return Err(usage().into()),
        }
        Ok(())
    }

    fn log<const N: usize, W: Needs<N>, Floats: Needs<N>>(&mut self, row: &str, log: &Log<N>) {
        if self.harness.wants(row) {
            for (label, log) in [(AS_LOGGED, log), (AT_ONCE, &log.at_once(1))] {
                self.race::<N, W>(label, log, Cancel::None);
                self.race::<N, W>(label, log, Cancel::Latest);
                self.race::<N, W>(label, log, Cancel::Any);
            }
            self.race::<N, W>(THREEFOLD, &log.with_submits(|it| it / 3), Cancel::None);
            self.race::<N, W>(TENFOLD, &log.at_once(10), Cancel::None);
        }
        if self.harness.wants("growth") {
            self.grow::<N, Ours<i64, W, N>>("`first_slot`", log);
            self.grow::<N, Ours<i64, W, N, FIRST_FIT>>("`first_fit`", log);
            self.grow::<N, Ours<i64, W, N, LAST_SLOT>>("`last_slot`", log);
            self.grow::<4, Ours<i64, [i32; 4], 4>>("four resources", &log.widened());
            self.grow::<N, Ours<i64, Floats, N>>("`f64` weights", log);
            self.grow::<N, Ours<Timestamp, W, N>>("time keys", log);
            self.grow::<N, Committing<W, N>>("a commit for each job", log);
        }
    }

    fn race<const N: usize, W: Needs<N>>(&mut self, load: &str, log: &Log<N>, cancel: Cancel) {
        let label = match cancel {
            Cancel::None => load,
            Cancel::Latest => "the same, cancelling the latest",
            Cancel::Any => "the same, cancelling any",
        };
        let rounds = if log.jobs.len() > 100_000 {
            1
        } else {
            self.harness.rounds()
        };
        let times = Times::of_whole_jobs(
            rounds,
            &format!("{}, {label}", log.name),
            &[
                ("zipseg", &|| replay::<N, Ours<i64, W, N>>(log, cancel)),
                ("array", &|| replay::<N, Array<N>>(log, cancel)),
            ],
        );
        let each = nanoseconds(times.of("zipseg") / log.jobs.len() as f64);
        let ratio = times.ratio("array", "zipseg");
        let target = target(&log.name, load, !matches!(cancel, Cancel::None));
        let cells = [
            each,
            target.map_or(String::new(), |it| it.to_string()),
            judged(ratio, target.is_none_or(|it| ratio >= it)),
        ];
        self.replays.push(&[&log.name, label], cells);
    }

    /// All jobs come at once, so all are held. The array checks the starts that the two sizes share.
    fn grow<const N: usize, P: Plan<N>>(&mut self, label: &str, log: &Log<N>) {
        let logs = [1, 10].map(|times| log.at_once(times));
        let starts = |log| replay::<N, P>(log, Cancel::None)[..logs[0].jobs.len()].to_vec();
        let times = Times::of_whole_jobs(
            self.harness.rounds().div_ceil(3),
            &format!("{}, {label}", log.name),
            &[
                ("small", &|| starts(&logs[0])),
                ("large", &|| starts(&logs[1])),
                ("array", &|| replay::<N, Array<N>>(&logs[0], Cancel::None)),
            ],
        );
        if label == "`first_slot`" {
            self.plain_time = times.of("small");
        }
        let cost = judged(times.of("small") / self.plain_time, true);
        let growth = times.ratio("large", "small") / 10.0;
        let growth = judged(growth, growth <= MOST_GROWTH);
        (self.growth).push(&[&log.name, label], [cost, growth]);
    }
}
