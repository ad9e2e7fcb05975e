//! Equations as written, made polynomial.
//!
//! | Written | Helper unknown | Its equation |
//! |---|---|---|
//! | 1/g, or g ≠ 0 | w | w·g = 1 |
//! | √g | s | s² = g, whose false sign the solver drops |
//! | cos θ, sin θ | c in the place of θ, and s | c² + s² = 1 |
//!
//! π, and other functions of constants and quantities, become parameters whose discs are worked out when solving.

mod atoms;
mod constants;
mod placing;

use std::sync::Arc;

use gb_arith::{BigRational, Field};
use gb_poly::{Control, Order, Polynomial, Ring};

use self::atoms::{Atom, Atoms, NO_DENOMINATOR};
use crate::arithmetic::Arithmetic;
use crate::expand::expand;
use crate::fault::{Fault, quoted};
use crate::model::{Condition, Draft, Expression, Function, Node, Relation};
use crate::scalars::Scalars;

/// More variables than any model has. Grevlex orders terms alike in any number, so the ring can shrink later.
const ANY_VARIABLES: usize = u32::MAX as usize;

/// What becomes of the square roots that hold no unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConstantRoots {
    /// The first few are helpers, which are exact but double the degree. The others are enclosed like π.
    Few,
    /// More are helpers, for when an identity among them may matter.
    Many,
    /// All are enclosed constants, which have no false sign.
    Enclosed,
}

impl ConstantRoots {
    /// Three cost little, and eight multiply the degree by 256, which takes seconds.
    fn most_exact(self) -> usize {
        match self {
            Self::Few => 3,
            Self::Many => 8,
            Self::Enclosed => 0,
        }
    }
}

/// What a helper unknown stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum HelperKind {
    /// The sine of an unknown.
    Sine,
    /// The root of a positive integer. Each choice of signs for these gives a conjugate system.
    NumberRoot,
    /// Any other root that holds no unknown.
    ConstantRoot,
    /// A root that holds an unknown.
    Root,
    /// The inverse of a denominator.
    Reciprocal,
    /// The inverse of the difference of a `!=`.
    Unequal,
}

impl HelperKind {
    /// Whether its equation allows a false sign.
    pub fn is_root(self) -> bool {
        matches!(self, Self::NumberRoot | Self::ConstantRoot | Self::Root)
    }

    /// Whether the other unknowns give it rationally.
    pub fn is_inverse(self) -> bool {
        matches!(self, Self::Reciprocal | Self::Unequal)
    }
}

/// An unknown that was not written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Helper<E> {
    /// What it stands for.
    pub kind: HelperKind,
    /// What it is the root or the inverse of.
    pub argument: Polynomial<E>,
    /// The call that it stands for, or the left side of its `!=`.
    pub source: Expression,
    /// The call as written; for an inverse, the equation that must fail.
    pub text: String,
}

/// An unknown that stands only in sines and cosines. Its own variable holds its cosine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Angle {
    /// Its place among the unknowns.
    pub unknown: usize,
    /// The variable of its sine.
    pub sine: usize,
}

/// A variable after the unknowns and the helpers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    /// One of the model's quantities.
    Quantity(usize),
    /// √−1, in the first power at most.
    ImaginaryUnit,
    /// π.
    Pi,
    /// Another function of constants and quantities, by its place among the atoms.
    Constant(usize),
}

/// A condition other than `!=`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inequality {
    /// As it was written.
    pub condition: Condition,
    /// What must be positive. After the parameters, it has one more variable for each angle itself.
    pub excess: Polynomial<BigRational>,
    /// The left side, in the same variables. It must be real too.
    pub left: Polynomial<BigRational>,
    /// Whether zero is too little.
    pub is_strict: bool,
}

/// Why a model has no ideal of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Obstacle {
    /// The offset of the term.
    pub at: usize,
    /// The message.
    pub cause: String,
}

/// A model with its polynomial form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rewriting<F: Field> {
    /// The equations as written.
    pub model: Arc<Draft>,
    /// Its variables are the written unknowns, the helpers and the parameters.
    pub ring: Ring<F>,
    /// The written equations, and then one for each helper.
    pub equations: Vec<Polynomial<F::Element>>,
    /// By kind, so the inverses come last.
    pub helpers: Vec<Helper<F::Element>>,
    /// The unknowns that are angles.
    pub angles: Vec<Angle>,
    /// Those that the solutions depend on, the quantities first.
    pub parameters: Vec<Parameter>,
    /// What the polynomials leave out.
    pub inequalities: Vec<Inequality>,
    /// Whether [`ConstantRoots::Many`] would make more roots exact.
    pub could_be_more_exact: bool,
    /// What the constants are computed from. Empty over any field but Q.
    atoms: Vec<Atom<BigRational>>,
}

