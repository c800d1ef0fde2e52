//! `cut_out`, with parts that are closed as the tree is. The library's would have other ends.

use zipseg::Error;

use crate::index::{Ends, Index, from_float, to_float};
use crate::layout::{Kind, Layout, key_of};

/// The next key above or below, if there is one.
fn step(key: i64, kind: Kind, is_up: bool) -> Option<i64> {
    let float = to_float(key);
    match kind {
        Kind::Float => Some(from_float(if is_up {
            float.next_up()
        } else {
            float.next_down()
        }))
        .filter(|&it| it != key),
        _ => key
            .checked_add(if is_up { 1 } else { -1 })
            .filter(|&it| kind.has(it.into())),
    }
}

pub fn cut_out(index: &mut dyn Index, layout: Layout, range: Ends) -> Result<usize, Error> {
    // Where intervals hold one end, the parts beside a range share its ends.
    let beside = |key: i64, is_above: bool| match layout.closed {
        [true, true] => step(key, layout.key, is_above),
        [false, false] => step(key, layout.key, !is_above),
        _ => Some(key),
    };
    let before = key_of(range.0).and_then(|key| beside(key, false));
    let after = key_of(range.1).and_then(|key| beside(key, true));
    let lacks = |end, beside: Option<i64>| key_of(end).is_some() && beside.is_none();
    if layout.closed == [false; 2] && (lacks(range.0, before) || lacks(range.1, after)) {
        // It lies beyond the last key, or before the first.
        return Ok(0);
    }
    let ((after, before), mut parts) = (layout.ends(after, before), Vec::new());
    let met = index.overlapping(range);
    for found in &met {
        let (start, end) = found.handle.ends();
        let sides = [
            key_of(before).map(|_| (start, before)),
            key_of(after).map(|_| (after, end)),
        ];
        let kept = sides
            .into_iter()
            .flatten()
            .filter(|&part| layout.holds_a_key(part));
        parts.extend(kept.map(|part| (part, found.weight, found.value.clone())));
    }
    index.try_extend(&mut parts.into_iter())?;
    Ok(index.remove_overlapping(range))
}
