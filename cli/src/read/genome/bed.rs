//! BED: a name, a start and an end on each line, then any other columns.

use std::ops::Range;

use memchr::memchr;

use super::cells::{
    self, Locus, check_order, first_cells, leading_digits, number_in, position, tabs_in,
};
use crate::messages::quoted;
use crate::read::bytes::lines;
use crate::read::rows::{Cause, Fault, Remark};

pub const COLUMNS: &[&str] = &["chrom", "start", "end", "name", "score", "strand"];

/// A row that is as nearly all are: a bare name, and two runs of digits.
#[derive(Debug, PartialEq)]
pub struct PlainRow<'a> {
    pub line: &'a [u8],
    pub locus: Locus<'a>,
    pub tabs: usize,
}

/// The first line of a text, if it is plain. `lead` is the name and the tab of an earlier plain row,
/// which spare looking for the end of this name if it is the same.
#[inline(always)]
pub fn plain_row<'a>(text: &'a [u8], lead: &mut &'a [u8]) -> Option<PlainRow<'a>> {
    // Names are too short for memcmp to pay.
    if lead.is_empty() || text.iter().zip(*lead).any(|(own, other)| own != other) {
        let len = text.iter().position(|byte| !byte.is_ascii_graphic())?;
        *lead = Some(&text[..=len])
            .filter(|lead| lead[len] == b'\t' && !matches!(lead[0], b'#' | b'"' | b'\t'))?;
    }
    let (start, rest) = leading_digits(text.get(lead.len()..)?)?;
    let (end, rest) = leading_digits(rest.strip_prefix(b"\t")?)?;
    let (more, tabs) = match rest.first() {
        None | Some(b'\n') => (0, 2),
        Some(b'\t') => {
            let more = memchr(b'\n', rest).unwrap_or(rest.len());
            (more, 2 + tabs_in(&rest[..more]))
        }
        _ => return None,
    };
    let (name, line) = (
        &lead[..lead.len() - 1],
        &text[..text.len() - rest.len() + more],
    );
    (start <= end).then_some(PlainRow {
        line,
        locus: Locus {
            name,
            start,
            end,
            remark: None,
        },
        tabs,
    })
}

/// The line with tabs between its cells, or `None` if it is blank, a comment or for a browser.
pub fn with_tabs<'a>(line: &'a [u8], scratch: &'a mut Vec<u8>) -> Option<&'a [u8]> {
    let line = cells::data(line).filter(|line| !is_directive(line))?;
    let has_tabs = memchr(b'\t', line).is_some();
    if has_tabs && locate(line).is_ok() {
        return Some(line);
    }
    // Beside tabs, spaces part only the first three columns.
    let is_respaced = respace(line, if has_tabs { 3 } else { usize::MAX }, scratch);
    Some(if !has_tabs || is_respaced && locate(scratch).is_ok() {
        scratch
    } else {
        line
    })
}

/// The first line that BED would not skip, with tabs between its cells, and its number.
pub fn first_row(head: &[u8]) -> Option<(Vec<u8>, u64)> {
    let mut scratch = Vec::new();
    lines::split(head)
        .zip(1..)
        .find_map(|(line, number)| Some((with_tabs(line, &mut scratch)?.to_vec(), number)))
}

/// Copies a line with one tab in place of the white space between its first words. Gives `false` if
/// that would close up an empty cell.
fn respace(mut rest: &[u8], words: usize, row: &mut Vec<u8>) -> bool {
    row.clear();
    for word in 0..words {
        let (gap, from_word) = rest.split_at(rest.len() - rest.trim_ascii_start().len());
        if gap.iter().filter(|&&byte| byte == b'\t').count() > word.min(1) {
            return false;
        }
        let len = from_word
            .iter()
            .position(u8::is_ascii_whitespace)
            .unwrap_or(from_word.len());
        rest = &from_word[len..];
        if len == 0 {
            break;
        }
        row.extend(from_word[..len].iter().chain(b"\t"));
    }
    row.pop();
    let rest = &rest[rest.iter().take_while(|&&byte| byte == b' ').count()..];
    if !matches!(rest, [] | [b'\t', ..]) {
        row.push(b'\t');
    }
    row.extend(rest);
    true
}

/// Whether a line speaks to a genome browser. It does not if it has coordinates, even wrong ones.
pub fn is_directive(line: &[u8]) -> bool {
    let mut words = line
        .split(u8::is_ascii_whitespace)
        .filter(|word| !word.is_empty());
    matches!(words.next(), Some(b"track" | b"browser"))
        && words.next().and_then(number_in).is_none()
        && locate(line).is_err()
}