impl<F: Scalars> Rewriting<F> {
    /// The polynomial form of `model`, over the field of `ring`.
    pub fn new(
        model: Arc<Draft>,
        ring: &Ring<F>,
        roots: ConstantRoots,
        control: &Control,
    ) -> Result<Self, Fault> {
        let mut atoms = Atoms { model: &model, roots, list: Vec::new(), is_short_of_roots: false };
        let wide = ring.reshaped(ANY_VARIABLES, Order::Grevlex).map_err(|error| Fault::new(0, error))?;
        let mut arithmetic = Arithmetic::new(wide, atoms.unit(), control);
        let mut equations = expand(&model, &model.roots(), &mut arithmetic, &mut atoms)?;
        let sides = equations.split_off(model.equations.len());
        let inequality = model.conditions.iter().find(|condition| condition.relation != Relation::Unequal);
        if let Some(condition) = inequality.filter(|_| !F::IS_RATIONALS) {
            let Obstacle { at, cause } = no_equation(&model, condition);
            return Err(Fault::invalid(at, cause));
        }
        placing::place(&model, &arithmetic.ring, &atoms, equations, &sides)
    }
}

fn no_equation(model: &Draft, condition: &Condition) -> Obstacle {
    let text = quoted(&model.condition_text(condition));
    let cause = format!("{text} is no equation, and only `solve` over Q takes it");
    Obstacle { at: model.span(condition.left).start, cause }
}

fn no_polynomial(model: &Draft, source: Expression) -> Obstacle {
    if let Node::Call(Function::Reciprocal, divisor) = model.node(source) {
        return Obstacle { at: model.span(*divisor).start, cause: NO_DENOMINATOR.to_owned() };
    }
    let advice = "only `solve` takes it, or replace it by a new variable and an equation for that";
    let cause = format!("{} is no polynomial: {advice}", quoted(&model.text(source)));
    Obstacle { at: model.span(source).start, cause }
}

impl<F: Field> Rewriting<F> {
    /// The number of written unknowns.
    pub fn written(&self) -> usize {
        self.model.unknowns.len()
    }

    /// The number of unknowns, helpers included.
    pub fn unknowns(&self) -> usize {
        self.written() + self.helpers.len()
    }

    /// The number of unknowns without the inverses.
    pub fn unknowns_but_inverses(&self) -> usize {
        self.written() + self.helpers.partition_point(|helper| !helper.kind.is_inverse())
    }

    /// Each helper with its variable.
    pub fn numbered_helpers(&self) -> impl Iterator<Item = (usize, &Helper<F::Element>)> {
        (self.written()..).zip(&self.helpers)
    }

    /// Whether some helper is of this kind.
    pub fn has(&self, kind: HelperKind) -> bool {
        self.helpers.iter().any(|helper| helper.kind == kind)
    }

    /// The parameters that the user knows of: the quantities, and the imaginary unit.
    pub fn named_parameters(&self) -> &[Parameter] {
        let is_named =
            |parameter: &Parameter| matches!(parameter, Parameter::Quantity(_) | Parameter::ImaginaryUnit);
        &self.parameters[..self.parameters.partition_point(is_named)]
    }

    /// Whether the equations were polynomial as they stood.
    pub fn is_trivial(&self) -> bool {
        self.model.eliminated == 0
            && self.helpers.is_empty()
            && self.inequalities.is_empty()
            && self.named_parameters() == self.parameters
    }

    /// Whether some solutions of the polynomials may be false.
    pub fn selects(&self) -> bool {
        !self.inequalities.is_empty() || self.helpers.iter().any(|helper| helper.kind.is_root())
    }

    /// Whether a curve of the polynomials may keep only some of its points, which may then be isolated.
    pub fn cuts_curves(&self) -> bool {
        !self.inequalities.is_empty() || self.has(HelperKind::Root)
    }

    /// The first term that is not polynomial, among the constants, the inequalities and the helpers that `count`.
    pub fn obstacle(&self, counts: fn(HelperKind) -> bool) -> Option<Obstacle> {
        let model = &*self.model;
        let helpers = self.helpers.iter().filter(|helper| counts(helper.kind)).map(|helper| {
            let condition = model.conditions.iter().find(|condition| condition.left == helper.source);
            match condition.filter(|_| helper.kind == HelperKind::Unequal) {
                Some(condition) => no_equation(model, condition),
                None => no_polynomial(model, helper.source),
            }
        });
        let constants = self.constant_atoms().map(|atom| no_polynomial(model, atom.source));
        let inequalities =
            self.inequalities.iter().map(|inequality| no_equation(model, &inequality.condition));
        helpers.chain(constants).chain(inequalities).min_by_key(|obstacle| obstacle.at)
    }

    fn atom_of(&self, parameter: Parameter) -> Option<&Atom<BigRational>> {
        match parameter {
            Parameter::Pi => self.atoms.iter().find(|atom| atom.function.is_none()),
            Parameter::Constant(place) => self.atoms.get(place),
            Parameter::Quantity(_) | Parameter::ImaginaryUnit => None,
        }
    }

    fn constant_atoms(&self) -> impl Iterator<Item = &Atom<BigRational>> {
        self.parameters.iter().filter_map(|&parameter| self.atom_of(parameter))
    }

    /// A parameter's name, or else its text.
    pub fn name(&self, parameter: Parameter) -> String {
        match (parameter, self.atom_of(parameter)) {
            (Parameter::Quantity(index), _) => self.model.quantities[index].name.clone(),
            (_, Some(atom)) => self.model.text(atom.source),
            (_, None) => "I".to_owned(),
        }
    }
}
