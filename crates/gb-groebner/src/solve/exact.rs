//! Exact answers, and the parts of an infinite set of solutions.

use std::sync::Arc;

use gb_arith::{BigUint, Measurement};
use gb_format::{Polynomials, Solved};
use gb_solve::{ClosedForm, Representation};

use super::{Solution, Solutions};
use crate::{Domain, Options, Polynomial};

impl Options {
    /// Finds [`closed_forms`](Solution::closed_forms) and [`representations`](Solutions::representations),
    /// each checked by substitution. The coefficients must be exact.
    #[must_use]
    pub fn exact(mut self, exact: bool) -> Self {
        self.solve.exact = exact;
        self
    }

    /// Splits infinitely many solutions into [`components`](Solutions::components) and
    /// [`isolated`](Solutions::isolated) solutions. The coefficients must then be exact and complex or rational.
    #[must_use]
    pub fn components(mut self, components: bool) -> Self {
        self.solve.components = components;
        self
    }
}

/// A part of the set of solutions, whose irreducible components all have one positive dimension.
#[derive(Clone, Copy, Debug)]
pub struct Component<'a> {
    part: &'a gb_solve::Component,
    variables: &'a [String],
}

impl<'a> Component<'a> {
    /// The dimension.
    pub fn dimension(&self) -> usize {
        self.part.dimension()
    }

    /// The degree of the ideal of its equations.
    pub fn degree(&self) -> &'a BigUint {
        self.part.degree()
    }

    /// Unknowns that may be chosen freely, as many as the dimension.
    pub fn free(&self) -> Vec<&'a str> {
        self.part.free().iter().map(|&unknown| self.variables[unknown].as_str()).collect()
    }

    /// Points of the part at which one of these equations holds are no solutions, since a denominator vanishes or
    /// a `!=` fails there. Each is given as it was written, and holds somewhere on the part.
    pub fn excluded(&self) -> &'a [String] {
        self.part.excluded()
    }

    /// Its equations. If they have complex coefficients, the imaginary unit `I` is one more variable.
    pub fn equations(&self) -> Vec<Polynomial> {
        let mut all = self.part.equations().iter().flat_map(|f| f.terms());
        let unit = all.any(|term| term.1.exponent(self.variables.len()) > 0).then(|| "I".to_owned());
        let variables: Arc<[String]> = self.variables.iter().cloned().chain(unit).collect();
        let published = |f: &gb_poly::Polynomial<_>| {
            let terms = Polynomials::Rational([f.clone()].into_iter().collect());
            Polynomial { variables: variables.clone(), coefficients: Domain::Rationals.into(), terms }
        };
        self.part.equations().iter().map(published).collect()
    }
}

impl Solutions {
    fn complex(&self) -> Option<&gb_solve::Solutions> {
        if let Solved::Complex(all) = &self.solved { Some(all) } else { None }
    }

    /// Whether there are infinitely many, and [`Options::components`] could split them.
    #[doc(hidden)]
    pub fn can_be_split(&self) -> bool {
        self.complex().is_some_and(gb_solve::Solutions::can_be_split)
    }

    /// With [`Options::components`], the parts of positive dimension, the greatest first. None lies in the others.
    pub fn components(&self) -> impl ExactSizeIterator<Item = Component<'_>> {
        let parts = self.complex().map_or(&[][..], gb_solve::Solutions::components);
        parts.iter().map(|part| Component { part, variables: self.variables() })
    }

    /// With [`Options::components`], the solutions that lie on no part, as an answer of their own.
    pub fn isolated(&self) -> Option<Self> {
        let solved = Solved::Complex(self.complex()?.isolated()?.clone());
        Some(Self { solved, system: self.system.clone(), digits: self.digits })
    }

    /// With [`Options::exact`], a rational univariate representation for each multiplicity.
    pub fn representations(&self) -> &[Representation] {
        self.complex().map_or(&[], gb_solve::Solutions::representations)
    }
}

impl<'a> Solution<'a> {
    /// With [`Options::exact`], each coordinate as a fraction or with one square root, where that was found.
    pub fn closed_forms(&self) -> &'a [Option<ClosedForm>] {
        self.complex().map_or(&[], gb_solve::Solution::closed_forms)
    }

    /// With [`Options::exact`], a disc about the root t that gives this solution in its representation.
    pub fn parameter(&self) -> Option<&'a Measurement> {
        self.complex()?.parameter()
    }
}
