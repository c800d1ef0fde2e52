//! The columns that nodes are made of, and how one is searched.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod cut_column;
mod cuts;
pub(crate) mod lanes;
mod prefetch;
mod slots;

pub(crate) use cut_column::CutColumn;
pub(crate) use cuts::{Cuts, Probe, SetSlots, first_slots};
pub(crate) use prefetch::{Anchor, prefetch_slice};
pub(crate) use slots::{FEW, InlineKeys, Payloads, Storage};

/// Marks a branch as unlikely.
#[cold]
#[inline]
fn cold_path() {}
