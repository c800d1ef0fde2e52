//! The columns of a table that are used, decided once from its header and the flags.

use std::borrow::Cow;

use anyhow::Result;
use encoding_rs::Encoding;

use super::header::{self, Ends, Header};
use crate::error::{place, quoted};
use crate::input::bytes::Input;
use crate::input::filter::Filter;
use crate::input::needs::{Needs, Text};
use crate::input::options::Options;
use crate::input::records::Record;

pub struct Plan {
    pub file: String,
    pub header: Header,
    /// Each end may be joined from several columns.
    pub ends: Ends<Vec<usize>>,
    pub group: Option<usize>,
    pub weight: Option<usize>,
    pub strand: Option<usize>,
    pub filter: Filter,
    /// All of those above, in order.
    pub used: Vec<usize>,
    pub text: Text,
    pub encoding: Option<&'static Encoding>,
    pub options: Options,
}

impl Plan {
    pub fn new(
        input: &Input,
        header: &Header,
        group: Option<&str>,
        needs: Needs,
        options: &Options,
    ) -> Result<Self> {
        let ends = header.ends(&header::choices(needs.role, options))?;
        let column =
            |name: Option<&str>, remedy| name.map(|name| header.column(name, remedy)).transpose();
        let group = column(
            group,
            if options.group.is_some() {
                "--group"
            } else {
                "--group, or pool the rows with --no-group"
            },
        )?;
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
        used.extend([group, weight, strand].into_iter().flatten());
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
            text: needs.text,
            encoding: input.encoding(),
            options: options.clone(),
        })
    }

    pub fn place(&self, row: Record) -> String {
        place(&self.file, row.line)
    }

    pub fn describe(&self, row: Record, columns: &[usize]) -> String {
        let (name, cell) = (
            quoted(self.header.joined(columns)),
            quoted(&*joined(row, columns)),
        );
        format!("{}, column {name}: {cell}", self.place(row))
    }

    /// The columns of the end or of the length. A point has none.
    pub fn second(&self) -> &[usize] {
        self.ends.second().map_or(&[], Vec::as_slice)
    }
}

/// The cells of these columns, with spaces between them.
#[inline]
pub fn joined<'a>(row: Record<'a>, columns: &[usize]) -> Cow<'a, str> {
    match columns {
        [only] => row.cell(*only).into(),
        _ => {
            let cells = columns.iter().map(|&column| row.cell(column));
            cells
                .filter(|cell| !cell.is_empty())
                .collect::<Vec<_>>()
                .join(" ")
                .into()
        }
    }
}
