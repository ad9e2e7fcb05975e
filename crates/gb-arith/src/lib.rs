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

mod approximate;
pub mod axioms;
mod euclid;
mod field;
mod late;
mod measurement;
mod prime;
mod rational;

pub use approximate::{Approximate, Disc, Discs, LongDisc, LongDiscs, Magnitude};
pub use euclid::{gcd, reconstruct};
pub use field::Field;
pub use measurement::Measurement;
pub use num_bigint::{BigInt, BigUint};
pub use num_rational::BigRational;
pub use prime::{NotPrime, PrimeField};
pub use rational::Rationals;
