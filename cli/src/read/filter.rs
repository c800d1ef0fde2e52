//! `--where` and `--where-not`.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::Result;
use memchr::memmem;

use super::needs::Role;
use super::options::{Condition, Options};
use crate::messages::{console, quoted};

#[derive(Default)]
pub struct Filter {
    /// Sorted by column. A row must pass one test of each column.
    keep: Vec<Test>,
    drop: Vec<Test>,
}

struct Test {
    flag: &'static str,
    condition: Condition,
    column: usize,
    has_matched: AtomicBool,
}

impl Filter {
    /// `find` gives the column of a name, for a flag.
    pub fn new(
        role: Role,
        options: &Options,
        find: impl Fn(&str, &str) -> Result<usize>,
    ) -> Result<Self> {
        if role == Role::Queries {
            return Ok(Self::default());
        }
        let tests = |conditions: &[Condition], flag| -> Result<Vec<Test>> {
            let test = |condition: &Condition| {
                Ok(Test {
                    flag,
                    column: find(&condition.column, flag)?,
                    condition: condition.clone(),
                    has_matched: false.into(),
                })
            };
            conditions.iter().map(test).collect()
        };
        let mut keep = tests(&options.keep, "--where")?;
        keep.sort_by_key(|test| test.column);
        Ok(Self {
            keep,
            drop: tests(&options.drop, "--where-not")?,
        })
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.keep.iter().chain(&self.drop).map(|test| test.column)
    }

    /// Whether the rows that are kept all have one text in this column.
    pub fn keeps_one_text(&self, column: usize) -> bool {
        let mut tests = self.keep.iter().filter(|test| test.column == column);
        matches!((tests.next(), tests.next()), (Some(only), None) if !only.condition.pattern.contains('*'))
    }

    pub fn is_empty(&self) -> bool {
        self.keep.is_empty() && self.drop.is_empty()
    }

    /// `try_cell` runs a test on the cell of a column. Only the tests of some columns may count.
    pub fn keeps(
        &self,
        is_tested: impl Fn(usize) -> bool,
        try_cell: impl Fn(usize, &dyn Fn(&[u8]) -> bool) -> bool,
    ) -> bool {
        // Every test runs, so that each learns whether it ever matches.
        let any = |tests: &[Test]| {
            tests
                .iter()
                .filter(|test| {
                    is_tested(test.column) && try_cell(test.column, &|cell| test.passes(cell))
                })
                .count()
                > 0
        };
        let failed = self
            .keep
            .chunk_by(|a, b| a.column == b.column)
            .filter(|tests| is_tested(tests[0].column) && !any(tests))
            .count();
        !any(&self.drop) && failed == 0
    }

    /// A condition that no row meets is likely to be misspelt.
    pub fn warn_of_idle_tests(&self, file: &str) {
        for test in self
            .keep
            .iter()
            .chain(&self.drop)
            .filter(|test| !test.has_matched.load(Relaxed))
        {
            let written = quoted(format!(
                "{}={}",
                test.condition.column, test.condition.pattern
            ));
            console::warn(format_args!(
                "{} {written} matches no row of {file}. Letter case matters, and * is any text",
                test.flag
            ));
        }
    }
}

impl Test {
    fn passes(&self, cell: &[u8]) -> bool {
        let passes = matches(self.condition.pattern.as_bytes(), cell);
        if passes && !self.has_matched.load(Relaxed) {
            self.has_matched.store(true, Relaxed);
        }
        passes
    }
}

fn matches(pattern: &[u8], cell: &[u8]) -> bool {
    let mut parts = pattern.split(|&byte| byte == b'*');
    let (first, Some(last)) = (parts.next().unwrap_or_default(), parts.next_back()) else {
        return pattern == cell;
    };
    let middle = cell
        .strip_prefix(first)
        .and_then(|rest| rest.strip_suffix(last));
    let found = middle.and_then(|middle| {
        parts.try_fold(middle, |rest, part| {
            Some(&rest[memmem::find(rest, part)? + part.len()..])
        })
    });
    found.is_some()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_star_is_any_text() {
        for (pattern, cell, expected) in [
            ("", "", true),
            ("a", "ab", false),
            ("*", "", true),
            ("*.*", "7.batch", true),
            ("*.*", "7", false),
            ("a*a", "a", false),
            ("a*b*c", "acbc", true),
            ("*b*a*", "ab", false),
        ] {
            assert_eq!(
                super::matches(pattern.as_bytes(), cell.as_bytes()),
                expected,
                "{pattern} {cell}"
            );
        }
    }
}
