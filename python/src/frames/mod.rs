//! What `zipseg.frames` needs of the jobs' engine. Its Python side has checked the input.

mod calls;
mod cells;
mod engine;
mod groups;
mod input;
mod integers;
mod meetings;
mod sheet;
mod spans;
mod stretches;

use pyo3::prelude::*;

/// These stay out of the module's `__all__`.
pub fn export(module: &Bound<PyModule>) -> PyResult<()> {
    module.setattr("_Engine", module.py().get_type::<engine::Engine>())?;
    module.setattr("_Groups", module.py().get_type::<groups::Groups>())?;
    module.setattr("_Integers", module.py().get_type::<integers::Integers>())?;
    module.setattr("_deal", wrap_pyfunction!(cells::deal, module)?)?;
    module.setattr("_period", wrap_pyfunction!(input::period, module)?)
}
