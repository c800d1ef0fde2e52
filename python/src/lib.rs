//! Links the crates of the Python package into one library.
//!
//! Cargo starts on such a library only when all that it uses is built, so the code lies in `crates/`.

use zipseg_python_classes as _;
