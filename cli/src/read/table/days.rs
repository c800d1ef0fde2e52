//! Days and times of day that stand in separate columns, of which the flags name only one.

use anyhow::{Result, bail};

use super::clues::{Clue, Clues};
use super::header::Header;
use crate::messages::quoted;

/// The columns that the ends would lose their days to, if those differ.
#[derive(Default)]
pub struct Days {
    /// The likeliest first.
    pub watched: Vec<Watched>,
}

/// The columns whose cells should all name one day: that of the start, and any other of the end.
pub struct Watched {
    pub columns: Vec<usize>,
    /// The flags that join the ends to those, if they are dates.
    pub join: Option<String>,
}

impl Days {
    /// Refuses times of day, or whole hours, that belong to several days.
    pub fn check(&self, header: &Header, clues: &Clues) -> Result<()> {
        let are_hours = clues.count(Clue::NumberEnd) > 0 && clues.witness(Clue::NoHour).is_none();
        let are_clocks = clues.count(Clue::ClockEnd) >= clues.count(Clue::DateEnd).max(1);
        let other = (clues.days.iter().zip(&self.watched))
            .find_map(|(days, watched)| Some((days.second()?, watched)));
        let Some((cell, Watched { columns, join })) = other.filter(|_| are_hours || are_clocks)
        else {
            return Ok(());
        };
        let join = join.as_ref().map_or(String::new(), |flags| {
            format!("Give {flags} to read the dates too. ")
        });
        bail!(
            "{cell} is another day than the first, but the ends are times of day, so all days would be pooled. \
             {join}--group {} answers each day on its own, and --as-is pools them",
            quoted(header.flag(&columns[..1]))
        )
    }
}
