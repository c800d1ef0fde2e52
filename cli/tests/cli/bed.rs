//! BED as people write it, and as they get it wrong.

use std::io::Write;

use crate::{folder, gzip, utf16, with};

#[test]
fn every_spelling_of_a_file_gives_the_same_listing() {
    let (first, second) = ("c\t1\t5\tx\n", "c\t3\t9\ty\n");
    for content in [
        format!("browser hide all\ntrack name=x\n\n# note\n{first} \t\n{second}").into(),
        format!("\u{feff}{first}\u{feff}{second}").into(),
        b"c\t1\t5\tx\r\nc\t3\t9\ty".into(),
        b"c\t1\t5\tx\rc\t3\t9\ty\r".into(),
        b" c  1   5 x\nc 3 9 y \n".into(),
        b"c\t1 5\tx\nc 3\t9 y\n".into(),
        format!("chrom\tchromStart\tchromEnd\tname\n{first}{second}").into(),
        [gzip(first), vec![0; 700], gzip(second), vec![0; 100_000]].concat(),
        [gzip(first), gzip(second)].concat(),
        utf16(&format!("\u{feff}{first}{second}")),
    ] {
        let expected = format!("c:4\t{first}c:4\t{second}");
        with("a.bed", &content)
            .run("list a.bed --at c:4")
            .prints(&expected);
        folder().pipe(&content, "list - --at c:4").prints(&expected);
    }
}

#[test]
fn names_are_data_whatever_they_look_like() {
    let rows = "track1\t1\t5\ntrack\t1\t5\ntwo words\t1\t5\nHLA:01:02\t1\t5\n";
    let files = with("a.bed", rows);
    files
        .run("count a.bed a.bed")
        .prints(&rows.replace('\n', "\t1\n"));
    files
        .run("count a.bed --at HLA:01:02:4")
        .prints("HLA:01:02:4\t1\n");
}

#[test]
fn coordinates_have_64_bits_and_may_have_exponents() {
    let files = with("a.bed", "c\t1.5e+07\t18446744073709551615\n");
    files
        .run("profile a.bed")
        .prints("c\t15000000\t18446744073709551615\t1\n");
    files
        .run("count a.bed --at c:14999999 --at c:15,000,000")
        .prints("c:14999999\t0\nc:15,000,000\t1\n");
}

#[test]
fn empty_rows_meet_nothing_and_share_one_warning() {
    let files = with("a.bed", "c\t4\t4\nc\t3\t8\n").and("q.bed", "c\t5\t5\nc\t0\t9\nc\t0\t0\n");
    let expected = "c\t5\t5\t0\nc\t0\t9\t1\nc\t0\t0\t0\n";
    files
        .run("count a.bed q.bed")
        .warns(expected, &["3 rows", "1 in a.bed", "2 in q.bed"]);
}

#[test]
fn names_that_never_match_get_a_warning() {
    let files = with("a.bed", "NC_1\t1\t5\n").and("q.bed", "1\t1\t3\n");
    files
        .run("count a.bed q.bed")
        .warns("1\t1\t3\t0\n", &["share no name", "\"NC_1\"", "\"1\""]);
    files
        .run("count a.bed --at 1:2")
        .warns("1:2\t0\n", &["\"NC_1\"", "\"1\""]);
    files.pipe("", "count a.bed -").prints("");
}

#[test]
fn a_bad_row_is_named_with_its_file_line_and_cause() {
    for (row, cause) in [
        ("c\t9\t2", "after the end"),
        ("track\t9\t2", "after the end"),
        ("c\tseven\t9", "\"seven\", is not a number"),
        ("c\t-1\t9", "negative"),
        ("c\t1\t2.5", "not a whole number"),
        ("c\t1\t18446744073709551616", "64 bits"),
        ("c\t1", "needs a name, a start and an end"),
        ("\t1\t2", "name is empty"),
        ("\t1\t2\t3", "name is empty"),
        ("c\t\t2\t3", "is not a number"),
    ] {
        let files =
            with("good.bed", "c\t1\t5\n").and("bad.bed", format!("# note\r\n\nc\t1\t5\n{row}\n"));
        files
            .run("count bad.bed good.bed")
            .refuses(&["bad.bed, line 4", cause]);
        files
            .run("count good.bed bad.bed")
            .refuses(&["bad.bed, line 4", cause]);
    }
}

