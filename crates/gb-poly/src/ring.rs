use gb_arith::{Field, PrimeField};

use crate::{Error, Limit, Monomial, Order, Polynomial, Term};

/// Polynomials over a field in a number of variables, under a monomial order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ring<F> {
    field: F,
    variables: usize,
    order: Order,
    boolean: bool,
}

impl Ring<PrimeField> {
    /// The Boolean ring: coefficients in GF(2), and x² = x for every variable.
    pub fn boolean(variables: usize, order: Order) -> Result<Self, Error> {
        Ok(Self { boolean: true, ..Self::new(PrimeField::TWO, variables, order)? })
    }
}

impl<F: Field> Ring<F> {
    /// Fails if `order` does not fit the number of variables.
    pub fn new(field: F, variables: usize, order: Order) -> Result<Self, Error> {
        u32::try_from(variables).map_err(|_| Limit::Size("too many variables"))?;
        order.validate(variables)?;
        Ok(Self { field, variables, order, boolean: false })
    }

    /// The same kind of ring with other variables and another order.
    pub fn reshaped(&self, variables: usize, order: Order) -> Result<Self, Error> {
        Ok(Self { boolean: self.boolean, ..Self::new(self.field.clone(), variables, order)? })
    }

    /// The ordinary polynomial ring with the same variables and order over `field`.
    pub fn over<G: Field>(&self, field: G) -> Ring<G> {
        Ring { field, variables: self.variables, order: self.order.clone(), boolean: false }
    }

    /// The same monomials over GF(2), for code that sees no coefficient and so is compiled only once.
    #[doc(hidden)]
    pub fn skeleton(&self) -> Ring<PrimeField> {
        Ring { boolean: self.boolean, ..self.over(PrimeField::TWO) }
    }

