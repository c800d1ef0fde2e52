//! The command from start to exit: each job beside its twin in bedtools, and beside the first release.

mod files;

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

use zipseg_benches::{Harness, Result, Shape, Table, Workload, judged, median, nanoseconds, timed};

const ROWS: usize = 500_000;
/// Each with its number of sequences, and how many times further apart the starts lie than the
/// workload has them.
const FILES: [(&str, u32, i64); 3] = [("Genome", 24, 30), ("Sparse", 1, 30), ("Dense", 1, 1)];

/// Ours, its twin, the target, and the number of leading columns that both must print alike.
const JOBS: [(&str, &str, Option<f64>, usize); 10] = [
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
    ("merge a.bed", "merge -i a.bed", Some(1.5), 3),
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
        match env::var_os("ZIPSEG_RELEASED") {
            Some(released) => beside_the_release(harness, &workload, &zipseg, released.into()),
            None => Ok(()),
        }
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
            let [own, other] = [output(zipseg, ours)?, output(bedtools, theirs)?];
            assert!(
                leading(&own, columns).eq(leading(&other, columns)),
                "{ours} differs from bedtools"
            );
            let times = time_in_turn([(zipseg, ours), (bedtools, theirs)], harness.rounds());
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
        let flags = theirs
            .split(" -a")
            .next()
            .unwrap_or(theirs)
            .trim_end_matches(" -i a.bed");
        table.push(&[&format!("`{ours}`"), &format!("`{flags}`")], ratios);
    }
    harness.publish("command", &table.to_string())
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
        let [ours, theirs] = time_in_turn([(zipseg, job), (&released, job)], harness.rounds());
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

/// The median time of each. Criterion's ten samples a round would take too long.
fn time_in_turn(runs: [(&Path, &str); 2], rounds: u32) -> [f64; 2] {
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..rounds {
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
