//! `profile --plot`.

use std::fs;

use crate::{folder, with};

#[test]
fn the_sample_has_a_panel_for_each_room_with_dates_and_its_peak() {
    let files = with("a.csv", include_str!("../../samples/bookings.csv"));
    let flags = "a.csv --group room --weight guests";
    let expected = files.run(&format!("profile {flags}")).out;
    files
        .run(&format!("profile {flags} --plot a.svg"))
        .prints(&expected);
    let svg = files.read("a.svg");
    assert_eq!(svg.matches("<circle").count(), 3);
    assert_eq!(svg.matches("\n2025-03-13\n").count(), 3);
    for peak in files.run(&format!("peak {flags}")).out.lines().skip(1) {
        let cells: Vec<_> = peak.split(',').collect();
        assert!(svg.contains(&format!("\n{}\n", cells[0])));
        assert!(svg.contains(&format!(
            "peak {} from {} to {}",
            cells[3], cells[1], cells[2]
        )));
    }
}

#[test]
fn many_steps_make_a_small_file_that_keeps_every_spike() {
    let weight = |n: u32| if n % 10_000 == 5000 { 1000 } else { 1 + n % 2 };
    let rows: String = (0..100_000)
        .map(|n| format!("c\t{n}\t{}\t{}\n", n + 1, weight(n)))
        .collect();
    let files = with("a.bed", &rows);
    files
        .run("profile a.bed --weight 4 --plot a.svg")
        .prints(&rows);
    let svg = files.read("a.svg");
    assert!(svg.len() < 100_000);

    let attribute = |tag: &str, name: &str| {
        let rest = svg.split_once(tag).unwrap().1.split_once(name).unwrap().1;
        rest.split('"').nth(1).unwrap()
    };
    let top = format!(",{}", attribute("<circle", "cy="));
    let corners = attribute("<polygon", "points=").split(' ');
    assert_eq!(corners.filter(|corner| corner.ends_with(&top)).count(), 10);
}

#[test]
fn only_the_busiest_twelve_groups_are_drawn() {
    let rows: String = (1..=20)
        .map(|n| format!("group{}\t0\t5\t{0}\n", n * 8 % 21))
        .collect();
    let files = with("a.bed", &rows);
    files
        .run("profile a.bed --weight 4 --plot a.svg")
        .warns(&rows, &["12 of 20"]);
    let svg = files.read("a.svg");
    assert!(svg.contains("12 of 20"));
    assert!((1..=20).all(|n| svg.contains(&format!("\ngroup{n}\n")) == (n > 8)));
}

#[test]
fn labels_are_escaped() {
    let files = with("a.csv", "name,start,end\n<b>&\u{1b},1,\n");
    files
        .run("profile a.csv --group name --plot a.svg")
        .ends(0, &[]);
    let svg = files.read("a.svg");
    assert!(svg.contains("&lt;b&gt;&amp;") && !svg.contains('\u{1b}'));
}

#[test]
fn a_failed_run_leaves_the_old_plot_and_nothing_else() {
    let files = with("a.bed", "c\t9\t1\n").and("a.svg", "old");
    files.run("profile a.bed --plot a.svg").refuses(&["line 1"]);
    assert_eq!(files.read("a.svg"), "old");
    assert_eq!(fs::read_dir(&files.0).unwrap().count(), 2);
    folder()
        .pipe("c\t1\t2\n", "profile - --plot nowhere/a.svg")
        .ends(1, &["nowhere/a.svg"])
        .shows("");
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_halfway_leaves_the_old_plot() {
    let files = with("a.bed", "c\t1\t2\n").and("a.svg", "old");
    // A limit on the size of files stands in for a disk that fills up.
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" profile a.bed --plot a.svg";
    let mut shell = std::process::Command::new("sh");
    shell
        .args(["-c", script, env!("CARGO_BIN_EXE_zipseg")])
        .current_dir(&files.0);
    crate::Outcome::from(shell.output().unwrap()).refuses(&["cannot write", "a.svg"]);
    assert_eq!(files.read("a.svg"), "old");
    assert_eq!(fs::read_dir(&files.0).unwrap().count(), 2);
}

#[test]
fn times_are_shown_in_their_zone_and_a_far_end_runs_off_the_edge() {
    let files = with(
        "a.csv",
        "start,end\n2024-07-01 08:00,2024-07-01 12:00\n2024-07-01 10:00,9999-12-31\n",
    );
    files
        .run("profile a.csv --time-zone Europe/Paris --plot a.svg")
        .ends(0, &[]);
    let svg = files.read("a.svg");
    for text in [
        "times in Europe/Paris",
        "\n2024-07-01 09:00\n",
        "peak 2 from 2024-07-01T10:00:00",
    ] {
        assert!(svg.contains(text), "{text}");
    }
}

#[test]
fn the_peaks_of_steps_are_drawn() {
    let files = with("a.csv", "start,end\n1,25\n12,13\n");
    files
        .run("peak a.csv --every 10 --plot a.svg")
        .prints("start,end,sum\n0,10,1\n10,20,2\n20,30,1\n");
    assert!(files.read("a.svg").contains("peak 2 from 10 to 20"));
}
