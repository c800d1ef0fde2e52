//! Ordinary files that are easy to misread, or to refuse for no good reason.

use crate::{gzip, on_table, sums, with};

/// The one interval that a row gives, as `merge` prints it.
#[track_caller]
fn reads(row: &str, flags: &str, expected: &str) {
    on_table(format!("start,end\n{row}\n"), "merge", flags)
        .prints(&format!("start,end\n{expected}\n"));
}

#[track_caller]
fn refuses(row: &str, flags: &str, words: &[&str]) {
    on_table(format!("start,end\n{row}\n"), "merge", flags).refuses(words);
}

#[test]
fn utc_plus_two_is_east() {
    for (zone, time) in [
        ("UTC+2", "07:00"),
        ("utc~+02:00", "07:00"),
        ("GMT-3:30", "12:30"),
        ("Etc/GMT+2", "11:00"),
        ("GMT+0", "09:00"),
    ] {
        reads(
            "2024-03-01 09:00,inf",
            &format!("--time-zone {zone}"),
            &format!("2024-03-01T{time}:00Z,"),
        );
    }
}

#[test]
fn unix_time_keeps_its_fraction_in_any_unit() {
    for (format, cell) in [
        ("%s%.f", "1700000000.25"),
        ("%s.%f", "1700000000.25"),
        ("%s", "1700000000.250"),
        ("@%s%.f", "@1700000000.25"),
        ("unix-ms", "1700000000250"),
        ("unix-us", "1.70000000025e15"),
        ("unix-ns", "1700000000250000000"),
    ] {
        reads(
            &format!("{cell},inf"),
            &format!("--date-format {format}"),
            "2023-11-14T22:13:20.25Z,",
        );
    }
    reads(
        "-1.25,-0.5",
        "--date-format %s%.f",
        "1969-12-31T23:59:58.75Z,1969-12-31T23:59:59.5Z",
    );
    reads(
        "0,253402300799",
        "--date-format %s",
        "1970-01-01T00:00:00Z,9999-12-31T23:59:59Z",
    );
    refuses("1700000000000,inf", "--date-format %s", &["--date-format"]);
}

#[test]
fn a_packed_time_or_date_may_have_lost_its_first_zeros() {
    reads("5,130", "--date-format %H%M", "00:05:00,01:30:00");
    reads("13005,130500", "--date-format %H%M%S", "01:30:05,13:05:00");
    reads(
        "20240301 5,20240301 130",
        "--date-format %Y%m%d~%H%M",
        "2024-03-01T00:05:00,2024-03-01T01:30:00",
    );
    reads(
        "1112024,11122024",
        "--date-format %d%m%Y",
        "2024-11-01,2024-12-11",
    );
    refuses("5,175", "--date-format %H%M", &["175"]);
}

#[test]
fn a_year_of_two_digits_is_not_taken_for_the_first_century() {
    refuses(
        "01/03/24,05/03/24",
        "--date-format %d/%m/%Y",
        &["01/03/24", "%y"],
    );
    reads(
        "01/03/0024,05/03/476",
        "--date-format %d/%m/%Y",
        "0024-03-01,0476-03-05",
    );
}

#[test]
fn a_zone_in_the_cell_has_the_hours_of_any_other() {
    let (flags, twice) = (
        "--date-format %F~%R~%Q",
        "2024-10-27 02:30 Europe/Paris,inf",
    );
    refuses(twice, flags, &["show twice", "--repeated-hour"]);
    reads(
        twice,
        &format!("{flags} --repeated-hour later"),
        "2024-10-27T01:30:00Z,",
    );
    reads(
        twice,
        &format!("{flags} --repeated-hour earlier"),
        "2024-10-27T00:30:00Z,",
    );
    refuses("2024-03-31 02:30 Europe/Paris,inf", flags, &["skip"]);
    reads(
        "2024-03-31 03:30 Europe/Paris,inf",
        flags,
        "2024-03-31T01:30:00Z,",
    );
}

