//! The command, run as a user runs it. One binary for all, since each costs a link.

mod claims;
mod fields;
mod golden;
mod latex;
mod manual;
mod notes;
mod promises;
mod questions;
mod ranks;
mod resuming;
mod runs;
mod showing;
mod singular;
mod support;
mod tables;
mod written;
