//! The library's trees behind one trait. A float key or weight travels as its bits.

mod interface;
mod typed;
mod types;

pub use self::interface::{Demand, Found, Index, Publisher, Subscriber};
pub use self::typed::{WeightType, empty};
pub use self::types::{AnyHandle, COMPONENTS, Ends, Sum, Weight, from_float, to_float};
