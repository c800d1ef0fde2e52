//! Usage, exit status, pipes and limits.

use std::io::{BufRead, BufReader};

use crate::{Outcome, folder, with};

#[test]
fn wrong_usage_has_status_2() {
    let files = with("a.bed", "c\t1\t5\n").and("a.csv", "start,end\n1,5\n");
    for (line, word) in [
        ("count a.bed", "QUERIES"),
        ("count a.bed a.bed --at c:1", "--at"),
        ("count - -", "standard input"),
        ("count a.bed --at 15000", "chr1:15000"),
        ("count a.bed --at c:1,5", "not a number"),
        ("count a.csv --at soon", "soon"),
        ("count a.csv --at 2013-01-31", "one kind"),
        ("sum a.bed a.bed", "--weight"),
        ("peak a.bed --weight score", "number"),
        ("peak a.bed --weight 0", "from 1"),
        ("peak a.bed --closed", "--closed"),
        ("peak a.bed --threads 0", "--threads"),
        ("peak a.csv --time-zone Atlantis", "--time-zone"),
        ("profile a.bed --plot a.bed", ".svg"),
        ("live --seconds 0", "--seconds"),
    ] {
        files.run(line).rejects_usage(&[word]);
    }
}

#[test]
fn each_command_has_an_example_in_its_help() {
    for command in
        "count list sum filter nearest merge gaps cover slot peak profile live completions"
            .split(' ')
    {
        for line in ["--help".into(), format!("{command} --help")] {
            let help = folder().run(&line).ends(0, &[]).out;
            assert!(
                help.split_once("Examples:")
                    .unwrap()
                    .1
                    .contains(&format!("zipseg {command}"))
            );
        }
    }
}

#[test]
fn the_name_tells_the_format_unless_the_flag_does() {
    let files = with("a.tsv", "c\t1\t5\n").and("a.bed", "start\tend\n1\t5\n");
    files.run("peak a.tsv").refuses(&["--format bed"]);
    files.run("peak a.tsv --format bed").prints("c\t1\t5\t1\n");
    files
        .run("peak a.bed --format tsv")
        .prints("start,end,sum\n1,5,1\n");
    files.run("count a.tsv a.bed").refuses(&["same format"]);
    files
        .pipe("#chrom\tstart\tend\nc\t1\t5\n", "peak -")
        .prints("c\t1\t5\t1\n");
}

#[test]
fn unreadable_files_are_named() {
    folder().run("peak missing.bed").refuses(&["missing.bed"]);
    folder().run("peak .").refuses(&["cannot"]);
}

#[test]
fn overlong_lines_and_cells_are_refused() {
    let line = [&b"c\t1\t5\n"[..], &vec![b'x'; 17 << 20]].concat();
    folder().pipe(line, "peak -").refuses(&["line 2", "16 MiB"]);
    let cell = format!(
        "start,end,note\n1,2,\"{}",
        format!("{:999}\n", "x").repeat(17_500)
    );
    folder().pipe(cell, "peak -").refuses(&["line 2", "16 MiB"]);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly_and_the_plot_is_still_drawn() {
    let rows: String = (0..20_000)
        .map(|n| format!("c\t{}\t{}\n", 2 * n, 2 * n + 1))
        .collect();
    let files = with("a.bed", rows);
    for line in [
        "count a.bed a.bed",
        "list a.bed a.bed",
        "profile a.bed",
        "profile a.bed --plot a.svg",
    ] {
        let mut child = files.command(line).spawn().unwrap();
        let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
        assert!(first.unwrap().unwrap().starts_with("c\t0\t1\t"));
        Outcome::from(child.wait_with_output().unwrap()).prints("");
    }
    assert!(files.read("a.svg").ends_with("</svg>\n"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let files = with("a.bed", "c\t1\t5\n");
    for line in [
        "count a.bed a.bed",
        "peak a.bed",
        "profile a.bed --plot a.svg",
    ] {
        let full = std::fs::File::options()
            .write(true)
            .open("/dev/full")
            .unwrap();
        let outcome = Outcome::from(files.command(line).stdout(full).output().unwrap());
        outcome.refuses(&["cannot write the results"]);
    }
}

#[test]
fn completions_know_the_commands_and_their_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = folder()
            .run(&format!("completions {shell}"))
            .ends(0, &[])
            .out;
        assert!(
            script.contains("nearest") && script.contains("skip-bad-rows"),
            "{shell}"
        );
    }
    folder()
        .run("completions teletype")
        .rejects_usage(&["bash"]);
}

#[cfg(unix)]
#[test]
fn one_stream_under_two_names_is_refused() {
    folder()
        .pipe("c\t1\t5\n", "count /dev/stdin -")
        .rejects_usage(&["standard input"]);
}

#[test]
fn another_format_is_named_with_the_way_to_convert_it() {
    for (content, words) in [
        (&crate::gzip(b"BAM\x01\0\0\0\0")[..], ["BAM", "bamtobed"]),
        (b"CRAM\x03\0", ["CRAM", "samtools"]),
        (b"\xeb\xf2\x89\x87\x04\0", ["bigBed", "bigBedToBed"]),
        (b"\x26\xfc\x8f\x88\x04\0", ["bigWig", "bedGraph"]),
        (b"@HD\tVN:1.6\nc\t1\t5\t+\tx\n", ["interval_list", "BED"]),
        (b"PK\x03\x04\x14\0", ["xlsx", "zip"]),
        (b"PAR1\x15\x04", ["Parquet", "CSV"]),
        (b"[\n {\"start\": 1}]", ["JSON", "CSV"]),
        (b"{\"start\": 1}\n", ["JSON", "CSV"]),
        (b"\n<!DOCTYPE html>", ["HTML", "CSV"]),
        (b"BEGIN:VCALENDAR\r\n", ["iCalendar", "CSV"]),
        (b"BZh51AY&SY", ["bzip2", "Unpack"]),
        (b"\xfd7zXZ\0\0", ["xz", "Unpack"]),
        (b"\x28\xb5\x2f\xfd\x04", ["zstd", "Unpack"]),
        (b"\xff\xfe\0\0s\0\0\0", ["UTF-32", "iconv"]),
        (
            b"id   start   end\n7    1       5\n",
            ["aligned with spaces", "CSV"],
        ),
    ] {
        with("a.dat", content)
            .run("peak a.dat --skip-bad-rows")
            .refuses(&[&["a.dat"], &words[..]].concat());
    }
    with("a.bed", "PAR1\t1\t5\n")
        .run("merge a.bed")
        .prints("PAR1\t1\t5\n");
}

#[cfg(target_os = "linux")]
#[test]
fn many_threads_under_a_cap_on_memory_give_an_answer_or_an_error() {
    let files = with("a.bed", "c\t1\t5\n".repeat(500_000));
    let capped = |line: &str| {
        let script = format!("ulimit -v 1000000 && exec \"$0\" {line}");
        let mut shell = std::process::Command::new("sh");
        shell
            .args(["-c", &script, env!("CARGO_BIN_EXE_zipseg")])
            .current_dir(&files.0);
        Outcome::from(shell.output().unwrap())
    };
    capped("peak a.bed --threads 64").warns("c\t1\t5\t500000\n", &["--threads is lowered"]);
    capped("live --readers 64").refuses(&["--readers"]);
}
