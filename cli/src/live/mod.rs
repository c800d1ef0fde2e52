//! `live`: one writer, many readers, and a check on their answers.

mod script;
mod workers;

use std::io;
use std::panic::resume_unwind;
use std::sync::atomic::Ordering::Relaxed;
use std::thread::{self, ScopedJoinHandle};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use hdrhistogram::Histogram;
use zipseg::Tree;

use self::script::Script;
use self::workers::{Edits, Run};
use crate::args::Live;
use crate::ask::Groups;
use crate::messages::console;
use crate::print::Out;
use crate::read::{Asking, Needs};
use crate::threads;

const GENERATED_INTERVALS: usize = 100_000;
const TICK: Duration = Duration::from_millis(50);

struct Outcome {
    edits: Edits,
    latencies: Histogram<u64>,
    batched: u64,
    seconds: f64,
}

pub fn run(args: &Live, out: Out) -> Result<()> {
    ensure!(
        usize::from(args.readers) <= threads::most(),
        "the cap on memory leaves room for --readers {} at most",
        threads::most()
    );
    let (script, origin) = rayon::scope(|_| script(args))?;
    let run = Run::new(script);
    let outcome = perform(&run, args)?;
    console::end_progress();
    Ok(report(&run, &outcome, &origin, args.readers, out)?)
}

fn script(args: &Live) -> Result<(Script, String)> {
    let Some(path) = &args.intervals else {
        return Ok((Script::generate(GENERATED_INTERVALS), "generated".into()));
    };
    let mut groups = Groups::load(path, Needs::default(), Asking::Nothing, &args.options)?;
    let (script, file) = (Script::from_groups(&groups.sorted()), groups.intervals.file);
    ensure!(script.len() > 0, "{file} holds no interval");
    Ok((script, format!("from {file}")))
}

fn perform(run: &Run, args: &Live) -> Result<Outcome> {
    let (writer, reader) = zipseg::shared(Tree::new());
    let (reader, began) = (&reader, Instant::now());
    thread::scope(|scope| {
        let start = || -> io::Result<_> {
            let read =
                |seed| thread::Builder::new().spawn_scoped(scope, move || run.read(reader, seed));
            Ok((
                thread::Builder::new().spawn_scoped(scope, || run.write(writer))?,
                thread::Builder::new().spawn_scoped(scope, || run.read_batches(reader))?,
                (0..args.readers.into())
                    .map(read)
                    .collect::<io::Result<Vec<_>>>()?,
            ))
        };
        let threads = start().inspect(|_| wait(run, began, args.seconds));
        run.stop.store(true, Relaxed);
        let (writer, batches, readers) = threads.context("cannot start the threads")?;

        let mut latencies = workers::latencies();
        for reader in readers {
            latencies.add(join(reader)?)?;
        }
        let (edits, batched) = (join(writer)?, join(batches)?);
        Ok(Outcome {
            edits,
            latencies,
            batched,
            seconds: began.elapsed().as_secs_f64(),
        })
    })
}

fn join<T>(thread: ScopedJoinHandle<T>) -> T {
    thread.join().unwrap_or_else(|panic| resume_unwind(panic))
}

fn wait(run: &Run, began: Instant, time: Duration) {
    console::stage("Running".into(), Some(time.as_millis() as u64));
    while let Some(left) = time
        .checked_sub(began.elapsed())
        .filter(|_| !run.stop.load(Relaxed))
    {
        thread::sleep(left.min(TICK));
        console::advance_to(began.elapsed().as_millis() as u64);
        let (commits, checked) = (run.commits.load(Relaxed), run.checked.load(Relaxed));
        console::remark(format!("{commits} commits, {checked} answers checked"));
    }
}

fn report(run: &Run, outcome: &Outcome, origin: &str, readers: u16, out: Out) -> io::Result<()> {
    let Outcome {
        edits: Edits {
            inserts,
            moves,
            removals,
        },
        latencies,
        batched,
        seconds,
    } = outcome;
    let rate = |count: u64| format!("{:.0} per second", count as f64 / seconds);
    let (reads, threads) = (latencies.len(), rayon::current_num_threads());
    writeln!(out, "intervals     {} {origin}", run.script.len())?;
    writeln!(out, "seconds       {seconds:.2}")?;
    writeln!(
        out,
        "threads       1 writing, {readers} reading, {threads} for batches"
    )?;
    writeln!(
        out,
        "edits         {inserts} inserts, {moves} moves, {removals} removals"
    )?;
    writeln!(out, "commits       {}", rate(run.commits.load(Relaxed)))?;
    writeln!(
        out,
        "queries       {} ({} one by one, {} in batches)",
        rate(reads + batched),
        reads,
        batched
    )?;
    if reads > 0 {
        let [median, tail] = [0.5, 0.999].map(|share| latencies.value_at_quantile(share));
        writeln!(
            out,
            "read latency  {median} ns at the median, {tail} ns at the 99.9th percentile"
        )?;
    }
    writeln!(
        out,
        "checked       {} answers by brute force, all right",
        run.checked.load(Relaxed)
    )
}
