//! BED: a name, a start and an end on each line, then any other columns.

use anyhow::{Context, Result, anyhow, bail, ensure};
use memchr::memchr;

use super::file::Input;
use super::lines::{self, Chunk};
use super::{Batch, Needs, Options, pipeline};
use crate::axis::position_key;
use crate::error::{Usage, place, quoted};
use crate::number::Number;
use crate::span::Span;

pub struct Bed {
    input: Input,
    parser: Parser,
}

struct Parser {
    file: String,
    keeps_text: bool,
    /// Counted from 1.
    weight_column: Option<usize>,
}

impl Bed {
    pub fn new(input: Input, needs: Needs, options: &Options) -> Result<Self> {
        let file = input.name().to_owned();
        if let Some(flag) = options.table_flag() {
            bail!(Usage(format!(
                "{flag} is for tables, but {file} is read as BED. If it is a table, add --format table"
            )));
        }
        let column = |text: &str| {
            let number = text.parse().ok().filter(|&column| column > 0);
            number.ok_or_else(|| {
                Usage(format!(
                    "--weight {}: in BED, give the column's number, from 1",
                    quoted(text)
                ))
            })
        };
        let weight_column = needs.weight.map(column).transpose()?;
        Ok(Self {
            input,
            parser: Parser {
                file,
                keeps_text: needs.text,
                weight_column,
            },
        })
    }

    pub fn name(&self) -> &str {
        self.input.name()
    }

    pub fn read<T: Send>(
        mut self,
        work: impl Fn(Batch) -> T + Sync,
        sink: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        self.input.show_progress("Reading");
        let parse = |chunk| self.parser.parse(&chunk).map(&work);
        pipeline::run(|| self.input.next_chunk(), parse, sink)
    }
}

impl Parser {
    fn parse(&self, chunk: &Chunk) -> Result<Batch> {
        let mut batch = Batch::default();
        batch.rows.reserve(lines::count_lines(&chunk.text) as usize);
        let mut scratch = Vec::new();
        for (number, line) in (chunk.first_line..).zip(lines::split(&chunk.text)) {
            let plain = plain_row(line);
            let Some(row) = plain
                .map(|_| line)
                .or_else(|| with_tabs(line, &mut scratch))
            else {
                continue;
            };
            let here = || place(&self.file, number);
            let (name, span) = match plain.map_or_else(|| parse_row(row), Ok) {
                Ok(parsed) => parsed,
                Err(_) if is_directive(row) => continue,
                Err(error) => return Err(error.context(here())),
            };
            batch.push(name, span);
            if self.keeps_text {
                batch.texts.push(|text| text.extend_from_slice(row));
            }
            if let Some(column) = self.weight_column {
                let cell = row.split(|&byte| byte == b'\t').nth(column - 1);
                let cell =
                    cell.with_context(|| format!("{}: there is no column {column}", here()))?;
                let describe = || format!("{}, column {column}: {}", here(), quoted(cell));
                let weight =
                    number_in(cell).with_context(|| format!("{} is not a number", describe()))?;
                batch.weights.push(weight, describe)?;
            }
        }
        Ok(batch)
    }
}

/// What `parse_row` gives, if the line is as nearly all are: a bare name and two runs of digits.
#[inline]
fn plain_row(line: &[u8]) -> Option<(&[u8], Span)> {
    let (name, rest) = line.split_at(line.iter().position(|byte| !byte.is_ascii_graphic())?);
    let (start, rest) = leading_digits(rest.strip_prefix(b"\t")?)?;
    let (end, rest) = leading_digits(rest.strip_prefix(b"\t")?)?;
    let is_plain = *name.first()? != b'#' && start <= end && matches!(rest, [] | [b'\t', ..]);
    is_plain.then(|| {
        (
            name,
            Span::half_open(position_key(start), position_key(end)),
        )
    })
}

