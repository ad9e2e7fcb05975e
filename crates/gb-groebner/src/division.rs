//! Division by a basis, with the quotients.

use gb_engine::Exact;

use crate::named::Named;
use crate::typed::with_elements;
use crate::{Basis, Error, Options, Polynomial};

impl Basis {
    /// A quotient for each element, and the remainder. Each term goes to the greatest element that can take it.
    ///
    /// Of `options`, only the control is used. [`normal_form`](Self::normal_form) finds the remainder sooner.
    ///
    /// ```
    /// let (system, options): (gb::System, _) = ("x^2 - 1, y - 2".parse()?, gb::Options::default());
    /// let (quotients, remainder) = system.basis(&options)?.divide(&system.polynomial("x^2*y")?, &options)?;
    /// assert_eq!(quotients, [system.polynomial("1")?, system.polynomial("y")?]);
    /// assert_eq!(remainder, system.polynomial("2")?);
    /// # Ok::<(), gb::Error>(())
    /// ```
    pub fn divide(
        &self,
        polynomial: &Polynomial,
        options: &Options,
    ) -> Result<(Vec<Polynomial>, Polynomial), Error> {
        with_elements!(self, |ring, list| {
            let named = Named::new(ring, self.variables.clone(), self.coefficients.clone());
            let divisors: Vec<_> = list.iter().rev().collect();
            let division =
                Exact::divide(ring, &named.adopt(polynomial)?, &divisors, &options.settings.control)?;
            let quotients = division.quotients.into_iter().rev().map(|quotient| named.publish(quotient));
            Ok((quotients.collect(), named.publish(division.remainder)))
        })
    }
}
