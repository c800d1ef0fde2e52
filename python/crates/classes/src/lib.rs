//! The classes and functions of the Python package.
//!
//! The crate `index` puts the library's trees behind one trait, with every key as an `i64`. `layout`,
//! `convert`, `weights`, `rows` and `question` turn Python's values into those and back, and `values`
//! owns the Python objects. `meeting`, `nearest`, `stretches`, `slot`, `cut` and `batch` answer under each
//! choice of closed ends. `frames` hands columns to the jobs' engine.
//! The other modules are the classes. No Python code runs while one of their
//! locks is held.

mod batch;
mod convert;
mod cut;
mod edits;
mod frames;
mod layout;
mod meeting;
mod nearest;
mod pickle;
mod question;
mod results;
mod rows;
mod shared;
mod slot;
mod state;
mod stretches;
mod view;
mod weights;

use zipseg_python_index::{self as index, values};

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
