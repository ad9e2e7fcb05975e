//! Infinite sets of solutions: their parts by dimension, and the isolated solutions beside them.

mod arcs;
mod factors;
mod ideals;
mod split;

use gb_arith::{BigRational, BigUint, Measurement, Rationals};
use gb_poly::{Error, Monomial, Polynomial};
use rand::SeedableRng;
use rand::rngs::SmallRng;

use self::ideals::Ideals;
use self::split::Equidimensional;
use crate::homotopy::Tracking;
use crate::modular::count;
use crate::route::FEW_SOLUTIONS;
use crate::solutions::Found;
use crate::system::{Equation, Problem, ring};
use crate::{Context, Method, Options, Solutions};

/// A part of the set of solutions, whose irreducible components all have one positive dimension.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Component {
    degree: BigUint,
    free: Vec<usize>,
    equations: Vec<Polynomial<BigRational>>,
    pub(crate) excluded: Vec<String>,
}

impl Component {
    /// The dimension.
    pub fn dimension(&self) -> usize {
        self.free.len()
    }

    /// The degree of the ideal of its equations.
    pub fn degree(&self) -> &BigUint {
        &self.degree
    }

    /// As many unknowns as the dimension. Almost any values of them leave finitely many points of the part, and some.
    pub fn free(&self) -> &[usize] {
        &self.free
    }

    /// Its equations, in the unknowns. If the input is complex, one more variable is the imaginary unit.
    pub fn equations(&self) -> &[Polynomial<BigRational>] {
        &self.equations
    }

    /// Points of the part at which one of these equations holds are no solutions, since a denominator vanishes or
    /// a `!=` fails there. Each is given as it was written, and holds somewhere on the part.
    pub fn excluded(&self) -> &[String] {
        &self.excluded
    }
}

impl Context<'_> {
    /// The `count` isolated solutions of a square system, if they are many and paths find them all. A simple
    /// solution is isolated, so the curves beside them do no harm.
    fn isolated_by_paths(
        &mut self,
        system: &Problem,
        count: usize,
        options: &Options,
    ) -> Result<Option<Solutions>, Error> {
        if count <= FEW_SOLUTIONS
            || system.equations.len() != system.unknowns
            || !system.is_real()
            || self.options.exact
        {
            return Ok(None);
        }
        let scaled = system.scaled(self.control)?;
        let Some(mut tracking) = Tracking::new(self, &scaled, &|_| true)? else { return Ok(None) };
        tracking.search(count)?;
        tracking.search_closely()?;
        let found = Found::finite(count, std::mem::take(tracking.roots()), Method::Numerical);
        found.complete.then(|| found.into_evidence(&scaled, 0)?.conclude(options)).transpose()
    }

    /// The parts of positive dimension of an exact system that is not scaled, and its isolated solutions.
    pub(crate) fn decompose(&mut self, system: &Problem) -> Result<(Vec<Component>, Solutions), Error> {
        let rational = system.over_rationals(self.control)?;
        let (ring, random) = (ring(Rationals, rational.unknowns)?, SmallRng::from_rng(&mut self.random));
        let mut ideals = Ideals { ring, settings: self.settings(), random };
        let parts = ideals.parts(&rational.equations)?;
        let mut rest = ideals.generated(rational.equations.clone())?;
        for part in &parts {
            if rest.dimension.is_some() {
                rest = ideals.without(&rest, &part.ideal)?;
            }
        }
        // With the input among the equations, what is certified is certified of the input.
        let (equations, unit) =
            ([&system.equations[..], &rest.basis].concat(), [Measurement::imaginary_unit()]);
        let options = Options { components: false, ..self.options.clone() };
        let count = count(rest.dimension, &(&rest.degree >> u8::from(!system.is_real())))?;
        let isolated =
            match count.map(|count| self.isolated_by_paths(system, count, &options)).transpose()?.flatten() {
                Some(isolated) => isolated,
                None => crate::solve(system.unknowns, &equations, &unit, &options, self.control)?,
            };

        let defines_unit = |f: &Equation| {
            f.leading_monomial() == Monomial::from_powers([(system.unknowns, 2)]).ok().as_ref()
        };
        let published = |Equidimensional { mut ideal, free }| {
            ideal.basis.retain(|f| !defines_unit(f));
            Component {
                degree: ideal.degree >> u8::from(!system.is_real()),
                free,
                equations: ideal.basis,
                excluded: Vec::new(),
            }
        };
        Ok((parts.into_iter().map(published).collect(), isolated))
    }
}
