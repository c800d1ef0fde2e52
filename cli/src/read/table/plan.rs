//! The columns of a table that are used, decided once from its header and the flags.

use std::borrow::Cow;
use std::sync::Arc;

use anyhow::Result;

use super::days::Days;
use super::header::{self, Ends, Header};
use super::steps::Steps;
use crate::messages::quoted;
use crate::read::bytes::Input;
use crate::read::bytes::decode::Decoding;
use crate::read::bytes::workbook::oddities::{self, Oddities};
use crate::read::filter::Filter;
use crate::read::needs::{Needs, Role, Text};
use crate::read::options::Options;
use crate::read::records::Record;
use crate::understand::group;
use crate::understand::text;

pub struct Plan {
    pub file: String,
    pub header: Header,
    /// Each end may be joined from several columns.
    pub ends: Ends<Vec<usize>>,
    pub group: Vec<usize>,
    pub weight: Option<usize>,
    pub strand: Option<usize>,
    pub filter: Filter,
    /// All of those above, in order.
    pub used: Vec<usize>,
    /// The first column of words, where a total has its label.
    pub label: usize,
    pub days: Days,
    pub steps: Option<Steps>,
    pub role: Role,
    pub text: Text,
    pub keeps_idle_groups: bool,
    pub decoding: Decoding,
    /// Unless there are none.
    pub oddities: Option<Arc<Oddities>>,
    pub options: Options,
}

impl Plan {
    pub fn new(
        input: &Input,
        header: &Header,
        group: &[String],
        needs: Needs,
        options: &Options,
    ) -> Result<Self> {
        let ends = header.ends(needs.role, &header::choices(needs.role, options))?;
        let column =
            |name: Option<&str>, remedy| name.map(|name| header.column(name, remedy)).transpose();
        let remedy = match (options.group.is_empty(), needs.role) {
            (false, Role::Intervals) => "--group",
            (true, Role::Intervals) => "--group, or pool the rows with --no-group",
            (false, Role::Queries) => "--group, or ask each query of every group with --each-group",
            (true, Role::Queries) => {
                "--group, or pool the rows with --no-group, or ask each query of every group with --each-group"
            }
        };
        let group = group.iter().map(|name| header.column(name, remedy));
        let group = group.collect::<Result<Vec<_>>>()?;
        let weight = column(needs.weight_column(), "--weight")?;
        let strand = column(
            needs.strand.then_some("strand"),
            "\"strand\" in the header, for --same-strand",
        )?;
        let filter = Filter::new(needs.role, options, |name, flag| header.column(name, flag))?;
        let mut used: Vec<usize> = ends
            .each()
            .flatten()
            .copied()
            .chain(filter.columns())
            .collect();
        used.extend(group.iter().copied().chain(weight).chain(strand));
        used.sort_unstable();
        Ok(Self {
            file: input.name().into(),
            header: header.clone(),
            ends,
            group,
            weight,
            strand,
            filter,
            used,
            label: 0,
            days: Days::default(),
            steps: None,
            role: needs.role,
            text: needs.text,
            keeps_idle_groups: needs.idle_groups,
            decoding: input.decoding.clone(),
            oddities: input.oddities.clone().filter(|it| !it.is_empty()),
            options: options.clone(),
        })
    }

    /// The name of a row's group.
    #[inline(always)]
    pub fn name<'a>(&self, row: Record<'a>) -> Cow<'a, [u8]> {
        match self.group[..] {
            [] => Cow::Borrowed(b""),
            [only] => match text::composed(row.cell(only)) {
                Cow::Borrowed(name) => name.as_bytes().into(),
                Cow::Owned(name) => name.into_bytes().into(),
            },
            _ => group::name_of(self.group.iter().map(|&column| row.cell(column))).into(),
        }
    }

    pub fn place(&self, row: Record) -> String {
        self.header.place(&self.file, row.line)
    }

    pub fn describe(&self, row: Record, columns: &[usize]) -> String {
        let (name, cell) = (
            quoted(self.header.joined(columns)),
            quoted(&*joined(row, columns)),
        );
        match columns.first().filter(|_| self.header.is_in_sheet()) {
            Some(&column) => format!(
                "{}, cell {}, column {name}: {cell}",
                self.file,
                oddities::name_of((row.line as u32 - 1, column as u32))
            ),
            None => format!("{}, column {name}: {cell}", self.place(row)),
        }
    }

    /// The columns of the end or of the length. A point has none.
    pub fn second(&self) -> &[usize] {
        self.ends.second().map_or(&[], Vec::as_slice)
    }
}

/// The cells of these columns, with spaces between them.
#[inline(always)]
pub fn joined<'a>(row: Record<'a>, columns: &[usize]) -> Cow<'a, str> {
    match columns {
        [only] => row.cell(*only).into(),
        _ => joined_of_several(row, columns).into(),
    }
}

fn joined_of_several(row: Record, columns: &[usize]) -> String {
    let cells = columns.iter().map(|&column| row.cell(column));
    cells
        .filter(|cell| !cell.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}
