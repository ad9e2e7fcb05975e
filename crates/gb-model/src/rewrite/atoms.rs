//! While a model is multiplied out, each denominator, root, sine or π becomes a variable of its own: an atom.
//!
//! The variables are the unknowns, the quantities, the imaginary unit, and then the atoms.

use gb_arith::{BigInt, BigRational};
use gb_poly::{Monomial, Polynomial};
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::ConstantRoots;
use crate::arithmetic::{Arithmetic, Poly};
use crate::expand::Meanings;
use crate::fault::{Fault, quoted};
use crate::model::{Draft, Expression, Function, Node};
use crate::scalars::Scalars;

/// Each atom is compared with all before it. A system with more could not be solved anyway.
const MAX_ATOMS: usize = 1000;

/// Squares are taken out of a root up to the square of this, so that √8 and √2 are one atom.
const LARGEST_SQUARE_FACTOR: u32 = 1000;

pub(super) const NO_DENOMINATOR: &str = "this denominator or negative exponent gives no polynomial, and only `solve` \
    in characteristic 0 takes one: multiply the equation by it, and add that it is `!= 0`";

/// What a value depends on. A combination is as far down this list as any of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Nature {
    /// A number that polynomial equations pin down.
    Algebraic,
    /// A number that is known only by a disc, as narrow as one likes.
    Enclosed,
    /// It depends on a quantity.
    Measured,
    /// It depends on an unknown.
    Varying,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Atom<E> {
    /// `None` for π.
    pub(super) function: Option<Function>,
    pub(super) argument: Polynomial<E>,
    /// The first expression that needed it.
    pub(super) source: Expression,
    pub(super) nature: Nature,
    /// Whether it becomes an unknown with an equation, and not an enclosed constant.
    pub(super) is_helper: bool,
}

impl<E> Atom<E> {
    /// The unknown, if this is the cosine or the sine of one.
    pub(super) fn angle(&self) -> Option<usize> {
        let is_angle = matches!(self.function, Some(Function::Cos | Function::Sin)) && self.is_helper;
        self.argument.leading_monomial().and_then(lone).filter(|_| is_angle)
    }

    /// Whether it is the exact root of a positive integer. No product of those is a fraction.
    pub(super) fn is_number_root(&self) -> bool {
        self.is_helper && self.function == Some(Function::Sqrt) && self.argument.degree() == Some(0)
    }
}

/// The variable, if the monomial is one.
fn lone(monomial: &Monomial) -> Option<usize> {
    monomial.powers().next().filter(|_| monomial.degree() == 1).map(|(variable, _)| variable)
}

pub(super) struct Atoms<'a, F: Scalars> {
    pub(super) model: &'a Draft,
    pub(super) roots: ConstantRoots,
    pub(super) list: Vec<Atom<F::Element>>,
    /// Whether a root was enclosed that could have been exact.
    pub(super) is_short_of_roots: bool,
}

impl<F: Scalars> Meanings<F> for Atoms<'_, F> {
    fn meaning(
        &mut self,
        arithmetic: &mut Arithmetic<'_, F>,
        source: Expression,
        argument: Poly<F>,
    ) -> Result<Poly<F>, Fault> {
        let (model, at) = (self.model, self.model.span(source).start);
        let mut maker = Maker { atoms: self, arithmetic, source };
        match *model.node(source) {
            Node::Unknown(index) => maker.arithmetic.variable(index),
            Node::Generator(index) => {
                let ring = &maker.arithmetic.ring;
                let generator = ring.field().generator(index);
                Ok(ring.constant(
                    generator.ok_or_else(|| Fault::invalid(at, "the field has no such generator"))?,
                ))
            }
            Node::Quantity(index) if F::IS_RATIONALS => {
                maker.arithmetic.variable(model.unknowns.len() + index)
            }
            Node::Quantity(_) => Err(maker.arithmetic.needs_rationals(at, "an uncertainty")),
            Node::ImaginaryUnit => maker.unit(),
            Node::Call(Function::Reciprocal, divisor) => {
                maker.reciprocal(argument, model.span(divisor).start)
            }
            Node::Call(Function::Sqrt, _) => maker.root(argument),
            Node::Call(Function::Exp, _) => maker.exponential(argument),
            Node::Call(Function::Cos, _) => Ok(maker.rotation(&argument)?.cos),
            Node::Call(Function::Sin, _) => Ok(maker.rotation(&argument)?.sin),
            _ => maker.atom(None, argument),
        }
    }
}

