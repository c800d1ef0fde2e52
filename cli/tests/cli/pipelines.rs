//! Exact decimals, several columns of groups, padding, pieces, ties, headers and sizes.

use crate::{on_table, sums, with};

const ROOMS: &str = "site,room,start,end\nN,1,0,5\nS,\"a,b\",2,8\nN,1,4,9\nN,x:y,1,2\n";
const BOTH: &str = "--group site --group room";

#[test]
fn decimal_weights_add_up_as_they_are_written() {
    let slot = |flags: &str| {
        on_table(
            "start,end,kw\n0,10,7.4\n0,10,7.4\n",
            "slot",
            &format!("--length 5 {flags}"),
        )
    };
    slot("--weight kw --need 7.4 --capacity 22.2").prints("start,end\n0,5\n");
    slot("--weight kw --need 7.4 --capacity 22.199").prints("start,end\n10,15\n");
    slot("--weight kw --need 0.001 --capacity 14.801").prints("start,end\n0,5\n");
    slot("--need 0.1 --capacity 2.1").prints("start,end\n0,5\n");
    slot("--need 1e-30 --capacity 1.5").prints("start,end\n10,15\n");

    let table = "start,end,kw\n0,1,0.3\n1,2,0.1\n1,2,0.2\n5,6,0.1\n5,6,-0.1\n";
    on_table(table, "peak", "--weight kw").prints(&sums("0,2,0.3"));
    on_table(table, "profile", "--weight kw").prints(&sums("0,2,0.3"));
    with("a.csv", table)
        .and("q.csv", "start,end\n0,2\n")
        .run("cover a.csv q.csv --weight kw")
        .prints("start,end,count,covered,length,fraction,mean\n0,2,3,2,2,1,0.3\n");

    let sum = |first: &str, second: &str, expected: &str| {
        let files = with("a.bed", format!("c\t0\t1\t{first}\nc\t0\t1\t{second}\n"));
        files
            .run("sum a.bed --weight 4 --at c:0")
            .prints(&format!("c:0\t{expected}\n"));
    };
    sum("1020.01", "0.05", "1020.06");
    sum("1234567890123456.78", "0.01", "1234567890123456.79");
    sum("1e-30", "2e-30", "3e-30");
    // These have no common scale.
    sum("0.1", "1e-30", "0.1");
}

#[test]
fn groups_may_have_several_columns() {
    let files = with("a.csv", ROOMS).and("q.csv", "room,site,start,end\n1,N,0,9\n1,S,0,9\n");
    files
        .run(&format!("peak a.csv {BOTH}"))
        .prints("site,room,start,end,sum\nN,1,4,5,2\nS,\"a,b\",2,8,1\nN,x:y,1,2,1\n");
    files
        .run(&format!("count a.csv q.csv {BOTH}"))
        .prints("room,site,start,end,count\n1,N,0,9,2\n1,S,0,9,0\n");
    files
        .run(&format!("count a.csv {BOTH} --at N:1:4 --at N:x:y:1"))
        .prints("N:1:4\t2\nN:x:y:1\t1\n");
    files
        .run(&format!("count a.csv {BOTH} --at N:2:4"))
        .warns("N:2:4\t0\n", &["\"N:2\""]);
    files
        .run(&format!("count a.csv {BOTH} --at N:4"))
        .rejects_usage(&["GROUP:GROUP:VALUE"]);
    files
        .and("q.bed", "N\t0\t1\n")
        .run(&format!("count a.csv q.bed {BOTH}"))
        .rejects_usage(&["--group"]);
    on_table(
        "a,b,start,end\nx,y,0,1\nx.,y,0,1\n",
        "gaps",
        "--group a --group b",
    )
    .warns("a,b,start,end\n", &["\"x.:y\"", "\"x:y\""]);
    on_table(
        "a,b,start,end\nx,yz,0,1\nxy,z,0,1\n",
        "merge",
        "--group a --group b",
    )
    .prints("a,b,start,end\nx,yz,0,1\nxy,z,0,1\n");
}

