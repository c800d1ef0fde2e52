//! Cells between tabs, and the coordinates in them.

use memchr::memchr_iter;

use crate::messages::quoted;
use crate::read::rows::{Cause, Fault, Remark};
use crate::understand::number::Number;

/// Where a row lies: from 0, and without its end.
#[derive(Debug, PartialEq)]
pub struct Locus<'a> {
    pub name: &'a [u8],
    pub start: u64,
    pub end: u64,
    pub remark: Option<Remark>,
}

impl<'a> Locus<'a> {
    pub fn new(name: &'a [u8], start: u64, end: u64) -> Result<Self, Fault> {
        if name.is_empty() {
            return Err(Cause::Short.fault("the name is empty"));
        }
        Ok(Self {
            name,
            start,
            end,
            remark: None,
        })
    }
}

/// The line without a byte-order mark, or `None` if it is blank or a comment.
#[inline]
pub fn data(mut line: &[u8]) -> Option<&[u8]> {
    // Files that were joined with `cat` have such marks in the middle.
    while let Some(rest) = line[line.iter().take_while(|&&byte| byte == b' ').count()..]
        .strip_prefix("\u{feff}".as_bytes())
    {
        line = rest;
    }
    (!matches!(line.trim_ascii_start(), [] | [b'#', ..] | [b'"', b'#', ..])).then_some(line)
}

/// Without spaces around it, and without the quotes that R and spreadsheets add.
#[inline]
pub fn bare(cell: &[u8]) -> &[u8] {
    match cell.trim_ascii() {
        [b'"', inside @ .., b'"'] => inside,
        cell => cell,
    }
}

pub fn cells(row: &[u8]) -> impl Iterator<Item = &[u8]> {
    // Most cells are too short for memchr to pay.
    row.split(|&byte| byte == b'\t').map(bare)
}

#[inline]
pub fn tabs_in(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| byte == b'\t').count()
}

/// The first cells, if there are so many. The rest of the row is not looked at.
pub fn first_cells<const N: usize>(row: &[u8]) -> Option<[&[u8]; N]> {
    let (mut cells, mut first) = (cells(row), [&[][..]; N]);
    for cell in &mut first {
        *cell = cells.next()?;
    }
    Some(first)
}

/// What stands before one column, and what follows another. Both count from 0, and both exist.
pub fn around(row: &[u8], [first, last]: [usize; 2]) -> (&[u8], &[u8]) {
    let tab = |index| memchr_iter(b'\t', row).nth(index).unwrap_or(row.len());
    (&row[..=tab(first - 1)], &row[tab(last)..])
}

#[inline]
pub fn number_in(cell: &[u8]) -> Option<Number> {
    if let Some((whole, [])) = leading_digits(cell) {
        return Some(Number::Whole(whole.into()));
    }
    Number::parse(str::from_utf8(bare(cell)).ok()?)
}

#[inline]
pub fn position(cell: &[u8], role: &str) -> Result<u64, Fault> {
    if let Some((position, [])) = leading_digits(cell) {
        return Ok(position);
    }
    let fault = match number_in(cell) {
        Some(Number::Whole(..0)) => "is negative",
        Some(Number::Whole(whole)) => match u64::try_from(whole) {
            Ok(position) => return Ok(position),
            Err(_) => "does not fit in 64 bits",
        },
        Some(Number::Decimal(_) | Number::Scaled { .. }) => {
            "is not a whole number of at most 64 bits"
        }
        None => "is not a number",
    };
    Err(Cause::End.fault(format!("the {role}, {}, {fault}", quoted(cell))))
}

pub fn check_order(start: u64, end: u64) -> Result<(), Fault> {
    match start <= end {
        true => Ok(()),
        false => Err(Cause::Order.fault(format!("the start, {start}, is after the end, {end}"))),
    }
}

/// The number that up to 16 digits make, and what follows them.
#[inline]
pub fn leading_digits(text: &[u8]) -> Option<(u64, &[u8])> {
    let (mut number, mut len) = text
        .first_chunk()
        .and_then(eight_digits)
        .map_or((0, 0), |it| (it, 8));
    while let Some(digit @ b'0'..=b'9') = text.get(len).filter(|_| len < 16) {
        (number, len) = (10 * number + u64::from(digit - b'0'), len + 1);
    }
    (len > 0).then(|| (number, &text[len..]))
}

/// Joins the digits into pairs, those into fours, and those into one number.
#[inline]
fn eight_digits(text: &[u8; 8]) -> Option<u64> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let digits = u64::from_le_bytes(*text) ^ (EACH * u64::from(b'0'));
    if (digits | digits.wrapping_add(EACH * 6)) & (EACH * 0xf0) != 0 {
        return None;
    }
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some((fours & 0xffff) * 10_000 + (fours >> 32))
}
