//! Operations on ideals.

use gb_engine::{intersection, saturation};

use crate::named::Named;
use crate::typed::{Hidden, with_elements, with_equations};
use crate::{Basis, Coefficients, Error, Options, Order, Polynomial, System};

impl System {
    /// The polynomials that are to vanish, which must be exact and real. Zeros keep their places.
    pub fn polynomials(&self) -> Result<Vec<Polynomial>, Error> {
        with_equations!(self, |ring, equations| {
            let named = Named::new(ring, self.variables(), self.coefficients());
            Ok(named.publish_all(equations.clone()))
        })
    }

    /// Whether two systems in the same ring generate the same ideal.
    pub fn same_ideal(&self, other: &Self, options: &Options) -> Result<bool, Error> {
        options.refuse_checkpoint("comparing ideals")?;
        other.require_ring(self.variables(), self.coefficients())?;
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
        other.require_ring(self.variables(), self.coefficients())?;
        with_equations!(self, |ring, ours| {
            let theirs =
                Named::new(ring, self.variables(), self.coefficients()).adopt_all(&other.polynomials()?)?;
            let (wider, both) = intersection(ring, ours, &theirs)?;
            Basis::compute(self.variables(), self.coefficients(), &wider, &both, options)
        })
    }

    /// The basis of I : J^∞, where J is the ideal of `by`, in the same ring. It drops the components of the
    /// solutions on which all of J vanishes.
    pub fn saturation(&self, by: &Self, options: &Options) -> Result<Basis, Error> {
        by.require_ring(self.variables(), self.coefficients())?;
        self.saturated_by(&by.polynomials()?, options, false)
    }

    /// Whether some power of `polynomial` is in the ideal, so that it vanishes at every solution over the
    /// algebraic closure. Its variables are matched by name.
    pub fn radical_contains(&self, polynomial: &Polynomial, options: &Options) -> Result<bool, Error> {
        let basis = self.saturated_by(std::slice::from_ref(polynomial), &options.for_whole_ideal(), true)?;
        Ok(basis.iter().next().is_some_and(|least| least.terms().all(|(_, monomial)| monomial.is_one())))
    }

    /// The basis of the saturation. Where it only matters whether that is 1, the helper variables can stay.
    fn saturated_by(
        &self,
        by: &[Polynomial],
        options: &Options,
        keeps_helpers: bool,
    ) -> Result<Basis, Error> {
        with_equations!(self, |ring, equations| {
            let by = Named::new(ring, self.variables(), self.coefficients()).adopt_all(by)?;
            let (wider, all) = saturation(ring, equations, &by)?;
            let helpers =
                (ring.variables()..wider.variables()).filter(|_| keeps_helpers).map(|t| format!("#{t}"));
            let names = Vec::from_iter(self.variables().iter().cloned().chain(helpers));
            Basis::compute(&names, self.coefficients(), &wider, &all, options)
        })
    }

    pub(crate) fn require_ring(&self, variables: &[String], coefficients: Coefficients) -> Result<(), Error> {
        if self.variables() == variables && self.coefficients() == coefficients {
            return Ok(());
        }
        let (first, second) = (variables.join(","), self.variables().join(","));
        Err(Error::invalid(format!(
            "the rings differ: {first} over {coefficients}, and {second} over {}",
            self.coefficients()
        )))
    }
}

impl Basis {
    /// The elements as equations, for the operations of [`System`].
    pub fn to_system(&self) -> Result<System, Error> {
        let equations = with_elements!(self, |ring, list| {
            let ring = ring.reshaped(ring.variables(), Order::Grevlex)?;
            let list = list.iter().map(|g| ring.polynomial(g.into_terms())).collect::<Result<_, _>>()?;
            Hidden::equations(ring, list)
        });
        Ok(System { inner: gb_format::System::from_equations(self.variables.to_vec(), equations)? })
    }
}
