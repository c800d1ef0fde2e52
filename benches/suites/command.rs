//! `zipseg count` against `bedtools intersect -c`, from start to exit.

use std::env;
use std::fmt::Write;
use std::fs;
use std::io::ErrorKind;
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};

use zipseg_benches::{
    Harness, Result, Shape, Span, Table, Workload, indexes, median, nanoseconds, rounded, timed,
    verdict,
};

const ROWS: usize = 500_000;
const TARGET: f64 = 3.0;

fn main() -> ExitCode {
    Harness::main(&[], |harness| {
        let bedtools_version = match Command::new("bedtools").arg("--version").output() {
            Ok(output) => Some(String::from_utf8(output.stdout)?),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error.into()),
        };
        let figures = ["Target", "Ours", "Theirs", "Ratio"];
        let mut table = Table::new(&["Workload", "Ours", "Against"], figures);
        for shape in harness.shapes(&[Shape::Short, Shape::Long]) {
            let workload = Workload::generate(shape, harness.sizes(&[ROWS])[0]);
            let expected = write_files(&workload)?;
            check(&mut zipseg(2)?, &expected)?;
            let Some(version) = &bedtools_version else {
                continue;
            };
            check(&mut bedtools(), &expected)?;
            let commands = [zipseg(2)?, zipseg(1)?, bedtools()];
            let [two, one, theirs] = time_in_turn(commands, harness.rounds());
            for (threads, ours, target) in
                [("2 threads", two, Some(TARGET)), ("1 thread", one, None)]
            {
                let ratio = theirs / ours;
                let verdict = target.map_or("", |target| verdict(ratio >= target));
                let cells = [
                    target.map(|target| target.to_string()).unwrap_or_default(),
                    nanoseconds(ours),
                    nanoseconds(theirs),
                    format!("{} {verdict}", rounded(ratio)).trim().to_owned(),
                ];
                let label = format!("`zipseg count`, {threads}");
                table.push(&[&workload.name, &label, version.trim()], cells);
            }
        }
        match bedtools_version {
            Some(_) => harness.publish("command", &table.to_string()),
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
fn write_files(workload: &Workload) -> Result<String> {
    let row = |span: &Span| format!("chr1\t{}\t{}", span.start, span.end);
    for (name, spans) in [(INTERVALS, &workload.spans), (QUERIES, &workload.spares)] {
        let text: String = spans.iter().map(|span| row(span) + "\n").collect();
        fs::write(Path::new(DIRECTORY).join(name), text)?;
    }
    let lapper = indexes::lapper(&workload.spans);
    let mut expected = String::new();
    for query in &workload.spares {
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
    command.args(["intersect", "-c", "-a", QUERIES, "-b", INTERVALS]);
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

/// The median time of each. Criterion's ten samples of bedtools would take too long.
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
