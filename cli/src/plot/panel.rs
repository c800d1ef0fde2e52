//! One group's steps, reduced to what a screen can show.

use super::scale::KeyScale;
use crate::span::Stretch;

/// The width of a chart in pixels.
pub const COLUMNS: usize = 860;

/// The sums that fall in one column of pixels. Keeping the extremes keeps every spike.
#[derive(Clone, Copy)]
pub struct Column {
    pub first: f64,
    pub low: f64,
    pub high: f64,
    pub last: f64,
}

impl Column {
    /// So that a plain step up or down is one stroke.
    fn in_order(self) -> [f64; 4] {
        let Self {
            first,
            low,
            high,
            last,
        } = self;
        if first <= last {
            [first, low, high, last]
        } else {
            [first, high, low, last]
        }
    }
}

pub struct Panel {
    pub name: String,
    pub scale: KeyScale,
    pub peak: Stretch,
    /// The middle of the peak, from 0 at the left to 1 at the right.
    pub peak_place: f64,
    /// `None` before the group's first start and after its last end.
    pub columns: Vec<Option<Column>>,
}

impl Panel {
    /// `place` gives the left and right edges of a step, from 0 to 1.
    pub fn new(
        name: String,
        scale: KeyScale,
        peak: Stretch,
        steps: impl Iterator<Item = Stretch>,
        place: impl Fn(Stretch) -> (f64, f64),
    ) -> Self {
        let mut columns = vec![None; COLUMNS];
        let column_at =
            |place: f64| ((place * (COLUMNS - 1) as f64).round() as usize).min(COLUMNS - 1);
        for step in steps {
            let (left, right) = place(step);
            let sum = step.sum.to_f64().clamp(f64::MIN, f64::MAX);
            for column in &mut columns[column_at(left)..=column_at(right)] {
                let seen = column.get_or_insert(Column {
                    first: sum,
                    low: sum,
                    high: sum,
                    last: sum,
                });
                (seen.low, seen.high, seen.last) = (seen.low.min(sum), seen.high.max(sum), sum);
            }
        }
        let (left, right) = place(peak);
        Self {
            name,
            scale,
            peak,
            peak_place: left.midpoint(right),
            columns,
        }
    }

    /// The lowest and highest sums, zero included.
    pub fn sums(&self) -> (f64, f64) {
        let columns = self.columns.iter().flatten();
        columns.fold((0.0, 0.0), |(low, high), column| {
            (column.low.min(low), column.high.max(high))
        })
    }

    /// The corners of the step line, as columns and sums. It starts and ends at zero.
    pub fn outline(&self) -> impl Iterator<Item = (usize, f64)> {
        let used = self
            .columns
            .iter()
            .enumerate()
            .filter_map(|(at, column)| Some((at, (*column)?)));
        let on_ground = |column: Option<(usize, Column)>| column.map(|(at, _)| (at, 0.0));
        let (first, last) = (
            on_ground(used.clone().next()),
            on_ground(used.clone().next_back()),
        );
        let corners = used.flat_map(|(at, column)| column.in_order().map(|sum| (at, sum)));
        first.into_iter().chain(corners).chain(last)
    }
}
