//! Any bytes as a workbook, or as one part of a sound one, since few changes would pass a checksum.

#![no_main]

use std::io::{self, Cursor, Write};

use libfuzzer_sys::fuzz_target;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};
use zipseg_fuzz::read::{Needs, Options};
use zipseg_fuzz::{WHOLE, read, use_one_thread};

const XLSX: &[u8] = include_bytes!("../../cli/tests/workbooks/plan.xlsx");
const ODS: &[u8] = include_bytes!("../../cli/tests/workbooks/plan.ods");

fn with_part(workbook: &[u8], replaced: &str, bytes: &[u8]) -> io::Result<Vec<u8>> {
    let (mut old, mut new) = (
        ZipArchive::new(Cursor::new(workbook))?,
        ZipWriter::new(Cursor::new(Vec::new())),
    );
    for index in 0..old.len() {
        let part = old.by_index_raw(index)?;
        if part.name()? != replaced {
            new.raw_copy_file(part)?;
        }
    }
    new.start_file(
        replaced,
        SimpleFileOptions::default().compression_method(CompressionMethod::Stored),
    )?;
    new.write_all(bytes)?;
    Ok(new.finish()?.into_inner())
}

fuzz_target!(init: use_one_thread(), |data: &[u8]| {
    let workbook = match data {
        [b'x', part @ ..] => with_part(XLSX, "xl/worksheets/sheet1.xml", part).unwrap(),
        [b'o', part @ ..] => with_part(ODS, "content.xml", part).unwrap(),
        [0xd0, 0xcf, 0x11, 0xe0, ..] | [b'P', b'K', 3, 4, ..] => data.into(),
        _ => return,
    };
    let options = Options { raw: true, skip_bad_rows: true, ..Options::default() };
    // Only the first chunk is searched for the header.
    if let Ok(rows) = read(&workbook, 100, Needs::text(), &options) {
        let again = read(&workbook, WHOLE, Needs::text(), &options).unwrap();
        assert_eq!(again, rows);
    }
});
