//! The private module `gb_groebner._native`: the facade, in plain Python values.
//!
//! SymPy's conventions and the public interface are in `python/gb_groebner`; `_native.pyi` there
//! gives the types of this module.

mod answer;
mod basis;
mod call;
mod solver;
mod system;
mod terms;

use pyo3::prelude::*;

#[pymodule]
#[pyo3(name = "_native")]
fn native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<solver::Solver>()?;
    module.add_class::<system::System>()?;
    module.add_class::<basis::Basis>()
}
