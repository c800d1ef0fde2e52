//! The lines that answer a batch of queries, in bounded memory.

use std::io::{self, ErrorKind};

use zipseg_jobs::Length;

use super::{Out, Style, keys};
use crate::understand::number::Number;

/// A batch with longer answers prints the rest as it goes.
pub const MOST_BUFFERED: usize = 8 << 20;

pub struct Lines<'a> {
    pub text: Vec<u8>,
    pub style: Style,
    /// What stands between a query and each cell of its answer.
    pub separator: u8,
    /// Without it, a full buffer is an error.
    pub out: Option<Out<'a>>,
    /// At so many bytes the buffer is full.
    pub room: usize,
}

impl Lines<'_> {
    /// For a batch whose lines are few.
    pub fn unlimited(text: Vec<u8>, style: Style) -> Self {
        Self {
            text,
            style,
            separator: style.separator(),
            out: None,
            room: usize::MAX,
        }
    }
}

/// A line that has been started.
#[must_use]
pub struct Line<'a, 'b>(pub &'a mut Lines<'b>);

impl Line<'_, '_> {
    #[inline]
    fn cell(self, write: impl FnOnce(&mut Vec<u8>, Style)) -> Self {
        self.0.text.push(self.0.separator);
        write(&mut self.0.text, self.0.style);
        self
    }

    #[inline]
    pub fn text(self, cells: &[u8]) -> Self {
        self.cell(|text, _| text.extend_from_slice(cells))
    }

    pub fn absent(self, cells: usize) -> Self {
        (0..cells).fold(self, |line, _| {
            line.cell(|text, style| text.extend_from_slice(style.absent()))
        })
    }

    #[inline]
    pub fn number(self, number: impl Into<Option<Number>>) -> Self {
        match number.into() {
            Some(number) => self.cell(|text, _| number.push(text)),
            None => self.absent(1),
        }
    }

    pub fn length(self, length: Option<Length>) -> Self {
        match length {
            Some(length) => self.cell(|text, style| keys::push_length(style.axis, text, length)),
            None => self.absent(1),
        }
    }

    #[inline]
    pub fn end(self) -> io::Result<()> {
        let Lines {
            text, out, room, ..
        } = self.0;
        text.push(b'\n');
        if text.len() > *room {
            out.as_mut()
                .ok_or(ErrorKind::StorageFull)?
                .write_all(text)?;
            text.clear();
        }
        Ok(())
    }
}
