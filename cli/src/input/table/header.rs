//! Finds the header and the delimiter: the first row that names the columns, however it is split.

use std::cmp::Reverse;

use anyhow::{Context, Result, bail, ensure};

use super::records::{self, Records};
use super::{decode, text};
use crate::console;
use crate::error::{place, quoted};
use crate::input::{Options, bed};

/// A header with one column splits the same on all of them. It gets the first, which cuts no
/// number or date in two.
const DELIMITERS: [u8; 4] = [b'\t', b',', b';', b'|'];
const LINES_SEARCHED: usize = 1000;
const POINT_COLUMN: &str = "at";

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Intervals,
    Queries,
}

pub struct Header {
    pub line: u64,
    pub delimiter: u8,
    pub names: Vec<String>,
    pub columns: Columns,
}

#[derive(Clone, Copy)]
pub struct Columns {
    pub start: usize,
    /// `None` in a table of points.
    pub end: Option<usize>,
    pub group: Option<usize>,
    pub weight: Option<usize>,
}

impl Columns {
    pub fn last(self) -> usize {
        [self.end, self.group, self.weight]
            .into_iter()
            .flatten()
            .fold(self.start, usize::max)
    }
}

/// A row that may be the header.
struct Candidate {
    line: u64,
    delimiter: u8,
    names: Vec<String>,
    /// The names as they are compared.
    folded: Vec<String>,
}

/// Whether the first lines hold a header that is not a comment.
pub fn has_header(head: &[u8], role: Role, options: &Options) -> bool {
    candidates(head).any(|row| row.names_ends(role, options) && !row.names[0].starts_with('#'))
}

impl Header {
    pub fn find(
        file: &str,
        head: &[u8],
        role: Role,
        weight: Option<&str>,
        options: &Options,
    ) -> Result<Self> {
        let rank = |row: &Candidate| {
            let found =
                |names: &[Option<&str>]| names.iter().flatten().filter(|n| row.has(n)).count();
            let others = found(&[options.group.as_deref(), weight]);
            let fit = match row.names_ends(role, options) {
                true => (true, others, 0),
                // If no row is the header, the nearest miss makes the best message.
                false => (
                    false,
                    others + found(&end_names(options).map(Some)),
                    row.width(),
                ),
            };
            (Reverse(fit), row.line, Reverse(row.names.len()))
        };
        let row = candidates(head).min_by_key(rank);
        let row = row.with_context(|| format!("{file} is empty, but a table needs a header"))?;

        let columns = row.columns(role, weight, options).map_err(|error| {
            let looks_like_bed = bed::starts_with_row(head) == Some(true);
            let hint = if looks_like_bed {
                ". If the file is BED, add --format bed"
            } else {
                ""
            };
            anyhow::anyhow!("{}: {error}{hint}", place(file, row.line))
        })?;
        if role == Role::Queries && columns.end.is_some() && row.has(POINT_COLUMN) {
            console::warn(format_args!(
                "{file} has starts and ends, so its column \"at\" is not used"
            ));
        }
        Ok(Self {
            line: row.line,
            delimiter: row.delimiter,
            names: row.names,
            columns,
        })
    }
}

fn candidates(head: &[u8]) -> impl Iterator<Item = Candidate> {
    let end = memchr::memchr_iter(b'\n', head).take(LINES_SEARCHED).last();
    let text = decode::repair(&head[..end.map_or(0, |end| end + 1)]);
    let rows = |records: Records, delimiter| {
        let rows = records
            .iter()
            .filter(|row| row.width() > 0)
            .map(|row| Candidate {
                line: row.line,
                delimiter,
                names: row.cells().map(str::to_owned).collect(),
                folded: row.cells().map(fold).collect(),
            });
        rows.collect::<Vec<_>>()
    };
    DELIMITERS
        .into_iter()
        .flat_map(move |by| rows(records::split(&text, 1, by).records, by))
}

fn end_names(options: &Options) -> [&str; 2] {
    [
        options.start.as_deref().unwrap_or("start"),
        options.end.as_deref().unwrap_or("end"),
    ]
}

fn fold(name: &str) -> String {
    text::composed(text::trimmed(name)).to_lowercase()
}

impl Candidate {
    fn width(&self) -> usize {
        self.names.iter().filter(|name| !name.is_empty()).count()
    }

    fn has(&self, name: &str) -> bool {
        self.folded.contains(&fold(name))
    }

    fn names_ends(&self, role: Role, options: &Options) -> bool {
        end_names(options).iter().all(|name| self.has(name)) || self.names_points(role, options)
    }

    fn names_points(&self, role: Role, options: &Options) -> bool {
        let has_ranges = end_names(options).iter().all(|name| self.has(name));
        role == Role::Queries && !has_ranges && self.has(POINT_COLUMN)
    }

    fn columns(&self, role: Role, weight: Option<&str>, options: &Options) -> Result<Columns> {
        let or_points = if role == Role::Queries {
            ", or call a column of points \"at\""
        } else {
            ""
        };
        let (start, end) = if self.names_points(role, options) {
            (self.column(POINT_COLUMN, "")?, None)
        } else {
            let [start, end] = end_names(options);
            let start = self.column(start, &format!("--start{or_points}"))?;
            (start, Some(self.column(end, &format!("--end{or_points}"))?))
        };
        let group = options
            .group
            .as_deref()
            .map(|name| self.column(name, "--group"))
            .transpose()?;
        let weight = weight
            .map(|name| self.column(name, "--weight"))
            .transpose()?;
        Ok(Columns {
            start,
            end,
            group,
            weight,
        })
    }

    fn column(&self, name: &str, remedy: &str) -> Result<usize> {
        const MOST_LISTED: usize = 30;
        let folded = fold(name);
        let mut matches = (0..self.names.len()).filter(|&column| self.folded[column] == folded);
        let Some(column) = matches.next() else {
            let listed: Vec<_> = self.names.iter().take(MOST_LISTED).map(quoted).collect();
            let more = if self.names.len() > MOST_LISTED {
                ", ..."
            } else {
                ""
            };
            let (name, listed) = (quoted(name), listed.join(", "));
            bail!(
                "there is no column {name} among {listed}{more}. Name the right one with {remedy}"
            );
        };
        ensure!(
            matches.next().is_none(),
            "two columns are called {}. Rename one",
            quoted(name)
        );
        Ok(column)
    }
}
