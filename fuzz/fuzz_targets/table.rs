//! Any bytes as a table. The first byte picks the flags, and the second the size of a chunk.

#![no_main]

use jiff::tz::TimeZone;
use libfuzzer_sys::fuzz_target;
use zipseg_fuzz::axis::Axis;
use zipseg_fuzz::input::table::{DateOrder, DecimalMark, Role, Table, common_axis};
use zipseg_fuzz::input::{Needs, Options, Source};
use zipseg_fuzz::span::Span;
use zipseg_fuzz::{Rows, WHOLE, input, read_all, use_one_thread};

fn read(bytes: &[u8], chunk_bytes: usize, flags: u8) -> Option<(Rows, Axis)> {
    let flag = |bit: u8| flags >> bit & 1 == 1;
    let orders = [
        None,
        Some(DateOrder::Dmy),
        Some(DateOrder::Mdy),
        Some(DateOrder::Ymd),
    ];
    let options = Options {
        closed: flag(0),
        group: flag(1).then(|| "g".into()),
        decimal_mark: flag(2).then_some(DecimalMark::Comma),
        time_zone: flag(3).then(|| TimeZone::posix("CET-1CEST,M3.5.0,M10.5.0/3").unwrap()),
        date_order: orders[usize::from(flags >> 6)],
        raw: true,
        ..Options::default()
    };
    let needs = Needs {
        text: true,
        weight: flag(4).then_some("w"),
    };
    let role = if flag(5) {
        Role::Queries
    } else {
        Role::Intervals
    };
    let table = Table::survey(input(bytes, chunk_bytes).ok()?, role, needs, &options).ok()?;
    let axis = common_axis(&[table.findings()]).ok()?;
    Some((read_all(Source::Table(table.into(), axis)).ok()?, axis))
}

/// A computed end, as it is printed, must read back as itself.
fn check_printed(axis: Axis, key: i64) {
    let printed = axis.show(key).to_string();
    // An offset can move a time out of the years that are read.
    if matches!(axis, Axis::Time { .. }) && printed.starts_with(['+', '-']) {
        return;
    }
    let (rows, own_axis) = read(format!("start,end\n{printed},\n").as_bytes(), WHOLE, 0).unwrap();
    let [Span { start, .. }] = rows.spans[..] else {
        panic!("{rows:?}")
    };
    let again = own_axis.show(start).to_string();
    assert!(again == printed || axis == Axis::Decimal && again.parse::<f64>() == printed.parse());
}

fuzz_target!(init: use_one_thread(), |data: &[u8]| {
    let &[flags, size, ref bytes @ ..] = data else { return };
    let Some((rows, axis)) = read(bytes, WHOLE, flags) else { return };

    // What the command prints is a table with the same rows, however it is cut into chunks.
    let text = ["\u{feff}".as_bytes(), &rows.text].concat();
    let first_row = rows.text.iter().position(|&byte| byte == b'\n').unwrap();
    let header_is_plain = !rows.text[..first_row].iter().any(|byte| b"\"\t;|".contains(byte));
    if header_is_plain {
        let (again, same_axis) = read(&text, first_row + 1 + usize::from(size), flags).unwrap();
        assert_eq!((&again, same_axis), (&rows, axis));
    }
    if let Some(span) = rows.spans.first() {
        check_printed(axis, span.start);
    }
});
