//! VCF: the stretch of the reference that each variant stands for.

use super::cells::{Locus, cells, first_cells, number_in, position};
use crate::messages::quoted;
use crate::read::rows::{Cause, Fault, Remark};

pub const COLUMNS: &[&str] = &["chrom", "pos", "id", "ref", "alt", "qual", "filter", "info"];

fn is_bases(cell: &[u8]) -> bool {
    !cell.is_empty()
        && cell
            .iter()
            .all(|base| b"ACGTNRYSWKMBDHV".contains(&base.to_ascii_uppercase()))
}

/// Whether a row could be a variant, in a file whose first lines say that it is.
pub fn is_plausible(row: &[u8]) -> bool {
    first_cells(row).is_some_and(|[_, pos, _, reference, alt]| {
        number_in(pos).is_some() && is_bases(reference) && number_in(alt).is_none()
    })
}

/// Whether a row is a variant, with nothing else to go by. Some tools add REF and ALT to BED.
pub fn is_certain(row: &[u8]) -> bool {
    let Some([_, pos, id, reference, _, quality, filter, info]) = first_cells(row) else {
        return false;
    };
    let could_be_end = || {
        let (pos, id) = (position(pos, "").ok()?, position(id, "").ok()?);
        Some(id.checked_sub(pos)? <= reference.len() as u64)
    };
    is_plausible(row)
        && (quality == b"." || number_in(quality).is_some())
        && (number_in(id).is_none()
            || could_be_end() != Some(true)
                && (filter == b"PASS" || info.contains(&b'=') || [filter, info] == [b"."; 2]))
}

pub fn locate(row: &[u8]) -> Result<Locus<'_>, Fault> {
    let mut cells = cells(row);
    let [
        Some(name),
        Some(pos),
        _,
        Some(reference),
        Some(alt),
        _,
        _,
        Some(info),
    ] = [(); 8].map(|()| cells.next())
    else {
        return Err(Cause::Short.fault(format!(
            "a row of VCF needs eight columns between tabs, but this is {}",
            quoted(row)
        )));
    };
    let pos = position(pos, "POS")?;
    if reference.is_empty()
        || !reference
            .iter()
            .all(|&byte| byte.is_ascii_alphabetic() || byte == b'.')
    {
        return Err(Cause::End.fault(format!(
            "the REF, {}, is not a run of bases",
            quoted(reference)
        )));
    }
    // POS is 0 for a telomere.
    let mut locus = Locus::new(
        name,
        pos.saturating_sub(1),
        through(pos, reference.len() as u64 - 1)?,
    )?;
    let info = Info::of(info);
    let alleles = || alt.split(|&byte| byte == b',');
    let leads_elsewhere = info.other_sequence.is_some_and(|other| other != name)
        || matches!(info.kind, Some(b"BND" | b"TRA" | b"CTX"))
        || info.end.is_some() && alleles().any(is_breakend);
    if leads_elsewhere {
        return Ok(locus);
    }
    if alleles().any(|allele| matches!(allele, b"<*>" | b"<NON_REF>")) {
        let mut keys = cells.next().unwrap_or_default().split(|&byte| byte == b':');
        if let Some(key) = keys.position(|key| key == b"LEN") {
            let lengths = cells.filter_map(|sample| sample.split(|&byte| byte == b':').nth(key));
            for length in lengths.filter(|length| !matches!(*length, b"." | b"")) {
                locus.end = locus
                    .end
                    .max(through(pos, position(length, "LEN")?.saturating_sub(1))?);
            }
        }
    }
    if let Some(end) = info.end {
        let end = position(end, "END")?;
        if end < pos {
            return Err(Cause::Order.fault(format!("the POS, {pos}, is after the END, {end}")));
        }
        locus.end = locus.end.max(end);
    } else if alleles().any(has_extent) {
        // One length may stand for all alleles.
        let lengths = info
            .lengths
            .unwrap_or(b".")
            .split(|&byte| byte == b',')
            .cycle();
        locus.remark = Some(Remark::VariantWithoutSize);
        for (_, length) in alleles()
            .zip(lengths)
            .filter(|&(allele, length)| has_extent(allele) && length != b".")
        {
            let length = position(length.strip_prefix(b"-").unwrap_or(length), "SVLEN")?;
            (locus.end, locus.remark) = (locus.end.max(through(pos, length)?), None);
        }
    }
    Ok(locus)
}

fn through(pos: u64, length: u64) -> Result<u64, Fault> {
    pos.checked_add(length)
        .ok_or_else(|| Cause::End.fault("the end does not fit in 64 bits"))
}

/// A symbolic deletion, duplication, inversion or copy number.
fn has_extent(allele: &[u8]) -> bool {
    [&b"<DEL"[..], b"<DUP", b"<INV", b"<CN"]
        .iter()
        .any(|kind| allele.starts_with(kind))
}

fn is_breakend(allele: &[u8]) -> bool {
    matches!(
        allele,
        b"<TRA>" | b"<BND>" | b"<CTX>" | [b'.', _, ..] | [.., _, b'.']
    ) || allele.iter().any(|byte| b"[]".contains(byte))
}

#[derive(Default)]
struct Info<'a> {
    end: Option<&'a [u8]>,
    lengths: Option<&'a [u8]>,
    kind: Option<&'a [u8]>,
    other_sequence: Option<&'a [u8]>,
}

impl<'a> Info<'a> {
    fn of(cell: &'a [u8]) -> Self {
        let (mut info, mut start) = (Self::default(), 0);
        for end in memchr::memchr_iter(b';', cell).chain([cell.len()]) {
            let (field, value) = match &cell[std::mem::replace(&mut start, end + 1)..end] {
                [b'E', b'N', b'D', b'=', value @ ..] => (&mut info.end, value),
                [b'S', b'V', b'L', b'E', b'N', b'=', value @ ..] => (&mut info.lengths, value),
                [b'S', b'V', b'T', b'Y', b'P', b'E', b'=', value @ ..] => (&mut info.kind, value),
                [b'C', b'H', b'R', b'2', b'=', value @ ..] => (&mut info.other_sequence, value),
                _ => continue,
            };
            *field = Some(value).filter(|&value| value != b".");
        }
        info
    }
}
