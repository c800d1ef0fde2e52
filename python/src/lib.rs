//! The compiled part of the Python package.
//!
//! `index` puts the library's trees behind one trait, with every key as an `i64`. `layout` and
//! `convert` turn Python's values into those and back, and `values` owns the Python objects. The
//! other modules are the classes. No Python code runs while one of their locks is held.

mod batch;
mod convert;
mod edits;
mod index;
mod layout;
mod pickle;
mod results;
mod shared;
mod slot;
mod state;
mod values;
mod view;

#[pyo3::pymodule(gil_used = true)]
mod _zipseg {
    #[pymodule_export]
    use crate::edits::{Editable, Tree};
    #[pymodule_export]
    use crate::results::{Entry, Handle, Segment};
    #[pymodule_export]
    use crate::shared::{Reader, Snapshot, Transaction, Writer, shared};
    #[pymodule_export]
    use crate::view::View;
}
