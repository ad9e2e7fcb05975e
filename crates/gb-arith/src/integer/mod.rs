//! Long integers: common divisors, and fractions from their residues.

mod euclid;

pub use euclid::{gcd, reconstruct};
