//! Gröbner bases and polynomial system solving.
//!
//! ```
//! let system: gb::System = "x^2 + y^2 = 4\nx*y = 1".parse()?;
//! let basis = system.basis(&gb::Options::default().order(gb::Order::Lex))?;
//! assert_eq!(basis.to_string(), "x,y\n0\ny^4-4*y^2+1,\nx+y^3-4*y\n");
//! assert!(basis.contains(&system.polynomial("x^3 - 4*x + y")?)?);
//! # Ok::<(), gb::Error>(())
//! ```

mod algorithm;
mod approximate_basis;
mod basis;
mod checkpoint;
mod conversion;
mod division;
mod eliminate;
mod engine;
mod engine_auto;
mod engine_modular;
mod engine_route;
mod engine_signature;
mod error;
mod example;
mod ideals;
mod membership;
mod options;
mod polynomial;
mod proof;
mod reductions;
mod solve;
mod summary;
mod system;
mod typed;
mod verdict;
mod wire;
mod witness;
mod workers;

pub use algorithm::{Algorithm, SignatureOrder};
pub use approximate_basis::ApproximateBasis;
pub use basis::Basis;
pub use error::{Error, ErrorKind};
pub use gb_arith::{BigInt, BigRational, BigUint, Measurement, PrimeField};
pub use gb_criteria::Builtin as Criterion;
pub use gb_format::{Domain, Format, MAX_INPUT_BYTES, ReadError, ReadOptions};
pub use gb_poly::{Control, Counter, Error as ComputeError, Limit, Monomial, Order, Progress};
pub use gb_quotient::HilbertSeries;
pub use gb_solve::Method;
pub use options::Options;
pub use polynomial::Polynomial;
pub use reductions::Reductions;
pub use solve::{Solution, Solutions};
pub use system::System;
pub use verdict::{Flaw, Verdict};
pub use workers::{Link, serve};
