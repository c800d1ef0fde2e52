//! The command from start to exit: each job beside its twin in bedtools, and beside the first release.

mod files;

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::time::{Duration, Instant};

use zipseg_benches::{Harness, Result, Shape, Table, Workload, judged, median, nanoseconds, timed};

const ROWS: usize = 500_000;
const LEAST_TIME: Duration = Duration::from_secs(6);
/// Each with its number of sequences, and how many times further apart the starts lie than the
/// workload has them.
const FILES: [(&str, u32, i64); 3] = [("Genome", 24, 30), ("Sparse", 1, 30), ("Dense", 1, 1)];

/// Ours, its twin, the target, and the number of leading columns that both must print alike.
const JOBS: [(&str, &str, Option<f64>, usize); 12] = [
    (
        "count a.bed q.bed",
        "intersect -c -sorted -a q.bed -b a.bed",
        Some(5.0),
        4,
    ),
    (
        "count a.bed q.bed --threads 1",
        "intersect -c -sorted -a q.bed -b a.bed",
        None,
        4,
    ),
    (
        "count a.vcf q.bed",
        "intersect -c -sorted -a q.bed -b a.vcf",
        Some(2.0),
        4,
    ),
    (
        "count a.gff q.bed",
        "intersect -c -sorted -a q.bed -b a.gff",
        Some(2.0),
        4,
    ),
    (
        "count a.bed q.bed --min-overlap 0.5",
        "intersect -c -f 0.5 -sorted -a q.bed -b a.bed",
        Some(3.0),
        4,
    ),
    (
        "filter a.bed q.bed",
        "intersect -u -sorted -a q.bed -b a.bed",
        Some(3.0),
        3,
    ),
    (
        "gaps a.bed q.bed",
        "subtract -sorted -a q.bed -b a.bed",
        Some(3.0),
        3,
    ),
    (
        "cover a.bed q.bed",
        "coverage -sorted -a q.bed -b a.bed",
        Some(3.0),
        6,
    ),
    (
        "nearest a.bed q.bed",
        "closest -d -t first -a q.bed -b a.bed",
        Some(3.0),
        6,
    ),
    ("merge a.bed", "merge -i a.bed", Some(4.0), 3),
    (
        "gaps a.bed a.sizes",
        "complement -i a.bed -g a.sizes",
        Some(4.0),
        3,
    ),
    (
        "profile a.bed",
        "genomecov -bg -i a.bed -g a.sizes",
        Some(4.0),
        4,
    ),
];

const RELEASED_JOBS: [&str; 7] = [
    "count w.bed w.bed",
    "sum w.bed w.bed --weight 4",
    "profile w.bed --weight 4",
    "count numbers.csv numbers.csv --group room",
    "sum numbers.csv numbers.csv --group room --weight guests",
    "count times.csv times.csv --group room",
    "profile times.csv --group room",
];

fn main() -> ExitCode {
    Harness::main(&[], |harness| {
        let workload = Workload::generate(Shape::Short, harness.sizes(&[ROWS])[0]);
        // This program is in deps/, below the directory of its profile's binaries.
        let program = env::current_exe()?;
        let zipseg = program
            .ancestors()
            .nth(2)
            .ok_or("not in a target directory")?
            .join("zipseg");
        beside_bedtools(harness, &workload, &zipseg)?;
        let released = env::var_os("ZIPSEG_RELEASED").map(PathBuf::from);
        in_many_groups(harness, &zipseg, released.as_deref())?;
        released.map_or(Ok(()), |released| {
            beside_the_release(harness, &workload, &zipseg, released)
        })
    })
}

fn beside_bedtools(harness: &mut Harness, workload: &Workload, zipseg: &Path) -> Result {
    let bedtools = Path::new("bedtools");
    let version = output(bedtools, "--version");
    let mut ratios = JOBS
        .map(|(_, _, target, _)| vec![target.map_or(String::new(), |target| target.to_string())]);
    for (name, sequences, spread) in FILES {
        let counts = files::write_genomes(workload, sequences, spread)?;
        assert!(
            output(zipseg, JOBS[0].0)? == counts,
            "count differs from rust-lapper"
        );
        for ((ours, theirs, target, columns), ratios) in JOBS
            .into_iter()
            .zip(&mut ratios)
            .filter(|_| version.is_ok())
        {
            // It takes eight bytes for each base of a sequence, which here would be 12 GB.
            if theirs.starts_with("genomecov") && name == "Sparse" {
                ratios.push(String::new());
                continue;
            }
            let [own, other] = [output(zipseg, ours)?, output(bedtools, theirs)?];
            assert!(
                leading(&own, columns).eq(leading(&other, columns)),
                "{ours} differs from bedtools"
            );
            let times = time_in_turn([(zipseg, ours), (bedtools, theirs)], harness);
            harness.note(&format!("{name}, {ours}: {:?}", times.map(nanoseconds)));
            let ratio = times[1] / times[0];
            ratios.push(judged(ratio, target.is_none_or(|target| ratio >= target)));
        }
    }
    let version = match version {
        Ok(version) => version,
        // zipseg's counts have been checked against rust-lapper, which is all a smoke run needs.
        Err(_) if harness.is_smoke() => return Ok(()),
        Err(_) => {
            return Err("bedtools is not installed; on Debian, apt-get install bedtools".into());
        }
    };
    let mut table = Table::new(
        &["zipseg", version.trim()],
        ["Target"].into_iter().chain(FILES.map(|it| it.0)),
    );
    for ((ours, theirs, ..), ratios) in JOBS.into_iter().zip(ratios) {
        let flags = [" -a", " -i"]
            .iter()
            .fold(theirs, |line, flag| line.split(flag).next().unwrap_or(line));
        table.push(&[&format!("`{ours}`"), &format!("`{flags}`")], ratios);
    }
    harness.publish("command", &table.to_string())
}

