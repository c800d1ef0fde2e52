//! What a block keeps about the subtree below each edge, and how.
//!
//! | Summary | Kept |
//! |---|---|
//! | the annotation, a [`Load`] | by every edit, in [`Annotations`] |
//! | the [`Reach`] | by every edit |
//! | the [`Extremes`], the [`Starts`] and the [`stairs`] | on demand, each in a [`Memo`]: an edit only marks them as stale |
//! | the [`Shortages`] | by searches for a slot: an edit only weakens those that it would make untrue |

mod annotations;
mod extremes;
mod load;
mod memo;
mod reach;
mod seldom;
mod shared_shortages;
mod shortage_table;
mod shortages;
mod stairs;
mod starts;

pub(crate) use annotations::Annotations;
pub(crate) use extremes::Extremes;
pub(crate) use load::Load;
pub(crate) use memo::{Memo, Summaries};
pub(crate) use reach::Reach;
pub(crate) use seldom::Seldom;
pub(crate) use shortage_table::Shortage;
pub(crate) use shortages::Shortages;
pub(crate) use stairs::{Flight, Step};
pub(crate) use starts::Starts;
