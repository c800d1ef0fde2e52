//! Draws the growth suite's times on logarithmic axes.

use plotters::coord::Shift;
use plotters::prelude::*;
use zipseg_benches::Result;

use crate::Panel;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

const FONT: &str = "sans-serif";
const SIZE: (u32, u32) = (900, 680);
const LEGEND_HEIGHT: u32 = 40;

/// Okabe and Ito's colours, which readers with colour blindness can tell apart.
const LIBRARIES: [(&str, RGBColor); 6] = [
    ("zipseg", RGBColor(0, 0, 0)),
    ("rust-lapper", RGBColor(230, 159, 0)),
    ("coitrees", RGBColor(86, 180, 233)),
    ("superintervals", RGBColor(0, 158, 115)),
    ("iset", RGBColor(213, 94, 0)),
    ("im_interval_tree", RGBColor(204, 121, 167)),
];

pub fn draw(sizes: &[usize], panels: &[Panel]) -> Result<String> {
    let mut svg = String::new();
    {
        let page = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
        page.fill(&WHITE)?;
        let (legend, rest) = page.split_vertically(LEGEND_HEIGHT);
        draw_legend(&legend)?;
        for (area, panel) in rest.split_evenly((2, 2)).iter().zip(panels) {
            draw_panel(area, sizes, panel)?;
        }
        page.present()?;
    }
    Ok(svg)
}

fn style(library: &str) -> ShapeStyle {
    let found = LIBRARIES.iter().find(|(name, _)| *name == library);
    let (_, colour) = found.expect("every library has a colour");
    colour.stroke_width(if library == "zipseg" { 3 } else { 2 })
}

fn draw_legend(area: &Area) -> Result {
    let mut left = 70;
    for (library, _) in LIBRARIES {
        area.draw(&PathElement::new(
            [(left, 20), (left + 24, 20)],
            style(library),
        ))?;
        area.draw(&Text::new(library, (left + 30, 14), (FONT, 17)))?;
        left += 56 + 7 * library.len() as i32;
    }
    Ok(())
}

fn draw_panel(area: &Area, sizes: &[usize], panel: &Panel) -> Result {
    let times = || panel.series().flat_map(|(_, times)| times);
    let decade = |time: f64, round: fn(f64) -> f64| 10f64.powf(round(time.log10()));
    let bottom = decade(times().fold(f64::INFINITY, f64::min), f64::floor);
    let top = decade(times().fold(0.0, f64::max), f64::ceil);
    let (left, right) = (sizes[0] as f64 / 1.3, sizes[sizes.len() - 1] as f64 * 1.3);
    let mut chart = ChartBuilder::on(area)
        .caption(panel.title, (FONT, 20))
        .margin(14)
        .x_label_area_size(42)
        .y_label_area_size(60)
        .build_cartesian_2d((left..right).log_scale(), (bottom..top).log_scale())?;
    chart
        .configure_mesh()
        .x_desc("intervals")
        .x_labels(5)
        .y_labels(4)
        .x_label_formatter(&|&size| abbreviated(size, [" ", "k", "M"]))
        .y_label_formatter(&|&time| abbreviated(time, [" ns", " µs", " ms"]))
        .label_style((FONT, 15))
        .bold_line_style(BLACK.mix(0.2))
        .light_line_style(BLACK.mix(0.05))
        .draw()?;
    // In reverse, so that zipseg's line lies on top.
    for (library, times) in panel.series().collect::<Vec<_>>().into_iter().rev() {
        let points = sizes.iter().map(|&size| size as f64).zip(times);
        chart.draw_series(LineSeries::new(points, style(library).filled()).point_size(3))?;
    }
    Ok(())
}

/// `value` in the largest of `units` that it fills, each a thousand times the last.
fn abbreviated(value: f64, units: [&str; 3]) -> String {
    let step = (value.round().log10() as usize / 3).min(2);
    format!("{:.0}{}", value / 1000f64.powi(step as i32), units[step])
}
