//! Refuses a zipped workbook that unpacks to too much, before calamine holds any of it.

use std::io::{self, Cursor, Read};

use anyhow::{Result, bail, ensure};
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::{damaged, ods};

pub const MOST_BYTES: u64 = 512 << 20;
pub const TOO_LARGE: &str = "the workbook unpacks to more than 512 MiB. Save its sheet as CSV";

/// What calamine takes for each cell of an xls or ods sheet, also for an empty one among the others.
pub const CELL_BYTES: u64 = 32;

pub enum Package {
    Xlsx,
    Ods,
}

pub fn check(bytes: &[u8]) -> Result<Package> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let has = |end: &str| {
        archive
            .file_names()
            .flatten()
            .any(|name| name.to_lowercase().ends_with(end))
    };
    let package = if has("workbook.xml") {
        Package::Xlsx
    } else if has("meta-inf/manifest.xml") {
        Package::Ods
    } else if has("workbook.bin") {
        bail!("it is a binary workbook, xlsb. Save it as xlsx or CSV")
    } else {
        bail!("it is a zip archive, and no workbook. Unzip it")
    };
    ensure!(
        archive
            .decompressed_size()
            .is_none_or(|size| size <= MOST_BYTES.into()),
        TOO_LARGE
    );
    // The sizes that an archive states may be wrong.
    let mut left = MOST_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = io::copy(&mut part.take(left + 1), &mut io::sink()).map_err(damaged)?;
        ensure!(size <= left, TOO_LARGE);
        left -= size;
    }
    if let Package::Ods = package {
        let size = with_repeats(&mut archive.by_name("content.xml").map_err(damaged)?);
        ensure!(size <= MOST_BYTES as f64, TOO_LARGE);
    }
    Ok(package)
}

/// The bytes of all sheets of an ods workbook, where a few words repeat a cell or a row at will. Faults
/// of the XML are left to calamine.
fn with_repeats(content: &mut dyn Read) -> f64 {
    let (mut xml, mut buffer) = (ods::reader(content), Vec::new());
    let count = |tag: &BytesStart, name: &str| ods::count(tag, name) as f64;
    // Each is a row and a column: how far the reading is, how often the cell stands, and the sheet's size.
    let ([mut at, mut repeats, mut size], mut total) = ([[0.0f64; 2]; 3], 0.0);
    loop {
        buffer.clear();
        let text = match xml.read_event_into(&mut buffer) {
            Ok(Event::Start(tag)) => match tag.name().0 {
                "table:table" => {
                    total += size[0] * size[1] * CELL_BYTES as f64;
                    [at, repeats, size] = [[0.0; 2]; 3];
                    continue;
                }
                "table:table-row" => {
                    repeats = [count(&tag, ods::ROWS_REPEATED), 0.0];
                    at = [at[0] + repeats[0], 0.0];
                    continue;
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    repeats[1] = count(&tag, ods::COLUMNS_REPEATED);
                    at[1] += repeats[1];
                    let is_content =
                        |name: &str| name.ends_with("value") || name.ends_with("formula");
                    let parts = tag.attributes().flatten().filter(|it| is_content(it.key.0));
                    parts.map(|it| it.value.len() as f64).sum()
                }
                "text:s" => count(&tag, "text:c"),
                _ => 1.0,
            },
            Ok(Event::Text(text)) => text.trim_ascii().len() as f64,
            Ok(Event::GeneralRef(_)) => 1.0,
            Ok(Event::End(tag)) if tag.name().0.ends_with("table-cell") => {
                repeats[1] = 0.0;
                continue;
            }
            Ok(Event::Eof) | Err(_) => return total + size[0] * size[1] * CELL_BYTES as f64,
            Ok(_) => continue,
        };
        if text * repeats[1] > 0.0 {
            total += text * repeats[0] * repeats[1];
            size = [at[0], size[1].max(at[1])];
        }
    }
}
