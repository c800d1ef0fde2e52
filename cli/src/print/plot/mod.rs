//! Sums as a step chart. `reach` picks the keys to show, `scale` places them and their ticks,
//! `panel` reduces a group's steps to pixel columns, and `draw` makes the SVG.

mod draw;
mod panel;
mod reach;
mod scale;

use std::path::Path;

use anyhow::Result;
use jiff::tz::TimeZone;
use zipseg_jobs::{Axis, Span, Steps};

use self::panel::{Panel, Stretch};
use self::reach::Reach;
use self::scale::KeyScale;
pub use super::output::WholeFile as Target;
use crate::messages::console;
use crate::print::Style;
use crate::understand::number::Number;

const MOST_PANELS: usize = 12;

pub struct Plot<'a> {
    target: Target,
    title: String,
    style: Style,
    zone: TimeZone,
    /// Groups of a table share their time, so they share a scale. Chromosomes do not.
    shared_reach: Option<Reach>,
    steps: Option<&'a Steps>,
    /// The groups with the highest peaks so far, in file order.
    panels: Vec<Panel>,
    groups: usize,
}

impl<'a> Plot<'a> {
    pub fn new(
        target: Target,
        file: &str,
        spans: &mut dyn Iterator<Item = Span>,
        style: Style,
        zone: Option<&TimeZone>,
        weight: Option<&str>,
    ) -> Self {
        let file = Path::new(file)
            .file_name()
            .unwrap_or_default()
            .to_string_lossy();
        let subject = match weight {
            Some(column) if column.parse::<usize>().is_ok() => format!("Sum of column {column}"),
            Some(column) => format!("Sum of {column}"),
            None => "Number of intervals".into(),
        };
        let zone = zone
            .filter(|_| matches!(style.axis, Axis::Time { .. }))
            .cloned()
            .unwrap_or(TimeZone::UTC);
        let clocks = match (style.axis, zone.iana_name(), zone.to_fixed_offset()) {
            (Axis::Time { utc: false, .. }, ..) => " (times as written)".into(),
            (Axis::Time { .. }, Some(name), _) => format!(" (times in {name})"),
            (Axis::Time { .. }, None, Ok(offset)) => format!(" (times in UTC{offset})"),
            (Axis::Time { .. }, None, Err(_)) => " (times in the zone given)".into(),
            _ => String::new(),
        };
        Self {
            target,
            title: format!("{subject} in {file}{clocks}"),
            style,
            zone,
            shared_reach: style
                .is_table
                .then(|| Reach::of(spans, style.axis))
                .flatten(),
            steps: None,
            panels: Vec::new(),
            groups: 0,
        }
    }

    /// Makes it a chart of the peaks in these steps.
    pub fn by(self, steps: &'a Steps) -> Self {
        Self {
            title: format!("{}: the peak of each step", self.title),
            steps: Some(steps),
            ..self
        }
    }

    /// Adds the sums along a group.
    pub fn add(
        &mut self,
        name: String,
        extent: Span,
        sums: &mut dyn Iterator<Item = (Span, Number)>,
    ) {
        if let Some(mut panel) = self.empty_panel(name, extent) {
            sums.for_each(|(span, sum)| panel.add(Stretch { span, sum }));
            self.offer(panel);
        }
    }

    fn empty_panel(&self, name: String, extent: Span) -> Option<Panel> {
        let mut reach = self
            .shared_reach
            .or_else(|| Reach::of([extent].into_iter(), self.style.axis))?;
        if let Some(steps) = self.steps {
            let last = i128::from(reach.high)
                - i128::from(reach.high > reach.low && reach.is_open == [false; 2]);
            [reach.low, reach.high] =
                Steps::span([steps.around(reach.low.into())[0], steps.around(last)[1]]).borders();
        }
        let scale = KeyScale::new(self.style.axis, reach, self.zone.clone());
        Some(Panel::new(name, scale))
    }

    /// Keeps a group's panel, if it is among the busiest.
    fn offer(&mut self, panel: Panel) {
        self.groups += 1;
        self.panels.push(panel);
        if self.panels.len() > MOST_PANELS {
            let heights = self.panels.iter().map(Panel::height).enumerate();
            let (lowest, _) = heights
                .rev()
                .min_by(|a, b| a.1.total_cmp(&b.1))
                .expect("there are panels");
            self.panels.remove(lowest);
        }
    }

    pub fn save(mut self) -> Result<()> {
        if self.groups > MOST_PANELS {
            let selection = format!(
                "the {MOST_PANELS} of {} groups with the highest peaks",
                self.groups
            );
            console::note(format_args!("the plot shows {selection}"));
            self.title = format!("{}: {selection}", self.title);
        }
        self.target
            .write(draw::svg(&self.title, &self.panels, self.style)?.as_bytes())
    }
}
