//! Draws the panels as SVG.

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::panel::{COLUMNS, Panel, Stretch};
use super::scale::{KeyScale, share, sum_ticks};
use crate::print::Style;
use crate::understand::number::Number;

const WIDTH: i32 = 1000;
const TITLE_HEIGHT: i32 = 40;
const LEFT: i32 = 84;
const RIGHT: i32 = LEFT + COLUMNS as i32 - 1;
/// Room in a panel for its caption, and for the labels of its keys.
const ABOVE: i32 = 34;
const BELOW: i32 = 30;

const INK: RGBColor = RGBColor(0x22, 0x28, 0x30);
const FAINT_INK: RGBColor = RGBColor(0x5c, 0x66, 0x70);
const GRID: RGBColor = RGBColor(0xe3, 0xe6, 0xea);
const LINE: RGBColor = RGBColor(0x1f, 0x66, 0xa8);
const FILL: RGBColor = RGBColor(0xc4, 0xdc, 0xf0);
const PEAK: RGBColor = RGBColor(0xc8, 0x3c, 0x14);

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Pixel = (i32, i32);

pub fn svg(title: &str, panels: &[Panel], style: Style) -> Result<String> {
    let rows = panels.len().max(1);
    let panel_height = if rows == 1 { 320 } else { 190 };
    let size = (
        WIDTH as u32,
        TITLE_HEIGHT as u32 + panel_height * rows as u32,
    );
    let mut svg = String::new();
    {
        let page = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        page.fill(&WHITE)?;
        write(
            &page,
            title,
            (LEFT, TITLE_HEIGHT / 2 + 4),
            HPos::Left,
            (1900 / title.chars().count() as i32).clamp(13, 21),
            INK,
        )?;
        let (_, body) = page.split_vertically(TITLE_HEIGHT);
        if panels.is_empty() {
            write(
                &body,
                "There are no intervals.",
                (LEFT, ABOVE),
                HPos::Left,
                16,
                FAINT_INK,
            )?;
        }
        for (area, panel) in body.split_evenly((rows, 1)).iter().zip(panels) {
            draw_panel(area, panel, style)?;
        }
        page.present()?;
    }
    Ok(svg)
}

fn draw_panel(area: &Area, panel: &Panel, style: Style) -> Result<()> {
    let Some(peak) = panel.peak else {
        return Ok(());
    };
    let bottom = area.dim_in_pixel().1 as i32 - BELOW;
    let (low, high) = panel.sums();
    let x = |place: f64| LEFT + (place * f64::from(RIGHT - LEFT)).round() as i32;
    let y = |place: f64| bottom - (place * f64::from(bottom - ABOVE)).round() as i32;
    let y_of = |sum: f64| y(share(sum.clamp(low, high), low, high));
    let line = |from: Pixel, to: Pixel, colour| area.draw(&PathElement::new([from, to], colour));

    for (place, label) in sum_ticks(low, high, matches!(peak.sum, Number::Whole(_))) {
        line((LEFT, y(place)), (RIGHT, y(place)), GRID)?;
        write(
            area,
            &label,
            (LEFT - 8, y(place)),
            HPos::Right,
            14,
            FAINT_INK,
        )?;
    }
    for (place, label) in panel.scale.ticks() {
        line((x(place), ABOVE), (x(place), bottom + 4), GRID)?;
        write(
            area,
            &label,
            (x(place), bottom + 15),
            HPos::Center,
            14,
            FAINT_INK,
        )?;
    }
    line((LEFT, y_of(0.0)), (RIGHT, y_of(0.0)), FAINT_INK)?;

    let outline = corners(
        panel
            .outline()
            .map(|(column, sum)| (LEFT + column as i32, y_of(sum))),
    );
    area.draw(&Polygon::new(&outline[..], FILL))?;
    area.draw(&PathElement::new(outline, LINE))?;

    let [left, right] = panel.scale.places(peak.span);
    let summit = (x(left.midpoint(right)), y_of(peak.sum.to_f64()));
    area.draw(&Circle::new(summit, 4, PEAK.filled()))?;
    write(
        area,
        &shortened(&panel.name),
        (LEFT, ABOVE / 2),
        HPos::Left,
        17,
        INK,
    )?;
    write(
        area,
        &peak_caption(peak, &panel.scale, style),
        (RIGHT, ABOVE / 2),
        HPos::Right,
        14,
        PEAK,
    )
}

fn peak_caption(peak: Stretch, scale: &KeyScale, style: Style) -> String {
    let [start, end] = style.ends(peak.span);
    let since = start.map_or("since ever".into(), |start| {
        format!("from {}", scale.show(start))
    });
    let until = end.map_or("onwards".into(), |end| format!("to {}", scale.show(end)));
    format!("peak {} {since} {until}", peak.sum)
}

/// Drops the points that lie on a straight stroke between their neighbours.
fn corners(points: impl Iterator<Item = Pixel>) -> Vec<Pixel> {
    let between = |a: i32, b: i32, c: i32| (a.min(c)..=a.max(c)).contains(&b);
    let mut kept: Vec<Pixel> = Vec::new();
    for c in points {
        if let [.., a, b] = kept[..]
            && (a.0 == c.0 || a.1 == c.1)
            && between(a.0, b.0, c.0)
            && between(a.1, b.1, c.1)
        {
            kept.pop();
        }
        kept.push(c);
    }
    kept
}

fn shortened(name: &str) -> String {
    const LONGEST: usize = 40;
    match name.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("{}…", &name[..cut]),
        None => name.into(),
    }
}

fn write(
    area: &Area,
    text: &str,
    at: Pixel,
    side: HPos,
    size: i32,
    colour: RGBColor,
) -> Result<()> {
    // plotters escapes markup, but XML has no way to write these at all.
    let text = text.replace(
        |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'),
        " ",
    );
    let style = ("sans-serif", size)
        .into_font()
        .color(&colour)
        .pos(Pos::new(side, VPos::Center));
    Ok(area.draw_text(&text, &style, at)?)
}
