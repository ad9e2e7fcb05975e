//! What Gröbner bases say of a system: modulo random primes, or over Q.

use gb_arith::{BigRational, BigUint, Field, PrimeField, Rationals};
use gb_engine::{Settings, prime_basis, rational_basis};
use gb_poly::{Control, Counter, Error, Limit, Polynomial, PolynomialList, Ring, parallel};
use gb_quotient::{Quotient, Size};
use num_traits::ToPrimitive;
use rand::Rng;

use crate::eigen::Actions;
use crate::solutions::Found;
use crate::system::{Problem, ring};
use crate::{Context, MOST_SOLUTIONS, Method};

/// The longest primes that have a vector kernel.
const PRIME_BITS: u32 = 31;

/// The basis of a system modulo a prime, with random values for the uncertain quantities.
pub(crate) struct ModularBasis {
    pub(crate) ring: Ring<PrimeField>,
    pub(crate) basis: PolynomialList<u64>,
    pub(crate) size: Size,
}

/// A system modulo a prime, and how its basis is to be computed.
pub(crate) struct ReducedSystem {
    pub(crate) ring: Ring<PrimeField>,
    pub(crate) equations: Vec<Polynomial<u64>>,
    settings: Settings,
}

impl ReducedSystem {
    pub(crate) fn basis(&self) -> Result<PolynomialList<u64>, Error> {
        Ok(prime_basis(&self.ring, &self.equations, &self.settings)?.list)
    }
}

/// The number of solutions, if it is finite and not zero.
pub(crate) fn count(dimension: Option<usize>, degree: &BigUint) -> Result<Option<usize>, Error> {
    let count = degree.to_usize().filter(|&degree| degree <= MOST_SOLUTIONS);
    (dimension == Some(0))
        .then(|| count.ok_or(Limit::Size("there are over a million solutions").into()))
        .transpose()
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

/// A basis over Q in another field, unless a denominator vanishes there.
pub(crate) fn image<F: Field>(
    field: &F,
    basis: &PolynomialList<BigRational>,
) -> Option<PolynomialList<F::Element>> {
    let mut terms = Vec::new();
    let row = |index| {
        basis.read(index, &mut terms);
        terms.iter().map(|(c, monomial)| Some((field.rational(c)?, *monomial))).collect()
    };
    let rows: Vec<Vec<_>> = (0..basis.len()).map(row).collect::<Option<_>>()?;
    Some(PolynomialList::new(basis.monomials().to_vec(), rows.iter().map(|row| row[0].1).collect(), rows))
}

impl Context<'_> {
    pub(crate) fn settings(&mut self) -> Settings {
        let mut settings = Settings::default();
        (settings.seed, settings.control) = (Some(self.random.random()), self.control.clone());
        settings
    }

    /// The equations modulo a random prime that has a square root of −1, if need be, and divides no denominator.
    pub(crate) fn reduce(&mut self, system: &Problem) -> Result<ReducedSystem, Error> {
        loop {
            self.control.check()?;
            let field = PrimeField::random(PRIME_BITS, &mut self.random);
            let p = field.characteristic();
            let mut parameters: Vec<_> =
                system.parameters.iter().map(|_| self.random.random_range(1..p)).collect();
            let unit = parameters.len() - 1;
            parameters[unit] = field.pow(&parameters[unit], p / 4);
            if system.uses_imaginary_unit() && field.pow(&parameters[unit], 2) != p - 1 {
                continue;
            }
            let ring = ring(field, system.unknowns)?;
            let Some(equations) = system.image(&ring, &parameters)? else { continue };
            // A prime that divides a coefficient is the likeliest to mislead.
            if system.equations.iter().flat_map(|f| f.terms()).all(|term| field.integer(term.0.numer()) != 0)
            {
                self.control.count(Counter::Primes, 1);
                return Ok(ReducedSystem { ring, equations, settings: self.settings() });
            }
        }
    }

    /// A basis whose leading monomials an independent run modulo another prime confirms.
    pub(crate) fn modular_basis(&mut self, system: &Problem) -> Result<ModularBasis, Error> {
        loop {
            let (first, second) = (self.reduce(system)?, self.reduce(system)?);
            let (basis, witness) = parallel::join(|| first.basis(), || second.basis());
            let basis = basis?;
            if basis.leading_monomials().eq(witness?.leading_monomials()) {
                let size = Size::new(&first.ring, basis.leading_monomials(), self.control)?;
                return Ok(ModularBasis { ring: first.ring, basis, size });
            }
        }
    }

    /// The grevlex basis of rational equations, which is proved if the answer is to be.
    pub(crate) fn rational_basis(&mut self, system: &Problem) -> Result<PolynomialList<BigRational>, Error> {
        let mut settings = self.settings();
        settings.proof = self.proof;
        Ok(rational_basis(&ring(Rationals, system.unknowns)?, &system.equations, &settings)?.list)
    }

    /// The dimension and degree of an exact system: from `modular`, or else proved.
    pub(crate) fn size(&mut self, system: &Problem, modular: &ModularBasis) -> Result<Found, Error> {
        if !self.proof {
            return Ok(Found::sized(&modular.size, Method::Modular));
        }
        let rational = system.over_rationals(self.control)?;
        let (ring, basis) = (ring(Rationals, rational.unknowns)?, self.rational_basis(&rational)?);
        let found = Found::sized(&Size::new(&ring, basis.leading_monomials(), self.control)?, Method::Exact);
        // The conjugate system has as many solutions.
        Ok(Found { degree: &found.degree >> u8::from(!system.is_real()), ..found })
    }
}
