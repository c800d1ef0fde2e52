//! The command, at a small size.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Whether the command succeeded, and its messages.
fn study(arguments: &str, directory: &Path) -> (bool, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_zipseg-study"))
        .args(arguments.split(' '))
        .current_dir(directory)
        .output()
        .unwrap();
    (
        output.status.success(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn fresh_directory(name: &str) -> PathBuf {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    if directory.exists() {
        fs::remove_dir_all(&directory).unwrap();
    }
    fs::create_dir_all(&directory).unwrap();
    directory
}

#[test]
fn all_writes_every_table_and_plot() {
    let directory = fresh_directory("study-all");
    let out = directory.join("new");
    let (succeeded, progress) = study("all --max-size 4000 --seeds 2 --out new", &directory);
    assert!(succeeded, "{progress}");
    assert!(progress.contains("seed 43 zipseg-i32"));

    let read = |name: &str| fs::read_to_string(out.join(name)).unwrap();
    // Trees times figures, for each seed.
    for (table, rows) in [
        ("edits", 11 * 5),
        ("deletes", 4 * 3),
        ("depth", 8),
        ("crowding", 8 * 2),
        ("listing", 6 * 6),
    ] {
        assert_eq!(read(&format!("{table}.csv")).lines().count(), 1 + 2 * rows);
    }
    for plot in ["insert", "delete", "move"] {
        let svg = read(&format!("paper-{plot}.svg"));
        assert!(svg.contains("Red-black") && svg.contains("zipseg, exact f64 weights"));
    }

    let drawn = read("paper-depth.svg");
    fs::remove_file(out.join("paper-depth.svg")).unwrap();
    assert!(study("plot --out new", &directory).0);
    assert_eq!(read("paper-depth.svg"), drawn);
}

#[test]
fn bad_input_is_named() {
    let directory = fresh_directory("study-bad");
    for (arguments, cause) in [
        ("all --max-size 0 --out new", "--max-size"),
        ("edits --max-size 100 --seeds 0 --out new", "--seeds"),
        ("profile avl", "zip-mixing"),
        ("plot --out new", "edits.csv"),
    ] {
        let (succeeded, message) = study(arguments, &directory);
        assert!(!succeeded && message.contains(cause), "{message}");
    }
    assert!(!directory.join("new").exists());
}