/// The number that up to 16 digits make, and what follows them.
#[inline]
fn leading_digits(text: &[u8]) -> Option<(u64, &[u8])> {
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

/// The line with tabs between its cells, or `None` if it is blank or a comment.
fn with_tabs<'a>(line: &'a [u8], scratch: &'a mut Vec<u8>) -> Option<&'a [u8]> {
    // Files that were joined with `cat` have byte-order marks in the middle.
    let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
    if matches!(line.trim_ascii_start().first(), None | Some(b'#')) {
        return None;
    }
    if memchr(b'\t', line).is_some() {
        return Some(line);
    }
    scratch.clear();
    for cell in line
        .split(|&byte| byte == b' ')
        .filter(|cell| !cell.is_empty())
    {
        scratch.extend_from_slice(cell);
        scratch.push(b'\t');
    }
    scratch.pop();
    Some(scratch)
}

/// Whether a line speaks to a genome browser. It does not if it has coordinates, even wrong ones.
fn is_directive(row: &[u8]) -> bool {
    let mut words = row
        .split(u8::is_ascii_whitespace)
        .filter(|word| !word.is_empty());
    matches!(words.next(), Some(b"track" | b"browser"))
        && words.next().and_then(number_in).is_none()
}

fn parse_row(row: &[u8]) -> Result<(&[u8], Span)> {
    let mut cells = row.split(|&byte| byte == b'\t').map(<[u8]>::trim_ascii);
    let (Some(name), Some(start), Some(end)) = (cells.next(), cells.next(), cells.next()) else {
        bail!(
            "a row needs a name, a start and an end, but this is {}",
            quoted(row)
        );
    };
    ensure!(!name.is_empty(), "the name is empty");
    let (start, end) = (position(start, "start")?, position(end, "end")?);
    ensure!(start <= end, "the start, {start}, is after the end, {end}");
    Ok((
        name,
        Span::half_open(position_key(start), position_key(end)),
    ))
}

fn position(cell: &[u8], role: &str) -> Result<u64> {
    const DIGITS_THAT_ALWAYS_FIT: usize = 19;
    if (1..=DIGITS_THAT_ALWAYS_FIT).contains(&cell.len()) && cell.iter().all(u8::is_ascii_digit) {
        return Ok(cell
            .iter()
            .fold(0, |sum, digit| 10 * sum + u64::from(digit - b'0')));
    }
    let fault = match number_in(cell) {
        Some(Number::Whole(..0)) => "is negative",
        Some(Number::Whole(whole)) => match u64::try_from(whole) {
            Ok(position) => return Ok(position),
            Err(_) => "does not fit in 64 bits",
        },
        Some(Number::Decimal(_)) => "is not a whole number of at most 64 bits",
        None if cell.to_ascii_lowercase().ends_with(b"start") => {
            "is not a number. Put # before a header, or add --format table"
        }
        None => "is not a number",
    };
    Err(anyhow!("the {role}, {}, {fault}", quoted(cell)))
}

fn number_in(cell: &[u8]) -> Option<Number> {
    Number::parse(str::from_utf8(cell.trim_ascii()).ok()?)
}

/// Whether the first line that BED would not skip has numbers where BED has them. `None` if there
/// is no such line.
pub fn starts_with_row(text: &[u8]) -> Option<bool> {
    let mut scratch = Vec::new();
    lines::split(text).find_map(|line| {
        let row = with_tabs(line, &mut scratch).filter(|row| !is_directive(row))?;
        let coordinates = row.split(|&byte| byte == b'\t').skip(1).take(2);
        Some(coordinates.filter_map(number_in).count() == 2)
    })
}

/// Reads points like `chr1:15000`, or `chr1:15,000` as genome browsers show them.
pub fn points(points: &[String]) -> Result<Batch> {
    let mut batch = Batch::default();
    for point in points {
        let here = || format!("--at {}", quoted(point));
        let split = point
            .rsplit_once(':')
            .context("a point in BED has a name, as in chr1:15000");
        let (name, digits) = split.with_context(here)?;
        let in_thousands = digits.split(',').skip(1).all(|group| group.len() == 3);
        let digits = if in_thousands {
            &digits.replace(',', "")
        } else {
            digits
        };
        let position = position(digits.as_bytes(), "position").with_context(here)?;
        batch.push(name.as_bytes(), Span::point(position_key(position)));
        batch
            .texts
            .push(|text| text.extend_from_slice(point.as_bytes()));
    }
    Ok(batch)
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
                line[place] = *rng.choice(b"\t #/:09.-\x00\xb5\xff").unwrap();
            }
            if let Some(row) = plain_row(&line) {
                assert_eq!(with_tabs(&line, &mut Vec::new()), Some(&line[..]));
                assert_eq!(parse_row(&line).unwrap(), row);
                quick += 1;
            }
        }
        assert!(quick > 10_000, "{quick}");
    }
}
