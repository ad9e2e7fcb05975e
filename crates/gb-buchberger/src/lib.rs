//! Gröbner bases by critical pairs, under any [`Criterion`](gb_criteria::Criterion).
//!
//! ```
//! use gb_arith::Rationals;
//! use gb_buchberger::Buchberger;
//! use gb_criteria::Builtin;
//! use gb_poly::families::Family;
//! use gb_poly::{Control, Order, Ring};
//!
//! let ring = Ring::new(Rationals, 4, Order::Grevlex)?;
//! let system = Family::Cyclic.system(&ring)?;
//! let engine = Buchberger::default().criterion(&Builtin::UpdateEx);
//! assert_eq!(engine.basis(&ring, &system, &Control::default())?.len(), 7);
//! # Ok::<(), gb_poly::Error>(())
//! ```

mod classical;
mod f4;

pub use classical::algorithm::Buchberger;
pub use classical::run::Selection;
pub use f4::algorithm::F4;
pub use f4::steps::Steps;
pub use gb_matrix::{Recording, Trace};
