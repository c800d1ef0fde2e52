//! Every command against brute force, on seeded random rows.

use std::collections::BTreeMap;

use crate::with;

/// The ends lie below this.
const KEYS: i64 = 400;

struct Row {
    group: u32,
    start: i64,
    end: i64,
    weight: i64,
}

/// Group 0 is large, and the last groups have a row or two.
fn rows(count: usize, rng: &mut fastrand::Rng) -> Vec<Row> {
    let row = |_| {
        let start = rng.i64(0..KEYS - 30);
        let (end, weight) = (start + rng.i64(1..30), rng.i64(-3..9));
        Row {
            group: rng.u32(..).trailing_zeros(),
            start,
            end,
            weight,
        }
    };
    (0..count).map(row).collect()
}

/// A way to write the same rows.
struct Form {
    extension: &'static str,
    flags: &'static str,
    separator: &'static str,
    header: &'static str,
    /// How far below the half-open end the written end lies.
    end_shift: i64,
    weight_column: &'static str,
    weight_unit: f64,
}

impl Form {
    fn line(&self, row: &Row) -> String {
        let (start, end) = (
            row.start.to_string(),
            (row.end - self.end_shift).to_string(),
        );
        [format!("g{}", row.group), start, end, self.sum(row.weight)].join(self.separator)
    }

    fn sum(&self, units: i64) -> String {
        (units as f64 * self.weight_unit).to_string()
    }

    /// Lines under a header that has `more` after its columns.
    fn text(&self, more: &str, lines: impl Iterator<Item = String>) -> String {
        let header = (!self.header.is_empty()).then(|| format!("{}{more}", self.header));
        header
            .into_iter()
            .chain(lines)
            .map(|line| line + "\n")
            .collect()
    }
}

/// For each group in order of appearance, its stretches of equal sum, zeros included.
fn profiles(intervals: &[Row]) -> Vec<Vec<Row>> {
    let mut first_rows = BTreeMap::new();
    for (index, row) in intervals.iter().enumerate().rev() {
        first_rows.insert(row.group, index);
    }
    let mut groups: Vec<u32> = first_rows.keys().copied().collect();
    groups.sort_by_key(|group| first_rows[group]);
    let profile = |group| {
        let own = || intervals.iter().filter(move |row| row.group == group);
        let mut stretches: Vec<Row> = Vec::new();
        for key in
            own().map(|row| row.start).min().unwrap()..own().map(|row| row.end).max().unwrap()
        {
            let weight = own()
                .filter(|row| (row.start..row.end).contains(&key))
                .map(|row| row.weight)
                .sum();
            match stretches.last_mut() {
                Some(last) if last.weight == weight => last.end += 1,
                _ => stretches.push(Row {
                    group,
                    start: key,
                    end: key + 1,
                    weight,
                }),
            }
        }
        stretches
    };
    groups.into_iter().map(profile).collect()
}

fn check(form: &Form, seed: u64) {
    let mut rng = fastrand::Rng::with_seed(seed);
    let (intervals, queries) = (rows(600, &mut rng), rows(200, &mut rng));
    let [a, q] = ["a", "q"].map(|name| format!("{name}.{}", form.extension));
    let file = |rows: &[Row]| form.text("", rows.iter().map(|row| form.line(row)));
    let files = with(&a, file(&intervals)).and(&q, file(&queries));
    let run = |line: String| files.run(&format!("{line} {}", form.flags));
    let weight = format!("--weight {}", form.weight_column);

    let met = |query: &Row| {
        let meets =
            |row: &&Row| row.group == query.group && row.start < query.end && query.start < row.end;
        let mut met: Vec<&Row> = intervals.iter().filter(meets).collect();
        met.sort_by_key(|row| row.start);
        met
    };
    let beside = |query: &Row, answer: String| [form.line(query), answer].join(form.separator);
    let counts = queries
        .iter()
        .map(|query| beside(query, met(query).len().to_string()));
    run(format!("count {a} {q}")).prints(&form.text(",count", counts));
    let sums = queries.iter().map(|query| {
        beside(
            query,
            form.sum(met(query).iter().map(|row| row.weight).sum()),
        )
    });
    run(format!("sum {a} {q} {weight}")).prints(&form.text(",sum", sums));
    let pairs = queries.iter().flat_map(|query| {
        met(query)
            .into_iter()
            .map(|row| beside(query, form.line(row)))
    });
    run(format!("list {a} {q}")).prints(&form.text(",name,start,end,sum", pairs));

    let profiles = profiles(&intervals);
    let steps = profiles.iter().flatten().filter(|step| step.weight != 0);
    run(format!("profile {a} {weight}")).prints(&form.text("", steps.map(|step| form.line(step))));
    let peaks = profiles
        .iter()
        .map(|steps| steps.iter().min_by_key(|step| -step.weight).unwrap());
    run(format!("peak {a} {weight}")).prints(&form.text("", peaks.map(|step| form.line(step))));
}

const BED: Form = Form {
    extension: "bed",
    flags: "",
    separator: "\t",
    header: "",
    end_shift: 0,
    weight_column: "4",
    weight_unit: 1.0,
};

const TABLE: Form = Form {
    extension: "csv",
    flags: "--group name",
    separator: ",",
    header: "name,start,end,sum",
    weight_column: "sum",
    ..BED
};

#[test]
fn all_commands_agree_with_brute_force() {
    let closed = Form {
        flags: "--group name --closed",
        end_shift: 1,
        ..TABLE
    };
    let quarters = |form| Form {
        weight_unit: 0.25,
        ..form
    };
    for (seed, form) in (0..).zip([BED, quarters(BED), TABLE, quarters(TABLE), closed]) {
        check(&form, seed);
    }
}

#[test]
fn queries_keep_their_order_across_chunks_and_threads() {
    let intervals: String = (0..100)
        .map(|start| format!("c\t{start}\t1000000\n"))
        .collect();
    let (queries, expected): (String, String) = (0..150_000)
        .map(|n| (format!("c\t0\t{}\trow {n}", n % 100 + 1), n % 100 + 1))
        .map(|(row, count)| (format!("{row}\n"), format!("{row}\t{count}\n")))
        .unzip();
    let files = with("a.bed", intervals);
    for threads in [1, 3] {
        files
            .pipe(&queries, &format!("count a.bed - --threads {threads}"))
            .prints(&expected);
    }
}

#[test]
fn a_listing_larger_than_its_buffer_is_whole() {
    let line = |n| format!("c\t0\t9\t{n:01000}");
    let rows: String = (0..100).map(|n| line(n) + "\n").collect();
    let expected: String = (0..10_000)
        .map(|n| format!("{}\t{}\n", line(n / 100), line(n % 100)))
        .collect();
    with("a.bed", rows)
        .run("list a.bed a.bed")
        .prints(&expected);
}
