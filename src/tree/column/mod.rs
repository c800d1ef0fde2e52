//! The columns that nodes are made of, and how one is searched.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod cut_column;
mod cuts;

mod headed_keys;
mod heads;

pub(crate) mod lanes;
mod placed;
mod prefetch;
mod shared_keys;
mod slots;
mod stored;

pub(crate) use cut_column::CutColumn;
pub(crate) use cuts::{Cuts, Probe, SetSlots, first_slots};
pub(crate) use headed_keys::{BlockKeys, HeadedKeys};
pub(crate) use heads::Prefix;
pub(crate) use placed::Placed;
pub(crate) use prefetch::{Anchor, prefetch_slice};
pub(crate) use shared_keys::SharedKeys;
pub(crate) use slots::{FEW, Payloads, Storage};
pub(crate) use stored::{KeyStorage, PointOf, Stored};

/// Marks a branch as unlikely.
#[cold]
#[inline]
fn cold_path() {}
