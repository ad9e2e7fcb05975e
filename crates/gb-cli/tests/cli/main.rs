//! The command, run as a user runs it. One binary for all, since each costs a link.

mod golden;
mod manual;
mod questions;
mod ranks;
mod resuming;
mod runs;
mod singular;
mod support;
