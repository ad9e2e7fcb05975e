//! The choices behind [`Algorithm::Auto`](crate::Algorithm::Auto).

pub(crate) mod blocks;
pub(crate) mod circuit;
pub(crate) mod grading;
mod linear;
pub(crate) mod matrices;
pub(crate) mod plain;
pub(crate) mod steep;
pub(crate) mod turns;
