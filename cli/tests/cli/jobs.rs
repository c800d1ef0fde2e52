//! The jobs on tables, where lengths have units and ends may be closed or missing.

use crate::{Folder, on_table, sums, with};

fn rooms() -> Folder {
    with("a.csv", "room,start,end\nA,2024-03-01 11:30,2024-03-01 12:00\nA,2024-03-01 09:00,2024-03-01 11:00\n")
        .and("q.csv", "room,start,end\nA,2024-03-01 08:00,2024-03-01 18:00\n")
}

fn stretches(rows: &[(&str, &str)]) -> String {
    let rows = rows
        .iter()
        .map(|(start, end)| format!("A,2024-03-01T{start}:00,2024-03-01T{end}:00\n"));
    "room,start,end\n".to_owned() + &rows.collect::<String>()
}

#[test]
fn a_room_with_two_bookings() {
    for flags in ["--group room", "--group room --closed"] {
        let run = |line: &str| rooms().run(&format!("{line} {flags}"));
        run("gaps a.csv").prints(&stretches(&[("11:00", "11:30")]));
        run("gaps a.csv q.csv").prints(&stretches(&[
            ("08:00", "09:00"),
            ("11:00", "11:30"),
            ("12:00", "18:00"),
        ]));
        run("merge a.csv --distance 30min").prints(&stretches(&[("09:00", "12:00")]));
        run("merge a.csv --distance 29min")
            .prints(&stretches(&[("09:00", "11:00"), ("11:30", "12:00")]));
        run("slot a.csv --length 1h --capacity 1").prints(&stretches(&[("12:00", "13:00")]));
        run("slot a.csv --length 30min --capacity 1").prints(&stretches(&[("11:00", "11:30")]));
        run("slot a.csv --length 1h --capacity 1 --from 2024-03-01T08:00")
            .prints(&stretches(&[("08:00", "09:00")]));
        run("cover a.csv q.csv").prints("room,start,end,count,covered,length,fraction,mean\nA,2024-03-01 08:00,2024-03-01 18:00,2,9000,36000,0.25,0.25\n");
        run("nearest a.csv --at A:2024-03-01T11:15")
            .prints("A:2024-03-01T11:15\tA,2024-03-01 09:00,2024-03-01 11:00\t900\n");
        run("count a.csv q.csv --min-overlap 0.2")
            .prints("room,start,end,count\nA,2024-03-01 08:00,2024-03-01 18:00,1\n");
    }
}

#[test]
fn closed_dates_are_counted_in_days() {
    let files = with(
        "a.csv",
        "start,end\n2024-03-01,2024-03-04\n2024-03-05,2024-03-06\n2024-03-09,2024-03-09\n",
    )
    .and("q.csv", "end,start\n2024-03-10,2024-03-01\n");
    let run = |line: &str| files.run(&format!("{line} --closed"));
    run("merge a.csv").prints("start,end\n2024-03-01,2024-03-06\n2024-03-09,2024-03-09\n");
    run("gaps a.csv q.csv").prints("end,start\n2024-03-08,2024-03-07\n2024-03-10,2024-03-10\n");
    run("cover a.csv q.csv").prints(
        "end,start,count,covered,length,fraction,mean\n2024-03-10,2024-03-01,3,7,10,0.7,0.7\n",
    );
    run("slot a.csv --length 2d --capacity 1").prints("start,end\n2024-03-07,2024-03-08\n");
    run("peak a.csv --every 1w").prints(&sums("2024-02-26,2024-03-03,1\n2024-03-04,2024-03-10,1"));
    run("peak a.csv --every 3mo").prints(&sums("2024-01-01,2024-03-31,1"));
}

#[test]
fn decimals_leave_no_residue() {
    let files =
        with("a.csv", "start,end,w\n0,0.1,0.1\n0.3,0.4,0.2\n").and("q.csv", "start,end\n0.1,0.4\n");
    files
        .run("slot a.csv --length 0.2 --capacity 1")
        .prints("start,end\n0.1,0.3\n");
    files
        .run("peak a.csv --every 0.1")
        .prints(&sums("0,0.1,1\n0.1,0.2,0\n0.2,0.3,0\n0.3,0.4,1"));
    files
        .run("merge a.csv --distance 0.2")
        .prints("start,end\n0,0.4\n");
    files
        .run("nearest a.csv --at 0.7")
        .prints("0.7\t0.3,0.4,0.2\t0.3\n");
    files
        .run("sum a.csv q.csv --weight w --min-overlap 0.3")
        .prints("start,end,sum\n0.1,0.4,0.2\n");
}