/// Whether a row names BED's columns. Any other header may mean other columns, and is refused.
pub fn is_header(row: &[u8]) -> bool {
    let has = |cell: &[u8], words: &[&str]| {
        let cell = String::from_utf8_lossy(cell).to_lowercase();
        words.iter().any(|word| cell.contains(word))
    };
    first_cells(row).is_some_and(|[_, start, end]| {
        has(start, &["start", "beg", "from", "left"]) && has(end, &["end", "stop", "to", "right"])
    })
}

pub fn locate(row: &[u8]) -> Result<Locus<'_>, Fault> {
    let Some([name, start, end]) = first_cells(row) else {
        return Err(too_short(row));
    };
    if [start, end]
        .iter()
        .all(|cell| cell.first().is_some_and(u8::is_ascii_alphabetic))
    {
        let message = format!(
            "the start, {}, is not a number. If this is a header, add --format table",
            quoted(start)
        );
        return Err(Cause::End.fault(message));
    }
    let mut locus = Locus::new(name, position(start, "start")?, position(end, "end")?)?;
    check_order(locus.start, locus.end)?;
    let second_word = name
        .split(|&byte| byte == b' ')
        .filter(|word| !word.is_empty())
        .nth(1);
    if second_word
        .and_then(leading_digits)
        .is_some_and(|(number, rest)| rest.is_empty() && number <= locus.start)
    {
        locus.remark = Some(Remark::NumberInName);
    }
    Ok(locus)
}

fn too_short(row: &[u8]) -> Fault {
    let marks = [(b',', "commas"), (b';', "semicolons")];
    let parts = |mark| row.iter().filter(|&&byte| byte == mark).count() >= 2;
    match marks.into_iter().find(|&(mark, _)| parts(mark)) {
        Some((_, marks)) => Fault::fatal(format!(
            "{} has {marks} between its cells, where BED has tabs. To read it as it is, add --format table, \
             and if it has no header, --no-header --group 1 --start 2 --end 3",
            quoted(row)
        )),
        None => Cause::Short.fault(format!(
            "a row needs a name, a start and an end, but this is {}",
            quoted(row)
        )),
    }
}

/// Whether a row has numbers where BED has them.
pub fn has_coordinates(row: &[u8]) -> bool {
    first_cells(row).is_some_and(|[_, start, end]| number_in(start).and(number_in(end)).is_some())
}

/// The blocks of a BED12 row. A row with fewer columns, or with none listed, has none.
pub fn blocks(row: &[u8], locus: &Locus) -> Result<Vec<Range<u64>>, Fault> {
    let Some([.., count, sizes, starts]) =
        first_cells::<12>(row).filter(|cells| !matches!(cells[9], b"" | b"." | b"0"))
    else {
        return Ok(Vec::new());
    };
    let numbers = |list: &[u8]| -> Option<Vec<u64>> {
        let list = list
            .strip_suffix(b",")
            .unwrap_or(list)
            .split(|&byte| byte == b',');
        list.map(|cell| position(cell, "").ok()).collect()
    };
    let block = |(&offset, &size): (&u64, &u64)| {
        let start = locus.start.checked_add(offset)?;
        Some(start..start.checked_add(size).filter(|&end| end <= locus.end)?)
    };
    let read = || {
        let (count, sizes, starts) = (position(count, "").ok()?, numbers(sizes)?, numbers(starts)?);
        let blocks: Option<Vec<_>> = starts.iter().zip(&sizes).map(block).collect();
        blocks.filter(|_| [sizes.len() as u64, starts.len() as u64] == [count; 2])
    };
    read().ok_or_else(|| {
        let [count, sizes, starts] = [count, sizes, starts].map(quoted);
        Cause::Blocks.fault(format!(
            "the sizes {sizes} and starts {starts} do not make {count} blocks within the row"
        ))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_way_reads_a_line_as_the_careful_one_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut quick = 0;
        for _ in 0..100_000 {
            let [start, end] = [(); 2].map(|()| rng.u64(..) >> rng.u32(..64));
            let mut line =
                format!("chr1\t{start}\t{end}{}", ["", "\tx"][rng.usize(..2)]).into_bytes();
            if rng.bool() {
                let place = rng.usize(..line.len());
                line[place] = *rng.choice(b"\t #\"/:09.-\x00\xb5\xff").unwrap();
            }
            let text = [&line[..], b"\nchr2"].concat();
            let row = plain_row(&text, &mut &b""[..]);
            assert_eq!(plain_row(&text, &mut &b"chr1\t"[..]), row);
            if let Some(row) = row {
                assert_eq!(with_tabs(&line, &mut Vec::new()), Some(row.line));
                assert_eq!(
                    (locate(&line).unwrap(), tabs_in(&line)),
                    (row.locus, row.tabs)
                );
                quick += 1;
            }
        }
        assert!(quick > 10_000, "{quick}");
    }
}