#[test]
fn the_first_of_many_bad_rows_is_the_one_named() {
    let rows = "c\t1\t5\n".repeat(200_000) + &"c\tx\t5\n".repeat(200_000);
    with("a.bed", rows)
        .run("peak a.bed --threads 4")
        .refuses(&["line 200001:"]);
}

#[test]
fn gzip_that_was_cut_short_is_refused() {
    let whole = gzip("c\t1\t5\nc\t3\t9\n");
    for kept in [5, whole.len() - 9, whole.len() - 1] {
        with("a.bed", &whole[..kept])
            .run("peak a.bed")
            .refuses(&["a.bed", "cut short"]);
    }
}

#[test]
fn bgzip_that_was_cut_between_members_is_refused() {
    let builder = flate2::GzBuilder::new().extra(*b"BC\x02\0\0\0");
    let mut member = builder.write(Vec::new(), flate2::Compression::fast());
    member.write_all(b"c\t1\t5\n").unwrap();
    let member = member.finish().unwrap();
    let end = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0\x1b\0\x03\0\0\0\0\0\0\0\0\0";
    with("a.bed", [&member, &member, &end[..]].concat())
        .run("peak a.bed")
        .prints("c\t1\t5\t2\n");
    with("a.bed", [&member, &end[..], &gzip("c\t1\t5\n")].concat())
        .run("peak a.bed")
        .prints("c\t1\t5\t2\n");
    with(
        "a.bed",
        [gzip("c\t1\t5\n"), b"and more after it".into()].concat(),
    )
    .run("peak a.bed --skip-bad-rows")
    .refuses(&["damaged"]);
    with("a.bed", member)
        .run("peak a.bed")
        .refuses(&["a.bed", "cut short"]);
}

#[test]
fn weights_stay_exact_or_are_refused() {
    let sum = |weights: &[&str]| {
        let rows: String = weights
            .iter()
            .map(|weight| format!("c\t0\t9\t{weight}\n"))
            .collect();
        with("a.bed", rows).run("sum a.bed --weight 4 --at c:1")
    };
    let most = i64::MAX.to_string();
    sum(&[&most, &most]).prints("c:1\t18446744073709551614\n");
    sum(&["1e100", "1e-240", "-1e100"]).prints("c:1\t1e-240\n");
    sum(&["1", "0.5", "2"]).prints("c:1\t3.5\n");
    sum(&["9007199254740993", "0.5"]).prints("c:1\t9007199254740993.5\n");
    sum(&["9007199254740993", "0.00005"]).refuses(&["line 1, column 4", "stay exact"]);
    sum(&["9223372036854775808"]).refuses(&["line 1, column 4", "64-bit"]);
    sum(&["1e308", "1e308"]).refuses(&["too large"]);
    sum(&["1", "nan"]).refuses(&["line 2, column 4: \"nan\""]);
    with("a.bed", "c\t0\t9\n")
        .run("peak a.bed --weight 4")
        .refuses(&["line 1", "no column 4"]);
}

#[test]
fn a_gap_is_the_peak_of_negative_weights() {
    let files = with("a.bed", "c\t1\t3\t-2\nc\t5\t7\t-1\n");
    files.run("peak a.bed --weight 4").prints("c\t3\t5\t0\n");
    files
        .run("profile a.bed --weight 4")
        .prints("c\t1\t3\t-2\nc\t5\t7\t-1\n");
}

