use std::io::Write;

use gb_format::{BasisWriter, Equations};
use gb_poly::Ring;

use crate::named::Named;
use crate::typed::Hidden;
use crate::{Coefficients, Error, Flaw, Format, Options, Polynomial, ReadOptions, System};

/// The answer of [`System::verify`]. Either way it is proved.
#[derive(Clone, Debug)]
pub struct Verdict {
    variables: Vec<String>,
    coefficients: Coefficients,
    refutation: Option<(Flaw, Polynomial, Polynomial)>,
}

impl System {
    /// Reads further polynomials, such as a basis, in this system's ring. Fails if they declare another.
    pub fn read_in_ring(&self, bytes: &[u8], options: &ReadOptions) -> Result<Self, Error> {
        Ok(Self { inner: self.inner.read_in_ring(bytes, options)? })
    }

    /// Whether `candidate` is a Gröbner basis of this system's ideal, under the order of `options`. It need
    /// not be monic or reduced.
    ///
    /// Both inclusions and the basis property are shown by exact arithmetic, with no chance involved.
    ///
    /// ```
    /// let system: gb::System = "x*y - 1, y^2 - 1".parse()?;
    /// let options = gb::Options::default();
    /// assert!(system.verify(&"x - y, y^2 - 1".parse()?, &options)?.is_basis());
    /// assert_eq!(system.verify(&system, &options)?.flaw(), Some(gb::Flaw::PairRemains(0, 1)));
    /// # Ok::<(), gb::Error>(())
    /// ```
    pub fn verify(&self, candidate: &Self, options: &Options) -> Result<Verdict, Error> {
        options.refuse_checkpoint("verifying")?;
        candidate.require_ring(self.variables(), self.coefficients())?;
        if let Some(saturated) = self.saturated(&options.clone().proof(true))? {
            return saturated.verify(candidate, options);
        }
        let refutation =
            options.in_pool(|| match (self.exact_equations()?, candidate.exact_equations()?) {
                (Equations::Rational(ring, ours), Equations::Rational(_, theirs)) => {
                    self.flaw(ring, ours, theirs, options)
                }
                (Equations::Prime(ring, ours), Equations::Prime(_, theirs)) => {
                    self.flaw(ring, ours, theirs, options)
                }
                (Equations::General(ring, ours), Equations::General(_, theirs)) => {
                    self.flaw(ring, ours, theirs, options)
                }
                _ => Err(Error::invalid("the fields differ")),
            })?;
        Ok(Verdict { variables: self.variables().to_vec(), coefficients: self.coefficients(), refutation })
    }

    fn flaw<F: Hidden>(
        &self,
        ring: &Ring<F>,
        generators: &[gb_poly::Polynomial<F::Element>],
        candidate: &[gb_poly::Polynomial<F::Element>],
        options: &Options,
    ) -> Result<Option<(Flaw, Polynomial, Polynomial)>, Error> {
        let ring = ring.reshaped(ring.variables(), options.order.clone())?;
        let named = Named::new(&ring, self.variables(), self.coefficients());
        let found = F::refute(&ring, generators, candidate, &options.settings.control)?;
        Ok(found.map(|(flaw, offender, rest)| (flaw, named.publish(offender), named.publish(rest))))
    }
}

impl Verdict {
    /// Whether the candidate is a Gröbner basis of the ideal.
    pub fn is_basis(&self) -> bool {
        self.refutation.is_none()
    }

    /// What is wrong, if anything.
    pub fn flaw(&self) -> Option<Flaw> {
        self.refutation.as_ref().map(|(flaw, ..)| *flaw)
    }

    /// The polynomial that the flaw speaks of, and its non-zero remainder: by the candidate, or for
    /// [`Flaw::NotInIdeal`] by the ideal's grevlex basis.
    pub fn offender(&self) -> Option<(&Polynomial, &Polynomial)> {
        self.refutation.as_ref().map(|(_, polynomial, remainder)| (polynomial, remainder))
    }

    /// Writes the verdict as text or JSON.
    pub fn write(&self, format: Format, out: impl Write) -> Result<(), Error> {
        let reason = self.flaw().map(|flaw| flaw.explain(&self.variables)).unwrap_or_default();
        let refutation =
            self.offender().map(|(polynomial, rest)| (&reason[..], &polynomial.terms, &rest.terms));
        Ok(BasisWriter::over(&self.variables, self.coefficients.clone())
            .format(format)
            .write_verdict(refutation, out)?)
    }
}
