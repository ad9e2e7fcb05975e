//! Monomials, orders, polynomials and division.
//!
//! A [`Ring`] does the arithmetic, and a [`Polynomial`] is plain data. Engines work on the packed
//! forms in [`interned`], and return a compact [`PolynomialList`].
//!
//! ```
//! use gb_arith::PrimeField;
//! use gb_poly::{Control, Monomial, Order, Ring};
//!
//! let ring = Ring::new(PrimeField::new(7)?, 2, Order::Lex)?;
//! let power = |x, y| Monomial::from_exponents(&[x, y]);
//! let dividend = ring.polynomial([(1, power(2, 0)?)])?; // x^2
//! let divisor = ring.polynomial([(1, power(1, 0)?), (6, power(0, 1)?)])?; // x - y
//! let division = ring.divide(&dividend, &[divisor], &Control::default())?;
//! assert_eq!(division.remainder.display(&["x", "y"]).to_string(), "y^2");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod control;
mod display;
mod division;
mod error;
pub mod families;
pub mod interned;
mod interreduce;
mod list;
mod monomial;
mod order;
#[cfg(feature = "parallel")]
#[doc(hidden)]
pub mod parallel;
mod polynomial;
mod ring;

pub use control::{Control, Counter, Meter, Progress};
pub use division::Division;
pub use error::{Error, Limit};
pub use gb_arith as arith;
pub use list::{PolynomialList, TermSource};
pub use monomial::{MAX_DEGREE, Monomial};
pub use order::Order;
pub use polynomial::{Polynomial, Term};
pub use ring::Ring;
