//! Prints a table's rows again, all at one width.

use super::header::Ends;
use super::plan::Plan;
use crate::read::needs::Text;
use crate::read::records::Record;
use crate::read::rows::Batch;
use crate::understand::text::push_cell;

pub struct Echo {
    slots: Vec<Slot>,
    separator: u8,
    raw: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Slot {
    Cell(usize),
    /// Room for another start, 0, or another end, 1.
    Hole(usize),
}

impl Echo {
    /// `width` is that of the widest row.
    pub fn new(plan: &Plan, width: usize, separator: u8) -> Self {
        // Spreadsheets leave empty columns at the right.
        let named = plan.header.names.iter().rposition(|name| !name.is_empty());
        let columns = 0..width.max(named.map_or(0, |last| last + 1));
        let (start, end) = (plan.ends.start(), plan.second());
        let slots = if plan.text == Text::WithHoles && !end.is_empty() {
            // An end that was joined from several columns gets one of them, and the others go.
            let home = |own: &[usize], other: &[usize]| {
                *own.iter()
                    .find(|column| !other.contains(column))
                    .unwrap_or(&own[0])
            };
            let homes = [home(start, end), home(end, start)];
            let slots = |column| {
                let holes = (0..2)
                    .filter(move |&side| homes[side] == column)
                    .map(Slot::Hole);
                holes.chain(
                    (!start.contains(&column) && !end.contains(&column))
                        .then_some(Slot::Cell(column)),
                )
            };
            columns.flat_map(slots).collect()
        } else {
            columns.map(Slot::Cell).collect()
        };
        Self {
            slots,
            separator,
            raw: plan.options.raw,
        }
    }

    pub fn width(&self) -> usize {
        self.slots.len()
    }

    pub fn header(&self, plan: &Plan) -> Vec<u8> {
        let name = |slot| match (slot, &plan.ends) {
            (Slot::Cell(column), _) => plan.header.names[column].clone(),
            (Slot::Hole(0), ends) => plan.header.joined(ends.start()),
            (Slot::Hole(_), Ends::Both(_, end)) => plan.header.joined(end),
            (Slot::Hole(_), _) => "end".into(),
        };
        let mut line = Vec::new();
        self.each_slot(&mut line, |line, slot| {
            push_cell(line, &name(slot), self.separator, self.raw)
        });
        line
    }

    pub fn push(&self, row: Record, batch: &mut Batch) {
        let mut holes = None;
        batch.texts.push(|text| {
            let start = text.len();
            self.each_slot(text, |text, slot| match slot {
                Slot::Cell(column) => push_cell(text, row.cell(column), self.separator, self.raw),
                Slot::Hole(side) => holes.get_or_insert([0; 2])[side] = (text.len() - start) as u32,
            });
        });
        batch.holes.extend(holes);
    }

    fn each_slot(&self, line: &mut Vec<u8>, mut write: impl FnMut(&mut Vec<u8>, Slot)) {
        for (index, &slot) in self.slots.iter().enumerate() {
            if index > 0 {
                line.push(self.separator);
            }
            write(line, slot);
        }
    }
}
