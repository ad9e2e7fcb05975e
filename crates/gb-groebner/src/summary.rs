//! How large an ideal is.

use std::io::Write;

use gb_arith::Field;
use gb_engine::Exact;
use gb_format::{BasisWriter, Equations};
use gb_poly::{PolynomialList, Ring};
use gb_quotient::{HilbertSeries, Size};

use crate::typed::with_elements;
use crate::{Basis, BigUint, ComputeError, Error, Format, Monomial, Options, Order, System};

impl System {
    /// A basis with the same leading monomials, and so the same size. With parameters it costs far less.
    #[doc(hidden)]
    pub fn basis_for_summary(&self, options: &Options) -> Result<Basis, Error> {
        let is_plain = self.inner.written().is_none() && options.checkpoint.is_none();
        let (Equations::General(ring, equations), true) = (self.inner.equations(), is_plain) else {
            return self.basis(options);
        };
        let (leads, proved) =
            options.in_pool(|| Ok(gb_engine::general_leads(ring, equations, &options.settings)?))?;
        let leads = leads.into_iter().map(|lead| vec![(ring.field().one(), lead)]).collect();
        let monomials = Self::from_general_terms(self.variables().to_vec(), ring.field(), leads)?;
        Ok(Basis {
            variables: self.variables().into(),
            coefficients: self.coefficients(),
            order: Order::Grevlex,
            elements: monomials.inner.equations().into(),
            truncated_at: None,
            algorithm: options.settings.algorithm,
            proved,
        })
    }
}

impl Basis {
    /// The dimension of the set of solutions over the algebraic closure, or `None` if it is empty.
    pub fn dimension(&self, options: &Options) -> Result<Option<usize>, Error> {
        Ok(self.size_of_leads(options)?.dimension())
    }

    /// The degree of the ideal: the number of solutions with multiplicity, if that is finite.
    ///
    /// With infinitely many, and an order other than grevlex or grlex, this computes a grevlex basis.
    pub fn degree(&self, options: &Options) -> Result<BigUint, Error> {
        let mut size = self.size_of_leads(options)?;
        if size.dimension() > Some(0) && !ranks_by_degree(&self.order) {
            size = with_elements!(self, |ring, list| {
                Size::new(ring, graded(ring, list, options)?.leading_monomials(), &options.settings.control)?
            });
        }
        Ok(size.degree().clone())
    }

    /// The series whose coefficient of tᵏ is what degree k adds to the dimension of the quotient as a vector
    /// space. For a homogeneous ideal it is the usual Hilbert series.
    ///
    /// Under an order other than grevlex or grlex, this computes a grevlex basis.
    pub fn hilbert_series(&self, options: &Options) -> Result<HilbertSeries, Error> {
        self.require_whole()?;
        with_elements!(self, |ring, list| {
            Ok(HilbertSeries::new(
                ring,
                graded(ring, list, options)?.leading_monomials(),
                &options.settings.control,
            )?)
        })
    }

    /// The monomials that no leading monomial divides, ascending. Fails, naming the dimension, if there
    /// are infinitely many.
    pub fn standard_monomials(&self, options: &Options) -> Result<Vec<Monomial>, Error> {
        self.require_whole()?;
        with_elements!(self, |ring, list| {
            Ok(gb_quotient::standard_monomials(ring, list.leading_monomials(), &options.settings.control)?)
        })
    }

    /// Writes the dimension, the degree and the Hilbert series, in any format but Singular's.
    pub fn write_summary(&self, format: Format, out: impl Write, options: &Options) -> Result<(), Error> {
        self.require_whole()?;
        options.settings.control.report(|progress| {
            *progress = Default::default();
            progress.phase = "counting monomials";
        });
        let (size, series) = with_elements!(self, |ring, list| {
            let graded = graded(ring, list, options)?;
            let (leads, control) = (graded.leading_monomials(), &options.settings.control);
            (Size::new(ring, leads.clone(), control)?, HilbertSeries::new(ring, leads, control)?)
        });
        Ok(BasisWriter::over(&self.variables, self.coefficients.clone())
            .format(format)
            .write_summary(&size, &series, out)?)
    }

    fn size_of_leads(&self, options: &Options) -> Result<Size, Error> {
        self.require_whole()?;
        with_elements!(self, |ring, list| Ok(Size::new(
            ring,
            list.leading_monomials(),
            &options.settings.control
        )?))
    }

    fn require_whole(&self) -> Result<(), ComputeError> {
        let undecided =
            |degree| ComputeError::Undecided(format!("the basis is truncated at degree {degree}"));
        self.truncated_at.map_or(Ok(()), |degree| Err(undecided(degree)))
    }
}

/// Only under such an order do the leading monomials have the ideal's own Hilbert function.
fn ranks_by_degree(order: &Order) -> bool {
    matches!(order, Order::Grevlex | Order::Grlex)
}

/// A basis of the same ideal under an order that ranks by degree.
fn graded<F: Exact>(
    ring: &Ring<F>,
    list: &PolynomialList<F::Element>,
    options: &Options,
) -> Result<PolynomialList<F::Element>, Error> {
    if ranks_by_degree(ring.order()) {
        return Ok(list.clone());
    }
    options.in_pool(|| Ok(F::in_grevlex(ring, list, &options.for_whole_ideal().settings)?))
}