#[test]
fn a_slot_needs_room_for_its_weight() {
    let slot = |flags: &str| {
        on_table(
            "start,end,w\n0,10,3\n10,20,1\n20,infinity,4\n",
            "slot",
            &format!("--weight w {flags}"),
        )
    };
    slot("--length 5 --capacity 4").prints("start,end\n0,5\n");
    slot("--length 5 --capacity 4 --need 2").prints("start,end\n10,15\n");
    slot("--length 5 --capacity 3.4 --need 0.5").prints("start,end\n10,15\n");
    slot("--length 11 --capacity 4 --need 2").prints("start,end\n,\n");
    on_table(
        "start,end\n0,10\n",
        "slot",
        "--length 5 --capacity 2 --need 2",
    )
    .prints("start,end\n10,15\n");
}

#[test]
fn steps_follow_the_zones_clocks() {
    let steps = |row: &str, step: &str| {
        on_table(
            format!("start,end\n{row}\n"),
            "peak",
            &format!("--every {step} --time-zone Europe/Paris"),
        )
    };
    steps("2024-03-31 08:00,2024-03-31 09:00", "1d")
        .prints(&sums("2024-03-30T23:00:00Z,2024-03-31T22:00:00Z,1"));
    steps("2024-03-31 08:00,2024-03-31 09:00", "1mo")
        .prints(&sums("2024-02-29T23:00:00Z,2024-03-31T22:00:00Z,1"));
    steps("2024-10-27 01:00,2024-10-27 03:00", "6h")
        .prints(&sums("2024-10-26T22:00:00Z,2024-10-27T05:00:00Z,1"));
    let hours = "2024-10-26T23:00:00Z,2024-10-27T00:00:00Z,1\n2024-10-27T00:00:00Z,2024-10-27T01:00:00Z,1\n2024-10-27T01:00:00Z,2024-10-27T02:00:00Z,1";
    steps("2024-10-27 01:00,2024-10-27 03:00", "1h").prints(&sums(hours));
    on_table("start,end\n-3,6\n", "peak", "--every 5").prints(&sums("-5,0,1\n0,5,1\n5,10,1"));
    on_table("start,end\n9999-12-30,9999-12-31\n", "peak", "--every 1y")
        .prints(&sums("9999-01-01,+010000-01-01,1"));
}

#[test]
fn unbounded_intervals_end_every_job() {
    let files = with("a.csv", "start,end\n-infinity,3\n7,infinity\n")
        .and("q.csv", "start,end\n-infinity,infinity\n");
    files
        .run("peak a.csv --every 4")
        .prints(&sums("0,4,1\n4,8,1"));
    files.run("merge a.csv").prints("start,end\n,3\n7,\n");
    files.run("gaps a.csv q.csv").prints("start,end\n3,7\n");
    files
        .run("cover a.csv q.csv")
        .prints("start,end,count,covered,length,fraction,mean\n'-infinity,infinity,2,,,,\n");
    files.run("peak q.csv --every 4").prints("start,end,sum\n");
    files
        .run("slot a.csv --length 2 --capacity 1")
        .prints("start,end\n3,5\n");
}

#[test]
fn a_group_without_intervals_has_empty_cells() {
    let files = with("a.csv", "g,start,end\nA,1,5\n").and("q.csv", "g,start,end\nA,7,7\nB,1,2\n");
    files
        .run("nearest a.csv q.csv --group g")
        .ends(0, &[])
        .shows("g,start,end,g,start,end,distance\nA,7,7,A,1,5,2\nB,1,2,,,,\n");
    files
        .run("filter a.csv q.csv --group g --unmet")
        .ends(0, &[])
        .shows("g,start,end\nA,7,7\nB,1,2\n");
    on_table("start,end\n", "peak", "--every 1d").warns("start,end,sum\n", &["has no rows"]);
}

#[test]
fn a_piece_takes_the_place_of_joined_columns_and_of_a_length() {
    let files = with("a.csv", "day,time,len\n2024-03-01,09:00,1h\n")
        .and("q.csv", "day,time,len,who\n2024-03-01,09:30,1h,x\n");
    files
        .run("gaps a.csv q.csv --start day+time --duration len")
        .prints("day+time,end,who\n2024-03-01T10:00:00,2024-03-01T10:30:00,x\n");
}