    /// The coefficients' field.
    pub fn field(&self) -> &F {
        &self.field
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The monomial order.
    pub fn order(&self) -> &Order {
        &self.order
    }

    /// Whether this is the Boolean ring.
    pub fn is_boolean(&self) -> bool {
        self.boolean
    }

    /// The sum of `terms`, which may repeat, be zero and come in any order.
    ///
    /// Fails on a variable that the ring does not have, and on a coefficient beyond the limits of its field.
    pub fn polynomial(
        &self,
        terms: impl IntoIterator<Item = Term<F::Element>>,
    ) -> Result<Polynomial<F::Element>, Error> {
        self.sum(terms.into_iter().collect())
    }

    fn sum(&self, mut terms: Vec<Term<F::Element>>) -> Result<Polynomial<F::Element>, Error> {
        for (_, monomial) in &mut terms {
            require_variables(monomial, self.variables)?;
            if self.boolean {
                *monomial = monomial.square_free();
            }
        }
        let sum = self.collect(terms);
        sum.terms.iter().try_for_each(|(coefficient, _)| require_computed(&self.field, coefficient))?;
        Ok(sum)
    }

    /// The image of a polynomial of another ring, given the image of each coefficient.
    pub fn image<E>(
        &self,
        polynomial: &Polynomial<E>,
        mut coefficient: impl FnMut(&E) -> F::Element,
    ) -> Result<Polynomial<F::Element>, Error> {
        self.polynomial(polynomial.terms.iter().map(|(c, monomial)| (coefficient(c), monomial.clone())))
    }

    /// The image of a polynomial of another ring, given the image of each monomial.
    #[doc(hidden)]
    pub fn rewritten(
        &self,
        polynomial: &Polynomial<F::Element>,
        monomial: &dyn Fn(&Monomial) -> Result<Monomial, Error>,
    ) -> Result<Polynomial<F::Element>, Error> {
        let terms = polynomial.terms.iter().map(|(c, m)| Ok((c.clone(), monomial(m)?)));
        self.sum(terms.collect::<Result<_, Error>>()?)
    }

    /// [`polynomial`](Self::polynomial), for terms that come from this ring's own computations.
    #[doc(hidden)]
    pub fn collect(&self, mut terms: Vec<Term<F::Element>>) -> Polynomial<F::Element> {
        if !terms.is_sorted_by(|a, b| self.order.compare(&a.1, &b.1).is_ge()) {
            let positions = self.order.descending(&Vec::from_iter(terms.iter().map(|term| &term.1)));
            let mut unsorted: Vec<_> = terms.into_iter().map(Some).collect();
            terms = positions.into_iter().filter_map(|position| unsorted[position].take()).collect();
        }
        terms.dedup_by(|next, kept| {
            let repeated = next.1 == kept.1;
            if repeated {
                kept.0 = self.field.add(&kept.0, &next.0);
            }
            repeated
        });
        terms.retain(|(coefficient, _)| !self.field.is_zero(coefficient));
        Polynomial { terms }
    }

    /// A polynomial of degree 0, or zero.
    pub fn constant(&self, value: F::Element) -> Polynomial<F::Element> {
        self.collect(vec![(value, Monomial::one())])
    }

    /// `a + b`.
    pub fn add(&self, a: &Polynomial<F::Element>, b: &Polynomial<F::Element>) -> Polynomial<F::Element> {
        self.collect([a.terms(), b.terms()].concat())
    }

    /// `a - b`.
    pub fn sub(&self, a: &Polynomial<F::Element>, b: &Polynomial<F::Element>) -> Polynomial<F::Element> {
        let negated = b.terms.iter().map(|(c, monomial)| (self.field.neg(c), monomial.clone()));
        self.collect(a.terms.iter().cloned().chain(negated).collect())
    }

    /// `factor * a`.
    pub fn scale(&self, a: &Polynomial<F::Element>, factor: &F::Element) -> Polynomial<F::Element> {
        self.collect(
            a.terms.iter().map(|(c, monomial)| (self.field.mul(c, factor), monomial.clone())).collect(),
        )
    }

    /// `a` divided by its leading coefficient; `a` itself if that has no inverse.
    pub fn monic(&self, a: &Polynomial<F::Element>) -> Polynomial<F::Element> {
        let inverse = a.leading_coefficient().and_then(|lead| self.field.inv(lead));
        inverse.map_or_else(|| a.clone(), |inverse| self.scale(a, &inverse))
    }

    /// `factor * monomial * a`.
    pub fn mul_term(
        &self,
        a: &Polynomial<F::Element>,
        factor: &F::Element,
        monomial: &Monomial,
    ) -> Result<Polynomial<F::Element>, Error> {
        let terms = a.terms.iter().map(|(c, m)| Ok((self.field.mul(c, factor), m.mul(monomial)?)));
        self.polynomial(terms.collect::<Result<Vec<_>, Error>>()?)
    }

    /// `a * b`.
    pub fn mul(
        &self,
        a: &Polynomial<F::Element>,
        b: &Polynomial<F::Element>,
    ) -> Result<Polynomial<F::Element>, Error> {
        let mut sums = hashbrown::HashMap::new();
        for (c, m) in &a.terms {
            for (d, n) in &b.terms {
                self.field.add_product(sums.entry(m.mul(n)?).or_insert_with(|| self.field.zero()), c, d);
            }
        }
        self.polynomial(sums.into_iter().map(|(monomial, coefficient)| (coefficient, monomial)))
    }

    /// The combination of `a` and `b` in which their leading terms cancel; zero if either is zero.
    pub fn s_polynomial(
        &self,
        a: &Polynomial<F::Element>,
        b: &Polynomial<F::Element>,
    ) -> Result<Polynomial<F::Element>, Error> {
        let (Some(s), Some(t)) = (a.leading_monomial(), b.leading_monomial()) else {
            return Ok(Polynomial::zero());
        };
        let half = |p, multiplier| self.mul_term(&self.monic(p), &self.field.one(), &multiplier);
        Ok(self.sub(&half(a, t.colon(s))?, &half(b, s.colon(t))?))
    }

    /// The value of `a` at `point`, which has a coordinate for each variable.
    pub fn evaluate(&self, a: &Polynomial<F::Element>, point: &[F::Element]) -> Result<F::Element, Error> {
        let field = &self.field;
        a.terms.iter().try_fold(field.zero(), |sum, (coefficient, monomial)| {
            require_variables(monomial, point.len())?;
            let powers =
                monomial.powers().map(|(variable, exponent)| field.pow(&point[variable], exponent.into()));
            Ok(field.add(&sum, &powers.fold(coefficient.clone(), |term, power| field.mul(&term, &power))))
        })
    }
}

#[inline]
pub(crate) fn require_computed<F: Field>(field: &F, coefficient: &F::Element) -> Result<(), Error> {
    if field.is_overflowed(coefficient) { Err(Limit::PARAMETER_DEGREE.into()) } else { Ok(()) }
}

pub(crate) fn require_variables(monomial: &Monomial, variables: usize) -> Result<(), Error> {
    match monomial.powers().next_back() {
        Some((last, _)) if last >= variables => {
            Err(Error::Invalid(format!("a polynomial uses variable {}, but there are {variables}", last + 1)))
        }
        _ => Ok(()),
    }
}
