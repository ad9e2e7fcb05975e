//! What a Gröbner basis modulo a random prime says of a system.

use gb_arith::{Field, PrimeField};
use gb_buchberger::{F4, Recording, Trace};
use gb_poly::{Control, Counter, Error, Limit, Polynomial, PolynomialList, Ring};
use gb_quotient::{Quotient, Size};
use num_traits::ToPrimitive;
use rand::Rng;

use crate::Context;
use crate::eigen::Actions;
use crate::system::{Problem, ring};

/// The most solutions for which dense action matrices are formed.
const GREATEST_DEGREE: usize = 1 << 12;

/// The basis of a system modulo a prime, with random values for the uncertain quantities.
pub(crate) struct ModularBasis {
    pub(crate) ring: Ring<PrimeField>,
    pub(crate) basis: PolynomialList<u64>,
    pub(crate) size: Size,
    /// Only the rows that matter.
    pub(crate) trace: Trace,
    /// Several times as many rows, whose better pivots save some ten bits.
    pub(crate) redundant_trace: Trace,
}

impl ModularBasis {
    /// The number of solutions, if it is finite and not zero.
    pub(crate) fn degree(&self) -> Result<Option<usize>, Error> {
        if self.size.dimension() != Some(0) {
            return Ok(None);
        }
        let degree = self.size.degree().to_usize().filter(|&degree| degree <= GREATEST_DEGREE);
        Ok(Some(degree.ok_or(Limit::Size("there are over 4096 solutions"))?))
    }
}

pub(crate) fn actions<F: Field>(
    quotient: &mut Quotient<F>,
    unknowns: usize,
    control: &Control,
) -> Result<Actions<F::Element>, Error> {
    crate::begin(control, "action matrices");
    control.reserve(4 * quotient.degree().pow(2) * size_of::<F::Element>())?;
    (0..unknowns).map(|variable| Ok(quotient.action_matrix(variable, control)?.columns().to_vec())).collect()
}

impl Context<'_> {
    /// The equations modulo a random 62-bit prime that has a square root of −1, if need be, and divides no
    /// denominator.
    pub(crate) fn reduce(
        &mut self,
        system: &Problem,
    ) -> Result<(Ring<PrimeField>, Vec<Polynomial<u64>>), Error> {
        loop {
            self.control.check()?;
            let field = PrimeField::random(62, &mut self.random);
            let p = field.characteristic();
            let mut parameters: Vec<_> =
                system.parameters.iter().map(|_| self.random.random_range(1..p)).collect();
            let unit = parameters.len() - 1;
            parameters[unit] = field.pow(&parameters[unit], p / 4);
            if system.uses_imaginary_unit() && field.pow(&parameters[unit], 2) != p - 1 {
                continue;
            }
            let ring = ring(field, system.unknowns)?;
            if let Some(equations) = system.image(&ring, &parameters)? {
                self.control.count(Counter::Primes, 1);
                return Ok((ring, equations));
            }
        }
    }

    /// A basis whose leading monomials an independent run modulo another prime confirms.
    pub(crate) fn modular_basis(&mut self, system: &Problem) -> Result<ModularBasis, Error> {
        loop {
            let ((ring, equations), (other, again)) = (self.reduce(system)?, self.reduce(system)?);
            let [first, second] = [(); 2].map(|()| F4::default().seed(Some(self.random.random())));
            let (learned, witness) = rayon::join(
                || first.learn(&ring, &equations, Recording::Independent, self.control),
                || second.learn(&other, &again, Recording::Redundant, self.control),
            );
            let ((basis, trace), (witness, redundant_trace)) = (learned?, witness?);
            if basis.leading_monomials().eq(witness.leading_monomials()) {
                let size = Size::new(&ring, basis.leading_monomials(), self.control)?;
                return Ok(ModularBasis { ring, basis, size, trace, redundant_trace });
            }
        }
    }
}
