//! Denominators, roots and functions, as polynomials in atoms.

use gb_arith::{BigInt, BigRational, Measurement};
use gb_poly::Monomial;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::{Atom, Function};
use crate::read::error::{Fault, quoted};
use crate::read::expand::Poly;
use crate::read::expression::Factor;
use crate::read::number::Scalars;
use crate::read::parser::Parser;

/// Each atom is compared with all before it. A system with more could not be solved anyway.
const MAX_ATOMS: usize = 1000;

/// Squares are taken out of a root up to the square of this, so that √8 and √2 share a helper.
const LARGEST_SQUARE_FACTOR: u32 = 1000;

/// A cosine and a sine.
type Rotation<F> = [Poly<F>; 2];

impl<F: Scalars> Parser<'_, F> {
    /// The atom that this variable stands for, if any.
    pub(in crate::read) fn atom_of(&self, variable: usize) -> Option<&Atom<F::Element>> {
        self.atoms.binary_search_by_key(&variable, |atom| atom.variable).ok().map(|index| &self.atoms[index])
    }

    /// `function` of `argument`, written from offset `at` to the last token.
    pub(in crate::read) fn apply(
        &mut self,
        function: Function,
        argument: Poly<F>,
        at: usize,
    ) -> Result<Poly<F>, Fault> {
        if !F::IS_RATIONALS {
            return Err(match function {
                Function::Reciprocal => Fault::invalid(at, super::NO_DENOMINATOR),
                _ => self.needs_rationals(at, &quoted(self.written_from(at))),
            });
        }
        match function {
            Function::Sqrt => self.root(argument, at),
            Function::Exp if !self.has_no_unknown(&argument) => {
                Err(self.not_polynomial(at, "it holds an unknown"))
            }
            Function::Exp if argument.is_zero() => Ok(self.number(One::one())),
            Function::Cos => self.rotation(&argument, at).map(|[cos, _]| cos),
            Function::Sin => self.rotation(&argument, at).map(|[_, sin]| sin),
            Function::Tan | Function::Cot | Function::Sec | Function::Csc => {
                let ([cos, sin], one) = (self.rotation(&argument, at)?, self.number(One::one()));
                let (top, bottom) = match function {
                    Function::Tan => (sin, cos),
                    Function::Cot => (cos, sin),
                    Function::Sec => (one, cos),
                    _ => (one, sin),
                };
                let inverse = self.inverse(Factor::Polynomial(bottom), at)?;
                let inverse = self.polynomial(inverse)?;
                self.expander.product(&top, &inverse)
            }
            Function::Exp | Function::Reciprocal | Function::Pi => self.new_atom(function, argument, at),
        }
    }

    /// `1 / factor`, by an atom unless it is an exact number.
    pub(in crate::read) fn inverse(&mut self, factor: Factor<F>, at: usize) -> Result<Factor<F>, Fault> {
        match self.reciprocal(factor, at)? {
            Ok(inverse) => Ok(inverse),
            Err(value) => self.apply(Function::Reciprocal, value, at).map(Factor::Polynomial),
        }
    }

    fn written_from(&self, at: usize) -> &str {
        &self.lexer.text[at..self.lexer.previous_end]
    }

    fn not_polynomial(&self, at: usize, reason: &str) -> Fault {
        Fault::invalid(at, format!("{} cannot be made polynomial: {reason}", quoted(self.written_from(at))))
    }

    /// Only for the rationals, where every fraction has an image.
    pub(in crate::read) fn number(&self, value: BigRational) -> Poly<F> {
        let ring = &self.expander.ring;
        ring.constant(ring.field().rational(&value).unwrap_or_else(|| ring.field().zero()))
    }

    fn new_atom(&mut self, function: Function, argument: Poly<F>, at: usize) -> Result<Poly<F>, Fault> {
        let is_same = |atom: &Atom<_>| atom.function == function && atom.argument == argument;
        let index = self.atoms.iter().position(is_same).unwrap_or(self.atoms.len());
        if index == MAX_ATOMS {
            return Err(Fault::limit(
                at,
                format!("denominators and functions are over the limit of {MAX_ATOMS}"),
            ));
        }
        if index == self.atoms.len() {
            let text = if function == Function::Pi { "pi" } else { self.written_from(at) }.to_owned();
            let variable = self.parameter(&text, Measurement::real(Zero::zero(), Zero::zero()), at)?;
            let is_constant = self.has_no_unknown(&argument);
            self.atoms.push(Atom { variable, function, argument, at, is_constant, in_equation: false });
        }
        self.atoms[index].in_equation |= !self.in_definition;
        self.polynomial(Factor::Power(self.atoms[index].variable, 1))
    }

    fn root(&mut self, argument: Poly<F>, at: usize) -> Result<Poly<F>, Fault> {
        let number = self.complex(&argument).filter(|(_, im)| self.expander.ring.field().is_zero(im));
        let Some(number) = number.as_ref().and_then(|(re, _)| F::fraction(re)) else {
            return self.new_atom(Function::Sqrt, argument, at);
        };
        let (outside, inside) = without_squares(number.numer().abs() * number.denom());
        let mut root = self.number(BigRational::new(outside, number.denom().clone()));
        if !inside.is_one() {
            let atom = self.new_atom(Function::Sqrt, self.number(inside.into()), at)?;
            root = self.expander.product(&root, &atom)?;
        }
        if number.is_negative() {
            let unit = self.imaginary_unit(at)?;
            let unit = self.polynomial(Factor::Power(unit, 1))?;
            root = self.expander.product(&root, &unit)?;
        }
        Ok(root)
    }

    /// By the addition formulas, from the cosine and the sine of each unknown and of the constant part.
    fn rotation(&mut self, angle: &Poly<F>, at: usize) -> Result<Rotation<F>, Fault> {
        let (varying, fixed): (Vec<_>, _) = angle
            .terms()
            .iter()
            .cloned()
            .partition(|(_, monomial)| monomial.powers().any(|(v, _)| self.is_unknown(v)));
        let fixed = self.expander.collect(fixed)?;
        let mut rotation = self.fixed_rotation(fixed, at)?;
        for (coefficient, monomial) in varying {
            let turns = F::fraction(&coefficient).filter(|c| c.is_integer()).and_then(|c| c.numer().to_i32());
            let (Some(turns), Some(variable)) =
                (turns, lone(&monomial).filter(|&v| v < self.variables.len()))
            else {
                return Err(
                    self.not_polynomial(at, "its argument is no whole-number combination of unknowns")
                );
            };
            let unknown = self.polynomial(Factor::Power(variable, 1))?;
            let (cos, sin) = (
                self.new_atom(Function::Cos, unknown.clone(), at)?,
                self.new_atom(Function::Sin, unknown, at)?,
            );
            let step = [cos, if turns < 0 { self.negated(&sin) } else { sin }];
            for _ in 0..turns.unsigned_abs() {
                rotation = self.composed(&rotation, &step)?;
            }
        }
        Ok(rotation)
    }

    fn negated(&self, value: &Poly<F>) -> Poly<F> {
        self.expander.ring.sub(&Poly::<F>::zero(), value)
    }

    fn composed(&mut self, [a, b]: &Rotation<F>, [c, d]: &Rotation<F>) -> Result<Rotation<F>, Fault> {
        let mut product = |x, y| self.expander.product(x, y);
        let (ac, bd, ad, bc) = (product(a, c)?, product(b, d)?, product(a, d)?, product(b, c)?);
        Ok([self.expander.ring.sub(&ac, &bd), self.expander.ring.add(&ad, &bc)])
    }

    /// Multiples of 30° and 45° are exact, since a coefficient that vanishes must be seen to.
    fn fixed_rotation(&mut self, angle: Poly<F>, at: usize) -> Result<Rotation<F>, Fault> {
        let is_pi = |variable| self.atom_of(variable).is_some_and(|atom| atom.function == Function::Pi);
        let twelfths = match angle.terms() {
            [] => Some(BigRational::zero()),
            [(c, monomial)] if lone(monomial).is_some_and(is_pi) => {
                F::fraction(c).map(|c| c * BigInt::from(12))
            }
            _ => None,
        };
        let twelfths = twelfths.filter(BigRational::is_integer).and_then(|k| (k.numer() % 24u8).to_i32());
        match twelfths.filter(|k| k % 2 == 0 || k % 3 == 0) {
            Some(k) => Ok([self.exact_cosine(k, at)?, self.exact_cosine(6 - k, at)?]),
            None => Ok([
                self.new_atom(Function::Cos, angle.clone(), at)?,
                self.new_atom(Function::Sin, angle, at)?,
            ]),
        }
    }

    /// cos(kπ/12), where 2 or 3 divides k.
    fn exact_cosine(&mut self, k: i32, at: usize) -> Result<Poly<F>, Fault> {
        let k = k.rem_euclid(24).min((-k).rem_euclid(24));
        let four_squares = [4, 0, 3, 2, 1, 0, 0][k.min(12 - k) as usize];
        let size = self.root(self.number(BigRational::new(four_squares.into(), 4.into())), at)?;
        Ok(if k > 6 { self.negated(&size) } else { size })
    }
}

/// The variable, if the monomial is one.
pub(super) fn lone(monomial: &Monomial) -> Option<usize> {
    monomial.powers().next().filter(|_| monomial.degree() == 1).map(|(variable, _)| variable)
}

/// (a, b) with a²·b = `number`.
fn without_squares(mut number: BigInt) -> (BigInt, BigInt) {
    let root = number.sqrt();
    if &root * &root == number {
        return (root, One::one());
    }
    let mut outside = BigInt::one();
    for factor in 2..LARGEST_SQUARE_FACTOR {
        while (&number % (factor * factor)).is_zero() && outside.bits() < u64::BITS.into() {
            (number, outside) = (number / (factor * factor), outside * factor);
        }
    }
    (outside, number)
}
