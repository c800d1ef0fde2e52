//! The loops of the writer, the readers and the batches.

use std::hint::black_box;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use hdrhistogram::Histogram;
use zipseg::{Reader, Snapshot, Writer};

use super::script::{Phase, Script};

const BATCH_POINTS: usize = 4096;

/// Brute force is slow, so after a check a thread answers unchecked for this many times as long.
const REST_AFTER_CHECK: u32 = 9;

/// What the threads share.
pub struct Run {
    pub script: Script,
    pub stop: AtomicBool,
    pub commits: AtomicU64,
    pub checked: AtomicU64,
}

#[derive(Default)]
pub struct Edits {
    pub inserts: usize,
    pub moves: usize,
    pub removals: usize,
}

/// Nanoseconds, to three digits.
pub fn latencies() -> Histogram<u64> {
    Histogram::new(3).expect("three digits are within its limit")
}

impl Run {
    pub fn new(script: Script) -> Self {
        Self {
            script,
            stop: false.into(),
            commits: 0.into(),
            checked: 0.into(),
        }
    }

    /// Repeats a step, at least once, until the run stops. A failure stops it.
    fn repeat(&self, mut step: impl FnMut() -> Result<()>) -> Result<()> {
        loop {
            step().inspect_err(|_| self.stop.store(true, Relaxed))?;
            if self.stop.load(Relaxed) {
                return Ok(());
            }
        }
    }

    pub fn write(&self, mut writer: Writer<i64, u32>) -> Result<Edits> {
        let (mut handles, mut edits, mut version) = (Vec::new(), Edits::default(), 0);
        self.repeat(|| {
            let (phase, ids) = self.script.edits_after(version);
            let mut tx = writer.begin();
            for id in ids {
                match phase {
                    Phase::Insert => {
                        handles.truncate(id);
                        handles.push(tx.insert(self.script.home(id), id as u32)?);
                        edits.inserts += 1;
                    }
                    Phase::Move => {
                        handles[id] = tx.move_to(handles[id], self.script.target(id))?;
                        edits.moves += 1;
                    }
                    Phase::Remove => {
                        tx.remove(handles[id])
                            .with_context(|| format!("interval {id} was lost"))?;
                        edits.removals += 1;
                    }
                }
            }
            version = tx.commit();
            self.commits.store(version, Relaxed);
            Ok(())
        })?;
        Ok(edits)
    }

    /// Stabs one point at a time, and gives the time that each read took.
    pub fn read(&self, reader: &Reader<i64, u32>, seed: u64) -> Result<Histogram<u64>> {
        let (mut rng, mut times) = (fastrand::Rng::with_seed(seed), latencies());
        let (mut next_check, mut newest) = (Instant::now(), 0);
        self.repeat(|| {
            let point = self.script.random_point(&mut rng);
            let began = Instant::now();
            let (version, count, kept) = reader.read(|snapshot| {
                let kept = (began >= next_check).then(|| snapshot.clone());
                (snapshot.version(), snapshot.count_at(point), kept)
            });
            times.record(began.elapsed().as_nanos() as u64)?;
            black_box(count);
            ensure!(
                version >= newest,
                "a reader saw version {version} after {newest}"
            );
            newest = version;
            if let Some(snapshot) = kept {
                next_check = self.check(&snapshot, point, count)?;
            }
            Ok(())
        })?;
        Ok(times)
    }

    /// Stabs many points at a time on rayon, and gives their number.
    pub fn read_batches(&self, reader: &Reader<i64, u32>) -> Result<u64> {
        let mut rng = fastrand::Rng::with_seed(u64::MAX);
        let (mut next_check, mut answered) = (Instant::now(), 0);
        self.repeat(|| {
            let points: Vec<_> = (0..BATCH_POINTS)
                .map(|_| self.script.random_point(&mut rng))
                .collect();
            let snapshot = reader.snapshot();
            let counts = snapshot.par_count_at(&points);
            answered += counts.len() as u64;
            if Instant::now() >= next_check {
                let sample = rng.usize(..BATCH_POINTS);
                next_check = self.check(&snapshot, points[sample], counts[sample])?;
            }
            Ok(())
        })?;
        Ok(answered)
    }

    /// Compares a count, and the listing at the same point, with the script. Gives the time at
    /// which the next check is due.
    fn check(&self, snapshot: &Snapshot<i64, u32>, point: i64, count: usize) -> Result<Instant> {
        let (began, version) = (Instant::now(), snapshot.version());
        let expected = self.script.covering(version, point);
        let mut listed: Vec<u32> = snapshot.stab(point).map(|entry| *entry.value()).collect();
        listed.sort_unstable();
        ensure!(
            count == expected.len() && listed == expected,
            "wrong answer at key {point} of version {version}: counted {count} and listed {listed:?}, \
             but {expected:?} cover it"
        );
        self.checked.fetch_add(1, Relaxed);
        Ok(Instant::now() + REST_AFTER_CHECK * began.elapsed())
    }
}

#[cfg(test)]
mod tests {
    use zipseg::Tree;

    use super::*;

    #[test]
    fn every_interval_is_inserted_moved_and_removed() {
        let run = Run::new(Script::generate(90));
        let edits = std::thread::scope(|scope| {
            let writing = scope.spawn(|| run.write(zipseg::shared(Tree::new()).0));
            while run.commits.load(Relaxed) < 3 * 90 && !writing.is_finished() {
                std::thread::yield_now();
            }
            run.stop.store(true, Relaxed);
            writing.join().unwrap().unwrap()
        });
        assert!(edits.inserts.min(edits.moves).min(edits.removals) >= 90);
    }

    #[test]
    fn a_wrong_answer_fails_the_run() {
        let run = Run::new(Script::generate(100));
        let stowaway = Tree::from_intervals([(i64::MIN.., 7)]).unwrap();
        let (_writer, reader) = zipseg::shared(stowaway);
        for error in [run.read(&reader, 0).err(), run.read_batches(&reader).err()] {
            assert!(
                error
                    .unwrap()
                    .to_string()
                    .contains("counted 1 and listed [7], but [] cover it")
            );
        }
        assert!(run.stop.load(Relaxed));
    }
}