#[test]
fn a_bad_amount_is_refused_before_any_output() {
    let files = rooms()
        .and("a.bed", "c\t0\t9000000000\n")
        .and("d.csv", "start,end\n2024-01-01,2024-02-01\n");
    for (line, word) in [
        ("peak a.csv --every 0s", "above zero"),
        ("peak a.csv --every -1h", "negative"),
        ("peak a.csv --every 5", "needs a unit"),
        ("peak a.csv --every 1us", "100 million"),
        ("peak d.csv --every 1h", "whole number of days"),
        ("peak a.bed --every 1h", "unit of time"),
        ("peak a.bed --every 0.5", "not a whole number"),
        ("peak a.bed --every 1", "100 million"),
        ("peak a.bed a.bed --every 1", "--every"),
        ("peak a.bed --plot a.svg", "--every"),
        ("peak a.bed --same-strand", "QUERIES"),
        ("merge a.bed --distance -1", "negative"),
        ("slot a.csv --length 0 --capacity 1", "above zero"),
        ("slot a.csv --length 1mo --capacity 1", "months"),
        ("slot a.csv --length 1h --capacity 1 --from 7", "one kind"),
        ("count a.bed a.bed --min-overlap 1.5", "from 0 to 1"),
        ("count a.bed a.bed --min-overlap nan", "from 0 to 1"),
    ] {
        files.run(line).rejects_usage(&[word]);
    }
}

#[test]
fn steps_stand_in_for_queries() {
    let stays = with(
        "a.csv",
        "ward,start,end,beds\nA,2024-03-01,2024-03-03,2\nB,2024-03-09,2024-03-10,1\nA,2024-03-02,2024-03-05,3\n",
    );
    let run = |line: &str| stays.run(&format!("{line} --group ward"));
    run("count a.csv --every 2d").prints("ward,start,end,count\nA,2024-02-29,2024-03-02,1\nA,2024-03-02,2024-03-04,2\nA,2024-03-04,2024-03-06,1\nB,2024-03-08,2024-03-10,1\n");
    run("sum a.csv --every 1w --weight beds --closed").prints("ward,start,end,sum\nA,2024-02-26,2024-03-03,5\nA,2024-03-04,2024-03-10,3\nB,2024-03-04,2024-03-10,1\n");
    run("count a.csv --every 1w --min-overlap-of-interval 0.5").prints("ward,start,end,count\nA,2024-02-26,2024-03-04,2\nA,2024-03-04,2024-03-11,0\nB,2024-03-04,2024-03-11,1\n");
    run("count a.csv --every 1w --pad 2d").prints("ward,start,end,count\nA,2024-02-26,2024-03-04,2\nA,2024-03-04,2024-03-11,2\nB,2024-03-04,2024-03-11,1\n");
    run("count a.csv a.csv --every 1d").rejects_usage(&["--every"]);
    with("a.bed", "chr1\t5\t15\nchr1\t10\t12\n")
        .run("cover a.bed --every 10")
        .prints("chr1\t0\t10\t1\t5\t10\t0.5\t0.5\nchr1\t10\t20\t2\t5\t10\t0.5\t0.7\n");
}

#[test]
fn a_cluster_is_a_row_of_merge() {
    let rows = with(
        "a.csv",
        "user,start,end\nB,20,30\nA,9,12\nB,0,5\nA,7,7\nB,5,8\n",
    );
    let run = |line: &str| rows.run(&format!("{line} --group user"));
    let clusters = |numbers: [&str; 5]| {
        let lines = ["B,20,30", "A,9,12", "B,0,5", "A,7,7", "B,5,8"]
            .iter()
            .zip(numbers);
        lines.fold(
            "user,start,end,cluster\n".to_owned(),
            |all, (row, number)| all + row + "," + number + "\n",
        )
    };
    run("cluster a.csv").warns(&clusters(["1", "2", "0", "", "0"]), &["meets nothing"]);
    run("cluster a.csv --distance 12")
        .warns(&clusters(["0", "1", "0", "", "0"]), &["meets nothing"]);
    with("a.bed", "chr2\t5\t9\tx\nchr1\t1\t2\ty\n")
        .run("cluster a.bed")
        .prints("chr2\t5\t9\tx\t0\nchr1\t1\t2\ty\t1\n");
}

#[test]
fn the_queries_may_name_their_ends_differently() {
    let files =
        with("a.csv", "start,end\n0,10\n20,30\n").and("q.csv", "from,to,start,end\n5,25,40,50\n");
    let counts = |count: u8| format!("from,to,start,end,count\n5,25,40,50,{count}\n");
    files.run("count a.csv q.csv").prints(&counts(0));
    files
        .run("count a.csv q.csv --query-start from --query-end to")
        .prints(&counts(2));
    files
        .run("count a.csv q.csv --query-start to")
        .prints(&counts(1));
    files
        .run("count a.csv q.csv --query-at from")
        .prints(&counts(1));
    files
        .run("count a.csv q.csv --query-at time")
        .refuses(&["no column \"time\"", "--query-at"]);
    files
        .run("count a.csv q.csv --query-at from --query-end to")
        .rejects_usage(&["--query-end"]);
}
