//! One reader beside one writer: zipseg's publication against iset behind an `RwLock`.
//!
//! Criterion reports no percentiles of single operations, so this suite times each read itself.

use std::process::ExitCode;
use std::sync::RwLock;
use std::time::{Duration, Instant};

use zipseg_benches::churn::Churn;
use zipseg_benches::editable::Editable;
use zipseg_benches::indexes::{self, iset_payloads, zipseg_payloads};
use zipseg_benches::{Harness, Table, Workload, median, nanoseconds, rounded, timed};

const WRITERS: [(&str, Duration); 2] = [
    ("flat out", Duration::ZERO),
    ("resting 100 µs", Duration::from_micros(100)),
];

/// What one spell of reading saw.
struct Spell {
    reads_per_second: f64,
    median: f64,
    tail: f64,
    edits_per_second: f64,
}

fn main() -> ExitCode {
    Harness::main(&[], |harness| {
        let workload = &Workload::generate(harness.shape(), harness.size());
        let length = Duration::from_millis(if harness.is_smoke() { 5 } else { 500 });
        let mut ours = Churn::committing(workload);
        let reader = ours.index.reader();
        let lock = RwLock::new(indexes::iset(&workload.spans));
        let mut theirs = Churn::by_value(&lock, workload);
        let read_ours = |at| reader.read(|snapshot| zipseg_payloads(snapshot, at));
        let read_theirs = |at| iset_payloads(&lock.read().expect("no edit panicked"), at);

        let steps = workload.checked_len();
        assert!(
            ours.answers(steps, Churn::replace, |_, at| read_ours(at))
                == theirs.answers(steps, Churn::replace, |_, at| read_theirs(at)),
            "zipseg and iset differ"
        );

        let figures = ["Reads/s", "Median", "99.9th percentile", "Edits/s"];
        let mut table = Table::new(&["Writer", "Index"], figures);
        for (writer, pause) in WRITERS {
            let round = |_| {
                (
                    spell(&mut ours, pause, length, &workload.points, read_ours),
                    spell(&mut theirs, pause, length, &workload.points, read_theirs),
                )
            };
            let (ours, theirs): (Vec<_>, Vec<_>) = (0..harness.rounds()).map(round).unzip();
            table.push(&[writer, "zipseg"], cells(&ours));
            table.push(&[writer, "iset in an `RwLock`"], cells(&theirs));
        }
        harness.publish("contention", &table.to_string())
    })
}

fn spell<T: Editable>(
    writer: &mut Churn<T>,
    pause: Duration,
    length: Duration,
    points: &[i64],
    read: impl Fn(i64) -> i64,
) -> Spell
where
    Churn<T>: Send,
{
    let mut latencies = Vec::with_capacity(4 * points.len());
    let (seconds, edits) = writer.beside(pause, || {
        let start = Instant::now();
        for points in points.chunks(100).cycle() {
            latencies.extend(points.iter().map(|&at| timed(|| read(at))));
            if start.elapsed() >= length {
                break;
            }
        }
        start.elapsed().as_secs_f64()
    });
    latencies.sort_unstable();
    let per_mille = |rank: usize| latencies[latencies.len() * rank / 1000].as_nanos() as f64;
    Spell {
        reads_per_second: latencies.len() as f64 / seconds,
        median: per_mille(500),
        tail: per_mille(999),
        edits_per_second: edits as f64 / seconds,
    }
}

fn cells(spells: &[Spell]) -> [String; 4] {
    let typical = |figure: fn(&Spell) -> f64| median(spells.iter().map(figure).collect());
    [
        rounded(typical(|spell| spell.reads_per_second)),
        nanoseconds(typical(|spell| spell.median)),
        nanoseconds(typical(|spell| spell.tail)),
        rounded(typical(|spell| spell.edits_per_second)),
    ]
}
