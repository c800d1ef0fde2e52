//! What the ends of a table mean, and how its results are written.

use crate::{folder, with};

#[test]
fn the_last_row_can_decide_a_columns_type() {
    let rows = format!("start,end\n{}3,4.5\n", "1,4\n".repeat(200_000));
    folder()
        .pipe(rows, "profile -")
        .prints("start,end,sum\n1,3,200000\n3,4,200001\n4,4.5,1\n");
}

#[test]
fn the_last_query_can_decide_the_order_of_dates() {
    let queries = format!("at\n{}01/13/2013\n", "01/02/2013\n".repeat(60_000));
    let expected = format!(
        "at,count\n{}01/13/2013,0\n",
        "01/02/2013,1\n".repeat(60_000)
    );
    with("a.csv", "start,end\n2013-01-01,2013-01-05\n")
        .pipe(queries, "count a.csv -")
        .prints(&expected);
}

#[test]
fn integers_stay_exact() {
    let files = with("a.csv", "start,end\n9007199254740993,9223372036854775807\n");
    files
        .run("peak a.csv --closed")
        .prints("start,end,sum\n9007199254740993,9223372036854775807,1\n");
    files
        .run("count a.csv --at 0.5")
        .refuses(&["line 2", "9007199254740993", "stay exact"]);
}

#[test]
fn queries_may_be_finer_than_intervals() {
    with("a.csv", "start,end\n-3,2\n")
        .run("count a.csv --closed --at -3.5 --at -0.0 --at 2 --at 2.5")
        .prints("-3.5\t0\n-0.0\t1\n2\t1\n2.5\t0\n");
    let days = with("a.csv", "start,end\n2013-01-30,2013-01-31\n");
    days.run("count a.csv --at 2013-01-31T12:00")
        .prints("2013-01-31T12:00\t0\n");
    days.run("count a.csv --closed --at 2013-01-31T12:00 --at 2013-02-01")
        .warns("2013-01-31T12:00\t1\n2013-02-01\t0\n", &["midnight"]);
}

#[test]
fn an_empty_end_is_still_running() {
    let files = with("a.csv", "start,end\n1,\n2,3\n5,\n");
    files.run("profile a.csv").warns(
        "start,end,sum\n1,2,1\n2,3,2\n3,5,1\n5,,2\n",
        &["a.csv: 2 rows", "line 2", "--missing skip"],
    );
    files
        .pipe("start,end\n4,\n", "count a.csv -")
        .ends(0, &["standard input: 1 row"])
        .shows("start,end,count\n4,,2\n");
}

#[test]
fn closed_decimals_that_touch_peak_at_a_point() {
    let files = with("a.csv", "start,end\n0.5,1.5\n1.5,2\n");
    files
        .run("profile a.csv --closed")
        .prints("start,end,sum\n0.5,1.5,1\n1.5,1.5,2\n1.5,2,1\n");
}

#[test]
fn timestamps_print_in_iso_8601() {
    for (row, expected) in [
        (
            "2013/01/31 08:00,2013/02/01",
            "2013-01-31T08:00:00,2013-02-01T00:00:00",
        ),
        (
            "2013-01-01T10:00-05:00,2013-01-01T22:00+0530",
            "2013-01-01T15:00:00Z,2013-01-01T16:30:00Z",
        ),
        (
            "1969-12-31 23:59:59.5,1970-01-01 0:00:00.000000001",
            "1969-12-31T23:59:59.5,1970-01-01T00:00:00.000000001",
        ),
        (
            "0001-01-01T00:00Z,9999-12-31T23:00-05:00",
            "0001-01-01T00:00:00Z,+010000-01-01T04:00:00Z",
        ),
        ("1969-12-31,9999-12-31", "1969-12-31,9999-12-31"),
    ] {
        folder()
            .pipe(format!("start,end\n{row}\n"), "peak -")
            .prints(&format!("start,end,sum\n{expected},1\n"));
    }
}

#[test]
fn times_without_offsets_need_a_zone_beside_times_with_them() {
    let files = with("a.csv", "start,end\n2013-07-01 12:00,2013-07-01T11:00Z\n");
    files
        .run("peak a.csv")
        .refuses(&["2013-07-01 12:00", "--time-zone"]);
    files
        .run("peak a.csv --time-zone Europe/Paris")
        .prints("start,end,sum\n2013-07-01T10:00:00Z,2013-07-01T11:00:00Z,1\n");
    files
        .run("count a.csv --time-zone +01:30 --at 2013-07-01T10:30Z")
        .prints("2013-07-01T10:30Z\t1\n");
    for (time, cause) in [("2013-10-27 02:30", "twice"), ("2013-03-31 02:30", "skip")] {
        files
            .pipe(
                format!("start,end\n{time},\n"),
                "peak - --time-zone Europe/Paris",
            )
            .refuses(&["line 2", time, cause]);
    }
}

