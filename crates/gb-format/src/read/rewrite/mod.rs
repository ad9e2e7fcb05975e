//! Equations as people write them, made polynomial.
//!
//! While they are read, each denominator, root, sine or π becomes a variable of its own: an atom. Then
//! each atom becomes a helper unknown with an equation, or a constant that the solver encloses.
//!
//! | Written | Helper | Its equation |
//! |---|---|---|
//! | 1/g, or g ≠ 0 | w | w·g = 1 |
//! | √g | s | s² = g; the solver drops the false sign |
//! | cos θ, sin θ | c in the place of θ, and s | c² + s² = 1 |
#![cfg_attr(not(feature = "answers"), allow(dead_code))]

mod functions;
#[cfg(feature = "answers")]
mod helpers;

use gb_poly::Polynomial;

#[cfg(feature = "answers")]
pub use self::helpers::Rewritten;
use super::error::{Fault, quoted};
use super::lexer::Relation;
use super::names::stem;
use super::number::Scalars;
use super::parser::Parser;

const NO_DENOMINATOR: &str = "this denominator or negative exponent gives no polynomial, and only `solve` over Q takes \
    one: multiply the equation by it, and add that it is `!= 0`";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    Reciprocal,
    Sqrt,
    Exp,
    Cos,
    Sin,
    Tan,
    Cot,
    Sec,
    Csc,
    Pi,
}

impl Function {
    /// The function of one argument with this name, in any case.
    pub(super) fn named(name: &str) -> Option<Self> {
        let all = [
            ("sqrt", Self::Sqrt),
            ("√", Self::Sqrt),
            ("exp", Self::Exp),
            ("cos", Self::Cos),
            ("sin", Self::Sin),
            ("tan", Self::Tan),
            ("cot", Self::Cot),
            ("sec", Self::Sec),
            ("csc", Self::Csc),
        ];
        all.into_iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(stem(name)))
            .map(|(_, function)| function)
    }
}

/// A variable among the parameters that stands for a function of earlier variables.
pub(super) struct Atom<E> {
    pub(super) variable: usize,
    function: Function,
    argument: Polynomial<E>,
    at: usize,
    pub(super) is_constant: bool,
    /// Whether an equation has it, and not only a definition. Then it counts even if it cancels.
    in_equation: bool,
}

/// `difference` compared with zero.
pub(super) struct Condition<E> {
    pub(super) difference: Polynomial<E>,
    pub(super) relation: Relation,
    pub(super) at: usize,
    pub(super) text: String,
}

impl<F: Scalars> Parser<'_, F> {
    /// Why this is no polynomial system, at the first of `atoms` or of the conditions that pass `counts`.
    pub(super) fn refusal(
        &self,
        atom: Option<&Atom<F::Element>>,
        counts: fn(Relation) -> bool,
    ) -> Option<Fault> {
        let of_atom = atom.map(|atom| {
            let text = quoted(&self.parameters[atom.variable - self.variables.len()].0);
            let advice = "only `solve` takes it, or replace it by a new variable and an equation for that";
            let cause = format!("{text} is no polynomial: {advice}");
            Fault::invalid(
                atom.at,
                if atom.function == Function::Reciprocal { NO_DENOMINATOR } else { &cause },
            )
        });
        let condition = self.conditions.iter().find(|condition| counts(condition.relation));
        of_atom.or(condition.map(|Condition { at, text, .. }| {
            Fault::invalid(*at, format!("{} is no equation, and only `solve` over Q takes it", quoted(text)))
        }))
    }
}
