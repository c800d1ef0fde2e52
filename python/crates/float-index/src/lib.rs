//! The trees with float keys, in a crate of their own so that another core compiles them.

use zipseg_python_index::{Index, WeightType, empty};

#[inline(never)]
pub fn with_float_keys(weights: WeightType) -> Box<dyn Index> {
    empty::<f64>(weights)
}