#[test]
fn quotes_are_no_part_of_a_name_or_a_number() {
    with("a.bed", "\"c\"\t\"1\"\t\"5\"\t\"2\"\nc\t3\t9\t4\n")
        .run("peak a.bed --weight 4")
        .prints("c\t3\t5\t6\n");
}

#[test]
fn doubtful_rows_get_a_warning_with_their_first_line() {
    with("a.bed", "c\t1\t5\tx\nc\t3\t9\nc\t4\t9\n")
        .run("peak a.bed")
        .warns("c\t4\t5\t3\n", &["2 rows", "number of columns", "line 2"]);
    with("a.bed", "c 1\t5\t9\n")
        .run("merge a.bed")
        .warns("c 1\t5\t9\n", &["in the name", "line 1"]);
}

#[test]
fn commas_and_foreign_headers_are_refused() {
    with("a.bed", "c;1;5\n")
        .run("peak a.bed --skip-bad-rows")
        .refuses(&["semicolons", "--no-header"]);
    with("a.bed", "c,1,5\n")
        .run("peak a.bed --format table --no-header --group 1 --start 2 --end 3")
        .prints("1,start,end,sum\nc,1,5,1\n");
    with("a.bed", "chrom\tpos\tdepth\nc\t1\t5\n")
        .run("peak a.bed")
        .refuses(&["line 1", "--format table"]);
}

#[test]
fn an_empty_row_can_be_widened() {
    let files = with("a.bed", "c\t0\t0\nc\t5\t5\n");
    files
        .run("merge a.bed")
        .warns("", &["2 in a.bed, first on line 1", "--widen-empty"]);
    files
        .run("merge a.bed --widen-empty")
        .prints("c\t0\t1\nc\t4\t6\n");
}

#[test]
fn blocks_are_intervals_of_their_own() {
    let row = |blocks| format!("c\t100\t200\tx\t7\t+\t100\t200\t0\t{blocks}\n");
    let files = with("a.bed", row("2\t10,20,\t0,80,"));
    files
        .run("profile a.bed --split --weight 5")
        .prints("c\t100\t110\t7\nc\t180\t200\t7\n");
    files
        .run("count a.bed a.bed --split")
        .warns(&row("2\t10,20,\t0,80,\t2"), &["blocks"]);
    for blocks in ["3\t10,20\t0,80", "2\t10,21\t0,80", "2\t10,x\t0,80"] {
        with("a.bed", row(blocks))
            .run("merge a.bed --split")
            .refuses(&["line 1", "blocks"]);
    }
}

#[test]
fn a_region_counts_from_one_and_is_closed() {
    let files = with(
        "a.bed",
        "c\t0\t1000\nc\t1000\t1001\nc\t1999\t2500\nc\t2000\t2001\n",
    );
    files
        .run("count a.bed --region c:1,001-2,000 --region c:1000 --region c")
        .prints("c:1,001-2,000\t2\nc:1000\t1\nc\t4\n");
    files
        .run("gaps a.bed --region c:1-2000")
        .prints("c:1-2000\tc\t1001\t1999\n");
    files
        .run("count a.bed --at c:1-2")
        .rejects_usage(&["--region"]);
    files
        .run("count a.bed --region c:0-2")
        .rejects_usage(&["from 1"]);
    files
        .run("count a.bed --region c:3-2")
        .rejects_usage(&["after the end"]);
}

#[test]
fn bad_rows_are_left_out_and_counted_by_cause() {
    let files = with(
        "a.bed",
        "c\t1\t5\t2\nc\t2\t6\tNA\nc\t9\t3\t1\nc\t3\t7\t4\nc\t3\t7\t.\n",
    );
    files
        .run("peak a.bed --weight 4")
        .refuses(&["line 2", "--skip-bad-rows"]);
    files.run("peak a.bed --weight 4 --skip-bad-rows").warns(
        "c\t3\t5\t6\n",
        &[
            "1 row with the end before the start (first on line 3)",
            "2 rows with a weight",
        ],
    );
}
