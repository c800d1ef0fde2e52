//! The flags, output and exit statuses of the current release.
//!
//! If one fails, the change breaks users' scripts. Edit it only beside an upgrade step in
//! `CHANGELOG.md`.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

/// Standard output, then `?` and the exit status. Standard input is `genes.bed`.
fn run<'a>(arguments: impl IntoIterator<Item = &'a str>) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released");
    let output = Command::new(env!("CARGO_BIN_EXE_zipseg"))
        .args(arguments)
        .stdin(File::open(folder.join("genes.bed")).unwrap())
        .current_dir(folder)
        .output()
        .unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    format!("{text}? {}\n", output.status.code().unwrap())
}

#[test]
fn every_command_of_the_transcript_prints_what_it_did() {
    let cases: Vec<_> = include_str!("transcript.txt").split("$ ").skip(1).collect();
    assert_eq!(cases.len(), 111);
    for case in cases {
        let (line, expected) = case.split_once('\n').unwrap();
        assert_eq!(run(line.split(' ')), expected, "zipseg {line}");
    }
}

#[test]
fn a_plot_comes_beside_the_rows() {
    for line in ["profile genes.bed", "peak more_genes.bed --every 100"] {
        let folder = tempfile::tempdir().unwrap();
        let plot = folder.path().join("plot.svg");
        let printed = run(line.split(' ').chain(["--plot", plot.to_str().unwrap()]));
        assert_eq!(printed, run(line.split(' ')));
        assert!(fs::read_to_string(plot).unwrap().contains("<svg"));
    }
}

#[test]
fn live_and_the_version() {
    let report = run("live genes.bed --readers 1 --seconds 0.2".split(' '));
    assert!(report.contains("\nchecked ") && report.ends_with("? 0\n"));
    assert!(run(["--version"]).starts_with("zipseg "));
}

#[test]
fn each_shell_has_completions() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = run(["completions", shell]);
        assert!(script.contains("nearest") && script.ends_with("? 0\n"));
    }
}
