//! The ways in which an export says when a row starts and ends.

use crate::{Outcome, on_table, sums};

fn profile(rows: &str, flags: &str) -> Outcome {
    on_table(format!("start,end\n{rows}\n"), "profile", flags)
}

#[test]
fn a_missing_end_is_unbounded_or_left_out() {
    for word in [
        "",
        "NA",
        "N/A",
        "null",
        "None",
        "NaT",
        "\\N",
        "Unknown",
        "0000-00-00",
        "0000-00-00 00:00:00",
    ] {
        let rows = format!("3,{word}\n{word},5\n7,8");
        profile(&rows, "").refuses(&["line 3", "--missing running"]);
        profile(&rows, "--missing running").warns(
            &sums(",3,1\n3,5,2\n5,7,1\n7,8,2\n8,,1"),
            &["no start", "line 3", "no end", "line 2", "--missing skip"],
        );
        profile(&rows, "--missing skip").warns(&sums("7,8,1"), &["2 rows"]);
        profile(&format!("NA,{word}"), "").refuses(&["line 2", "so is the end"]);
    }
}

#[test]
fn words_and_stand_ins_for_running() {
    for word in ["infinity", "Present", "current", "ongoing"] {
        profile(&format!("-infinity,{word}"), "").prints(&sums(",,1"));
    }
    let rows = "2024-01-01,Still there\n2024-02-01,9999-12-31 23:59:59";
    profile(rows, "").refuses(&["line 2", "--running \"Still there\""]);
    profile(rows, "--running still~there --running 9999-12-31")
        .prints(&sums("2024-01-01,2024-02-01,1\n2024-02-01,,2"));
    profile("infinity,5", "").refuses(&["line 2"]);
}

#[test]
fn columns_are_joined() {
    let hours = "Start date,Start time,End date,End time\n2024-03-01,09:00,2024-03-01,10:00\n2024-03-01,11:00,2024-03-01,12:00\n";
    let advice = "--start \"Start date+Start time\" --end \"End date+End time\"";
    for halves in [
        "--start Start~date --end End~date",
        "--start Start~time --end End~time",
    ] {
        on_table(hours.replace("01,12", "02,12"), "peak", halves).refuses(&[advice, "--as-is"]);
    }
    on_table(hours, "peak", "").refuses(&["\"Start date+Start time\""]);
    let joined = "--start Start~date+Start~time --end End~date+End~time";
    on_table(hours, "peak", joined).prints(&sums("2024-03-01T09:00:00,2024-03-01T10:00:00,1"));
    on_table(hours.replace(",10:00", ","), "peak", joined)
        .refuses(&["line 2", "lacks one of its parts"]);

    on_table(
        "y,m,d,a+b,a,b\n2013,1,31,2013-02-01,,\n",
        "peak",
        "--start y+m+d --end a+b",
    )
    .prints(&sums("2013-01-31,2013-02-01,1"));
    let shifts = "day,from,to\n2024-03-01,22:00,06:00\n2024-03-03,22:00,\n";
    on_table(shifts, "merge", "--start day+from --end day+to").refuses(&["--overnight"]);
    on_table(shifts, "merge", "--start day+from --end day+to --overnight").warns(
        "start,end\n2024-03-01T22:00:00,2024-03-02T06:00:00\n2024-03-03T22:00:00,\n",
        &["no end"],
    );
}

#[test]
fn a_length_stands_in_for_the_end() {
    let run = |row: &str, flags: &str| {
        on_table(
            format!("start,len\n{row}\n"),
            "merge",
            &format!("--duration len {flags}"),
        )
    };
    for (row, flags, end) in [
        ("2024-03-01T09:00:00,1-02:00:00", "", "2024-03-02T11:00:00"),
        ("2024-03-01T09:00:00,1h 30m", "", "2024-03-01T10:30:00"),
        (
            "2024-03-01T09:00:00,1.5",
            "--duration-unit h",
            "2024-03-01T10:30:00",
        ),
        (
            "2024-03-01T09:00:00,1:30",
            "--duration-unit min",
            "2024-03-01T09:01:30",
        ),
        (
            "2024-03-01T09:00:00,250",
            "--duration-unit ms",
            "2024-03-01T09:00:00.25",
        ),
        ("2024-03-01,3", "--duration-unit d", "2024-03-04"),
        ("2024-03-01,P3D", "--closed", "2024-03-03"),
        ("2024-01-31,1 month", "", "2024-02-29"),
        ("23:00:00,PT2H", "", "25:00:00"),
        ("0.1,0.2", "", "0.3"),
        ("7,3", "", "10"),
    ] {
        let (start, _) = row.split_once(',').unwrap();
        run(row, flags).prints(&format!("start,end\n{start},{end}\n"));
    }
    run("2024-03-01,36h", "").prints("start,end\n2024-03-01T00:00:00,2024-03-02T12:00:00\n");
    for (row, word) in [
        ("09:00,90", "--duration-unit"),
        ("09:00,1:30", "--duration-unit h"),
        ("7,1h", "--date-format"),
        ("09:00,-1h", "negative"),
        ("1,9223372036854775807", "too long"),
    ] {
        run(row, "").refuses(&["line 2", word]);
    }
}

