//! Arithmetic on a block of rows at once. The rows are interleaved by column, one in each lane, so that
//! one coefficient of a pivot drives whole vector operations.

#![allow(unsafe_code)]

pub(crate) mod binary;
pub(crate) mod choice;
pub(crate) mod interface;
#[cfg(test)]
mod lane_tests;
mod limbs;
mod modular;
mod nibbles;
pub(crate) mod operations;
pub(crate) mod plain;
pub(crate) mod primes;
pub(crate) mod scatter;
pub(crate) mod simd;
mod sums;
#[cfg(test)]
mod tests;
mod wide;
#[cfg(target_arch = "x86_64")]
mod x86;
