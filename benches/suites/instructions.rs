//! Instructions for each edit, as callgrind counts them. The count is steady on a noisy machine.
//!
//! The suite runs itself under valgrind once for each cell, which an environment variable names.

use std::env;
use std::io::ErrorKind;
use std::process::{Command, ExitCode};

use clap::ValueEnum;
use zipseg_benches::races::editing;
use zipseg_benches::{Harness, Result, Runner, Shape, Table, Workload, rounded};

const CELL: &str = "ZIPSEG_BENCH_CELL";
const SIZE: usize = 30_000;

type Start = fn(&Workload) -> Runner<'static>;
const ROWS: [(&str, Start); 7] = [
    ("zipseg", |workload| editing::ours::<i32>("", workload)),
    ("zipseg, `i64` weights", |workload| {
        editing::ours::<i64>("", workload)
    }),
    ("zipseg, `f64` weights", |workload| {
        editing::ours::<f64>("", workload)
    }),
    ("iset", editing::iset),
    ("the study's red-black tree", editing::red_black),
    ("zipseg, with a commit", editing::our_commits),
    ("im_interval_tree", editing::im_interval_tree),
];

fn main() -> ExitCode {
    if let Ok(cell) = env::var(CELL) {
        let numbers = Vec::from_iter(cell.split(' ').filter_map(|it| it.parse::<usize>().ok()));
        let workload = Workload::generate(Shape::value_variants()[numbers[1]], numbers[2]);
        print!(
            "{}",
            counted_edits(&mut ROWS[numbers[0]].1(&workload), numbers[2] as u64)
        );
        return ExitCode::SUCCESS;
    }
    Harness::main(&[], |harness| {
        if Command::new("valgrind")
            .arg("--version")
            .output()
            .is_err_and(|it| it.kind() == ErrorKind::NotFound)
        {
            harness.note("instructions was skipped, because valgrind is not installed.");
            return Ok(());
        }
        let (rows, size) = if harness.is_smoke() {
            (1, 100)
        } else {
            (ROWS.len(), harness.sizes(&[SIZE])[0])
        };
        let shapes = harness.shapes(&[Shape::Short, Shape::Window, Shape::Paper]);
        let mut table = Table::new(
            &["Instructions for an edit"],
            shapes.iter().map(|it| format!("{it:?}")),
        );
        for (row, (label, _)) in ROWS[..rows].iter().enumerate() {
            let cells = shapes
                .iter()
                .map(|&shape| count(row, shape, size).map(rounded));
            table.push(&[label], cells.collect::<Result<Vec<_>>>()?);
        }
        harness.publish("instructions", &table.to_string())
    })
}

/// Callgrind counts within this function alone.
#[inline(never)]
fn counted_edits(runner: &mut Runner, steps: u64) -> usize {
    std::hint::black_box(runner.repeat(steps))
}

fn count(row: usize, shape: Shape, size: usize) -> Result<f64> {
    let output = Command::new("valgrind")
        .args(["--tool=callgrind", "--toggle-collect=*counted_edits*"])
        .arg(concat!(
            "--callgrind-out-file=",
            env!("CARGO_TARGET_TMPDIR"),
            "/callgrind.out"
        ))
        .arg(env::current_exe()?)
        .env(CELL, format!("{row} {} {size}", shape as usize))
        .output()?;
    let report = String::from_utf8(output.stderr)?;
    let collected = report
        .lines()
        .find_map(|line| line.split_once("Collected : "));
    match collected.filter(|(_, count)| output.status.success() && *count != "0") {
        Some((_, count)) => {
            Ok(count.parse::<f64>()? / String::from_utf8(output.stdout)?.parse::<f64>()?)
        }
        None => Err(format!("callgrind counted nothing: {report}").into()),
    }
}
