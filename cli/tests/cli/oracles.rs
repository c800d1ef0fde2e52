//! Each job on seeded random BED files, against brute force, and against bedtools if it is installed.

use std::collections::BTreeSet;
use std::process::Command;

use crate::{Folder, with};

/// The ends lie below this. So few keys make many rows touch, nest and repeat.
const KEYS: usize = 120;

#[derive(Clone)]
struct Row {
    name: u8,
    start: usize,
    end: usize,
    strand: char,
}

impl Row {
    fn text(&self) -> String {
        format!(
            "chr{}\t{}\t{}\tx\t0\t{}",
            self.name, self.start, self.end, self.strand
        )
    }

    fn shared(&self, other: &Self) -> usize {
        self.end
            .min(other.end)
            .saturating_sub(self.start.max(other.start))
    }

    fn gap(&self, other: &Self) -> usize {
        self.start
            .max(other.start)
            .saturating_sub(self.end.min(other.end))
    }
}

/// Unsorted rows. The lowest name has the most.
fn rows(rng: &mut fastrand::Rng, names: &[u8]) -> Vec<Row> {
    let row = |_| {
        let (name, start) = (
            names[rng.usize(..names.len()).min(rng.usize(..names.len()))],
            rng.usize(..KEYS - 20),
        );
        Row {
            name,
            start,
            end: start + rng.usize(1..20).min(rng.usize(1..20)),
            strand: rng.choice(['+', '-', '+', '-', '.']).unwrap(),
        }
    };
    (0..40).map(row).collect()
}

/// The longest runs of keys in a range that pass a test.
fn runs(keys: std::ops::Range<usize>, passes: impl Fn(usize) -> bool) -> Vec<(usize, usize)> {
    let keys: Vec<usize> = keys.filter(|&key| passes(key)).collect();
    keys.chunk_by(|a, b| a + 1 == *b)
        .map(|run| (run[0], run[run.len() - 1] + 1))
        .collect()
}

struct Case {
    intervals: Vec<Row>,
    queries: Vec<Row>,
    files: Folder,
}

impl Case {
    fn new(seed: u64, is_sorted: bool) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (mut intervals, mut queries) = (rows(&mut rng, &[1, 2, 4]), rows(&mut rng, &[1, 2, 3]));
        if is_sorted {
            intervals.sort_by_key(|row| (row.name, row.start));
            queries.sort_by_key(|row| (row.name, row.start));
        }
        let file = |rows: &[Row]| rows.iter().map(|row| row.text() + "\n").collect::<String>();
        let files = with("a.bed", file(&intervals)).and("q.bed", file(&queries));
        Self {
            intervals,
            queries,
            files,
        }
    }

    fn zipseg(&self, line: &str) -> Vec<String> {
        self.files
            .run(line)
            .ends(0, &[])
            .out
            .lines()
            .map(str::to_owned)
            .collect()
    }

    /// `None` if it is not installed.
    fn bedtools(&self, line: &str) -> Option<Vec<String>> {
        let output = Command::new("bedtools")
            .args(line.split(' '))
            .current_dir(&self.files.0)
            .output()
            .ok()?;
        assert!(output.status.success(), "bedtools {line}: {output:?}");
        Some(
            String::from_utf8(output.stdout)
                .unwrap()
                .lines()
                .map(str::to_owned)
                .collect(),
        )
    }

    fn on(&self, name: u8) -> impl Iterator<Item = &Row> + Clone {
        self.intervals.iter().filter(move |row| row.name == name)
    }

    fn depth(&self, name: u8, key: usize) -> usize {
        self.on(name)
            .filter(|row| (row.start..row.end).contains(&key))
            .count()
    }

    #[track_caller]
    fn check_queries(&self, command: &str, lines: impl Fn(&Row) -> Vec<String>) {
        let expected: Vec<String> = self.queries.iter().flat_map(lines).collect();
        assert_eq!(
            self.zipseg(&format!("{command} a.bed q.bed")),
            expected,
            "{command}"
        );
    }

    #[track_caller]
    fn check_cells(&self, command: &str, cells: impl Fn(&Row) -> String) {
        self.check_queries(command, |query| {
            vec![format!("{}\t{}", query.text(), cells(query))]
        });
    }

    /// `stretches` gets a name, its first start and its last end, and gives ends and further cells.
    #[track_caller]
    fn check_groups(
        &self,
        command: &str,
        stretches: impl Fn(u8, usize, usize) -> Vec<(usize, usize, String)>,
    ) {
        let (mut names, mut expected) = (Vec::new(), Vec::new());
        for name in self.intervals.iter().map(|row| row.name) {
            if !names.contains(&name) {
                names.push(name);
                let (first, last) = (
                    self.on(name).map(|row| row.start).min(),
                    self.on(name).map(|row| row.end).max(),
                );
                let stretches = stretches(name, first.unwrap(), last.unwrap()).into_iter();
                expected.extend(
                    stretches.map(|(start, end, more)| format!("chr{name}\t{start}\t{end}{more}")),
                );
            }
        }
        assert_eq!(
            self.zipseg(&format!("{command} a.bed")),
            expected,
            "{command}"
        );
    }
}