fn in_many_groups(harness: &mut Harness, zipseg: &Path, released: Option<&Path>) -> Result {
    let rows = harness.sizes(&[1_000_000])[0];
    let [few, many, single] = [24, rows / 5, rows];
    let job = |name, groups| format!("{name} a{groups}.csv q{groups}.csv --group room");
    let mut table = Table::new(&["zipseg", "Against"], ["Target", "Ratio"]);
    let mut push = |labels: &[&str], target: f64, ratio| {
        table.push(labels, [target.to_string(), judged(ratio, ratio >= target)])
    };
    let hits = [few, many, single].map(|groups| files::write_groups(rows, groups));
    for (groups, hits) in [few, many, single].into_iter().zip(hits) {
        let counts = output(zipseg, &job("count", groups))?;
        let counts = counts
            .lines()
            .filter_map(|line| line.rsplit(',').next()?.parse::<usize>().ok());
        assert_eq!(
            counts.sum::<usize>(),
            hits?,
            "count differs from rust-lapper"
        );
    }
    for name in ["count", "list"] {
        let [ours, theirs] = time_in_turn(
            [(zipseg, &job(name, many)), (zipseg, &job(name, few))],
            harness,
        );
        push(
            &[
                &format!("`{name}`, five rows in each group"),
                "as many rows in 24 groups",
            ],
            0.7,
            theirs / ours,
        );
    }
    if let Some(released) = released {
        let job = job("count", single);
        let [ours, theirs] = time_in_turn([(zipseg, &job), (released, &job)], harness);
        push(
            &["`count`, one row in each group", "the first release"],
            2.0,
            theirs / ours,
        );
        let [ours, theirs] = [peak_memory(zipseg, &job)?, peak_memory(released, &job)?];
        push(
            &["The same, in memory", "the first release"],
            2.0,
            theirs / ours,
        );
    }
    harness.publish("command-groups", &table.to_string())
}

fn peak_memory(program: &Path, line: &str) -> Result<f64> {
    let mut timed = command(Path::new("time"), "-f %M");
    let report = timed
        .arg(program)
        .args(line.split(' '))
        .stdout(Stdio::null())
        .output();
    let report = report.map_err(|error| format!("GNU time: {error}"))?;
    Ok(String::from_utf8(report.stderr)?.trim().parse()?)
}

fn beside_the_release(
    harness: &mut Harness,
    workload: &Workload,
    zipseg: &Path,
    released: PathBuf,
) -> Result {
    const TARGET: f64 = 0.95;
    files::write_weighted(workload)?;
    let mut table = Table::new(&["zipseg"], ["Our time", "Against the first release"]);
    for job in RELEASED_JOBS {
        assert!(
            output(zipseg, job)? == output(&released, job)?,
            "{job} differs from the release"
        );
        let [ours, theirs] = time_in_turn([(zipseg, job), (&released, job)], harness);
        table.push(
            &[&format!("`{job}`")],
            [
                nanoseconds(ours),
                judged(theirs / ours, theirs / ours >= TARGET),
            ],
        );
    }
    harness.publish("command-released", &table.to_string())
}

fn leading(text: &str, columns: usize) -> impl Iterator<Item = &str> {
    text.lines()
        .flat_map(move |line| line.split('\t').take(columns))
}

fn command(program: &Path, line: &str) -> Command {
    let mut command = Command::new(program);
    command
        .args(line.split(' '))
        .current_dir(files::DIRECTORY)
        .env("RAYON_NUM_THREADS", "2");
    command
}

fn output(program: &Path, line: &str) -> Result<String> {
    let output = command(program, line).stderr(Stdio::inherit()).output();
    let output = output.map_err(|error| format!("{}: {error}", program.display()))?;
    assert!(output.status.success(), "{line} failed");
    Ok(String::from_utf8(output.stdout)?)
}

/// The median time of each. Criterion's ten samples a round would take too long. Quick jobs get more
/// rounds, since a few would all fall into one slow spell of the machine.
fn time_in_turn(runs: [(&Path, &str); 2], harness: &Harness) -> [f64; 2] {
    let (mut times, began) = ([Vec::new(), Vec::new()], Instant::now());
    while times[0].len() < harness.rounds() as usize
        || !harness.is_smoke() && began.elapsed() < LEAST_TIME
    {
        for ((program, line), times) in runs.into_iter().zip(&mut times) {
            let time = timed(|| {
                let status = command(program, line).stdout(Stdio::null()).status();
                assert!(status.is_ok_and(|status| status.success()), "{line} failed");
            });
            times.push(time.as_nanos() as f64);
        }
    }
    times.map(median)
}
