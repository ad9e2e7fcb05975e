//! Long integers: common divisors, Chinese remainders, and fractions from their residues.

mod clearing;
mod denominator;
mod euclid;
mod lattice;
mod remainders;
#[doc(hidden)]
pub mod words;

pub(crate) use clearing::symmetric;
#[doc(hidden)]
pub use clearing::without_denominators;
#[doc(hidden)]
pub use denominator::Denominator;
pub use euclid::{gcd, reconstruct};
#[doc(hidden)]
pub use lattice::{FRACTIONS, Lattice};
#[doc(hidden)]
pub use remainders::{Combiner, Remainders};