#[test]
fn jobs_with_queries_agree_with_brute_force() {
    for case in (0..12).map(|seed| Case::new(seed, false)) {
        let count = |query: &Row, also: &dyn Fn(&Row) -> bool| {
            case.on(query.name)
                .filter(|row| row.shared(query) > 0 && also(row))
                .count()
        };
        let depths = |query: &Row| {
            (query.start..query.end)
                .map(|key| case.depth(query.name, key))
                .collect::<Vec<_>>()
        };
        case.check_cells("count --same-strand", |query| {
            count(query, &|row| {
                row.strand == query.strand && row.strand != '.'
            })
            .to_string()
        });
        case.check_cells("count --min-overlap 0.3", |query| {
            count(query, &|row| {
                10 * row.shared(query) >= 3 * (query.end - query.start)
            })
            .to_string()
        });
        case.check_cells("peak", |query| {
            depths(query).iter().max().unwrap().to_string()
        });
        case.check_cells("cover", |query| {
            let (depths, length) = (depths(query), query.end - query.start);
            let covered = depths.iter().filter(|&&depth| depth > 0).count();
            let [fraction, mean] =
                [covered, depths.iter().sum()].map(|part| part as f64 / length as f64);
            format!(
                "{}\t{covered}\t{length}\t{fraction}\t{mean}",
                count(query, &|_| true)
            )
        });
        case.check_cells("nearest", |query| {
            let nearest = case
                .on(query.name)
                .min_by_key(|row| (row.shared(query) == 0, row.gap(query), row.start));
            nearest.map_or(["."; 7].join("\t"), |row| {
                format!("{}\t{}", row.text(), row.gap(query))
            })
        });
        case.check_queries("nearest --ties all", |query| {
            let least = case.on(query.name).map(|row| row.gap(query)).min();
            let mut ties = Vec::from_iter(
                case.on(query.name)
                    .filter(|row| Some(row.gap(query)) == least),
            );
            ties.sort_by_key(|row| row.start);
            let cells = ties
                .iter()
                .map(|row| format!("{}\t{}", row.text(), row.gap(query)));
            let cells = cells.chain(ties.is_empty().then(|| ["."; 7].join("\t")));
            cells
                .map(|cells| format!("{}\t{cells}", query.text()))
                .collect()
        });
        for (command, is_met) in [("filter", true), ("filter --unmet", false)] {
            case.check_queries(command, |query| {
                ((count(query, &|_| true) > 0) == is_met)
                    .then(|| query.text())
                    .into_iter()
                    .collect()
            });
        }
        case.check_queries("gaps", |query| {
            let pieces = runs(query.start..query.end, |key| {
                case.depth(query.name, key) == 0
            })
            .into_iter();
            pieces
                .map(|(start, end)| {
                    Row {
                        start,
                        end,
                        ..*query
                    }
                    .text()
                })
                .collect()
        });
    }
}

#[test]
fn jobs_without_queries_agree_with_brute_force() {
    for case in (0..12).map(|seed| Case::new(seed, false)) {
        let plain = |runs: Vec<(usize, usize)>| {
            runs.into_iter()
                .map(|(start, end)| (start, end, String::new()))
                .collect()
        };
        case.check_groups("gaps", |name, first, last| {
            plain(runs(first..last, |key| case.depth(name, key) == 0))
        });
        for distance in [0, 3] {
            case.check_groups(
                &format!("merge --distance {distance}"),
                |name, first, last| {
                    let gaps = runs(first..last, |key| case.depth(name, key) == 0);
                    plain(runs(first..last, |key| {
                        gaps.iter().all(|&(start, end)| {
                            end - start <= distance || !(start..end).contains(&key)
                        })
                    }))
                },
            );
        }
        case.check_groups("slot --length 9 --capacity 3 --need 2", |name, first, _| {
            let start = (first..)
                .find(|&start| (start..start + 9).all(|key| case.depth(name, key) <= 1))
                .unwrap();
            plain(vec![(start, start + 9)])
        });
        case.check_groups("peak --every 7", |name, first, last| {
            let step = |start: usize| {
                (
                    start,
                    start + 7,
                    format!(
                        "\t{}",
                        (start..start + 7)
                            .map(|key| case.depth(name, key))
                            .max()
                            .unwrap()
                    ),
                )
            };
            (first / 7 * 7..last).step_by(7).map(step).collect()
        });
    }
}

