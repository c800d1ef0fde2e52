//! One group's steps, reduced to what a screen can show.

use zipseg_jobs::Span;

use super::scale::KeyScale;
use crate::understand::number::Number;

#[derive(Clone, Copy)]
pub struct Stretch {
    pub span: Span,
    pub sum: Number,
}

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
    /// The first of the highest steps.
    pub peak: Option<Stretch>,
    /// `None` before the group's first start and after its last end.
    pub columns: Vec<Option<Column>>,
}

impl Panel {
    pub fn new(name: String, scale: KeyScale) -> Self {
        Self {
            name,
            scale,
            peak: None,
            columns: vec![None; COLUMNS],
        }
    }

    /// Adds the step that follows those before it.
    pub fn add(&mut self, step: Stretch) {
        let column_at =
            |place: f64| ((place * (COLUMNS - 1) as f64).round() as usize).min(COLUMNS - 1);
        let [left, right] = self.scale.places(step.span).map(column_at);
        let sum = step.sum.to_f64().clamp(f64::MIN, f64::MAX);
        for column in &mut self.columns[left..=right] {
            let seen = column.get_or_insert(Column {
                first: sum,
                low: sum,
                high: sum,
                last: sum,
            });
            (seen.low, seen.high, seen.last) = (seen.low.min(sum), seen.high.max(sum), sum);
        }
        if self.peak.is_none_or(|peak| step.sum > peak.sum) {
            self.peak = Some(step);
        }
    }

    pub fn height(&self) -> f64 {
        self.peak.map_or(0.0, |peak| peak.sum.to_f64())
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
