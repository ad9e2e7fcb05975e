//! Ideals over Q, as their reduced grevlex bases.

use gb_arith::{BigRational, BigUint, Rationals};
use gb_engine::{Exact, Generators, Goal, Settings, saturation};
use gb_poly::{Error, Polynomial, PolynomialList, Ring};
use gb_quotient::Size;
use rand::Rng;
use rand::rngs::SmallRng;

use crate::system::Equation;

pub(super) struct Ideal {
    pub(super) basis: Vec<Equation>,
    list: PolynomialList<BigRational>,
    pub(super) dimension: Option<usize>,
    pub(super) degree: BigUint,
}

pub(super) struct Ideals {
    pub(super) ring: Ring<Rationals>,
    pub(super) settings: Settings,
    pub(super) random: SmallRng,
}

impl Ideals {
    /// The part of an ideal of a wider ring that is free of the new variables.
    pub(super) fn contracted(&self, (wider, generators): Generators<Rationals>) -> Result<Ideal, Error> {
        let mut goal = Goal::default();
        goal.eliminated = (self.ring.variables()..wider.variables()).collect();
        let list = Rationals::basis(&wider, &generators, &goal, &self.settings)?.list;
        let size = Size::new(&self.ring, list.leading_monomials(), &self.settings.control)?;
        Ok(Ideal { basis: list.to_vec(), list, dimension: size.dimension(), degree: size.degree().clone() })
    }

    pub(super) fn generated(&self, generators: Vec<Equation>) -> Result<Ideal, Error> {
        self.contracted((self.ring.clone(), generators))
    }

    /// Whether any of `polynomials` is in the ideal.
    pub(super) fn holds_any(&self, ideal: &Ideal, polynomials: &[Equation]) -> Result<bool, Error> {
        let remainders =
            Rationals::normal_forms(&self.ring, &ideal.list, polynomials, &self.settings.control)?;
        Ok(remainders.iter().any(Polynomial::is_zero))
    }

    /// Without the components on which `g` vanishes.
    pub(super) fn saturated(&self, ideal: &Ideal, g: &Equation) -> Result<Ideal, Error> {
        self.contracted(saturation(&self.ring, &ideal.basis, std::slice::from_ref(g))?)
    }

    /// Without the components that lie in the zeros of `other`. A random member of that ideal vanishes on
    /// any one further component with a chance of 2^-64.
    pub(super) fn without(&mut self, ideal: &Ideal, other: &Ideal) -> Result<Ideal, Error> {
        let mut member = Polynomial::zero();
        for g in &other.basis {
            let weight = BigRational::from_integer(self.random.random::<u64>().into());
            member = self.ring.add(&member, &self.ring.scale(g, &weight));
        }
        self.saturated(ideal, &member)
    }
}
