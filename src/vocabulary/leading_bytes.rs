//! Reads the bytes that keys are first compared by.

#[inline]
pub(crate) fn common_prefix<'a>(one: &'a [u8], other: &[u8]) -> &'a [u8] {
    if other.starts_with(one) {
        return one;
    }
    let pairs = one.iter().zip(other);
    &one[..pairs.take_while(|(one, other)| one == other).count()]
}

/// The eight bytes from a position on, filled up with zeros, as a number that has their order.
#[inline]
pub(crate) fn word_at(bytes: &[u8], first: usize) -> u64 {
    let rest = bytes.get(first..).unwrap_or_default();
    match (rest.first_chunk(), bytes.last_chunk()) {
        (Some(&first), _) => u64::from_be_bytes(first),
        (_, Some(&last)) => u64::from_be_bytes(last).unbounded_shl(64 - 8 * rest.len() as u32),
        _ => (rest.iter()).rfold(0, |word, &byte| word >> 8 | u64::from(byte) << 56),
    }
}
