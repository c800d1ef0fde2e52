//! Many questions at once, on rayon.

mod count;
mod count_sorted;
mod key_order;
mod rising;
mod stab;
mod sweep;
