//! The commands and flags that commit ec078bd added, with their output and exit statuses.
//!
//! Never edit these files to fit a change: if one fails, the change breaks users' scripts.
//! `.ci/run` compares them with their checksums.

use std::path::Path;
use std::process::Command;

/// Standard output, then `?` and the exit status.
fn run<'a>(arguments: impl IntoIterator<Item = &'a str>) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_zipseg"))
        .args(arguments)
        .current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released_2"))
        .output()
        .unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    format!("{text}? {}\n", output.status.code().unwrap())
}

#[test]
fn every_command_of_the_transcript_prints_what_it_did() {
    let cases = Vec::from_iter(include_str!("transcript.txt").split("$ ").skip(1));
    assert_eq!(cases.len(), 66);
    for (line, expected) in cases.iter().filter_map(|case| case.split_once('\n')) {
        assert_eq!(run(line.split(' ')), expected, "zipseg {line}");
    }
}

#[test]
fn a_plot_comes_beside_the_peaks_of_steps() {
    let folder = tempfile::tempdir().unwrap();
    let (plot, steps) = (
        folder.path().join("peaks.svg"),
        "peak genes.bed --every 100",
    );
    let printed = run(steps.split(' ').chain(["--plot", plot.to_str().unwrap()]));
    assert_eq!(printed, run(steps.split(' ')));
    assert!(std::fs::read_to_string(plot).unwrap().contains("<svg"));
}

#[test]
fn each_shell_has_completions() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = run(["completions", shell]);
        assert!(script.contains("nearest") && script.ends_with("? 0\n"));
    }
}