#[test]
fn a_closed_end_includes_its_whole_week_month_or_year() {
    for (format, row, expected) in [
        ("%b~%Y", "Jan 2020,Feb 2020", "2020-01-01,2020-02-29"),
        ("%Y", "2020,2020", "2020-01-01,2020-12-31"),
        ("%G-W%V", "2025-W01,2025-W02", "2024-12-30,2025-01-12"),
        ("%Y-%W", "2025-00,2025-00", "2025-01-01,2025-01-05"),
        ("%Y-%U", "2025-01,2025-52", "2025-01-05,2025-12-31"),
        ("%Y-%j", "2025-001,2025-032", "2025-01-01,2025-02-01"),
        (
            "%Y/%m",
            "2020-01-01 09:00,2020/02",
            "2020-01-01T09:00:00,2020-03-01T00:00:00",
        ),
    ] {
        reads(row, &format!("--closed --date-format {format}"), expected);
    }
    reads("2020,2021", "--date-format %Y", "2020-01-01,2021-01-01");
}

#[test]
fn lengths_in_several_columns_add_up() {
    for (row, unit, expected) in [
        ("0,2,100", "", "0,102"),
        ("0.1,0.2,", "", "0.1,0.3"),
        ("09:00,90,min", "", "09:00:00,10:30:00"),
        ("09:00,1:00:00,0:30:00", "", "09:00:00,10:30:00"),
        ("09:00,2,100", "--duration-unit min", "09:00:00,10:42:00"),
        (
            "2024-01-31,1,",
            "--duration-unit mo",
            "2024-01-31,2024-02-29",
        ),
        (
            "2024-02-29,0.5,0.5",
            "--duration-unit y",
            "2024-02-29,2025-02-28",
        ),
    ] {
        let outcome = on_table(
            format!("start,a,b\n{row}\n"),
            "merge",
            &format!("--duration a+b {unit}"),
        );
        outcome.prints(&format!("start,end\n{expected}\n"));
    }
    on_table(
        "start,a\n2024-01-31,1.5\n",
        "merge",
        "--duration a --duration-unit mo",
    )
    .refuses(&["whole number of months"]);
    on_table("a,b,end\n2,100,5000\n", "merge", "--start a+b").refuses(&["several numbers"]);
}

#[test]
fn between_tabs_a_quote_is_text_if_the_rows_are_whole_that_way() {
    let notes = |rows: &str| {
        with("a.tsv", format!("start\tend\tnote\tmore\n{rows}\n")).run("filter a.tsv a.tsv")
    };
    let prints = |rows: &str, expected: &str| {
        notes(rows).prints(&format!("start,end,note,more\n{expected}\n"))
    };
    prints(
        "1\t5\t\"big\tx\n\n2\t6\t2\"\ty",
        "1,5,\"\"\"big\",x\n2,6,\"2\"\"\",y",
    );
    prints("1\t5\t\"big\t2\"", "1,5,\"\"\"big\",\"2\"\"\"");
    prints(
        "1\t5\tx\t\"open\n2\t6\tx\t\"shut\"",
        "1,5,x,\"\"\"open\"\n2,6,x,shut",
    );
    prints("1\t5\tx\t\"open", "1,5,x,\"\"\"open\"");
    prints("1\t5\t\"a\tb\"\t\"two\nlines\"", "1,5,a\tb,\"two\nlines\"");

    // The two quotes lie in different chunks.
    let rows = format!(
        "start\tend\tnote\n1\t5\t\"big\n{}1\t5\t2\"\n",
        "1\t5\tx\n".repeat(200_000)
    );
    with("a.tsv", rows)
        .run("peak a.tsv")
        .prints(&sums("1,5,200002"));
}

