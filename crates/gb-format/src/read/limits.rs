//! What the reader refuses, so that its time and memory stay proportional to the input.

use super::error::Fault;

/// The longest input, in bytes.
pub const MAX_INPUT_BYTES: usize = 1 << 31;

/// Brackets and exponents inside one another. The parser recurses, and must fit a 2 MB stack.
pub(super) const MAX_NESTING: usize = 500;

/// Unknowns and uncertain quantities together.
pub(super) const MAX_VARIABLES: usize = 10_000_000;

/// Variables from ranges such as `x(1..9)`, which a few bytes can ask for.
pub(super) const MAX_RANGES: usize = 1_000_000;

/// The steps of evaluation that any input may take, beside those that its length earns: under a second.
pub(super) const MAX_STEPS: usize = 4_000_000;

/// A plain expression takes fewer steps than this for each of its bytes.
pub(super) const STEPS_PER_BYTE: usize = 8;

pub(super) fn too_many_variables(at: usize) -> Fault {
    Fault::limit(at, format!("the variables are over the limit of {MAX_VARIABLES}"))
}
