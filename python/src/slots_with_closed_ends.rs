//! Slots under each choice of closed ends. A slot is what `add(start, start + length)` would hold,
//! while the library's window is closed on the left.

use std::ops::Bound::{self, Excluded, Included, Unbounded};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::convert::{Answer, Object, raw, scalars};
use crate::index::{Demand, Ends, Index, from_float, to_float};
use crate::layout::{Kind, Layout, key_of};
use crate::question::{Point, Question};
use crate::stretches::inside_keys;

pub struct Search {
    pub layout: Layout,
    within: Ends,
    /// With the length that was asked for.
    demand: Demand,
}

/// The first and the last float of a range.
fn floats((start, end): Ends) -> [f64; 2] {
    let inmost = |bound: Bound<i64>, step: fn(f64) -> f64, outmost| match bound.map(to_float) {
        Included(key) => key,
        Excluded(key) => step(key),
        Unbounded => outmost,
    };
    [
        inmost(start, f64::next_up, f64::NEG_INFINITY),
        inmost(end, f64::next_down, f64::INFINITY),
    ]
}

impl Search {
    pub fn read(
        asked: Question,
        [length, weight, capacity]: [Object; 3],
        allows_no_length: bool,
    ) -> PyResult<Self> {
        let layout = asked.layout;
        let length = scalars(length.py())?
            .call_method1("length", (length, layout.key.name(), allows_no_length))?;
        let demand = Demand {
            length: raw(&length, layout.key)?.cast_unsigned(),
            weight: layout.read_weight(weight, "weight")?,
            capacity: layout.read_weight(capacity, "capacity")?,
        };
        Ok(Self {
            layout,
            within: asked.inwards(),
            demand,
        })
    }

    fn with_length(&self, length: u64) -> Demand {
        Demand {
            length,
            ..self.demand
        }
    }

    /// What to ask the library for. `None` if a slot would hold no key.
    fn window(&self) -> Option<Demand> {
        let (length, [holds_start, holds_end]) = (self.demand.length, self.layout.closed);
        Some(
            self.with_length(match self.layout.key {
                _ if length == 0 || self.layout.closed == [true, false] => length,
                // Floats round, so this finds every room that may do, and `fits` decides.
                Kind::Float => (f64::from_bits(length) * 0.999).to_bits(),
                _ => Some(length + u64::from(holds_start) + u64::from(holds_end) - 1)
                    .filter(|&keys| keys > 0)?,
            }),
        )
    }

    fn checks_rooms(&self) -> bool {
        self.layout.key == Kind::Float
            && self.layout.closed != [true, false]
            && self.demand.length != 0
    }

    fn float_slot(&self, start: f64) -> Ends {
        let end = start + f64::from_bits(self.demand.length);
        self.layout
            .ends(Some(from_float(start)), Some(from_float(end)))
    }

    fn fits(&self, start: f64, room: Ends) -> bool {
        let ([first, last], [lowest, highest]) = (floats(self.float_slot(start)), floats(room));
        lowest <= first && last <= highest
    }

    /// The first start in a room of floats, if a slot fits there.
    fn first_float(&self, room: Ends) -> Option<f64> {
        let open = key_of(room.0).filter(|_| !self.layout.closed[0]);
        Some(open.map_or(floats(room)[0], to_float)).filter(|&start| self.fits(start, room))
    }

    fn last_float(&self, index: &dyn Index, window: &Demand) -> Option<f64> {
        let (mut within, any) = (self.within, self.with_length(0));
        loop {
            let inside = index.last_slot(within, window)?;
            let key = to_float(inside);
            if key + f64::from_bits(window.length) / 4.0 == key {
                // The length all but vanishes in so large a float, so a slot is a key or two.
                return Some(if self.layout.closed[0] {
                    key
                } else {
                    key.next_down()
                });
            }
            let room_end = index.slots((Included(inside), within.1), &any).next()?.1;
            let open = key_of(room_end).filter(|_| !self.layout.closed[1]);
            let end = open.map_or(floats((Unbounded, room_end))[1], to_float);
            // The difference may be rounded up.
            let guess = end - f64::from_bits(self.demand.length);
            let start = [guess, guess.next_down()].into_iter().find(|&start| {
                let slot = self.float_slot(start);
                self.fits(start, (self.within.0, room_end))
                    && index
                        .slots(slot, &any)
                        .next()
                        .is_some_and(|room| self.fits(start, room))
            });
            if start.is_some() {
                return start;
            }
            within.1 = Excluded(inside);
        }
    }

    /// The start of the slot that has this first key, if both of its ends are keys.
    fn start_at(&self, first_key: i64) -> Option<i128> {
        let kind = self.layout.key;
        if kind == Kind::Float {
            return Some(first_key.into());
        }
        let start = i128::from(first_key) - i128::from(!self.layout.closed[0]);
        (kind.has(start) && kind.has(start + i128::from(self.demand.length))).then_some(start)
    }

    pub fn first(&self, index: &dyn Index) -> Option<i128> {
        let window = self.window()?;
        match self.checks_rooms() {
            true => (index.slots(self.within, &window))
                .find_map(|room| self.first_float(room))
                .map(|start| from_float(start).into()),
            false => self.start_at(index.first_slot(self.within, &window)?),
        }
    }

    pub fn last(&self, index: &dyn Index) -> Option<i128> {
        let window = self.window()?;
        match self.checks_rooms() {
            true => self
                .last_float(index, &window)
                .map(|start| from_float(start).into()),
            false => self.start_at(index.last_slot(self.within, &window)?),
        }
    }

    pub fn rooms(&self, index: &dyn Index) -> Vec<Ends> {
        let within = inside_keys(index, self.layout.key, self.within);
        let rooms = self
            .window()
            .into_iter()
            .flat_map(|window| index.slots(within, &window));
        rooms
            .filter(|&room| !self.checks_rooms() || self.first_float(room).is_some())
            .collect()
    }

    /// The library's own loop would call `next_allowed` with its own kind of start.
    pub fn first_where(mut self, index: &dyn Index, next_allowed: Object) -> Answer {
        let (py, mut allowed) = (next_allowed.py(), None);
        loop {
            let Some(start) = self.first(index) else {
                return Ok(py.None());
            };
            let object = self.layout.key_object(py, Some(start))?;
            if allowed == Some(start) {
                return Ok(object);
            }
            let next = next_allowed.call1((&object,))?;
            if next.is_none() {
                return Ok(py.None());
            }
            let next = self.layout.read_key(&next, "the allowed start")?;
            if self.layout.is_inverted(start as i64, next) {
                return Ok(py.None());
            }
            if !self.layout.is_inverted(next, start as i64) {
                return Ok(object);
            }
            (self.within.0, allowed) = (self.layout.ends(Some(next), None).0, Some(next.into()));
            py.check_signals()?;
        }
    }
}

pub fn needs(end: Option<Point>, name: &str) -> PyResult<()> {
    end.map(drop)
        .ok_or_else(|| PyValueError::new_err(format!("a slot needs {name} to search from")))
}
