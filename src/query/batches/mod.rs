//! Many questions at once, on rayon.

mod count;
mod count_sorted;
mod key_order;
mod rising;
mod share;
mod stab;
mod sweep;
