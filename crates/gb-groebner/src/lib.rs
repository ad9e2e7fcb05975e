//! Gröbner bases and polynomial system solving.
//!
//! ```
//! let system: gb::System = "x^2 + y^2 = 4\nx*y = 1".parse()?;
//! let basis = system.basis(&gb::Options::default().order(gb::Order::Lex))?;
//! assert_eq!(basis.to_string(), "x,y\n0\ny^4-4*y^2+1,\nx+y^3-4*y\n");
//! assert!(basis.contains(&system.polynomial("x^3 - 4*x + y")?)?);
//! # Ok::<(), gb::Error>(())
//! ```

mod approximate_basis;
mod basis;
mod division;
mod error;
mod ideals;
mod membership;
mod named;
mod options;
mod polynomial;
mod reductions;
mod solve;
mod solver;
mod summary;
mod system;
mod typed;
mod verdict;
mod written;

pub use approximate_basis::ApproximateBasis;
pub use basis::Basis;
pub use error::{Error, ErrorKind};
pub use gb_arith::{BigInt, BigRational, BigUint, Measurement, PrimeField};
pub use gb_arith::{FieldKind, GeneralElement, GeneralField};
pub use gb_criteria::Builtin as Criterion;
pub use gb_engine::{Algorithm, Flaw, Link, SignatureOrder};
pub use gb_format::Coefficients;
pub use gb_format::{Domain, Format, MAX_INPUT_BYTES, ReadError, ReadOptions};
pub use gb_poly::{Control, Counter, Error as ComputeError, Limit, Monomial, Order, Progress};
pub use gb_quotient::HilbertSeries;
pub use gb_solve::{ClosedForm, Method, Representation, Unproved};
pub use options::{Options, serve};
pub use polynomial::Polynomial;
pub use reductions::Reductions;
pub use solve::{Component, Solution, Solutions};
pub use solver::Solver;
pub use system::System;
pub use verdict::Verdict;
#[doc(hidden)]
pub use {
    gb_format::Tally,
    gb_solve::internal::{FloatRow, FloatRows},
    solver::TableRun,
};
