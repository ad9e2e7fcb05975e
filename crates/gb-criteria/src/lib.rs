//! Which critical pairs matter, decided from leading monomials alone.
//!
//! An engine keeps its [`Pairs`], and tells them of each new leading monomial. A [`Criterion`] then
//! queues and drops pairs. Eight are [`Builtin`], and any crate can add its own.
//! [`conformance`] tests a criterion, and [`Syzygies`] has the theory behind them.
//!
//! ```
//! use gb_criteria::{Builtin, Pair, Pairs};
//! use gb_poly::Monomial;
//!
//! let mut pairs = Pairs::default();
//! for exponents in [[2, 0], [1, 1], [0, 2]] {
//!     pairs.insert(&Monomial::from_exponents(&exponents)?, &Builtin::GebauerMoller);
//! }
//! assert_eq!(pairs.take_fresh(), [Pair::new(0, 1), Pair::new(1, 2)]);
//! # Ok::<(), gb_poly::Error>(())
//! ```

mod builtin;
pub mod conformance;
mod leads;
mod pairs;
mod queue;
mod syzygies;
mod thinning;
mod updates;

pub use builtin::Builtin;
pub use pairs::{Criterion, Pair, Pairs};
pub use syzygies::Syzygies;