#[test]
fn times_of_day_are_a_kind_of_their_own() {
    profile("7:05,8:00 pm\n23:50:00,25:10:00", "")
        .prints(&sums("07:05:00,20:00:00,1\n23:50:00,25:10:00,1"));
    profile("22:00,06:00", "").refuses(&["line 2", "--overnight"]);
    profile("22:00,06:00", "--overnight").prints(&sums("22:00:00,30:00:00,1"));
    profile("22:00,2024-01-01", "").refuses(&["one kind"]);
    on_table(
        "g,start,end\n7,09:00,10:00\n",
        "count",
        "--group g --at 7:09:30",
    )
    .prints("7:09:30\t1\n");
    on_table("g,start,end\n7,9,40\n", "count", "--group g --at 7:30").prints("7:30\t1\n");
}

#[test]
fn any_other_spelling_has_a_format() {
    for (row, format, expected) in [
        ("20130131,20130201", "%Y%m%d", "2013-01-31,2013-02-01"),
        ("2024-01,2024-03", "%Y-%m", "2024-01-01,2024-03-01"),
        ("1990,1995", "%Y", "1990-01-01,1995-01-01"),
        ("2024-W01,2024-W02", "%G-W%V", "2024-01-01,2024-01-08"),
        ("0,86400", "%s", "1970-01-01T00:00:00Z,1970-01-02T00:00:00Z"),
        ("0930,1015", "%H%M", "09:30:00,10:15:00"),
        (
            "31JAN2013:08:00,01FEB2013:09:00",
            "%d%b%Y:%H:%M",
            "2013-01-31T08:00:00,2013-02-01T09:00:00",
        ),
    ] {
        profile(row, &format!("--date-format {format}")).prints(&sums(&format!("{expected},1")));
    }
    profile("20130131,20130299", "").prints(&sums("20130131,20130299,1"));
    profile("2024-01,2024-03", "").refuses(&["--date-format"]);
    profile("20130131,20130231", "--date-format %Y%m%d").refuses(&["line 2", "20130231"]);
    profile("1,2", "--date-format YYYYMMDD").rejects_usage(&["strftime"]);
    on_table(
        "start,end\n20130131,20130202\n",
        "count",
        "--date-format %Y%m%d --at 2013-02-01 --at 20130202",
    )
    .prints("2013-02-01\t1\n20130202\t0\n");
}

#[test]
fn the_pivot_of_two_digit_years_is_named() {
    profile("1/1/60,1/1/75", "--date-order mdy").refuses(&["before the start", "1969"]);
    profile("010160,010175", "--date-format %d%m%y").refuses(&["before the start", "1969"]);
}

#[test]
fn the_hour_that_comes_twice() {
    let zone = "--time-zone America/New_York";
    let marked = "2024-11-03 01:50 EDT,2024-11-03 01:10 EST";
    profile(marked, zone).prints(&sums("2024-11-03T05:50:00Z,2024-11-03T06:10:00Z,1"));
    profile(marked, "").refuses(&["--time-zone"]);
    profile(marked, "--time-zone Europe/Paris").refuses(&["EDT", "CET"]);
    let across = "2024-11-03 01:50,2024-11-03 01:10";
    profile(across, "").refuses(&["clocks went back"]);
    profile(across, &format!("{zone} --repeated-hour later"))
        .prints(&sums("2024-11-03T05:50:00Z,2024-11-03T06:10:00Z,1"));
    let bare = "2024-11-03 01:30,2024-11-03 03:00";
    profile(bare, zone).refuses(&["--repeated-hour earlier"]);
    for (which, hour) in [("earlier", 5), ("later", 6)] {
        profile(bare, &format!("{zone} --repeated-hour {which}")).prints(&sums(&format!(
            "2024-11-03T0{hour}:30:00Z,2024-11-03T08:00:00Z,1"
        )));
    }
}

#[test]
fn a_day_ends_when_the_next_one_starts() {
    let rows = "2018-11-01 08:00,2018-11-03\n2018-11-04,2018-11-04 02:00";
    profile(rows, "--closed --time-zone America/Sao_Paulo")
        .prints(&sums("2018-11-01T11:00:00Z,2018-11-04T04:00:00Z,1"));
}