#[test]
fn jobs_agree_with_bedtools() {
    for case in (0..6).map(|seed| Case::new(seed, true)) {
        let pair = |ours: &str, theirs: &str| {
            let files = if ours.starts_with("merge") {
                ["a.bed", "-i a.bed"]
            } else {
                ["a.bed q.bed", "-a q.bed -b a.bed"]
            };
            Some((
                case.bedtools(&format!("{theirs} {}", files[1]))?,
                case.zipseg(&format!("{ours} {}", files[0])),
            ))
        };
        if pair("merge", "merge").is_none() {
            return assert!(
                std::env::var_os("ZIPSEG_NEEDS_BEDTOOLS").is_none(),
                "bedtools is not installed"
            );
        }
        for (ours, theirs) in [
            ("merge", "merge"),
            ("merge --distance 3", "merge -d 3"),
            ("gaps", "subtract"),
            ("gaps --same-strand", "subtract -s"),
            ("filter", "intersect -u"),
            ("filter --unmet --min-overlap 0.5", "intersect -v -f 0.5"),
            ("count --same-strand", "intersect -c -s"),
            ("count --min-overlap 0.3", "intersect -c -f 0.3"),
            ("list", "intersect -wa -wb -sorted"),
            ("list --clip", "intersect -wb -sorted"),
            ("count --pad 7", "window -c -w 7"),
            ("count --min-overlap-of-interval 0.5", "intersect -c -F 0.5"),
            (
                "count --min-overlap 0.5 --min-overlap-of-interval 0.5",
                "intersect -c -f 0.5 -r",
            ),
        ] {
            let (theirs, printed) = pair(ours, theirs).unwrap();
            assert_eq!(printed, theirs, "{ours}");
        }
        let (joined, ours) = pair("list --keep-unmet", "intersect -loj -sorted").unwrap();
        assert_eq!(
            ours,
            Vec::from_iter(joined.iter().map(|line| line.replace("-1", ".")))
        );
        let (closest, ours) = pair("nearest --ties all", "closest -t all").unwrap();
        // To bedtools, rows that touch are farther apart than those that meet.
        let (touching, apart): (Vec<_>, Vec<_>) =
            ours.iter().partition(|line| line.ends_with("\t0"));
        let rows = |lines: Vec<&String>| {
            BTreeSet::from_iter(
                lines
                    .iter()
                    .map(|line| line.rsplit_once('\t').unwrap().0.to_owned()),
            )
        };
        let closest = BTreeSet::from_iter(closest.iter().map(|line| line.replace("-1", ".")));
        assert_eq!(&closest - &rows(touching), rows(apart));
        let numbers = |line: &str, first| {
            line.split('\t')
                .skip(first)
                .map(|cell| cell.parse().unwrap_or(-1.0))
                .collect::<Vec<f64>>()
        };
        let ((coverage, ours), (means, _)) = (
            pair("cover", "coverage").unwrap(),
            pair("cover", "coverage -mean").unwrap(),
        );
        assert_eq!(ours.len(), coverage.len());
        for ((ours, coverage), mean) in ours.iter().zip(coverage).zip(means) {
            let theirs = [numbers(&coverage, 6), numbers(&mean, 6)].concat();
            assert!(
                numbers(ours, 6)
                    .iter()
                    .zip(theirs)
                    .all(|(a, b)| (a - b).abs() < 1e-6),
                "{ours}"
            );
        }
        let (closest, ours) = pair("nearest", "closest -d -t first").unwrap();
        assert_eq!(ours.len(), closest.len());
        for (ours, theirs) in ours.iter().zip(closest) {
            let [own, other] = [ours, &theirs].map(|line| numbers(line, 12)[0]);
            assert_eq!(
                own,
                if other > 0.0 { other - 1.0 } else { other },
                "{ours} and {theirs}"
            );
            assert!(
                other < 0.0 || ours.split('\t').take(12).eq(theirs.split('\t').take(12)),
                "{ours} and {theirs}"
            );
        }
    }
}
