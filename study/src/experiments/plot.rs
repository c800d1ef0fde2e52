//! The paper's four plots, drawn from the CSV files.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use plotters::prelude::*;

use crate::contenders::{self, Contender};
use crate::table::{self, Row};

pub fn edits(directory: &Path) -> Result<()> {
    let rows = table::read(directory, "edits")?;
    for (name, verb) in [
        ("insert", "Inserting"),
        ("delete", "Deleting"),
        ("move", "Moving"),
    ] {
        let plot = Plot {
            name,
            title: &format!("{verb} an interval"),
            measure: &format!("{name}_ns"),
            unit: "nanoseconds per operation",
        };
        plot.save(directory, &rows)?;
    }
    Ok(())
}

pub fn depth(directory: &Path) -> Result<()> {
    let plot = Plot {
        name: "depth",
        title: "Mean depth of a node",
        measure: "mean_depth",
        unit: "edges below the root",
    };
    plot.save(directory, &table::read(directory, "depth")?)
}

/// The figures of all seeds at one size.
struct Point {
    size: f64,
    mean: f64,
    deviation: f64,
}

impl Point {
    fn new(size: usize, values: &[f64]) -> Self {
        let seeds = values.len() as f64;
        let mean = values.iter().sum::<f64>() / seeds;
        let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
        Self {
            size: size as f64,
            mean,
            deviation: (squares / (seeds - 1.0).max(1.0)).sqrt(),
        }
    }

    fn offset(&self, deviations: f64) -> (f64, f64) {
        (self.size, self.mean + deviations * self.deviation)
    }
}

struct Plot<'a> {
    name: &'a str,
    title: &'a str,
    measure: &'a str,
    unit: &'a str,
}

fn short_number(number: f64) -> String {
    match number {
        1e6.. => format!("{}M", number / 1e6),
        1e3.. => format!("{}k", number / 1e3),
        _ => number.to_string(),
    }
}

impl Plot<'_> {
    fn line(&self, rows: &[Row], contender: &Contender) -> Vec<Point> {
        let mut by_size = BTreeMap::<usize, Vec<f64>>::new();
        for (tree, _, size, _, measure, value) in rows {
            if tree == contender.name && measure == self.measure && *size > 0 && value.is_finite() {
                by_size.entry(*size).or_default().push(*value);
            }
        }
        by_size
            .iter()
            .map(|(&size, values)| Point::new(size, values))
            .collect()
    }

    fn save(&self, directory: &Path, rows: &[Row]) -> Result<()> {
        let path = directory.join(format!("paper-{}.svg", self.name));
        self.draw(&path, rows)
            .with_context(|| format!("cannot draw {}", path.display()))
    }

    /// A line joins the means over the seeds, and its band is one standard deviation each way.
    fn draw(&self, path: &Path, rows: &[Row]) -> Result<()> {
        let lines: Vec<_> = contenders::ALL
            .iter()
            .map(|contender| (contender, self.line(rows, contender)))
            .filter(|(_, line)| !line.is_empty())
            .collect();
        ensure!(!lines.is_empty(), "no row measures {}", self.measure);
        let points = || lines.iter().flat_map(|(_, line)| line);
        let mut sizes: Vec<f64> = points().map(|point| point.size).collect();
        sizes.sort_by(f64::total_cmp);
        sizes.dedup();
        let width = 0.9 * sizes[0]..1.1 * sizes[sizes.len() - 1];
        let height = points()
            .map(|point| point.offset(1.0).1)
            .fold(1.0, f64::max);

        let canvas = SVGBackend::new(path, (900, 480)).into_drawing_area();
        canvas.fill(&WHITE)?;
        let (graph, legend) = canvas.split_horizontally(670);
        let mut chart = ChartBuilder::on(&graph)
            .caption(self.title, ("sans-serif", 22))
            .margin(12)
            .x_label_area_size(48)
            .y_label_area_size(68)
            .build_cartesian_2d(width.log_scale().with_key_points(sizes), 0.0..1.03 * height)?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.1))
            .label_style(("sans-serif", 15))
            .x_desc("intervals in the tree")
            .y_desc(self.unit)
            .x_label_formatter(&|&size| short_number(size))
            .y_label_formatter(&|value| format!("{value}"))
            .draw()?;

        for ((contender, line), y) in lines.iter().zip((56..).step_by(26)) {
            let [_, red, green, blue] = contender.colour.to_be_bytes();
            let colour = RGBColor(red, green, blue);
            let above = line.iter().map(|point| point.offset(1.0));
            let below = line.iter().rev().map(|point| point.offset(-1.0));
            let band: Vec<_> = above.chain(below).collect();
            chart.draw_series([Polygon::new(band, colour.mix(0.12))])?;
            let stroke = colour.filled().stroke_width(2);
            let means = line.iter().map(|point| point.offset(0.0));
            chart.draw_series(LineSeries::new(means, stroke).point_size(2))?;
            legend.draw(&PathElement::new([(0, y), (24, y)], colour.stroke_width(3)))?;
            legend.draw(&Text::new(contender.label, (32, y - 6), ("sans-serif", 16)))?;
        }
        Ok(canvas.present()?)
    }
}
