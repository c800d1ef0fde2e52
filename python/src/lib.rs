//! The classes and functions of the Python package.
//!
//! - `index` puts the library's trees behind one trait, with every key as an `i64`.
//! - `layout`, `convert`, `weights`, `rows` and `question` turn Python's values into those and back.
//! - `values` owns the Python objects.
//! - `meeting`, `nearest`, `stretches`, `batch` and the two `*_with_closed_ends` answer under each
//!   choice of closed ends, which a Python tree has and the library's has not.
//! - `frames` hands columns to the jobs' engine.
//!
//! The other modules are the classes. No Python code runs while one of their locks is held.

mod batch;
mod convert;
mod cut_with_closed_ends;
mod edits;
mod frames;
mod index;
mod layout;
mod meeting;
mod nearest;
mod pickle;
mod question;
mod results;
mod rows;
mod shared;
mod slots_with_closed_ends;
mod state;
mod stretches;
mod turns;
mod values;
mod view;
mod weights;

#[pyo3::pymodule(gil_used = true)]
pub mod _zipseg {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::edits::{Editable, Tree};
    #[pymodule_export]
    use crate::results::{Entry, Handle, Segment};
    #[pymodule_export]
    use crate::shared::{Reader, Snapshot, Transaction, Writer, shared};
    #[pymodule_export]
    use crate::view::View;

    #[pymodule_init]
    fn init(module: &Bound<PyModule>) -> PyResult<()> {
        crate::frames::export(module)?;
        module.setattr("__version__", env!("CARGO_PKG_VERSION"))
    }
}
