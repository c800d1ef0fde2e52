//! Any bytes as a table. The first two bytes pick the flags and the size of a chunk.

#![no_main]

use jiff::tz::TimeZone;
use libfuzzer_sys::fuzz_target;
use zipseg_fuzz::print::keys::show;
use zipseg_fuzz::read::options::Format;
use zipseg_fuzz::read::{Needs, Options, Role, Text};
use zipseg_fuzz::understand::date::DateOrder;
use zipseg_fuzz::understand::length::Unit;
use zipseg_fuzz::understand::numeral::DecimalMark;
use zipseg_fuzz::{Rows, WHOLE, use_one_thread};
use zipseg_jobs::{Axis, border};

const FORMATS: [&str; 8] = [
    "%Y%m%d %H%M",
    "%s%.f",
    "unix-ns",
    "excel",
    "%M:%S",
    "%Y-%W",
    "%d%m%Y",
    "%F %R %Q",
];

fn read(bytes: &[u8], chunk_bytes: usize, flags: u16) -> Option<(Rows, Axis)> {
    let flag = |bit: u8| flags >> bit & 1 == 1;
    let orders = [
        None,
        Some(DateOrder::Dmy),
        Some(DateOrder::Mdy),
        Some(DateOrder::Ymd),
    ];
    let options = Options {
        closed: flag(0),
        group: Vec::from_iter(flag(1).then(|| "g".into())),
        decimal_mark: flag(2).then_some(DecimalMark::Comma),
        time_zone: flag(3).then(|| TimeZone::posix("CET-1CEST,M3.5.0,M10.5.0/3").unwrap()),
        date_order: orders[usize::from(flags >> 6 & 3)],
        duration: flag(8).then(|| if flag(14) { "len+w" } else { "len" }.into()),
        duration_unit: flag(9).then_some(if flag(13) { Unit::Mo } else { Unit::H }),
        overnight: flag(10),
        skip_bad_rows: flag(11),
        date_format: flag(12).then(|| FORMATS[usize::from(flags >> 13)].parse().unwrap()),
        format: Some(Format::Table),
        raw: true,
        // What was printed must read back, whatever it looks like.
        as_is: flags == 0 || flag(15),
        ..Options::default()
    };
    let role = if flag(5) {
        Role::Queries
    } else {
        Role::Intervals
    };
    let needs = Needs {
        role,
        text: Text::Whole,
        ..Needs::weights(flag(4).then_some("w"))
    };
    zipseg_fuzz::read(bytes, chunk_bytes, needs, &options).ok()
}

/// A computed end, as it is printed, must read back as itself.
fn check_printed(axis: Axis, key: i64) {
    let printed = show(axis, key.into());
    // An offset can move a time out of the years that are read, and a night past the hours.
    if axis.nanos_per_key().is_some()
        && (printed.starts_with(['+', '-']) || printed.find(':') == Some(4))
    {
        return;
    }
    let (rows, own_axis) = read(format!("start,end\n{printed},\n").as_bytes(), WHOLE, 0).unwrap();
    let again = show(own_axis, rows.spans[0].first());
    assert!(again == printed || axis == Axis::Decimal && again.parse::<f64>() == printed.parse());
}

fuzz_target!(init: use_one_thread(), |data: &[u8]| {
    let &[flags, size, ref bytes @ ..] = data else { return };
    let flags = u16::from_le_bytes([flags, size]);
    let Some((rows, axis)) = read(bytes, WHOLE, flags) else { return };

    // What the command prints is a table with the same rows, however it is cut into chunks.
    let text = ["\u{feff}".as_bytes(), &rows.text].concat();
    let first_row = rows.text.iter().position(|&byte| byte == b'\n').unwrap();
    let header_is_plain = !rows.text[..first_row].iter().any(|byte| b"\"\t;|".contains(byte));
    // Rows that were left out have had a say in how the others are read, and which is the last.
    let is_whole = flags >> 11 & 1 == 0 && !["total", "sum"].iter().any(|word| String::from_utf8_lossy(bytes).to_lowercase().contains(word));
    if header_is_plain && is_whole {
        let (again, same_axis) = read(&text, first_row + 1 + usize::from(size >> 5), flags).unwrap();
        assert_eq!((&again, same_axis), (&rows, axis));
    }
    if let Some(start) = rows.spans.first().and_then(|span| border(span.start())) {
        check_printed(axis, start);
    }
});
