use std::cmp::Ordering;

use gb_arith::{BigUint, Field, PrimeField};
use gb_poly::{Control, Error, Monomial, Ring};

use crate::splitting::{Measure, MeasuredParts, measure, product};

/// The dimension and degree of an ideal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Size {
    dimension: Option<usize>,
    degree: BigUint,
}

impl Size {
    /// From the leading monomials of a Gröbner basis. The size of the exponents costs nothing.
    pub fn new<'a, F: Field>(
        ring: &Ring<F>,
        leads: impl IntoIterator<Item = &'a Monomial>,
        control: &Control,
    ) -> Result<Self, Error> {
        Self::of(&ring.skeleton(), &Vec::from_iter(leads), control)
    }

    pub(crate) fn of(ring: &Ring<PrimeField>, leads: &[&Monomial], control: &Control) -> Result<Self, Error> {
        let Some(MeasuredParts { parts, variables }) = measure(ring, leads, control)? else {
            return Ok(Self { dimension: None, degree: BigUint::ZERO });
        };
        let Pole { codimension, degree } = product(parts, control)?;
        Ok(Self { dimension: Some(variables - codimension), degree })
    }

    /// The dimension of the set of solutions, or `None` if it is empty.
    pub fn dimension(&self) -> Option<usize> {
        self.dimension
    }

    /// The number of solutions with multiplicity, if finite. Otherwise the degree of the ideal of
    /// leading monomials, which under grevlex and grlex is that of the ideal.
    pub fn degree(&self) -> &BigUint {
        &self.degree
    }
}

/// Whether a Gröbner basis with these leading monomials has finitely many solutions, perhaps none.
pub fn is_finite<'a, F: Field>(ring: &Ring<F>, leads: impl IntoIterator<Item = &'a Monomial>) -> bool {
    let mut is_bounded = vec![ring.is_boolean(); ring.variables()];
    for lead in leads.into_iter().filter(|lead| lead.powers().len() <= 1) {
        let Some((variable, _)) = lead.powers().next() else { return true };
        is_bounded.get_mut(variable).into_iter().for_each(|is_bounded| *is_bounded = true);
    }
    !is_bounded.contains(&false)
}

/// The numerator is `degree * (1 - t)^codimension`, up to higher powers of 1 − t.
#[derive(Clone)]
struct Pole {
    codimension: usize,
    degree: BigUint,
}

impl Measure for Pole {
    fn whole() -> Self {
        Self { codimension: 0, degree: 1u32.into() }
    }

    fn principal(degree: u32) -> Self {
        Self { codimension: 1, degree: degree.into() }
    }

    fn times(&self, other: &Self, _: &Control) -> Result<Self, Error> {
        Ok(Self { codimension: self.codimension + other.codimension, degree: &self.degree * &other.degree })
    }

    fn power(self, copies: usize, _: &Control) -> Result<Self, Error> {
        Ok(Self { codimension: self.codimension * copies, degree: self.degree.pow(copies as u32) })
    }

    fn joined(self, colon: Self, _: u32) -> Self {
        match self.codimension.cmp(&colon.codimension) {
            Ordering::Less => self,
            Ordering::Greater => colon,
            Ordering::Equal => Self { degree: self.degree + colon.degree, ..self },
        }
    }

    fn words(&self) -> usize {
        4 + self.degree.iter_u64_digits().len()
    }
}
