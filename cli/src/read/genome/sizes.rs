//! Files of sequence sizes. As queries, each line is a row of BED from 0 to the size.

use super::bed;
use super::cells::{self, position};
use crate::messages::quoted;
use crate::read::bytes::Input;
use crate::read::rows::{Cause, Fault};

pub fn are_in(input: &Input) -> bool {
    match &*input.extension() {
        "fai" => true,
        // BED may have such a name, too.
        "sizes" | "genome" => bed::first_row(input.head())
            .is_none_or(|(row, _)| !bed::has_coordinates(&row) && !bed::is_header(&row)),
        _ => false,
    }
}

/// `None` for a line that is no row, such as the header that UCSC's database gives.
pub fn as_bed(line: &[u8]) -> Result<Option<Vec<u8>>, Fault> {
    let Some(line) = cells::data(line) else {
        return Ok(None);
    };
    let mut words = line
        .split(u8::is_ascii_whitespace)
        .filter(|word| !word.is_empty());
    let Some((name, size)) = words.next().zip(words.next()) else {
        let message = format!(
            ": a row needs a name and a size, but this is {}",
            quoted(line)
        );
        return Err(Cause::Short.fault(message));
    };
    if [&b"size"[..], b"length"]
        .iter()
        .any(|word| size.eq_ignore_ascii_case(word))
    {
        return Ok(None);
    }
    let size = position(size, "size").map_err(|fault| fault.at(": "))?;
    Ok(Some([name, format!("\t0\t{size}").as_bytes()].concat()))
}
