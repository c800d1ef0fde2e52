//! Which lines of an export are its header and its rows.

use crate::{on_table, sums, with};

#[test]
fn a_column_of_chromosomes_groups_the_rows() {
    for name in [
        "chrom",
        "#CHROM",
        "chr",
        "chromosome",
        "seqname",
        "seqnames",
        "seqid",
        "contig",
    ] {
        let table = format!("{name}\tstart\tend\nchr1\t0\t10\nchr2\t5\t15\n");
        on_table(&table, "peak", "").warns(
            &format!("{name},start,end,sum\nchr1,0,10,1\nchr2,5,15,1\n"),
            &[name, "--no-group"],
        );
        on_table(&table, "peak", "--no-group").prints(&sums("5,10,2"));
    }
    let files = with("a.csv", "chrom,start,end\nc,0,10\nd,0,10\n");
    files
        .pipe("contig,at\nc,1\n", "count a.csv -")
        .ends(0, &[])
        .shows("contig,at,count\nc,1,1\n");
    files
        .pipe("at\n1\n", "count a.csv -")
        .refuses(&["\"chrom\"", "--no-group"]);
    files
        .run("count a.csv --region c:10-20 --region c:11-20")
        .ends(0, &[])
        .shows("c:10-20\t1\nc:11-20\t0\n");
}

#[test]
fn data_above_the_header_is_refused() {
    on_table("1,9\n2,8\nstart,end\n3,7\n", "peak", "--skip-bad-rows")
        .refuses(&["a.csv, line 1", "line 3"]);
    on_table("Year,2024\nstart,end\n3,7\n", "peak", "").prints(&sums("3,7,1"));
}

#[test]
fn a_table_without_a_header_has_numbered_columns() {
    let rows = "a,1,9\nb,3,7\n";
    on_table(rows, "peak", "").refuses(&["--no-header"]);
    on_table(
        rows,
        "list",
        "a.csv --no-header --start 2 --end 3 --group 1",
    )
    .prints("1,2,3,1,2,3\na,1,9,a,1,9\nb,3,7,b,3,7\n");
    on_table("1,5;2,5\n2;3\n", "peak", "--no-header").prints(&sums("2,2.5,2"));
    on_table("1,2\n1,9\n3,7\n", "peak", "--start 1 --end 2").refuses(&[
        "line 1",
        "--no-header",
        "--as-is",
    ]);
    on_table("1,2\n1,9\n3,7\n", "peak", "--start 1 --end 2 --as-is").prints(&sums("3,7,2"));
}

#[test]
fn what_stands_among_the_rows_is_left_out() {
    on_table("start,end\n1,5\n\u{feff}Start,End\n3,9\n", "peak", "")
        .warns(&sums("3,5,2"), &["header again", "line 3"]);
    on_table(
        "start,end\n1,5\nend,start\n9,3\n",
        "peak",
        "--skip-bad-rows",
    )
    .refuses(&["line 3", "another header"]);
    on_table(
        " start | end \n-------+-----\n     1 |   5\n(1 row)\n",
        "peak",
        "",
    )
    .prints(&sums("1,5,1"));
    for total in ["Total,1,9,6", "TOTALS:,,,6", "Sum,,,", "Grand total"] {
        let table = format!("name,start,end,kw\na,1,5,2\nb,3,9,4\n{total}\n,,,\n");
        on_table(table, "peak", "--weight kw").warns(&sums("3,5,6"), &["line 4", "total"]);
    }
}

#[test]
fn the_last_row_is_known_across_chunks() {
    let table = format!(
        "name,start,end\n{}Total,1,5\n{}",
        "a,1,5\n".repeat(100_000),
        "\n".repeat(600_000)
    );
    on_table(table, "peak", "").warns(&sums("1,5,100000"), &["line 100002"]);
}

