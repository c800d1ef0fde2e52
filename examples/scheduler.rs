//! Places jobs on a machine with limited cores and memory, then shaves the peak demand for cores.
//!
//! Run it with `cargo run --example scheduler`.

use std::error::Error;

use zipseg::Tree;

const CORES: u64 = 64;
const GIGABYTES: u64 = 256;
const MINUTES_IN_A_DAY: u32 = 24 * 60;

#[derive(Clone, Copy)]
struct Job {
    ready: u32,
    deadline: u32,
    minutes: u32,
}

/// Keys are minutes of the day. A job weighs the cores and the gigabytes that it needs.
type Plan = Tree<u32, Job, [u32; 2]>;

/// Adds `job` at the earliest time that keeps the machine within `cores` and its memory.
fn place(plan: &mut Plan, job: Job, needs: [u32; 2], cores: u64) -> Option<()> {
    let capacity = [cores, GIGABYTES];
    let start = plan.first_slot(job.ready..job.deadline, job.minutes, needs, capacity)?;
    let slot = start..start + job.minutes;
    plan.insert_weighted(slot, needs, job)
        .expect("a job lasts a minute or more");
    Some(())
}

/// Moves jobs until no more than `cores` are in use at once. The moves are tried on a clone,
/// which costs nothing to make and nothing to give up.
fn shave(plan: &Plan, cores: u64) -> Option<Plan> {
    let mut trial = plan.clone();
    while trial.max_sum()[0] > cores {
        let crowded = trial.profile(..).find(|step| step.sum[0] > cores)?;
        let moved = trial.overlapping(crowded.interval).find_map(|entry| {
            let mut attempt = trial.clone();
            let job = attempt.remove(entry.handle())?;
            place(&mut attempt, job, entry.weight(), cores)?;
            Some(attempt)
        });
        trial = moved?;
    }
    Some(trial)
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut rng = fastrand::Rng::with_seed(7);
    let mut first = Plan::new();
    for _ in 0..70 {
        let ready = rng.u32(..MINUTES_IN_A_DAY / 2);
        let job = Job {
            ready,
            deadline: ready + MINUTES_IN_A_DAY / 2,
            minutes: rng.u32(10..90),
        };
        let needs = [rng.u32(1..16), rng.u32(2..64)];
        place(&mut first, job, needs, CORES).ok_or("a job does not fit before its deadline")?;
    }

    let mut best = first.clone();
    while let Some(better) = shave(&best, best.max_sum()[0] - 1) {
        best = better;
    }
    let ([before, _], [after, memory]) = (first.max_sum(), best.max_sum());
    let moved = best.changes_since(&first).count() / 2;
    println!(
        "{} jobs, each as early as it fits: {before} cores",
        first.len()
    );
    println!("after moving {moved} of them: {after} cores and {memory} GB");

    assert!(after < before && before <= CORES && memory <= GIGABYTES);
    assert_eq!(best.len(), first.len());
    for entry in &best {
        let job = entry.value();
        let in_time = entry.interval().intersection(job.ready..job.deadline);
        assert_eq!(in_time.and_then(|part| part.length()), Some(job.minutes));
    }
    Ok(())
}
