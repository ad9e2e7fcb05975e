use std::fmt;
use std::io::Write;
use std::sync::Arc;

use gb_format::{BasisWriter, Polynomials};

use crate::{Algorithm, Domain, Error, Format, Options, Order, Polynomial};

/// A reduced Gröbner basis: monic polynomials, by ascending leading monomial. Clones are cheap.
///
/// It displays as [`Format::Text`].
#[derive(Clone, Debug)]
pub struct Basis {
    pub(crate) variables: Arc<[String]>,
    pub(crate) domain: Domain,
    pub(crate) order: Order,
    pub(crate) elements: Polynomials,
    pub(crate) truncated_at: Option<u32>,
    pub(crate) algorithm: Algorithm,
    pub(crate) proved: bool,
}

impl Basis {
    /// The names of the variables, greatest first.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Where the coefficients lie.
    pub fn domain(&self) -> Domain {
        self.domain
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
        (0..self.len()).map(|index| {
            let terms = self.elements.only(index);
            Polynomial { variables: self.variables.clone(), domain: self.domain, terms }
        })
    }

    /// The [`Options::max_degree`] that it was computed under. If any, it may not be a whole basis.
    pub fn truncated_at(&self) -> Option<u32> {
        self.truncated_at
    }

    /// The algorithm that found it.
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// Whether it is certain, rather than wrong with a chance under 2^-40.
    pub fn is_proved(&self) -> bool {
        self.proved
    }

    /// Writes the basis, under the threads and the control of `options`. `out` needs no buffer.
    pub fn write(&self, format: Format, out: impl Write + Send, options: &Options) -> Result<(), Error> {
        options.control.report(|progress| {
            *progress = Default::default();
            progress.phase = "writing the basis";
        });
        let writer = BasisWriter::new(&self.variables, self.domain)
            .order(self.order.clone())
            .truncated_at(self.truncated_at)
            .format(format)
            .threads(options.thread_count())
            .control(options.control.clone());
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
