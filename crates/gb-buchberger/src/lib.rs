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
mod classical_run;
mod f4;
mod f4_queue;
mod f4_steps;

pub use classical::{Buchberger, Selection};
pub use f4::F4;
pub use f4_steps::Steps;
pub use gb_matrix::{Recording, Trace};
