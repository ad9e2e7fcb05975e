//! What the reader refuses, so that its time and memory stay proportional to the input.

use super::error::Fault;

/// The longest input, in bytes.
pub const MAX_INPUT_BYTES: usize = 1 << 31;

/// Brackets and exponents inside one another. The parser recurses, and must fit a 2 MB stack.
pub(super) const MAX_NESTING: usize = 500;

/// Decimal digits of a number, as written or as multiplied out.
pub(super) const MAX_DIGITS: usize = 500_000;

/// A little over [`MAX_DIGITS`], in bits.
pub(super) const MAX_BITS: u64 = MAX_DIGITS as u64 * 10 / 3;

/// An exponent of a parameter. Their greatest common divisors are taken densely.
pub(super) const MAX_PARAMETER_DEGREE: u32 = 1 << 16;

/// Unknowns and uncertain quantities together.
pub(super) const MAX_VARIABLES: usize = 10_000_000;

/// Variables from ranges such as `x(1..9)`, which a few bytes can ask for.
pub(super) const MAX_RANGES: usize = 1_000_000;

/// The work of multiplying out that may be spent at once, in products of two short terms.
pub(super) const MAX_WORK: u64 = 2_000_000;

/// The work that each byte of input earns back.
pub(super) const WORK_PER_BYTE: u64 = 16;

pub(super) fn too_many_variables(at: usize) -> Fault {
    Fault::limit(at, format!("the variables are over the limit of {MAX_VARIABLES}"))
}
