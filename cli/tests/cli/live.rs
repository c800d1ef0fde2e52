//! `live` reports what it did.

use crate::{Outcome, folder, with};

/// The numbers on the report's line that starts with `label`.
fn numbers(outcome: &Outcome, label: &str) -> Vec<u64> {
    let line = outcome
        .out
        .lines()
        .find(|line| line.starts_with(label))
        .expect(label);
    line.split([' ', '('])
        .filter_map(|word| word.parse().ok())
        .collect()
}

#[test]
fn a_generated_workload_is_checked_and_shows_no_progress_in_a_pipe() {
    let outcome = folder().run("live --seconds 0.5 --readers 3").ends(0, &[]);
    assert_eq!(outcome.err, "");
    assert!(numbers(&outcome, "checked")[0] >= 4);
    assert!(numbers(&outcome, "commits")[0] > 0);
    assert!(numbers(&outcome, "queries").iter().all(|&count| count > 0));
    assert!(matches!(numbers(&outcome, "read latency")[..], [median, tail] if median <= tail));
}

#[test]
fn the_rows_of_a_table_are_edited() {
    let files = with("a.csv", include_str!("../../samples/bookings.csv"));
    let outcome = files
        .run("live a.csv --group room --closed --seconds 0.5")
        .ends(0, &[]);
    assert_eq!(numbers(&outcome, "intervals"), [90]);
    assert!(numbers(&outcome, "edits")[0] > 0);
}

#[test]
fn the_widest_intervals_can_be_moved() {
    let rows = "start,end\n-9223372036854775808,\n0,9223372036854775807\n";
    let outcome = folder()
        .pipe(rows, "live - --closed --readers 0 --seconds 0.1")
        .ends(0, &[]);
    assert_eq!(numbers(&outcome, "intervals"), [2]);
}

#[test]
fn a_file_without_intervals_is_refused() {
    with("a.bed", "# nothing\n")
        .run("live a.bed")
        .refuses(&["a.bed", "no interval"]);
}
