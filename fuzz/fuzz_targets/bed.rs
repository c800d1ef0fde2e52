//! Any bytes as BED. The first byte picks the size of a chunk and whether there are weights.

#![no_main]

use libfuzzer_sys::fuzz_target;
use zipseg_fuzz::axis::position_key;
use zipseg_fuzz::input::bed::Bed;
use zipseg_fuzz::input::{Needs, Options, Source};
use zipseg_fuzz::span::Span;
use zipseg_fuzz::{Rows, WHOLE, input, read_all, use_one_thread};

fn read(bytes: &[u8], chunk_bytes: usize, weighted: bool) -> Option<Rows> {
    let needs = Needs {
        text: true,
        weight: weighted.then_some("4"),
    };
    let bed = Bed::new(input(bytes, chunk_bytes).ok()?, needs, &Options::default());
    read_all(Source::Bed(bed.unwrap())).ok()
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
    let weighted = choice & 1 == 1;
    let rows = read(bytes, WHOLE, weighted);
    assert_eq!(read(bytes, 1 + usize::from(choice / 2), weighted), rows);
    if let Some(spans) = plain_spans(bytes).filter(|_| !weighted) {
        assert_eq!(rows.as_ref().unwrap().spans, spans);
    }
    if let Some(rows) = rows {
        // The comment keeps a first name from passing for a file's magic number.
        let again = read(&[b"# again\n", &rows.text[..]].concat(), WHOLE, weighted).unwrap();
        assert_eq!((again.spans, again.weights), (rows.spans, rows.weights));
    }
});
