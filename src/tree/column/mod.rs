//! The columns that nodes are made of, and how one is searched.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod cut_column;
mod cuts;
mod headed_keys;
mod heads;
pub(crate) mod lanes;
mod prefetch;
mod slots;
mod stored;

pub(crate) use cut_column::CutColumn;
pub(crate) use cuts::{Cuts, Probe, SetSlots, first_slots};
pub(crate) use headed_keys::HeadedKeys;
pub(crate) use prefetch::{Anchor, prefetch_slice};
pub(crate) use slots::{FEW, Payloads, Storage};
pub(crate) use stored::{PointOf, Stored};

/// Marks a branch as unlikely.
#[cold]
#[inline]
fn cold_path() {}
