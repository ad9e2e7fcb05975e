//! The choices behind [`Algorithm::Auto`](crate::Algorithm::Auto).

pub(crate) mod matrices;
