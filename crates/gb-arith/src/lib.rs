//! Coefficients. A field is an object, and its elements are plain data.
//!
//! ```
//! use gb_arith::{Field, PrimeField};
//!
//! let field = PrimeField::new(32003)?;
//! let third = field.inv(&3).expect("3 is not zero");
//! assert_eq!(field.mul(&third, &6), 2);
//! # Ok::<(), gb_arith::NotPrime>(())
//! ```

mod decimal;
mod disc;
mod echelon;
mod field;
#[doc(hidden)]
pub mod float;
#[doc(hidden)]
pub mod integer;
#[doc(hidden)]
pub mod multivariate;
#[doc(hidden)]
pub mod sort;
#[doc(hidden)]
pub mod univariate;

#[doc(hidden)]
pub use decimal::Decimal;
#[doc(hidden)]
pub use disc::Elementary;
pub use disc::{Approximate, Disc, Discs, LongDisc, LongDiscs, Magnitude, Measurement};
#[doc(hidden)]
pub use echelon::RowEchelon;
#[doc(hidden)]
pub use field::general::Storage;
pub use field::general::{FieldError, FieldKind, GeneralElement, GeneralField, IntegerTerms};
pub use field::{Field, NotPrime, PrimeField, Rationals, axioms};
pub use integer::{gcd, reconstruct};
pub use num_bigint::{BigInt, BigUint};
pub use num_rational::BigRational;
