//! Job logs: read from a file, or generated.

use std::path::Path;

use fastrand::Rng;
use zipseg_benches::Result;
use zipseg_benches::indexes::SEED;

#[derive(Clone, Copy)]
pub struct Job<const N: usize> {
    pub submit: i64,
    pub seconds: i64,
    pub needs: [i32; N],
}

/// Jobs in the order of their submission, and a machine with `N` resources that can run each.
#[derive(Clone)]
pub struct Log<const N: usize> {
    pub name: String,
    pub jobs: Vec<Job<N>>,
    pub capacity: [i32; N],
}

impl<const N: usize> Log<N> {
    /// Reads a CSV file with a header: `submit`, `seconds`, and a column for each resource.
    pub fn read(path: &Path, capacity: [i32; N]) -> Result<Self> {
        let text = std::fs::read_to_string(path);
        let text = text.map_err(|error| format!("{}: {error}", path.display()))?;
        let job = |line: &str| {
            let mut cells = line.split(',').map(|cell| cell.trim().parse::<i32>().ok());
            let [submit, seconds] = [cells.next()??, cells.next()??].map(i64::from);
            let needs: [i32; N] = cells.collect::<Option<Vec<_>>>()?.try_into().ok()?;
            let can_run = seconds > 0 && (0..N).all(|i| (0..=capacity[i]).contains(&needs[i]));
            can_run.then_some(Job {
                submit,
                seconds,
                needs,
            })
        };
        let lines = text.lines().zip(1..).skip(1);
        let jobs = lines
            .filter(|(line, _)| !line.trim().is_empty())
            .map(|(line, number)| {
                let place = path.display();
                job(line)
                    .ok_or_else(|| format!("{place}:{number}: {line:?} is no job for {capacity:?}"))
            });
        let mut jobs = jobs.collect::<std::result::Result<Vec<_>, _>>()?;
        if jobs.is_empty() {
            return Err(format!("{} has no jobs", path.display()).into());
        }
        jobs.sort_by_key(|job| job.submit);
        Ok(Self {
            name: format!("`{}`", path.file_name().unwrap_or_default().display()),
            jobs,
            capacity,
        })
    }

    /// Powers of two on a machine that is busy about half of the time, and as many jobs of a minute
    /// as of an hour.
    pub fn generated(jobs: usize) -> Self {
        let (mut rng, mut submit) = (Rng::with_seed(SEED), 0);
        let job = |_| {
            submit += rng.i64(0..1_500 * N as i64);
            Job {
                submit,
                seconds: 2_f64.powf(14.0 * rng.f64()) as i64,
                needs: [(); N].map(|()| 1 << rng.u32(..=7)),
            }
        };
        Self {
            name: format!("Generated, {}", resources(N)),
            jobs: (0..jobs).map(job).collect(),
            capacity: [128; N],
        }
    }

    /// Lengths and needs of any size up to 4,000, on a machine for so many of the largest jobs.
    pub fn drawn(jobs: usize, largest_at_once: i32) -> Self {
        let mut rng = Rng::with_seed(SEED);
        let job = |_| Job {
            submit: 0,
            seconds: rng.i64(1..=4_000),
            needs: [(); N].map(|()| rng.i32(1..=4_000)),
        };
        let capacity = 4_000 * largest_at_once;
        Self {
            name: format!("Drawn, {} of {capacity}", resources(N)),
            jobs: (0..jobs).map(job).collect(),
            capacity: [capacity; N],
        }
    }

    pub fn with_submits(&self, submit: fn(i64) -> i64) -> Self {
        let mut log = self.clone();
        (log.jobs.iter_mut()).for_each(|job| job.submit = submit(job.submit));
        log
    }

    /// All its jobs at once, so many times over.
    pub fn at_once(&self, times: usize) -> Self {
        let mut log = self.with_submits(|_| 0);
        log.jobs = log.jobs.repeat(times);
        log
    }

    /// Fills more resources with the needs of other jobs.
    pub fn widened<const M: usize>(&self) -> Log<M> {
        let job = |(row, job): (usize, &Job<N>)| Job {
            submit: job.submit,
            seconds: job.seconds,
            needs: std::array::from_fn(|i| {
                self.jobs[(row + i / N * 997) % self.jobs.len()].needs[i % N]
            }),
        };
        Log {
            name: self.name.clone(),
            jobs: self.jobs.iter().enumerate().map(job).collect(),
            capacity: std::array::from_fn(|i| self.capacity[i % N]),
        }
    }
}

fn resources(count: usize) -> &'static str {
    ["one resource", "two resources"][count - 1]
}
