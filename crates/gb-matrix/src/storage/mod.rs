//! Stored polynomials: their monomials, their grouping into sheets, and their way out.

pub(crate) mod list;
pub(crate) mod shape;
pub(crate) mod sheets;
