//! The profile as a step chart. `panel` reduces a group's steps to pixel columns, `scale` places
//! keys and ticks, and `draw` makes the SVG.

mod draw;
mod panel;
mod scale;

use std::path::Path;

use anyhow::Result;

use self::panel::Panel;
use self::scale::KeyScale;
use crate::axis::Axis;
use crate::intervals::Intervals;
use crate::span::{Span, Stretch, border};

const MOST_PANELS: usize = 12;

pub struct Plot {
    title: String,
    axis: Axis,
    /// Whether a stretch includes the whole of the day or integer at its end.
    includes_end: bool,
    /// Groups of a table share their time, so they share a scale. Chromosomes do not.
    shared_scale: Option<KeyScale>,
    /// The groups with the highest peaks so far, in file order.
    panels: Vec<Panel>,
    groups: usize,
}

impl Plot {
    pub fn new(
        intervals: &Intervals,
        axis: Axis,
        includes_end: bool,
        weight: Option<&str>,
    ) -> Self {
        let file = Path::new(&intervals.file)
            .file_name()
            .unwrap_or_default()
            .to_string_lossy();
        let title = match weight {
            Some(column) if axis == Axis::Position => format!("Sum of column {column} in {file}"),
            Some(column) => format!("Sum of {column} in {file}"),
            None => format!("Number of intervals in {file}"),
        };
        let mut plot = Self {
            title,
            axis,
            includes_end,
            shared_scale: None,
            panels: Vec::new(),
            groups: 0,
        };
        if axis != Axis::Position {
            plot.shared_scale =
                plot.scale_for(intervals.groups.iter().flatten().map(|item| item.span));
        }
        plot
    }

    fn scale_for(&self, spans: impl Iterator<Item = Span>) -> Option<KeyScale> {
        let bounds = spans.map(|span| {
            let end = border(span.end.as_ref());
            (
                span.start,
                end.map_or(span.start, |end| self.edge_after(end)),
                end.is_none(),
            )
        });
        let (low, high, running) =
            bounds.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1), a.2 || b.2))?;
        Some(KeyScale::new(self.axis, low, high, running))
    }

    fn edge_after(&self, end: i64) -> i64 {
        end.saturating_add(self.includes_end.into())
    }

    /// Gives a group a panel, if it is among the busiest.
    pub fn offer(
        &mut self,
        name: &[u8],
        extent: Span,
        peak: Stretch,
        steps: impl Iterator<Item = Stretch>,
    ) {
        self.groups += 1;
        if self.panels.len() == MOST_PANELS {
            let heights = self
                .panels
                .iter()
                .map(|panel| panel.peak.sum.to_f64())
                .enumerate();
            match heights.rev().min_by(|a, b| a.1.total_cmp(&b.1)) {
                Some((lowest, height)) if height < peak.sum.to_f64() => self.panels.remove(lowest),
                _ => return,
            };
        }
        let Some(scale) = self
            .shared_scale
            .or_else(|| self.scale_for([extent].into_iter()))
        else {
            return;
        };
        let place = |step: Stretch| {
            let right = step
                .end
                .map_or(1.0, |end| scale.place(self.edge_after(end)));
            (scale.place(step.start), right)
        };
        let panel = Panel::new(
            String::from_utf8_lossy(name).into(),
            scale,
            peak,
            steps,
            place,
        );
        self.panels.push(panel);
    }

    /// Says which groups are shown, unless all are.
    pub fn selection(&self) -> Option<String> {
        let groups = self.groups;
        (groups > MOST_PANELS)
            .then(|| format!("the {MOST_PANELS} of {groups} groups with the highest peaks"))
    }

    pub fn to_svg(&self) -> Result<String> {
        let title = match self.selection() {
            Some(selection) => format!("{}: {selection}", self.title),
            None => self.title.clone(),
        };
        draw::svg(&title, &self.panels)
    }
}
