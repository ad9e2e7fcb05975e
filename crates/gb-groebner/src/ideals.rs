//! Operations on ideals. Each adds variables and eliminates them (Cox, Little and O'Shea, *Ideals,
//! Varieties, and Algorithms*, chapter 4).

use crate::typed::{Named, with_equations};
use crate::{Basis, BigRational, Domain, Error, Monomial, Options, Order, Polynomial, System};

type Terms = Vec<(BigRational, Monomial)>;

impl System {
    /// The polynomials that are to vanish, which must be exact and real. Zeros keep their places.
    pub fn polynomials(&self) -> Result<Vec<Polynomial>, Error> {
        with_equations!(self, |ring, equations| {
            let named = Named::new(ring, self.variables(), self.domain());
            Ok(equations.iter().map(|f| named.publish(f.clone())).collect())
        })
    }

    /// Whether two systems in the same ring generate the same ideal.
    pub fn same_ideal(&self, other: &Self, options: &Options) -> Result<bool, Error> {
        options.refuse_checkpoint("comparing ideals")?;
        other.require_ring(self.variables(), self.domain())?;
        let options = options.for_whole_ideal();
        Ok(self.basis(&options)?.elements == other.basis(&options)?.elements)
    }

    /// The basis of the intersection of two ideals in the same ring. Its solutions are those of either.
    ///
    /// ```
    /// let [a, b]: [gb::System; 2] = ["x^2, y".parse()?, "x, y^2".parse()?];
    /// assert_eq!(a.intersection(&b, &gb::Options::default())?.to_string(), "x,y\n0\ny^2,\nx*y,\nx^2\n");
    /// # Ok::<(), gb::Error>(())
    /// ```
    pub fn intersection(&self, other: &Self, options: &Options) -> Result<Basis, Error> {
        other.require_ring(self.variables(), self.domain())?;
        // t·I + (1 − t)·J
        let t = self.variables().len();
        let (ours, theirs) = (self.polynomials()?, other.polynomials()?);
        let first = ours.iter().map(|f| times_minus(f, t));
        let second = theirs.iter().map(|g| Ok(g.terms().chain(times_minus(g, t)?).collect()));
        self.eliminating(1, first.chain(second).collect::<Result<_, _>>()?, options)
    }

    /// The basis of I : J^∞, where J is the ideal of `by`, in the same ring. It drops the components of the
    /// solutions on which all of J vanishes.
    pub fn saturation(&self, by: &Self, options: &Options) -> Result<Basis, Error> {
        by.require_ring(self.variables(), self.domain())?;
        let by = by.polynomials()?;
        self.eliminating(by.len(), self.where_not_all_vanish(&by)?, options)
    }

    /// Whether some power of `polynomial` is in the ideal, so that it vanishes at every solution over the
    /// algebraic closure. Its variables are matched by name.
    pub fn radical_contains(&self, polynomial: &Polynomial, options: &Options) -> Result<bool, Error> {
        let polynomial = with_equations!(self, |ring, _equations| {
            let named = Named::new(ring, self.variables(), self.domain());
            named.publish(named.adopt(polynomial)?)
        });
        let basis =
            self.extended(1, self.where_not_all_vanish(&[polynomial])?)?.basis(&options.for_whole_ideal())?;
        Ok(basis.iter().next().is_some_and(|least| least.terms().all(|(_, monomial)| monomial.is_one())))
    }

    /// The equations and 1 − Σ tᵢ·gᵢ, with a new variable for each g.
    fn where_not_all_vanish(&self, polynomials: &[Polynomial]) -> Result<Vec<Terms>, Error> {
        let mut inverse = vec![(BigRational::from_integer(1.into()), Monomial::one())];
        for (g, t) in polynomials.iter().zip(self.variables().len()..) {
            inverse.extend(times_minus(g, t)?);
        }
        Ok(self.polynomials()?.iter().map(|f| f.terms().collect()).chain([inverse]).collect())
    }

    /// A system in these variables and then `count` new ones.
    fn extended(&self, count: usize, polynomials: Vec<Terms>) -> Result<Self, Error> {
        let fresh = (1..).map(|index| format!("t{index}")).filter(|name| !self.variables().contains(name));
        Self::from_terms(
            self.variables().iter().cloned().chain(fresh.take(count)),
            self.domain(),
            polynomials,
        )
    }

    fn eliminating(&self, count: usize, polynomials: Vec<Terms>, options: &Options) -> Result<Basis, Error> {
        let system = self.extended(count, polynomials)?;
        let new = &system.variables()[self.variables().len()..];
        system.basis(&options.clone().eliminate(options.eliminate.iter().chain(new)))
    }

    pub(crate) fn require_ring(&self, variables: &[String], domain: Domain) -> Result<(), Error> {
        if self.variables() == variables && self.domain() == domain {
            return Ok(());
        }
        let (first, second) = (variables.join(","), self.variables().join(","));
        Err(Error::invalid(format!(
            "the rings differ: {first} over {domain}, and {second} over {}",
            self.domain()
        )))
    }
}

impl Basis {
    /// The elements as equations, for the operations of [`System`].
    pub fn to_system(&self) -> Result<System, Error> {
        System::from_terms(self.variables(), self.domain, self.iter().map(|g| g.terms()))
    }
}

impl Options {
    /// The same method and limits, for the whole grevlex basis.
    pub(crate) fn for_whole_ideal(&self) -> Self {
        Self { order: Order::Grevlex, max_degree: None, eliminate: Vec::new(), ..self.clone() }
    }
}

/// The terms of −t·`polynomial`.
fn times_minus(polynomial: &Polynomial, t: usize) -> Result<Terms, Error> {
    polynomial.terms().map(|(c, monomial)| Ok((-c, monomial.mul(&Monomial::variable(t))?))).collect()
}
