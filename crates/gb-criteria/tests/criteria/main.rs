//! The tests of this crate, in one binary.

mod syzygies;
mod updates;
