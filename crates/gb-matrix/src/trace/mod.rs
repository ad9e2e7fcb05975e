//! The matrices of one computation, kept to be run again on other coefficients.

mod inexact;
pub(crate) mod record;
mod replay;
