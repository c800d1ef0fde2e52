//! What a race measured, and the check that its runners agree.

use std::time::{Duration, Instant};

use crate::Runner;

/// Nanoseconds for one operation in each round, by the name of the runner.
pub struct Times(pub Vec<(&'static str, Vec<f64>)>);

/// A name, and a job that gives its answers.
type WholeJob<'a> = (&'static str, &'a dyn Fn() -> Vec<i64>);

impl Times {
    /// Runs jobs that are too long for criterion, in turn. They must give equal answers each time.
    pub fn of_whole_jobs(rounds: u32, title: &str, jobs: &[WholeJob<'_>]) -> Self {
        let mut times = Vec::from_iter(jobs.iter().map(|&(name, _)| (name, Vec::new())));
        for _ in 0..rounds {
            let run = |(&(name, job), (_, times)): (&WholeJob<'_>, &mut (_, Vec<f64>))| {
                let start = Instant::now();
                let answers = job();
                times.push(start.elapsed().as_nanos() as f64);
                Runner::new(name, answers, |_| Duration::ZERO)
            };
            check_answers(title, &Vec::from_iter(jobs.iter().zip(&mut times).map(run)));
        }
        Self(times)
    }

    fn rounds(&self, name: &str) -> &[f64] {
        let found = self.0.iter().find(|(runner, _)| *runner == name);
        &found.unwrap_or_else(|| panic!("{name} did not run")).1
    }

    pub fn of(&self, name: &str) -> f64 {
        median(self.rounds(name).to_vec())
    }

    /// How many times as long as `ours` the fastest runner takes whose name starts with `peer`.
    ///
    /// Each round has its own ratio, since the machine's speed changes less within one.
    pub fn ratio(&self, peer: &str, ours: &str) -> f64 {
        let ratio = |(_, theirs): &(&str, Vec<f64>)| {
            let rounds = theirs.iter().zip(self.rounds(ours));
            median(rounds.map(|(theirs, ours)| theirs / ours).collect())
        };
        let peers = self.0.iter().filter(|(name, _)| name.starts_with(peer));
        let least = peers.map(ratio).reduce(f64::min);
        least.unwrap_or_else(|| panic!("{peer} did not run"))
    }

    /// The times of two races together.
    pub fn and(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }

    /// The time of the fastest runner whose name starts so.
    pub fn fastest(&self, prefix: &str) -> f64 {
        let times = self.iter().filter(|(name, _)| name.starts_with(prefix));
        let fastest = times.map(|(_, time)| time).reduce(f64::min);
        fastest.unwrap_or_else(|| panic!("{prefix} did not run"))
    }

    pub fn iter(&self) -> impl Iterator<Item = (&'static str, f64)> {
        self.0.iter().map(|&(name, _)| (name, self.of(name)))
    }
}

pub fn check_answers(title: &str, runners: &[Runner]) {
    let first = &runners[0];
    assert!(!first.answers.is_empty(), "{title}: nothing was checked");
    for other in &runners[1..] {
        let pair = format!("{title}: {} and {}", first.name, other.name);
        assert_eq!(
            first.answers.len(),
            other.answers.len(),
            "{pair} differ in length"
        );
        for (index, (one, another)) in first.answers.iter().zip(&other.answers).enumerate() {
            assert_eq!(one, another, "{pair} differ at answer {index}");
        }
    }
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slow_spell_within_one_round_does_not_move_a_ratio() {
        let times = Times(vec![
            ("ours", vec![1.0, 3.0, 3.0]),
            ("peer", vec![2.0, 2.0, 6.0]),
            ("peer slow", vec![5.0, 9.0, 9.0]),
        ]);
        assert_eq!(times.ratio("peer", "ours"), 2.0);
    }

    #[test]
    #[should_panic(expected = "double and square differ at answer 2")]
    fn runners_that_disagree_are_refused() {
        let questions = [0, 2, 3];
        let double = Runner::asking("double", &questions, 3, |number| number * 2);
        let square = Runner::asking("square", &questions, 3, |number| number * number);
        check_answers("arithmetic", &[double, square]);
    }
}