impl<F: Scalars> Atoms<'_, F> {
    pub(super) fn unit(&self) -> usize {
        self.model.unknowns.len() + self.model.quantities.len()
    }

    /// The variable of the atom at this place.
    pub(super) fn variable(&self, place: usize) -> usize {
        self.unit() + 1 + place
    }

    fn atom_of(&self, variable: usize) -> Option<&Atom<F::Element>> {
        self.list.get(variable.checked_sub(self.variable(0))?)
    }

    fn nature(&self, variables: impl Iterator<Item = usize>) -> Nature {
        let of_variable = |variable| match self.atom_of(variable) {
            Some(atom) => atom.nature,
            None if variable < self.model.unknowns.len() => Nature::Varying,
            None if variable < self.unit() => Nature::Measured,
            None => Nature::Algebraic,
        };
        variables.map(of_variable).max().unwrap_or(Nature::Algebraic)
    }
}

/// A cosine and a sine.
struct Rotation<F: Scalars> {
    cos: Poly<F>,
    sin: Poly<F>,
}

/// Makes the atoms that one call needs.
struct Maker<'a, 'm, 'c, F: Scalars> {
    atoms: &'a mut Atoms<'m, F>,
    arithmetic: &'a mut Arithmetic<'c, F>,
    source: Expression,
}

