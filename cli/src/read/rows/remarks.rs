//! What is wrong with a row, or worth telling about it.

use std::collections::BTreeMap;

use anyhow::{Result, bail};

use crate::messages::{console, rows};

/// Why a row is bad.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    Short,
    End,
    /// An end that may mean "still running".
    Word,
    NoEnds,
    Order,
    Blocks,
    Weight,
}

#[derive(Debug)]
pub struct Fault {
    /// `None` if the file or the flags are at fault, so that leaving the row out would not help.
    pub cause: Option<Cause>,
    pub message: String,
}

impl Cause {
    pub fn fault(self, message: impl Into<String>) -> Fault {
        Fault {
            cause: Some(self),
            message: message.into(),
        }
    }

    fn describe(self) -> &'static str {
        match self {
            Self::Short => "with too few cells",
            Self::End => "with a start or an end that cannot be read",
            Self::Word => "with a word as the end, which --running would keep",
            Self::NoEnds => "with neither end",
            Self::Order => "with the end before the start",
            Self::Blocks => "with blocks that cannot be read",
            Self::Weight => "with a weight that cannot be read",
        }
    }
}

impl Fault {
    pub fn fatal(message: impl Into<String>) -> Self {
        Self {
            cause: None,
            message: message.into(),
        }
    }

    pub fn malformed(encoding: &str) -> Self {
        Self::fatal(format!(
            "has bytes that are malformed in {encoding}. Mend them, or name the right --encoding"
        ))
    }

    /// Puts where it is before what it is.
    pub fn at(self, place: impl std::fmt::Display) -> Self {
        Self {
            message: format!("{place}{}", self.message),
            ..self
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Remark {
    Skipped(Cause),
    Empty,
    MissingStart,
    MissingEnd,
    MissingLeftOut,
    RepeatedHeader,
    LastTotal,
    JobStep,
    OtherWidth,
    NumberInName,
    VariantWithoutSize,
    NoStrand,
    BlocksOfQuery,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Seen {
    pub count: usize,
    pub first_line: u64,
}

#[derive(Debug, Default, PartialEq)]
pub struct Remarks(BTreeMap<Remark, Seen>);

impl Remarks {
    #[cold]
    pub fn note(&mut self, remark: Remark, first_line: u64) {
        self.0
            .entry(remark)
            .or_insert(Seen {
                count: 0,
                first_line,
            })
            .count += 1;
    }

    /// Counts a bad row if such rows are to be left out, and otherwise stops the run.
    #[cold]
    pub fn skip_or_stop(&mut self, fault: Fault, line: u64, skips: bool) -> Result<()> {
        match fault.cause {
            Some(cause) if skips => self.note(Remark::Skipped(cause), line),
            Some(_) => bail!("{}. --skip-bad-rows leaves such rows out", fault.message),
            None => bail!(fault.message),
        }
        Ok(())
    }

    pub fn append(&mut self, later: Self) {
        for (remark, seen) in later.0 {
            self.0
                .entry(remark)
                .and_modify(|first| first.count += seen.count)
                .or_insert(seen);
        }
    }

    pub fn get(&self, remark: Remark) -> Option<Seen> {
        self.0.get(&remark).copied()
    }

    /// Tells all but the empty rows, which share one warning with those of the other file.
    pub fn tell(&self, file: &str) {
        let (mut skipped, mut missing) = (Vec::new(), Vec::new());
        for (&remark, &Seen { count, first_line }) in &self.0 {
            let some = |what: &str| format!("{} {what} (first on line {first_line})", rows(count));
            let warn = |what: &str, advice: &str| {
                console::warn(format_args!("{file}: {}. {advice}", some(what)))
            };
            match remark {
                Remark::Empty => {}
                Remark::Skipped(cause) => skipped.push(some(cause.describe())),
                Remark::MissingStart => missing.push(some("with no start, read as since ever")),
                Remark::MissingEnd => missing.push(some("with no end, read as still running")),
                Remark::MissingLeftOut => console::note(format_args!(
                    "{file}: left out {}",
                    some("with a missing start or end")
                )),
                Remark::RepeatedHeader => console::note(format_args!(
                    "{file}: left out {}",
                    some("with the header again")
                )),
                Remark::LastTotal => console::note(format_args!(
                    "{file}, line {first_line}: left out the last row, which is labelled as a total"
                )),
                Remark::JobStep => console::note(format_args!(
                    "{file}: left out {}, so that each job counts once. --as-is counts them",
                    some("with a step of a job")
                )),
                Remark::OtherWidth => warn(
                    "with another number of columns than the first",
                    "Check that files were joined well, and that none is cut short",
                ),
                Remark::NumberInName => warn(
                    "with a space and a number in the name",
                    "If that number is the start, put a tab before it",
                ),
                Remark::VariantWithoutSize => warn(
                    "with a structural variant that has neither END nor SVLEN",
                    "Each covers its REF alone",
                ),
                Remark::BlocksOfQuery => warn(
                    "with blocks, each asked about as a whole",
                    "--split is for INTERVALS alone. bedtools bed12tobed6 makes a query of each block",
                ),
                Remark::NoStrand => warn(
                    "with a strand other than + and -",
                    "With --same-strand, such a row meets nothing",
                ),
            }
        }
        if !missing.is_empty() {
            let missing = missing.join("; ");
            console::note(format_args!(
                "{file}: {missing}. If that means \"not known\", --missing skip leaves such rows out"
            ));
        }
        if !skipped.is_empty() {
            console::warn(format_args!("{file}: left out {}", skipped.join("; ")));
        }
    }
}