#[test]
fn row_names_get_a_column_without_a_name() {
    let table = "\"start\"\t\"end\"\n\"1\"\t10\t20\n\"2\"\t15\t40\n";
    on_table(table, "list", "--at 12").warns("12\t1,10,20\n", &["one cell shorter"]);
    on_table("start,end\n1,5,\n2,6,\n", "peak", "").prints(&sums("2,5,2"));
    on_table("start,end\n1,5,5\n1,6,5\n", "peak", "").refuses(&["needs quotes"]);
}

#[test]
fn a_space_before_a_quote_and_a_strand_change_nothing() {
    on_table(
        "start,end,g\n1, 5, \"A, B\"\n3,9,\"A, B\"\n",
        "peak",
        "--group g",
    )
    .prints("g,start,end,sum\n\"A, B\",3,5,2\n");
    on_table("start,end,a,b,c\n1,5,+,--,-x\n", "list", "--at 1").prints("1\t1,5,+,--,'-x\n");
}

#[test]
fn rows_that_must_not_count_are_dropped_before_they_are_read() {
    let jobs = "JobID|State|Start|End|CPUs\n7|DONE|1|5|4\n7.batch|DONE|1|5|4\n8|CANCELLED by 0|None|None|\n9|FAILED|2|4|1\n";
    on_table(
        jobs,
        "peak",
        "--weight CPUs --where-not JobID=*.* --where-not state=CANCELLED*",
    )
    .prints(&sums("2,4,5"));
    on_table(
        jobs,
        "peak",
        "--where State=DONE --where State=FAILED --where CPUs=4",
    )
    .warns(&sums("1,5,1"), &["step of a job"]);
    on_table(jobs, "peak", "--where Status=DONE").refuses(&["\"Status\"", "--where"]);
    on_table(jobs, "peak", "--where DONE").rejects_usage(&["status=cancelled"]);
}

#[test]
fn malformed_bytes_stop_the_run_only_where_they_matter() {
    let table = b"g,start,end,note\nx,1,5,\xff\xfe\xfd\xfc\n\x81\x20,1,5,\n";
    for encoding in ["shift_jis", "utf-8"] {
        on_table(table, "peak", &format!("--encoding {encoding}")).prints(&sums("1,5,2"));
        on_table(
            table,
            "peak",
            &format!("--group g --encoding {encoding} --skip-bad-rows"),
        )
        .refuses(&["line 3", "malformed"]);
        on_table(table, "list", &format!("--at 1 --encoding {encoding}"))
            .refuses(&["line 2", "\"note\""]);
    }
    on_table(table, "peak", "").warns(&sums("1,5,2"), &["not UTF-8"]);
}

#[test]
fn weights_may_have_one_currency() {
    let sum = |weights: [&str; 2]| {
        on_table(
            format!("start;end;w\n1;2;{}\n1;2;{}\n", weights[0], weights[1]),
            "sum",
            "--weight w --at 1",
        )
    };
    sum(["$1,200.50", "-$0.25"]).prints("1\t1200.25\n");
    sum(["1.200,50 €", "3"]).prints("1\t1203.5\n");
    sum(["$1", "€1"]).refuses(&["line 2", "line 3", "currencies"]);
}

#[test]
fn bad_rows_are_left_out_and_counted_by_cause() {
    let table = "start,end,w\n2024-01-01,2024-01-05,1\n2024-01-02,soon,1\n0,1,1\n2024-01-09,2024-01-01,1\n,,1\n2024-01-01,2024-01-02,NA\nThe end\n";
    let causes = [
        "too few cells (first on line 8)",
        "cannot be read (first on line 4)",
        "--running",
        "neither end",
        "before the start",
        "weight",
    ];
    on_table(table, "peak", "--weight w --skip-bad-rows")
        .warns(&sums("2024-01-01,2024-01-05,1"), &causes);
    on_table("start,end\n1,\"5\n", "peak", "--skip-bad-rows").refuses(&["never closed"]);
}
