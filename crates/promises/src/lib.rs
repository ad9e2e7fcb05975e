//! The pages of the manual, so that `cargo test` runs their Rust examples.

#![cfg_attr(doctest, doc = include_str!("../../../docs/criteria.md"))]
#![cfg_attr(doctest, doc = include_str!("../../../docs/exact.md"))]
#![cfg_attr(doctest, doc = include_str!("../../../docs/ideals.md"))]
#![cfg_attr(doctest, doc = include_str!("../../../docs/rust.md"))]
#![cfg_attr(doctest, doc = include_str!("../../../docs/solving.md"))]
