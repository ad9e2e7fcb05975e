//! From a syntax tree to values, in order and on a budget. The vocabulary is closed: what is not in it is a fault.

mod assign;
mod calculus;
mod calls;
mod collections;
mod commands;
mod expressions;
mod loops;
mod names;
mod rings;
mod singular;
mod state;
mod systems;
pub(super) mod values;
pub(super) mod vocabulary;

pub(super) use self::assign::FUNCTION;
pub(super) use self::names::programming_fault;
pub(super) use self::state::Evaluator;
pub(super) use self::systems::SECOND_SYSTEM;
