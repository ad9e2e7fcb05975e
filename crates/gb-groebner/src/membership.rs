use gb_engine::Exact;

use crate::named::Named;
use crate::typed::with_elements;
use crate::{Basis, ComputeError, Error, Options, Polynomial};

impl Basis {
    /// Whether `polynomial` is in the ideal. Its variables are matched by name.
    ///
    /// A truncated basis cannot show that it is not, and then fails as undecided.
    pub fn contains(&self, polynomial: &Polynomial) -> Result<bool, Error> {
        Ok(self.normal_form(polynomial, &Options::default())?.is_zero())
    }

    /// The one combination of standard monomials that differs from `polynomial` by a member of the ideal.
    ///
    /// Of `options`, only the control is used. A truncated basis fails as undecided unless the answer is 0.
    pub fn normal_form(&self, polynomial: &Polynomial, options: &Options) -> Result<Polynomial, Error> {
        Ok(self.normal_forms(std::slice::from_ref(polynomial), options)?.remove(0))
    }

    /// The [`normal_form`](Self::normal_form) of each polynomial, sooner than one at a time.
    pub fn normal_forms(
        &self,
        polynomials: &[Polynomial],
        options: &Options,
    ) -> Result<Vec<Polynomial>, Error> {
        let forms = with_elements!(self, |ring, list| {
            let named = Named::new(ring, self.variables.clone(), self.coefficients.clone());
            named.publish_all(Exact::normal_forms(
                ring,
                list,
                &named.adopt_all(polynomials)?,
                &options.settings.control,
            )?)
        });
        if self.truncated_at.is_some() && !forms.iter().all(Polynomial::is_zero) {
            return Err(
                ComputeError::Undecided("the basis is truncated, and leaves a remainder".into()).into()
            );
        }
        Ok(forms)
    }
}
