//! From text to a syntax tree. Nothing here knows what a name means.

pub(super) mod flat;
pub(super) mod languages;
pub(super) mod letters;
pub(super) mod lexer;
pub(super) mod parser;
pub(super) mod statements;
pub(super) mod tokens;
pub(super) mod tree;
