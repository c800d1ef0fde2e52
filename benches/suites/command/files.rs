//! The files that the commands are timed on.

use std::fs;
use std::path::Path;

use zipseg_benches::{Result, Span, Workload, indexes};

pub const DIRECTORY: &str = env!("CARGO_TARGET_TMPDIR");

fn write(name: &str, header: &str, rows: impl Iterator<Item = String>) -> Result {
    let text: String = rows.map(|row| row + "\n").collect();
    Ok(fs::write(
        Path::new(DIRECTORY).join(name),
        header.to_owned() + &text,
    )?)
}

/// Writes the intervals as a.bed, a.vcf and a.gff, and the queries as q.bed, all sorted, and a.sizes. Their starts
/// lie `spread` times further apart than the workload has them. Returns what `count` must print.
pub fn write_genomes(workload: &Workload, sequences: u32, spread: i64) -> Result<String> {
    // Sequences part the keys evenly, and no span crosses from one to the next.
    let length = 100 * workload.spans.len() as i64 * spread / i64::from(sequences) + 1;
    let [intervals, queries] = [&workload.spans, &workload.spares].map(|spans| {
        let moved = |span: &Span| {
            let start = span.start * spread;
            Span {
                start,
                end: (start + span.end - span.start).min((start / length + 1) * length),
                ..*span
            }
        };
        let mut spans: Vec<Span> = spans[..workload.spans.len()].iter().map(moved).collect();
        spans.sort_by_key(|span| span.start);
        spans
    });
    let place = |span: &Span| {
        let sequence = span.start / length;
        (
            format!("chr{}", 10 + sequence),
            span.start % length,
            span.end - sequence * length,
        )
    };
    let bed = |span| {
        let (name, start, end) = place(span);
        format!("{name}\t{start}\t{end}")
    };
    write("a.bed", "", intervals.iter().map(bed))?;
    write("q.bed", "", queries.iter().map(bed))?;
    let sizes = (0..sequences).map(|sequence| format!("chr{}\t{length}", 10 + sequence));
    write("a.sizes", "", sizes)?;
    let places = || {
        intervals
            .iter()
            .map(place)
            .map(|(name, start, end)| (name, start + 1, end))
    };
    let variants = places().map(|(name, first, end)| {
        format!(
            "{name}\t{first}\trs{end}\t{}\tA\t50\tPASS\tDP=10;AF=0.5",
            &"ACGT"[..1 + end as usize % 4]
        )
    });
    write(
        "a.vcf",
        "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n",
        variants,
    )?;
    let features = places().map(|(name, first, end)| {
        format!("{name}\tbench\texon\t{first}\t{end}\t.\t+\t.\tID=exon{first};Parent=gene{end}")
    });
    write("a.gff", "##gff-version 3\n", features)?;

    let lapper = indexes::lapper(&intervals);
    Ok(queries
        .iter()
        .map(|query| format!("{}\t{}\n", bed(query), lapper.count(query.start, query.end)))
        .collect())
}

/// Writes unsorted rows with weights: w.bed, and in twenty rooms numbers.csv and times.csv.
pub fn write_weighted(workload: &Workload) -> Result {
    let spans = || {
        workload
            .spans
            .iter()
            .zip(0..)
            .map(|(span, row)| (row % 20, span.start, span.end, 1 + row % 9))
    };
    write(
        "w.bed",
        "",
        spans().map(|(_, start, end, weight)| format!("chr1\t{start}\t{end}\t{weight}")),
    )?;
    let header = "room,start,end,guests\n";
    write(
        "numbers.csv",
        header,
        spans().map(|(room, start, end, weight)| format!("r{room},{start},{end},{weight}")),
    )?;
    let time = |second| {
        jiff::Timestamp::from_second(second)
            .expect("it is near 1970")
            .strftime("%F %T")
    };
    write(
        "times.csv",
        header,
        spans().map(|(room, start, end, weight)| {
            format!("r{room},{},{},{weight}", time(start), time(end))
        }),
    )
}

/// Writes unsorted intervals and queries in so many groups, as aGROUPS.csv and qGROUPS.csv. Each query
/// meets up to about two. Returns how many they meet in all.
pub fn write_groups(rows: usize, groups: usize) -> Result<usize> {
    let (mut rng, length) = (fastrand::Rng::with_seed(1), 100 * (rows / groups) as i64);
    let mut write_one = |name| -> Result<Vec<Span>> {
        let mut rooms = Vec::from_iter((0..rows).map(|row| (row % groups) as i64));
        rng.shuffle(&mut rooms);
        let draw = |room| (room, rng.i64(0..length), rng.i64(1..200));
        let drawn: Vec<_> = rooms.into_iter().map(draw).collect();
        let lines =
            (drawn.iter()).map(|(room, start, len)| format!("R{room},{start},{}", start + len));
        write(&format!("{name}{groups}.csv"), "room,start,end\n", lines)?;
        let end_to_end = |(room, start, len)| {
            let start = room * (length + 200) + start;
            Span {
                start,
                end: start + len,
                weight: 1,
                id: 0,
            }
        };
        Ok(drawn.into_iter().map(end_to_end).collect())
    };
    let lapper = indexes::lapper(&write_one("a")?);
    Ok(write_one("q")?
        .iter()
        .map(|query| lapper.count(query.start, query.end))
        .sum())
}
