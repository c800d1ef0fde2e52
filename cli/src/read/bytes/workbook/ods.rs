//! What calamine does not tell of an ods sheet: its merges, and its formulas without a value.

use std::io::{BufReader, Cursor, Read};

use anyhow::Result;
use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::{Oddities, damaged};

pub const ROWS_REPEATED: &str = "table:number-rows-repeated";
pub const COLUMNS_REPEATED: &str = "table:number-columns-repeated";

pub fn reader(content: impl Read) -> quick_xml::Reader<impl std::io::BufRead> {
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(content));
    xml.config_mut().expand_empty_elements = true;
    xml.config_mut().check_end_names = false;
    xml
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let value = tag.try_get_attribute(name).ok()??.value;
    Some(quick_xml::escape::unescape(&value).ok()?.into())
}

/// An attribute that is 1 by default.
pub fn count(tag: &BytesStart, name: &str) -> u64 {
    attribute(tag, name)
        .and_then(|it| it.parse().ok())
        .unwrap_or(1)
}

/// The size of the workbook has been checked, which bounds the repeats of a formula.
pub fn oddities(bytes: &[u8], sheet: &str) -> Result<Oddities> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut xml = reader(archive.by_name("content.xml").map_err(damaged)?);
    let (mut found, mut buffer, mut is_wanted) = (Oddities::default(), Vec::new(), false);
    let (mut rows, mut columns, mut formula) = (0..0u32, 0..0u32, None::<String>);
    let after = |first: u32, tag: &BytesStart, name| {
        first..first.saturating_add(count(tag, name).try_into().unwrap_or(u32::MAX))
    };
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => match tag.name().0 {
                "table:table" if is_wanted => return Ok(found),
                "table:table" => {
                    is_wanted = attribute(&tag, "table:name").as_deref() == Some(sheet)
                }
                _ if !is_wanted => {}
                "table:table-row" => (rows, columns) = (after(rows.end, &tag, ROWS_REPEATED), 0..0),
                "table:table-cell" | "table:covered-table-cell" => {
                    columns = after(columns.end, &tag, COLUMNS_REPEATED);
                    let down = after(rows.start, &tag, "table:number-rows-spanned");
                    let across = after(columns.start, &tag, "table:number-columns-spanned");
                    if down.len().min(across.len()) > 0 && down.len().max(across.len()) > 1 {
                        found.merges.push(Dimensions::new(
                            (down.start, across.start),
                            (down.end - 1, across.end - 1),
                        ));
                    }
                    formula = attribute(&tag, "table:formula")
                        .filter(|_| attribute(&tag, "office:value-type").is_none());
                }
                // A formula whose value is the empty text has only this.
                "text:p" => formula = None,
                _ => {}
            },
            Event::End(tag) if tag.name().0.ends_with("table-cell") => {
                if let Some(text) = formula.take() {
                    let text = text.split_once('=').map_or(&*text, |parts| parts.1);
                    let places = rows
                        .clone()
                        .flat_map(|row| columns.clone().map(move |it| (row, it)));
                    found
                        .formulas
                        .extend(places.map(|place| (place, text.into())));
                }
            }
            Event::Eof => return Ok(found),
            _ => {}
        }
    }
}