#[test]
fn a_point_names_its_group_even_with_colons_in_both() {
    let files = with(
        "a.csv",
        "Gate,from,to\nB:1,2013-01-01 08:00,2013-01-01 09:00\n",
    );
    let run = |rest| {
        files.run(&format!(
            "list a.csv --group gate --start from --end to {rest}"
        ))
    };
    run("--at B:1:2013-01-01T08:30")
        .prints("B:1:2013-01-01T08:30\tB:1,2013-01-01 08:00,2013-01-01 09:00\n");
    run("--at 2013-01-01T08:30").rejects_usage(&["GROUP:VALUE"]);
}

#[test]
fn an_accent_is_one_group_however_it_is_stored() {
    let files = with("a.csv", "Café,start,end\nPre\u{301}s,1,5\nPrés ,2,6\n");
    files
        .run("peak a.csv --group CAFE\u{301}")
        .prints("Café,start,end,sum\nPrés,2,5,2\n");
}

#[test]
fn text_stays_text() {
    let files = with("a.csv", "=g,start,end,note\n@x,-5,5,\"a, \"\"b\"\"\nc\"\n");
    let queries = "at;=g;note\n-2;@x;-1,5\n+3;@x;+A1,B1\n";
    let hit = "'@x,-5,5,\"a, \"\"b\"\"\nc\"";
    let expected = format!(
        "at,'=g,note,'=g,start,end,note\n-2,'@x,\"-1,5\",{hit}\n+3,'@x,\"'+A1,B1\",{hit}\n"
    );
    files
        .pipe(queries, "list a.csv - --group =g")
        .prints(&expected);
    files
        .pipe(queries, "list a.csv - --group =g --raw")
        .prints(&expected.replace('\'', ""));
    files
        .run("peak a.csv --group =g")
        .prints("'=g,start,end,sum\n'@x,-5,5,1\n");
}

#[test]
fn a_table_without_rows_gives_a_header() {
    let files = with("a.csv", "start,end\n");
    files
        .run("profile a.csv")
        .warns("start,end,sum\n", &["has no rows"]);
    files
        .run("count a.csv --at 2013-01-31")
        .warns("2013-01-31\t0\n", &["has no rows"]);
    files
        .and("a.csv", "")
        .run("peak a.csv")
        .refuses(&["a.csv", "header"]);
}

#[test]
fn a_bad_cell_is_named_with_its_file_line_and_column() {
    for (row, words) in [
        ("b,soon,9,1", &["column \"start\": \"soon\""][..]),
        ("b,,,2", &["column \"start\"", "empty"]),
        ("b,9,2,1", &["column \"end\": \"2\" is before the start"]),
        ("b,1,2,", &["column \"kw\": \"\""]),
        ("b,1,2,NaN", &["column \"kw\": \"NaN\""]),
        ("b,2013-02-30,,1", &["2013-02-30", "calendar"]),
        ("b,2013-01-31,,1", &["2013-01-31", "one kind"]),
        ("b,1,2,1,5", &["\"5\"", "needs quotes"]),
        ("b,1", &["row ends"]),
        ("\"b,1,2,1\nc,1,2,1", &["never closed"]),
        ("\"b,1,2,1\n\"c,1,2,1", &["quote is not closed"]),
    ] {
        let rows = format!("name,start,end,kw\r\n\r\n\"two\r\nlines\",1,5,1\r\n{row}\r\n");
        with("a.csv", rows)
            .run("peak a.csv --weight kw")
            .refuses(&[words, &["a.csv, line 5"]].concat());
    }
}

#[test]
fn a_missing_column_lists_those_that_exist() {
    let files = with("a.csv", "Plan\nvon;bis;kw;KW\n1;2;3;4\n");
    files
        .run("peak a.csv")
        .refuses(&["line 2", "\"von\", \"bis\"", "--start"]);
    files.run("peak a.csv --start von").refuses(&["--end"]);
    files
        .run("peak a.csv --start von --end bis --group room")
        .refuses(&["\"room\"", "--group"]);
    files
        .run("peak a.csv --start von --end bis --weight kw")
        .refuses(&["two columns"]);
}

#[test]
fn groups_that_are_spelt_almost_alike_stay_apart_with_a_warning() {
    for slip in ["LOFT", "Loft.", "Ｌｏｆｔ"] {
        with("a.csv", format!("room,start,end\nLoft,1,5\n{slip},2,3\n"))
            .run("peak a.csv --group room")
            .warns(
                &format!("room,start,end,sum\nLoft,1,5,1\n{slip},2,3,1\n"),
                &[slip, "\"Loft\""],
            );
    }
    with("a.csv", "room,start,end\nLoft,1,5\n")
        .and("q.csv", "room,at\nLoft,2\nloft,2\n")
        .run("count a.csv q.csv --group room")
        .warns(
            "room,at,count\nLoft,2,1\nloft,2,0\n",
            &["\"loft\" in q.csv"],
        );
}
