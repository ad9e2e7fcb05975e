use std::fmt;
use std::io::Write;
use std::sync::Arc;

use gb_engine::Goal;
use gb_format::{BasisWriter, Polynomials};
use gb_poly::Ring;

use crate::typed::Hidden;
use crate::{Algorithm, Coefficients, Domain, Error, Format, Options, Order, Polynomial};

/// A reduced Gröbner basis: monic polynomials, by ascending leading monomial. Clones are cheap.
///
/// It displays as [`Format::Text`].
#[derive(Clone, Debug)]
pub struct Basis {
    pub(crate) variables: Arc<[String]>,
    pub(crate) coefficients: Coefficients,
    pub(crate) order: Order,
    pub(crate) elements: Polynomials,
    pub(crate) truncated_at: Option<u32>,
    pub(crate) algorithm: Algorithm,
    pub(crate) proved: bool,
}

impl Basis {
    /// The basis of `polynomials`, without any variables that `ring` has after the named ones.
    pub(crate) fn compute<F: Hidden>(
        names: &[String],
        coefficients: Coefficients,
        ring: &Ring<F>,
        polynomials: &[gb_poly::Polynomial<F::Element>],
        options: &Options,
    ) -> Result<Self, Error> {
        let (mut goal, remaining) = Goal::without(&options.eliminate, names, ring.variables())?;
        (goal.order, goal.checkpoint) = (options.order.clone(), options.checkpoint.clone());
        let found = options.in_pool(|| Ok(F::basis(ring, polynomials, &goal, &options.settings)?))?;
        Ok(Self {
            variables: remaining.into(),
            coefficients,
            order: goal.order,
            elements: F::hide(found.list),
            truncated_at: options.settings.max_degree,
            algorithm: found.algorithm,
            proved: found.proved,
        })
    }

    /// The names of the variables, greatest first.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Where the coefficients lie, as far as a [`Domain`] can tell.
    pub fn domain(&self) -> Domain {
        self.coefficients.domain()
    }

    /// Where the coefficients lie.
    pub fn coefficients(&self) -> &Coefficients {
        &self.coefficients
    }

    /// The monomial order.
    pub fn order(&self) -> &Order {
        &self.order
    }

    /// The number of polynomials.
    pub fn len(&self) -> usize {
        self.elements.len()
    }

    /// Whether this is the basis of the zero ideal.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The polynomials, unpacked one at a time.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Polynomial> + ExactSizeIterator + '_ {
        (0..self.len()).map(|index| self.element(index))
    }

    /// The polynomial at this place, unless there are too few.
    pub fn get(&self, index: usize) -> Option<Polynomial> {
        (index < self.len()).then(|| self.element(index))
    }

    fn element(&self, index: usize) -> Polynomial {
        Polynomial {
            variables: self.variables.clone(),
            coefficients: self.coefficients.clone(),
            terms: self.elements.only(index),
        }
    }

    /// The [`Options::max_degree`] that it was computed under. If any, it may not be a whole basis.
    pub fn truncated_at(&self) -> Option<u32> {
        self.truncated_at
    }

    /// The algorithm that found it.
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// Whether it is certain, rather than wrong with a chance under 2^-40. Over the rationals that bound
    /// assumes that a system with short coefficients has at most 32 unlucky primes of 31 bits.
    pub fn is_proved(&self) -> bool {
        self.proved
    }

    /// Writes the basis, under the threads and the control of `options`. `out` needs no buffer.
    pub fn write(&self, format: Format, out: impl Write + Send, options: &Options) -> Result<(), Error> {
        options.settings.control.report(|progress| {
            *progress = Default::default();
            progress.phase = "writing the basis";
        });
        let writer = BasisWriter::over(&self.variables, self.coefficients.clone())
            .order(self.order.clone())
            .truncated_at(self.truncated_at)
            .format(format)
            .threads(options.thread_count())
            .control(options.settings.control.clone());
        Ok(writer.write(&self.elements, out)?)
    }
}

impl fmt::Display for Basis {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        self.write(Format::Text, &mut text, &Options::default().threads(1)).map_err(|_| fmt::Error)?;
        out.write_str(&String::from_utf8_lossy(&text))
    }
}
