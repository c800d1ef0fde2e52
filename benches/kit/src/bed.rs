//! Reads as much of a BED file as a workload needs.

use std::collections::BTreeMap;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

use flate2::read::MultiGzDecoder;

use crate::Result;

/// The rows of the sequence that has the most, from a plain or gzip file.
pub fn read(path: &Path) -> Result<Vec<Range<i64>>> {
    parse(&read_text(path)?)
}

/// The text of a plain or gzip file.
pub fn read_text(path: &Path) -> Result<String> {
    let mut bytes = std::fs::read(path)?;
    if bytes.starts_with(&[0x1f, 0x8b]) {
        let packed = std::mem::take(&mut bytes);
        MultiGzDecoder::new(&packed[..]).read_to_end(&mut bytes)?;
    }
    Ok(String::from_utf8_lossy(&bytes).into())
}

fn parse(text: &str) -> Result<Vec<Range<i64>>> {
    let mut sequences = BTreeMap::<_, Vec<_>>::new();
    for (line, number) in text.lines().zip(1..) {
        let mut cells = line.split_whitespace();
        let Some(name) = cells.next() else { continue };
        if name.starts_with('#') || name == "track" || name == "browser" {
            continue;
        }
        // coitrees and superintervals have no wider keys.
        let mut key = || cells.next()?.parse::<i32>().ok().map(i64::from);
        match (key(), key()) {
            (Some(start), Some(end)) if start < end => {
                sequences.entry(name).or_default().push(start..end);
            }
            (Some(start), Some(end)) if start == end => {}
            _ => return Err(format!("line {number}: expected start <= end < 2^31").into()),
        }
    }
    let commonest = sequences.into_values().max_by_key(Vec::len);
    Ok(commonest.ok_or("no row covers anything")?)
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn keeps_the_commonest_sequence() {
        let text = "track name=x\n#\n\nb\t1\t2\na\t5\t9\tname\nb\t3\t3\na 0 4\r\n";
        assert_eq!(parse(text).unwrap(), [5..9, 0..4]);
    }

    #[test]
    fn names_the_line_of_a_bad_row() {
        for row in ["a\t9\t2", "a\t1", "a\t1\t3000000000"] {
            let error = parse(&format!("a\t1\t2\n{row}")).unwrap_err();
            assert!(error.to_string().starts_with("line 2:"), "{error}");
        }
    }
}