impl<F: Scalars> Maker<'_, '_, '_, F> {
    fn at(&self) -> usize {
        self.atoms.model.span(self.source).start
    }

    fn text(&self) -> String {
        quoted(&self.atoms.model.text(self.source))
    }

    fn not_polynomial(&self, reason: &str) -> Fault {
        Fault::invalid(self.at(), format!("{} cannot be made polynomial: {reason}", self.text()))
    }

    fn require_characteristic_zero(&self) -> Result<(), Fault> {
        match self.arithmetic.ring.field().characteristic() {
            0 => Ok(()),
            _ => Err(self.arithmetic.needs_rationals(self.at(), &self.text())),
        }
    }

    fn unit(&self) -> Result<Poly<F>, Fault> {
        if !F::IS_RATIONALS {
            let what = "`I` is not a declared variable, and the imaginary unit";
            return Err(self.arithmetic.needs_rationals(self.at(), what));
        }
        self.arithmetic.variable(self.arithmetic.imaginary)
    }

    fn is_helper(&self, function: Option<Function>, nature: Nature) -> bool {
        let is_exact_root =
            |atom: &&Atom<_>| atom.function == Some(Function::Sqrt) && atom.nature == Nature::Algebraic;
        match (function, nature) {
            (Some(Function::Reciprocal), _) | (_, Nature::Varying) => true,
            (Some(Function::Sqrt), Nature::Algebraic) => {
                self.atoms.list.iter().filter(is_exact_root).count() < self.atoms.roots.most_exact()
            }
            (Some(Function::Sqrt), Nature::Measured) => self.atoms.roots != ConstantRoots::Enclosed,
            _ => false,
        }
    }

    /// The variable for `function` of `argument`, which is new unless an earlier call had the same.
    fn atom(&mut self, function: Option<Function>, argument: Poly<F>) -> Result<Poly<F>, Fault> {
        let list = &self.atoms.list;
        if let Some(place) =
            list.iter().position(|atom| atom.function == function && atom.argument == argument)
        {
            return self.arithmetic.variable(self.atoms.variable(place));
        }
        if list.len() == MAX_ATOMS {
            return Err(Fault::limit(
                self.at(),
                format!("denominators and functions are over the limit of {MAX_ATOMS}"),
            ));
        }
        let nature = self.atoms.nature(argument.variables());
        let is_helper = self.is_helper(function, nature);
        if !F::IS_RATIONALS && (!is_helper || function == Some(Function::Sqrt)) {
            return Err(self.arithmetic.needs_rationals(self.at(), &self.text()));
        }
        self.atoms.is_short_of_roots |=
            function == Some(Function::Sqrt) && nature == Nature::Algebraic && !is_helper;
        let nature = if is_helper { nature } else { nature.max(Nature::Enclosed) };
        self.atoms.list.push(Atom { function, argument, source: self.source, nature, is_helper });
        self.arithmetic.variable(self.atoms.variable(self.atoms.list.len() - 1))
    }

    fn reciprocal(&mut self, argument: Poly<F>, at: usize) -> Result<Poly<F>, Fault> {
        if let Some(inverse) = self.arithmetic.inverse(&argument, at)? {
            return Ok(inverse);
        }
        if self.arithmetic.ring.field().characteristic() != 0 {
            return Err(Fault::invalid(at, NO_DENOMINATOR));
        }
        // 1/x, 1/(2x) and 1/x² share one atom.
        let [(coefficient, monomial)] = argument.terms() else {
            return self.atom(Some(Function::Reciprocal), argument);
        };
        let step = monomial.powers().map(|(_, exponent)| exponent).min().unwrap_or(1);
        let step = if monomial.powers().all(|(_, exponent)| exponent % step == 0) { step } else { 1 };
        let base =
            Monomial::from_powers(monomial.powers().map(|(variable, exponent)| (variable, exponent / step)));
        let base = (self.arithmetic.ring.field().one(), base.map_err(|error| Fault::new(at, error))?);
        let base = self.arithmetic.collect(vec![base])?;
        let atom = self.atom(Some(Function::Reciprocal), base)?;
        let scale = self.arithmetic.inverse(&self.arithmetic.ring.constant(coefficient.clone()), at)?;
        let power = self.arithmetic.power(&atom, step)?;
        self.arithmetic.product_of(scale.into_iter().chain([power]).collect())
    }

    /// The value, if it is a real fraction.
    fn fraction(&self, value: &Poly<F>) -> Option<BigRational> {
        let field = self.arithmetic.ring.field();
        let [re, im] = self.arithmetic.parts(value)?;
        field.fraction(&re).filter(|_| field.is_zero(&im))
    }

    fn root(&mut self, argument: Poly<F>) -> Result<Poly<F>, Fault> {
        self.require_characteristic_zero()?;
        match self.fraction(&argument) {
            Some(number) => self.root_of_fraction(&number),
            None => self.atom(Some(Function::Sqrt), argument),
        }
    }

    fn root_of_fraction(&mut self, number: &BigRational) -> Result<Poly<F>, Fault> {
        let mut factors = vec![
            self.root_of_natural(number.numer().abs() * number.denom())?,
            self.arithmetic.number(BigRational::new(One::one(), number.denom().clone())),
        ];
        factors.extend(number.is_negative().then(|| self.unit()).transpose()?);
        self.arithmetic.product_of(factors)
    }

    /// By the exact roots so far if that can be done, as √6 by √2 and √3.
    fn root_of_natural(&mut self, natural: BigInt) -> Result<Poly<F>, Fault> {
        let mut products = vec![(BigInt::one(), Vec::new())];
        for (place, atom) in self.atoms.list.iter().enumerate().filter(|(_, atom)| atom.is_number_root()) {
            let radicand = self.fraction(&atom.argument).unwrap_or_default().to_integer();
            let with_it = |(product, places): &(BigInt, Vec<usize>)| {
                (product * &radicand, [places, &[place][..]].concat())
            };
            products.extend(products.iter().map(with_it).collect::<Vec<_>>());
        }
        for (product, places) in products {
            let square = &natural * &product;
            self.arithmetic.spend(square.bits() / 16)?;
            let root = square.sqrt();
            if &root * &root == square {
                let roots = places.iter().map(|&place| self.arithmetic.variable(self.atoms.variable(place)));
                let mut factors = roots.collect::<Result<Vec<_>, _>>()?;
                factors.push(self.arithmetic.number(BigRational::new(root, product)));
                return self.arithmetic.product_of(factors);
            }
        }
        let (outside, inside) = without_squares(natural);
        let atom = self.atom(Some(Function::Sqrt), self.arithmetic.number(inside.into()))?;
        self.arithmetic.product_of(vec![self.arithmetic.number(outside.into()), atom])
    }

    fn exponential(&mut self, argument: Poly<F>) -> Result<Poly<F>, Fault> {
        self.require_characteristic_zero()?;
        if self.atoms.nature(argument.variables()) == Nature::Varying {
            return Err(self.not_polynomial("it holds an unknown"));
        }
        if argument.is_zero() {
            return Ok(self.arithmetic.number(One::one()));
        }
        if F::IS_RATIONALS {
            let unit = self.unit()?;
            let angle = self.arithmetic.product(&argument, &self.arithmetic.negative(&unit))?;
            if let Some(Rotation { cos, sin }) = self.exact_rotation(&angle)? {
                let imaginary = self.arithmetic.product(&unit, &sin)?;
                return Ok(self.arithmetic.ring.add(&cos, &imaginary));
            }
        }
        self.atom(Some(Function::Exp), argument)
    }

    /// By the addition formulas, from the cosine and the sine of each unknown and of the constant part.
    fn rotation(&mut self, angle: &Poly<F>) -> Result<Rotation<F>, Fault> {
        self.require_characteristic_zero()?;
        let varies =
            |monomial: &Monomial| self.atoms.nature(monomial.powers().map(|(v, _)| v)) == Nature::Varying;
        let (varying, fixed): (Vec<_>, _) =
            angle.terms().iter().cloned().partition(|(_, monomial)| varies(monomial));
        let fixed = self.arithmetic.collect(fixed)?;
        let mut rotation = match self.exact_rotation(&fixed)? {
            Some(exact) => exact,
            None => self.atoms_for(fixed)?,
        };
        for (coefficient, monomial) in varying {
            let fraction = self.arithmetic.ring.field().fraction(&coefficient);
            let turns = fraction.filter(BigRational::is_integer).and_then(|turns| turns.numer().to_i32());
            let unknown = lone(&monomial).filter(|&variable| variable < self.atoms.model.unknowns.len());
            let (Some(turns), Some(unknown)) = (turns, unknown) else {
                return Err(self.not_polynomial("its argument is no whole-number combination of unknowns"));
            };
            let mut step = self.atoms_for(self.arithmetic.variable(unknown)?)?;
            if turns < 0 {
                step.sin = self.arithmetic.negative(&step.sin);
            }
            for _ in 0..turns.unsigned_abs() {
                rotation = self.composed(&rotation, &step)?;
            }
        }
        Ok(rotation)
    }

    /// The sine is always the atom after its cosine.
    fn atoms_for(&mut self, angle: Poly<F>) -> Result<Rotation<F>, Fault> {
        Ok(Rotation {
            cos: self.atom(Some(Function::Cos), angle.clone())?,
            sin: self.atom(Some(Function::Sin), angle)?,
        })
    }

    fn composed(&mut self, a: &Rotation<F>, b: &Rotation<F>) -> Result<Rotation<F>, Fault> {
        let mut product = |x, y| self.arithmetic.product(x, y);
        let (cos_cos, sin_sin) = (product(&a.cos, &b.cos)?, product(&a.sin, &b.sin)?);
        let (cos_sin, sin_cos) = (product(&a.cos, &b.sin)?, product(&a.sin, &b.cos)?);
        let ring = &self.arithmetic.ring;
        Ok(Rotation { cos: ring.sub(&cos_cos, &sin_sin), sin: ring.add(&cos_sin, &sin_cos) })
    }

    /// Multiples of 15° are exact, since a coefficient that vanishes must be seen to.
    fn exact_rotation(&mut self, angle: &Poly<F>) -> Result<Option<Rotation<F>>, Fault> {
        let is_pi = |variable| self.atoms.atom_of(variable).is_some_and(|atom| atom.function.is_none());
        let half_turns = match angle.terms() {
            [] => Some(BigRational::zero()),
            [(c, monomial)] if lone(monomial).is_some_and(is_pi) => self.arithmetic.ring.field().fraction(c),
            _ => None,
        };
        let twelfths = half_turns.map(|turns| turns * BigInt::from(12)).filter(BigRational::is_integer);
        match twelfths.and_then(|k| (k.numer() % 24u8).to_i32()) {
            Some(k) if k % 2 == 0 || k % 3 == 0 => self.simple_rotation(k).map(Some),
            Some(k) => {
                let (eighth_turn, rest) = (self.simple_rotation(3)?, self.simple_rotation(k - 3)?);
                self.composed(&eighth_turn, &rest).map(Some)
            }
            None => Ok(None),
        }
    }

    /// By kπ/12, where 2 or 3 divides k.
    fn simple_rotation(&mut self, k: i32) -> Result<Rotation<F>, Fault> {
        Ok(Rotation { cos: self.exact_cosine(k)?, sin: self.exact_cosine(6 - k)? })
    }

    /// cos(kπ/12), where 2 or 3 divides k.
    fn exact_cosine(&mut self, k: i32) -> Result<Poly<F>, Fault> {
        let k = k.rem_euclid(24).min((-k).rem_euclid(24));
        let four_squares = [4, 0, 3, 2, 1, 0, 0][k.min(12 - k) as usize];
        let size = self.root_of_fraction(&BigRational::new(four_squares.into(), 4.into()))?;
        Ok(if k > 6 { self.arithmetic.negative(&size) } else { size })
    }
}

/// (a, b) with a²·b = `number`.
fn without_squares(mut number: BigInt) -> (BigInt, BigInt) {
    let mut outside = BigInt::one();
    for factor in 2..LARGEST_SQUARE_FACTOR {
        while (&number % (factor * factor)).is_zero() && outside.bits() < u64::BITS.into() {
            (number, outside) = (number / (factor * factor), outside * factor);
        }
    }
    (outside, number)
}
