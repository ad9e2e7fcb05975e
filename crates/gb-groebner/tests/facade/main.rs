//! The library as a program uses it.

mod approximate_basis;
mod auto;
mod awkward;
mod checkpoint;
mod claims;
mod ideals;
mod solve;
mod terms;
mod threads;
