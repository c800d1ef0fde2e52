//! `zipseg count` against `bedtools intersect -c -sorted` on sorted files, from start to exit.

use std::env;
use std::fmt::Write;
use std::fs;
use std::io::ErrorKind;
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};

use zipseg_benches::{
    Harness, Result, Shape, Span, Table, Workload, indexes, judged, median, nanoseconds, timed,
};

const ROWS: usize = 500_000;
const TARGET: f64 = 5.0;
/// Each with its number of sequences, and how many times further apart the starts lie than the
/// workload has them.
const FILES: [(&str, u32, i64); 3] = [("Genome", 24, 30), ("Sparse", 1, 30), ("Dense", 1, 1)];

fn main() -> ExitCode {
    Harness::main(&[], |harness| {
        let bedtools_version = match Command::new("bedtools").arg("--version").output() {
            Ok(output) => Some(String::from_utf8(output.stdout)?),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error.into()),
        };
        harness.take_more_care();
        let mut table = Table::new(
            &["Ours", "Against"],
            ["Target"].into_iter().chain(FILES.map(|it| it.0)),
        );
        let workload = Workload::generate(Shape::Short, harness.sizes(&[ROWS])[0]);
        let mut ratios = [vec![TARGET.to_string()], vec![String::new()]];
        for (name, sequences, spread) in FILES {
            let expected = write_files(&workload, sequences, spread)?;
            check(&mut zipseg(2)?, &expected)?;
            if bedtools_version.is_none() {
                continue;
            }
            check(&mut bedtools(), &expected)?;
            let times = time_in_turn([zipseg(2)?, zipseg(1)?, bedtools()], harness.rounds());
            harness.note(&format!(
                "{name}, 2 threads, 1 and bedtools: {:?}",
                times.map(nanoseconds)
            ));
            let [two, one] = [0, 1].map(|ours| times[2] / times[ours]);
            ratios[0].push(judged(two, two >= TARGET));
            ratios[1].push(judged(one, true));
        }
        match bedtools_version {
            Some(version) => {
                for (threads, ratios) in ["2 threads", "1 thread"].into_iter().zip(ratios) {
                    table.push(
                        &[&format!("`zipseg count`, {threads}"), version.trim()],
                        ratios,
                    );
                }
                harness.publish("command", &table.to_string())
            }
            // zipseg's output has been checked against rust-lapper, which is all a smoke run needs.
            None if harness.is_smoke() => Ok(()),
            None => Err("bedtools is not installed; on Debian, apt-get install bedtools".into()),
        }
    })
}

const DIRECTORY: &str = env!("CARGO_TARGET_TMPDIR");
const INTERVALS: &str = "intervals.bed";
const QUERIES: &str = "queries.bed";

/// Writes the two files, and returns what both commands must print.
fn write_files(workload: &Workload, sequences: u32, spread: i64) -> Result<String> {
    let length = 100 * workload.spans.len() as i64 * spread / i64::from(sequences) + 1;
    let [intervals, queries] = [&workload.spans, &workload.spares].map(|spans| {
        let moved = |span: &Span| Span {
            start: span.start * spread,
            end: span.end + span.start * (spread - 1),
            ..*span
        };
        let mut spans: Vec<Span> = spans[..workload.spans.len()].iter().map(moved).collect();
        spans
            .iter_mut()
            .for_each(|span| span.end = span.end.min((span.start / length + 1) * length));
        spans.sort_by_key(|span| span.start);
        spans
    });
    // Sequences part the keys evenly, and no span crosses from one to the next.
    let row = |span: &Span| {
        format!(
            "chr{:02}\t{}\t{}",
            span.start / length,
            span.start % length,
            span.end - span.start / length * length
        )
    };
    for (name, spans) in [(INTERVALS, &intervals), (QUERIES, &queries)] {
        let text: String = spans.iter().map(|span| row(span) + "\n").collect();
        fs::write(Path::new(DIRECTORY).join(name), text)?;
    }
    let lapper = indexes::lapper(&intervals);
    let mut expected = String::new();
    for query in &queries {
        let count = lapper.count(query.start, query.end);
        writeln!(expected, "{}\t{count}", row(query))?;
    }
    Ok(expected)
}

fn zipseg(threads: usize) -> Result<Command> {
    // This program is in deps/, below the directory of its profile's binaries.
    let program = env::current_exe()?;
    let profile = program
        .ancestors()
        .nth(2)
        .ok_or("not in a target directory")?;
    let mut command = Command::new(profile.join("zipseg"));
    command.args([
        "count",
        INTERVALS,
        QUERIES,
        "--threads",
        &threads.to_string(),
    ]);
    command.current_dir(DIRECTORY);
    Ok(command)
}

fn bedtools() -> Command {
    let mut command = Command::new("bedtools");
    command.args(["intersect", "-c", "-sorted", "-a", QUERIES, "-b", INTERVALS]);
    command.current_dir(DIRECTORY);
    command
}

fn check(command: &mut Command, expected: &str) -> Result {
    let output = (command.stderr(Stdio::inherit()).output())
        .map_err(|error| format!("{:?}: {error}", command.get_program()))?;
    assert!(output.status.success(), "{command:?} failed");
    assert!(
        output.stdout == expected.as_bytes(),
        "{command:?} differs from rust-lapper"
    );
    Ok(())
}

/// The median time of each. Criterion's ten samples a round would take too long.
fn time_in_turn<const N: usize>(mut commands: [Command; N], rounds: u32) -> [f64; N] {
    let mut times = [const { Vec::new() }; N];
    for _ in 0..rounds {
        for (command, times) in commands.iter_mut().zip(&mut times) {
            let time = timed(|| {
                let status = command.stdout(Stdio::null()).status();
                assert!(
                    status.is_ok_and(|status| status.success()),
                    "{command:?} failed"
                );
            });
            times.push(time.as_nanos() as f64);
        }
    }
    times.map(median)
}