#[test]
fn one_table_of_queries_serves_each_group() {
    let files = with("a.csv", ROOMS)
        .and("q.csv", "start,end\n0,10\n3,4\n")
        .and("a.bed", "c\t0\t5\nd\t9\t10\n");
    files
        .run("gaps a.csv q.csv --group site")
        .refuses(&["--each-group"]);
    files
        .run("gaps a.csv q.csv --group site --each-group")
        .prints("site,start,end\nN,9,10\nS,0,2\nS,8,10\n");
    files
        .run("gaps a.csv q.csv --group site --each-group --where room=1")
        .prints("site,start,end\nN,9,10\nS,0,10\nS,3,4\n");
    files
        .run(&format!("count a.csv --at 4 {BOTH} --each-group"))
        .prints("N\t1\t4\t2\nS\ta,b\t4\t1\nN\tx:y\t4\t0\n");
    files
        .run("filter a.bed q.csv --each-group")
        .warns("c\t0\t10\nc\t3\t4\nd\t0\t10\n", &["--from-one"]);
    files
        .run("count a.bed --at 9 --each-group")
        .prints("c\t9\t0\nd\t9\t1\n");
    for line in [
        "count a.csv q.csv",
        "count a.bed a.bed",
        "count a.bed --region c",
        "gaps a.bed",
        "peak a.bed --every 5",
    ] {
        files
            .run(&format!("{line} --each-group"))
            .rejects_usage(&["--each-group"]);
    }
}

#[test]
fn each_group_gets_all_of_a_long_table_in_order() {
    let points = || (0..150_000).map(|point| point.to_string());
    let lines = |site: &str, last| {
        let line = |point: String| format!("{site},{point},{}\n", u8::from(point.len() <= last));
        points().map(line).collect::<String>()
    };
    with("a.csv", "site,start,end\nS,0,10\nN,0,1000\n")
        .and(
            "q.csv",
            format!("at\n{}\n", points().collect::<Vec<_>>().join("\n")),
        )
        .run("count a.csv q.csv --group site --each-group")
        .prints(&format!(
            "site,at,count\n{}{}",
            lines("S", 1),
            lines("N", 3)
        ));
}

#[test]
fn times_print_by_the_clocks_of_their_zone() {
    let merged = |row: &str, zone: &str, expected: &str| {
        on_table(
            format!("start,end\n{row}\n"),
            "merge",
            &format!("--time-zone {zone} --local-times"),
        )
        .prints(&format!("start,end\n{expected}\n"));
    };
    merged(
        "2024-10-27T00:30Z,2024-10-27T01:30:00.5Z",
        "Europe/Paris",
        "2024-10-27T02:30:00+02:00,2024-10-27T02:30:00.5+01:00",
    );
    merged(
        "2024-01-01 08:00,2024-01-01 09:00",
        "-03:30",
        "2024-01-01T08:00:00-03:30,2024-01-01T09:00:00-03:30",
    );
    merged(
        "1900-01-01 08:00,1900-01-01 09:00",
        "Europe/Paris",
        "1900-01-01T08:00:00+00:09:21,1900-01-01T09:00:00+00:09:21",
    );
    on_table("start,end\n0,1\n", "merge", "--local-times").rejects_usage(&["--time-zone"]);
}

#[test]
fn padding_widens_a_query_but_not_its_row() {
    let files = with("a.csv", "start,end\n2024-03-01 09:00,2024-03-01 10:00\n").and(
        "q.csv",
        "start,end\n2024-03-01 10:10,2024-03-01 10:10\n2024-03-01 10:15,2024-03-01 11:00\n",
    );
    files
        .run("filter a.csv q.csv --pad 15min --unmet")
        .prints("start,end\n2024-03-01 10:15,2024-03-01 11:00\n");
    files
        .run("filter a.csv q.csv --pad 15")
        .rejects_usage(&["--pad", "unit"]);
    on_table(
        "start,end\n0.3,0.4\n",
        "count",
        "--pad 0.2 --at 0.1 --at 0.6",
    )
    .prints("0.1\t1\n0.6\t0\n");
    let files = with("a.bed", "c\t0\t4\nc\t90\t99\n").and("q.bed", "c\t2\t3\n");
    files
        .run("count a.bed q.bed --pad 18446744073709551615")
        .prints("c\t2\t3\t2\n");
    files
        .run("list a.bed q.bed --pad 5 --clip --min-overlap 0.5")
        .prints("c\t0\t4\tc\t0\t4\n");
}