#[test]
fn a_date_as_a_point_among_times_gets_a_note() {
    let folder = with("a.csv", "start,end\n2024-03-01 09:00,2024-03-01 10:00\n")
        .and("q.csv", "at\n2024-03-01\n");
    folder
        .run("count a.csv --at 2024-03-01")
        .warns("2024-03-01\t0\n", &["midnight"]);
    folder
        .run("count a.csv q.csv")
        .warns("at,count\n2024-03-01,0\n", &["midnight"]);
}

#[test]
fn days_as_a_spreadsheet_counts_them() {
    reads("45352.375,45353", "", "45352.375,45353");
    reads(
        "45352.458333333336,45353",
        "--date-format excel",
        "2024-03-01T11:00:00,2024-03-02T00:00:00",
    );
    reads("1,61", "--date-format excel", "1900-01-01,1900-03-01");
    reads("0.375,\"0,5\"", "--date-format excel", "09:00:00,12:00:00");
}

#[test]
fn minutes_and_seconds() {
    reads("1:30,75:00", "--date-format %M:%S", "00:01:30,01:15:00");
    reads(
        "0:01.5,1:00:00",
        "--date-format %M:%S%.f",
        "00:00:01.5,01:00:00",
    );
    reads("00:01.500,01:00:05.000", "", "00:00:01.5,01:00:05");
    refuses("00:01.500,00:04", "", &["00:04", "--date-format %M:%S"]);
    on_table("start,lap\n0:00:00,1:30.5\n", "merge", "--duration lap")
        .prints("start,end\n00:00:00,00:01:30.5\n");
}

#[test]
fn a_row_that_stops_before_its_end_is_still_running() {
    let table = "name,start,end,n\na,1,3,1\nb,2\n";
    on_table(table, "merge", "").warns("start,end\n1,\n", &["1 row with no end", "line 3"]);
    on_table(table, "merge", "--missing skip").warns("start,end\n1,3\n", &["left out 1 row"]);
    on_table(table, "peak", "--weight n").refuses(&["line 3", "before the column \"n\""]);
}

#[test]
fn a_table_may_count_from_one() {
    let folder = with("a.tsv", "Chr\tStart\tEnd\nc\t11\t20\n")
        .and("q.bed", "c\t9\t11\nc\t19\t21\n")
        .and("zero.tsv", "Chr\tStart\tEnd\nc\t0\t9\n");
    folder
        .run("merge a.tsv --from-one")
        .ends(0, &[])
        .shows("Chr,start,end\nc,11,20\n");
    folder
        .run("gaps a.tsv q.bed --from-one")
        .ends(0, &[])
        .shows("c\t9\t10\nc\t20\t21\n");
    folder
        .run("gaps q.bed a.tsv --from-one")
        .ends(0, &[])
        .shows("c\t12\t19\n");
    folder
        .run("gaps a.tsv q.bed")
        .ends(0, &["from 0", "--from-one"])
        .shows("c\t9\t11\nc\t20\t21\n");
    folder
        .run("count a.tsv --from-one --region c:20-20")
        .ends(0, &[])
        .shows("c:20-20\t1\n");
    folder
        .run("count zero.tsv q.bed --from-one")
        .refuses(&["line 2", "below 1"]);
    on_table("start,end\n2024-01-01,2024-01-02\n", "merge", "--from-one")
        .rejects_usage(&["positions"]);
}

#[test]
fn a_variant_reaches_as_far_as_its_ref_its_end_and_its_len() {
    for (cells, end) in [
        ("A\t<*>\t.\t.\t.\tGT:LEN\t0/0:5\t0/0:50\t./.:.\t.", 149),
        ("A\tC,<NON_REF>\t.\t.\tEND=160\tLEN\t50", 160),
        ("A\t<*>\t.\t.\tEND=110\tLEN\t50", 149),
        ("A\tC\t.\t.\t.\tLEN\t50", 100),
        ("ACGTACGTAC\tA\t.\t.\tEND=102", 109),
    ] {
        with("a.vcf", format!("c\t100\t.\t{cells}\n"))
            .run("merge a.vcf")
            .prints(&format!("c\t99\t{end}\n"));
    }
}

