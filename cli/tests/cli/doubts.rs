//! Files whose plain reading is likely to be wrong, and clean ones that come close to them.

use crate::{on_table, sums, with};

#[track_caller]
fn stops(table: &str, flags: &str, words: &[&str]) {
    on_table(table, "peak", flags).ends(1, words).shows("");
}

#[track_caller]
fn peaks(table: &str, flags: &str, expected: &str) {
    on_table(table, "peak", flags).prints(&sums(expected));
}

#[test]
fn times_of_day_on_several_days_are_not_pooled() {
    let table = |name: &str, [first, last]: [&str; 2]| {
        let rows = format!("2024-09-09,{first},A,09:00,11:00\n").repeat(30_000);
        format!("Printed,{name},Room,Start,End\n{rows}2024-09-09,{last},A,10:00,12:00\n")
    };
    let join = r#"--start "Held+Start" --end "Held+End""#;
    for (name, days, advice) in [
        ("Held", ["2024-03-01", "2024-03-02"], join),
        ("Held", ["1.3.2024 00:00", "2.3.2024 00:00"], "--group"),
        ("Held", ["Mon", "Tuesday"], r#"--group "Held""#),
        ("Day", ["1", "2"], r#"--group "Day""#),
    ] {
        let (several, one) = (table(name, days), table(name, [days[0]; 2]));
        stops(&several, "", &["line 30002", advice, "--as-is"]);
        peaks(&several, "--as-is", "10:00:00,11:00:00,30001");
        peaks(&one, "", "10:00:00,11:00:00,30001");
        let kept = format!("--where {name}={}", days[1].replace(' ', "~"));
        peaks(&several, &kept, "10:00:00,12:00:00,1");
        on_table(&several, "peak", &format!("--group {name}")).ends(0, &[]);
    }
    let days = "start,end,room,date\n9:00,12:00,A,2025-03-01\n10:00,11:00,A,2025-03-02\n";
    stops(
        days,
        "--where date=2025-03-01 --where date=2025-03-02",
        &["date+start"],
    );
    let odd = format!("{days}2025-03-03 13:00,2025-03-03 14:00,A,2025-03-03\n");
    for flags in ["", "--skip-bad-rows"] {
        stops(&odd, flags, &["date+start"]);
    }
    let night = "in,start,out,end\n2025-03-01,9:00,2025-03-02,11:00\n";
    stops(night, "", &[r#"--start "in+start" --end "out+end""#]);
}

#[test]
fn whole_hours_are_not_pooled_beside_a_column_that_is_named_as_the_day() {
    let table =
        |name: &str, end: u32| format!("{name},start,end\n2025-03-01,0,12\n2025-03-02,10,{end}\n");
    for name in ["date", "Day", "shift_date"] {
        stops(&table(name, 18), "", &["--group", name]);
        peaks(&table(name, 65), "", "10,12,2");
    }
    for name in ["updated", "date_updated", "seen"] {
        peaks(&table(name, 18), "", "10,12,2");
    }
}

#[test]
fn one_days_timetable_is_clean_whatever_other_dates_it_has() {
    let table = "date,start,end,booked\n2025-03-01,9:00,12:00,2025-01-01\n2025-03-01,10:00,11:00,2025-02-02\n";
    peaks(table, "", "10:00:00,11:00:00,2");
}

#[test]
fn the_days_of_queries_matter_only_if_the_intervals_have_days() {
    let folder = with("hours.csv", "start,end\n9:00,17:00\n")
        .and("day.csv", "date,start,end\n2025-03-01,9:00,17:00\n")
        .and("q.csv", "date,at\n2025-03-01,10:00\n2025-03-02,8:00\n");
    folder
        .run("filter hours.csv q.csv")
        .prints("date,at\n2025-03-01,10:00\n");
    folder
        .run("filter day.csv q.csv")
        .refuses(&["q.csv, line 3", "--group"]);
}

#[test]
fn the_flags_that_are_advised_work_for_a_column_without_a_name() {
    let table = ",start,end\n2025-03-01,9:00,12:00\n2025-03-02,10:00,11:00\n";
    stops(
        table,
        "",
        &[r#"--start "1+start" --end "1+end""#, r#"--group "1""#],
    );
    peaks(
        table,
        "--start 1+start --end 1+end",
        "2025-03-01T09:00:00,2025-03-01T12:00:00,1",
    );
    on_table(table, "peak", "--group 1").ends(0, &[]);
}

#[test]
fn an_hour_past_24_is_on_the_next_day() {
    for (row, flags, expected) in [
        (
            "2025-03-01,24:30,49:00:30",
            "",
            "2025-03-02T00:30:00,2025-03-03T01:00:30",
        ),
        (
            "20250301,23:00:00,25:10:00",
            "--date-format %Y%m%d~%T",
            "2025-03-01T23:00:00,2025-03-02T01:10:00",
        ),
        (
            "2025-03-29,23:00,27:00",
            "--time-zone Europe/Paris",
            "2025-03-29T22:00:00Z,2025-03-30T01:00:00Z",
        ),
    ] {
        let flags = format!("--start d+a --end d+b {flags}");
        peaks(&format!("d,a,b\n{row}\n"), &flags, &format!("{expected},1"));
    }
    stops(
        "d,a,b\n2025-03-01,9:00,25:00 pm\n",
        "--start d+a --end d+b",
        &["25:00 pm"],
    );
}

#[test]
fn numbers_that_look_like_dates() {
    for (row, format) in [
        ("20130130,20130202", "%Y%m%d "),
        ("20130130,99999999", "%Y%m%d "),
        ("201301300800,201301301700", "%Y%m%d%H%M "),
        ("20130130080000,20130130170000", "%Y%m%d%H%M%S "),
        ("45352,45354.5", "excel"),
    ] {
        let table = format!("StartDate,end\n{row}\n");
        stops(&table, "--start StartDate", &["line 2", format, "--as-is"]);
        peaks(&table, "--start StartDate --as-is", &format!("{row},1"));
    }
    for name in ["time", "updated"] {
        peaks(
            &format!("{name},end\n45352,45354\n"),
            &format!("--start {name}"),
            "45352,45354,1",
        );
    }
}

#[test]
fn positions_that_look_like_dates_are_clean() {
    let folder = with("a.csv", "chrom,start,end\nc,20130130,20130202\n")
        .and("seq.csv", "seq,start,end\nc,20130130,20130202\n")
        .and("wide.csv", "seq,start,end\nc,5,90000000\n")
        .and("a.bed", "c\t20130130\t20130202\n");
    for line in [
        "peak a.csv",
        "peak a.bed",
        "peak seq.csv --from-one",
        "count seq.csv a.bed --group seq",
        "count wide.csv seq.csv",
    ] {
        assert!(folder.run(line).ends(0, &[]).out.contains("20130130"));
    }
}

#[test]
fn a_row_of_one_day_asks_whether_last_days_count() {
    let table = "start,end\n2025-03-03,2025-03-07\n10.3.2025,10.03.2025\n";
    stops(table, "--skip-bad-rows", &["line 3", "--closed", "--as-is"]);
    on_table(table, "merge", "--closed")
        .prints("start,end\n2025-03-03,2025-03-07\n2025-03-10,2025-03-10\n");
    on_table(table, "peak", "--as-is").warns(&sums("2025-03-03,2025-03-07,1"), &["1 row"]);
    let queries = with("a.csv", "start,end\n2025-03-01,2025-04-01\n").and("q.csv", table);
    queries
        .run("count a.csv q.csv")
        .ends(1, &["q.csv, line 3"])
        .shows("");
}

#[test]
fn an_error_of_a_spreadsheet_is_a_bad_row() {
    for row in ["2,#N/A", "#N/A,6", "2,#REF!"] {
        let table = format!("start,end\n1,5\n{row}\n");
        stops(&table, "--missing skip", &["line 3", "spreadsheet's error"]);
        on_table(table, "peak", "--skip-bad-rows").warns(&sums("1,5,1"), &["1 row"]);
    }
}

#[test]
fn a_file_that_ends_before_a_cell_in_use_is_cut_short() {
    let table = "name,start,end,n\na,1,5,1\nb,2";
    for flags in ["", "--missing skip", "--skip-bad-rows", "--weight n"] {
        stops(table, flags, &["line 3", "cut short"]);
        with("a", "")
            .pipe(table, &format!("peak - {flags}"))
            .refuses(&["cut short"]);
    }
    peaks(&format!("{table},6"), "", "2,5,2");
    on_table(format!("{table},"), "peak", "").warns(&sums("2,5,2"), &["no end"]);
    on_table("start,end\n1,5\n(1 row)", "peak", "").prints(&sums("1,5,1"));
}

#[test]
fn a_total_is_left_out_only_if_it_closes_the_table() {
    let table = |last: &str| format!("name,start,end,kw\na,1,5,2\nb,3,9,4\n{last}\n");
    for total in ["Total,1,9,6", "Total,,9,", "Total,,,6", "Total,-,-,6"] {
        on_table(table(total), "peak", "--weight kw").warns(&sums("3,5,6"), &["line 4", "total"]);
        on_table(table(total), "peak", "--where-not name=a").warns(&sums("3,9,1"), &["total"]);
    }
    for (rows, counted) in [
        ("Total,3,4,1", "3,4,3"),
        ("Total,1,9,6\nc,20,30,1", "3,5,3"),
    ] {
        stops(
            &table(rows),
            "--skip-bad-rows",
            &["line 4", r#"--where-not "name=Total""#, "--as-is"],
        );
        peaks(&table(rows), "--where-not name=Total", "3,5,2");
        peaks(&table(rows), "--as-is", counted);
    }
    on_table(table("Total,,,6"), "peak", "--as-is").warns(&sums("3,5,2"), &["total"]);
    stops(
        &table("Subtotal,,,6\nc,20,30,1"),
        "",
        &["line 4", "--where-not"],
    );
    stops(
        "start,end,name\n1,5,a\n1,5,Total\n3,9,b\n",
        "",
        &["line 3", "name=Total"],
    );
    peaks("name,start,end,kind\na,1,5,Total\nb,3,9,Sum\n", "", "3,5,2");
}

#[test]
fn the_steps_of_a_job_are_left_out() {
    let log = "JobID|Start|End|Mem\n7.0|2|4|\n7|1|5|4\n7.batch|1|5|\n8.0|3|9|1\n";
    on_table(log, "peak", "--weight Mem").warns(&sums("3,5,5"), &["2 rows", "--as-is"]);
    with("a", "")
        .pipe(log, "peak -")
        .warns(&sums("3,5,2"), &["2 rows"]);
    peaks(log, "--as-is", "3,4,4");
    peaks(log, "--where-not JobID=*.*", "1,5,1");
    peaks(log, "--where JobID=*.*", "3,4,3");
    stops(
        "job_id,start,end\n1,1,5\n1.1,2,3\n",
        "",
        &["1.1", "--where-not", "--as-is"],
    );
    peaks("job_id,start,end\n1.host,1,5\n2.host,2,3\n", "", "2,3,2");
}

#[test]
fn a_row_of_units_is_not_taken_for_the_header() {
    let table = "Storms,,\nevent,began,ended\nUnits,date,date\nstorm,2025-03-01,2025-03-04\n";
    for flags in ["", "--start began"] {
        stops(table, flags, &["line 2", r#""event", "began", "ended""#]);
    }
    stops(table, "--start began --end ended", &["line 3", "began"]);
}

#[test]
fn a_bedgraph_weighs_its_values() {
    let rows = "c\t0\t10\t1.5\nc\t10\t20\t7\n";
    let folder = with("a.bg", rows)
        .and("bare.bg", "c\t0\t10\n")
        .and("a.bed", rows);
    folder.run("profile a.bg").prints(rows);
    folder
        .pipe(format!("track type=bedGraph\n{rows}"), "peak -")
        .prints("c\t10\t20\t7\n");
    folder
        .run("slot a.bg --length 5 --capacity 2")
        .prints("c\t20\t25\n");
    folder.run("count a.bg --at c:15").prints("c:15\t1\n");
    folder.run("peak bare.bg").prints("c\t0\t10\t1\n");
    folder.run("peak a.bed").prints("c\t0\t20\t1\n");
}

#[test]
fn a_query_tries_its_own_name_and_then_the_other_spelling() {
    let folder = with(
        "a.bed",
        "chr1\t1\t5\nchr2\t1\t5\nchr2\t1\t5\n2\t1\t5\nX\t1\t5\nchrM\t1\t5\n",
    );
    let count = |name: &str, flags: &str| {
        folder.pipe(format!("{name}\t1\t3\n"), &format!("count a.bed - {flags}"))
    };
    count("1", "").warns("1\t1\t3\t1\n", &["note", "\"chr1\"", "--as-is"]);
    count("chrX", "").warns("chrX\t1\t3\t1\n", &["note"]);
    count("2", "").prints("2\t1\t3\t1\n");
    count("MT", "").warns("MT\t1\t3\t0\n", &["warning", "\"chrM\""]);
    count("1", "--as-is").warns("1\t1\t3\t0\n", &["warning", "\"chr1\""]);
    folder
        .run("count a.bed --at 1:2")
        .warns("1:2\t1\n", &["note"]);
    let table = "who,seq,start,end\nChris,chr1,1,5\n";
    on_table(table, "count", "--group who --group seq --at Chris:1:2")
        .warns("Chris:1:2\t1\n", &["note"]);
    on_table(table, "count", "--group who --at is:2").warns("is:2\t0\n", &["warning"]);
}