#[test]
fn pieces_and_queries_that_meet_nothing() {
    let files =
        with("a.csv", "start,end,who\n3,6,x\n8,,y\n").and("q.csv", "id,start,end\n1,5,9\n2,0,1\n");
    files
        .run("list a.csv q.csv --clip --keep-unmet --closed --pad 1")
        .ends(0, &[])
        .shows("id,start,end,start,end,who\n1,4,6,3,6,x\n1,8,10,8,,y\n2,0,1,,,\n");
    with("a.bed", "c\t5\t15\n")
        .and("q.gff", "c\t.\tgene\t1\t10\t.\t+\t.\tx\n")
        .run("list a.bed q.gff --clip")
        .prints("c\t.\tgene\t6\t10\t.\t+\t.\tx\tc\t5\t15\n");
}

#[test]
fn all_ties_print_by_their_starts() {
    on_table(
        "start,end\n0.5,0.7\n0,0.1\n0.6,0.7\n",
        "nearest",
        "--at 0.3 --ties all",
    )
    .prints("0.3\t0,0.1\t0.2\n0.3\t0.5,0.7\t0.2\n");
}

#[test]
fn a_header_of_any_length_is_kept() {
    let contigs: String = (0..60_000)
        .map(|number| format!("##contig=<ID=c{number}>\n"))
        .collect();
    let header =
        format!("##fileformat=VCFv4.2\n{contigs}#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n");
    let [met, unmet] = [3, 30].map(|position| format!("c\t{position}\t.\tA\tG\t.\t.\t.\n"));
    let files = with("a.bed", "c\t0\t10\n").and("q.vcf", format!("{header}{unmet}# later\n{met}"));
    files
        .run("filter a.bed q.vcf --keep-header")
        .prints(&format!("{header}{met}"));
    files
        .run("filter a.bed q.vcf")
        .warns(&met, &["--keep-header"]);
    let files = files
        .and("q.bed", "track name=x\r\n#chrom\tstart\tend\r\n")
        .and("q.csv", "chrom,start,end\n");
    files
        .run("filter a.bed q.bed --keep-header")
        .prints("track name=x\n#chrom\tstart\tend\n");
    for asked in ["q.csv", "--at c:1"] {
        files
            .run(&format!("filter a.bed {asked} --keep-header"))
            .ends(2, &["--keep-header"]);
    }
}

#[test]
fn sizes_of_sequences_are_queries() {
    for (name, sizes) in [
        ("hg.chrom.sizes", "c\t20\nd\t7\n"),
        ("hg.genome", "chrom\tsize\nc 20\r\n\nd 7"),
        ("hg.fa.fai", "c\t20\t30\t60\t61\nd\t7\t55\t60\t61\n"),
        ("bed.genome", "c\t0\t20\nd\t0\t7\n"),
    ] {
        with("a.bed", "c\t5\t9\n")
            .and(name, sizes)
            .run(&format!("gaps a.bed {name}"))
            .prints("c\t0\t5\nc\t9\t20\nd\t0\t7\n");
    }
    for (sizes, cause) in [
        ("c\t20\nd\n", "a name and a size"),
        ("c\t20\nd\t-7\n", "size"),
    ] {
        with("a.bed", "c\t5\t9\n")
            .and("x.sizes", sizes)
            .run("gaps a.bed x.sizes")
            .refuses(&["line 2", cause]);
    }
}

#[test]
fn a_room_without_bookings_is_free() {
    let slot = |flags: &str| {
        let table = "room,state,start,end\nB,off,0,9\nA,ok,0,5\nroom,state,start,end\nC,off,0,9\nD,ok,0,1\nA,off,5,9\n";
        on_table(
            table,
            "slot",
            &format!("--group room --length 2 --capacity 1 --where state=ok {flags}"),
        )
    };
    slot("--from 0").prints("room,start,end\nB,0,2\nA,5,7\nC,0,2\nD,1,3\n");
    slot("--from 0 --where-not room=B").prints("room,start,end\nA,5,7\nC,0,2\nD,1,3\n");
    slot("").warns("room,start,end\nA,5,7\nD,1,3\n", &["2 groups", "--from"]);
    with("a.bed", "c\t0\t9\toff\nd\t0\t9\toff\n")
        .run("slot a.bed --length 2 --capacity 1 --from 3 --where-not name=off --where chrom=d")
        .warns("d\t3\t5\n", &["no rows"]);
}