#[test]
fn what_genome_files_hold_beside_their_rows() {
    let gene = "c\ts\tgene\t900\t1100\t.\t+\t.\tID=g\n";
    let circle =
        |length| format!("c\ts\tregion\t1\t{length}\t.\t+\t.\tID=c;Is_circular=true\n{gene}");
    let genes = |text: String| with("a.gff", text).run("merge a.gff --where type=gene");
    genes(circle(1000)).refuses(&["circular", "line 2", "--as-is"]);
    let folder = with("a.gff", circle(1000));
    folder.run("merge a.gff --as-is").prints("c\t0\t1100\n");
    folder
        .run("merge a.gff --where-not type=gene")
        .prints("c\t0\t1000\n");
    genes(circle(1100)).prints("c\t899\t1100\n");
    genes(format!("browser position c:1-2000\ntrack name=x\n{gene}")).prints("c\t899\t1100\n");
    genes(gene.replacen('c', "track", 1)).prints("track\t899\t1100\n");

    let spliced = "c\t0\t100\tx\t0\t+\t0\t100\t0\t2\t10,10,\t0,90,";
    let folder = with("a.bed", "c\t40\t50\n").and("q.bed", spliced);
    folder
        .run("count a.bed q.bed --split")
        .warns(&format!("{spliced}\t1\n"), &["q.bed", "blocks"]);
}

#[test]
fn gzip_may_end_in_a_newline_but_not_hold_gzip() {
    let packed = gzip("c\t1\t2\n");
    with("a.bed.gz", [&packed[..], b"\r\n"].concat())
        .run("merge a.bed.gz")
        .prints("c\t1\t2\n");
    with("a.bed.gz", gzip(packed))
        .run("merge a.bed.gz")
        .refuses(&["gzipped twice"]);
}

#[test]
fn encodings_go_by_pythons_and_windows_names() {
    for (names, bytes, text) in [
        (
            "latin-1 latin_1 cp1252 1252 iso8859_15 latin9",
            &b"\xe9"[..],
            "é",
        ),
        ("utf-8-sig utf_8 cp65001", "é".as_bytes(), "é"),
        ("cp932 ms932 shiftjis", b"\x82\xa0", "あ"),
        ("mac_roman MacRoman cp10000", b"\x8e", "é"),
        ("cp949 euc_kr uhc", b"\xb0\xa1", "가"),
        ("mac_cyrillic", b"\x80", "А"),
    ] {
        for name in names.split(' ') {
            let table = [b"start,end,g\n1,5,", bytes].concat();
            on_table(table, "merge", &format!("--group g --encoding {name}"))
                .prints(&format!("g,start,end\n{text},1,5\n"));
        }
    }
}

#[test]
fn messages_name_the_cause() {
    let trips = on_table(
        "pickup_datetime,dropoff_datetime\n2024-03-01 09:00,2024-03-01 10:00\n",
        "merge",
        "",
    )
    .ends(1, &["--start"]);
    assert!(!trips.err.contains('+'), "{}", trips.err);
    for end in ["9999-12-31", "9999-12-31 23:59:59"] {
        refuses(
            &format!("2024-03-01 09:00:00.000000001,{end}"),
            "",
            &["--running \"9999-12-31\""],
        );
    }
    for table in [
        "Plan, March, 2024\nfrom,to\n1,2\n",
        "Start,2024-01-01\nx;from;to\na;1;2\n",
        "Plan\n,from,to\na,1,2\n",
    ] {
        on_table(table, "merge", "").refuses(&["line 2", "\"from\", \"to\""]);
    }
    for row in ["1.0.0.0,1.0.0.255", "::1,2001:db8::"] {
        refuses(row, "", &["IP address"]);
    }
}
