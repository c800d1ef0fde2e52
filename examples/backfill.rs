//! Places the jobs of a log as a batch scheduler does: each at the first time that delays no earlier one.
//!
//! Run it with `cargo run --release --example backfill -- [FILE CAPACITY [CAPACITY]]`. FILE is CSV
//! with a header, and columns for the time of submission, the seconds and each of one or two
//! resources. Without one, it makes up a log.

use std::error::Error;
use std::process::ExitCode;
use std::time::Instant;

use zipseg::Tree;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

struct Job {
    submit: u64,
    seconds: u64,
    /// The second is zero on a machine with one resource.
    needs: [u32; 2],
}

/// The start of each job. They must come in the order of their submission.
fn backfill(jobs: &[Job], capacity: [u64; 2]) -> Result<Vec<u64>> {
    let mut plan = Tree::<u64, (), [u32; 2]>::new();
    let place = |job: &Job| {
        plan.remove_before(job.submit);
        let start = plan.first_slot(job.submit.., job.seconds, job.needs, capacity);
        let start = start
            .ok_or_else(|| format!("no machine of {capacity:?} runs a job of {:?}", job.needs))?;
        plan.insert_weighted(start..start + job.seconds, job.needs, ())?;
        Ok(start)
    };
    jobs.iter().map(place).collect()
}

fn read(path: &str, resources: usize) -> Result<Vec<Job>> {
    let text = std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
    let job = |line: &str| {
        let cells = line.split(',').map(|cell| cell.trim().parse::<u32>().ok());
        let cells: Vec<u32> = cells.collect::<Option<_>>()?;
        (cells.len() == 2 + resources && cells[1] > 0).then(|| Job {
            submit: cells[0].into(),
            seconds: cells[1].into(),
            needs: [cells[2], cells.get(3).copied().unwrap_or(0)],
        })
    };
    let mut jobs = Vec::new();
    for (line, number) in text
        .lines()
        .zip(1..)
        .skip(1)
        .filter(|(line, _)| !line.trim().is_empty())
    {
        let wanted = "a time, some seconds and a need for each capacity, in whole numbers";
        jobs.push(job(line).ok_or_else(|| format!("{path}:{number}: {line:?} is not {wanted}"))?);
    }
    jobs.sort_by_key(|job| job.submit);
    Ok(jobs)
}

/// More work than 128 cores can keep up with, so that the plan grows.
fn made_up() -> Vec<Job> {
    let mut rng = fastrand::Rng::with_seed(1);
    let job = |minute: u64| Job {
        submit: 60 * minute,
        seconds: 1 + rng.u64(..1 << 14) / rng.u64(1..30),
        needs: [1 << rng.u32(..=7), 0],
    };
    (0..20_000).map(job).collect()
}

fn run(arguments: &[String]) -> Result<()> {
    let number = |text: &String| {
        text.parse()
            .map_err(|_| format!("the capacity {text:?} is no whole number"))
    };
    let (jobs, capacity) = match arguments {
        [] => (made_up(), [128, 0]),
        [path, one] => (read(path, 1)?, [number(one)?, 0]),
        [path, one, other] => (read(path, 2)?, [number(one)?, number(other)?]),
        _ => return Err("usage: backfill [FILE CAPACITY [CAPACITY]]".into()),
    };
    if jobs.is_empty() {
        return Err("the log has no jobs".into());
    }
    let began = Instant::now();
    let starts = backfill(&jobs, capacity)?;
    let speed = jobs.len() as f64 / began.elapsed().as_secs_f64();

    let sum: u128 = starts.iter().map(|&start| u128::from(start)).sum();
    let waited = sum - jobs.iter().map(|job| u128::from(job.submit)).sum::<u128>();
    println!("jobs           {}", jobs.len());
    println!("sum of starts  {sum}");
    println!("mean wait      {:.0} s", waited as f64 / jobs.len() as f64);
    println!("speed          {speed:.0} jobs per second");
    Ok(())
}

fn main() -> ExitCode {
    match run(&Vec::from_iter(std::env::args().skip(1))) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("backfill: {error}");
            ExitCode::FAILURE
        }
    }
}
