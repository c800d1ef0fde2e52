//! Any bytes as BED, VCF or GFF. The first byte picks the format, the flags and the size of a chunk.

#![no_main]

use libfuzzer_sys::fuzz_target;
use zipseg_fuzz::read::options::Format;
use zipseg_fuzz::read::{Needs, Options, Text};
use zipseg_fuzz::{Rows, WHOLE, use_one_thread};
use zipseg_jobs::{Span, position_key};

fn read(bytes: &[u8], chunk_bytes: usize, choice: u8) -> Option<Rows> {
    let format = [Format::Bed, Format::Bed, Format::Vcf, Format::Gff][usize::from(choice >> 1 & 3)];
    let options = Options {
        format: Some(format),
        split: choice >> 1 & 3 == 1,
        skip_bad_rows: choice & 8 != 0,
        ..Options::default()
    };
    let weight = (choice & 1 == 1).then_some(if format == Format::Bed { "4" } else { "6" });
    let needs = Needs {
        text: Text::Whole,
        ..Needs::weights(weight)
    };
    // A first row keeps the rest from passing for another format, which only a whole head shows.
    let first = match format {
        Format::Vcf => "c\t1\t.\tA\tC\t1\t.\t.\n",
        Format::Gff => "c\t.\tx\t1\t1\t1\t.\t.\t.\n",
        _ => "c\t0\t1\t1\n",
    };
    let text = [first.as_bytes(), b"\n\n\n\n", bytes].concat();
    Some(
        zipseg_fuzz::read(&text, chunk_bytes.max(first.len()), needs, &options)
            .ok()?
            .0,
    )
}

/// The spans of a file in which every line is plain BED, read the slow and obvious way.
fn plain_spans(bytes: &[u8]) -> Option<Vec<Span>> {
    let span = |line: &str| {
        let [name, start, end, ..] = line.split('\t').collect::<Vec<_>>()[..] else {
            return None;
        };
        let (start, end): (u64, u64) = (start.parse().ok()?, end.parse().ok()?);
        let is_plain = name.starts_with('c') && !line.contains(['\r', '\0']) && start <= end;
        is_plain.then(|| Span::half_open(position_key(start), position_key(end)))
    };
    str::from_utf8(bytes).ok()?.lines().map(span).collect()
}

fuzz_target!(init: use_one_thread(), |data: &[u8]| {
    let Some((&choice, bytes)) = data.split_first() else { return };
    let rows = read(bytes, WHOLE, choice);
    assert_eq!(read(bytes, 9 * usize::from(choice >> 4), choice), rows);
    if let Some(spans) = plain_spans(bytes).filter(|_| choice & 7 == 0) {
        assert_eq!(rows.as_ref().unwrap().spans[1..], spans);
    }
    if let Some(rows) = rows {
        let again = read(&rows.text, WHOLE, choice).unwrap();
        assert_eq!(again.spans[1..], rows.spans);
    }
});
