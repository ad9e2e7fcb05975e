//! The tests of this crate, in one binary.

mod classical;
mod criteria;
mod f4;
#[path = "../../examples/own_field.rs"]
mod own_field;
mod small_systems;
mod sparse;
