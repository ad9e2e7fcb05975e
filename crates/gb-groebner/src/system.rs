use std::io::Write;
use std::str::FromStr;

use gb_format::{BasisWriter, Equations, Polynomials};

use crate::typed::with_equations;
use crate::{
    Basis, BigRational, Coefficients, Domain, Error, Format, GeneralElement, GeneralField, Monomial, Options,
    Polynomial, ReadOptions,
};

/// Polynomial equations in named unknowns. [`str::parse`] reads one from text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct System {
    pub(crate) inner: gb_format::System,
}

impl System {
    /// Reads a system in any supported form and encoding.
    pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Self, Error> {
        Ok(Self { inner: gb_format::System::read(bytes, &options.clone().rewriting())? })
    }

    /// The system whose polynomials are the sums of the given terms, mapped into `domain`.
    ///
    /// ```
    /// use gb::{BigRational, Domain, Monomial, System};
    ///
    /// let term = |c: i32, e| Monomial::from_exponents(e).map(|m| (BigRational::from_integer(c.into()), m));
    /// let circle = [term(1, &[2, 0])?, term(1, &[0, 2])?, term(-4, &[0, 0])?];
    /// assert_eq!(System::from_terms(["x", "y"], Domain::Rationals, [circle])?, "x^2 + y^2 = 4".parse()?);
    /// # Ok::<(), gb::Error>(())
    /// ```
    pub fn from_terms(
        variables: impl IntoIterator<Item = impl Into<String>>,
        domain: Domain,
        polynomials: impl IntoIterator<Item = impl IntoIterator<Item = (BigRational, Monomial)>>,
    ) -> Result<Self, Error> {
        let variables = variables.into_iter().map(Into::into).collect();
        Ok(Self { inner: gb_format::System::from_terms(variables, domain, polynomials)? })
    }

    /// The same with coefficients from `field`.
    pub fn from_general_terms(
        variables: Vec<String>,
        field: &GeneralField,
        polynomials: Vec<Vec<(GeneralElement, Monomial)>>,
    ) -> Result<Self, Error> {
        let ring = gb_poly::Ring::new(field.clone(), variables.len(), crate::Order::Grevlex)?;
        let polynomials =
            polynomials.into_iter().map(|terms| ring.polynomial(terms)).collect::<Result<_, _>>()?;
        Ok(Self {
            inner: gb_format::System::from_equations(variables, Equations::General(ring, polynomials))?,
        })
    }

    /// A classical system by its family and number of unknowns, such as `katsura-9` or `cyclic-7`.
    ///
    /// The families are cyclic, eco, katsura, noon and reimer. The unknowns are `x1`, `x2`, ….
    pub fn example(name: &str, domain: Domain) -> Result<Self, Error> {
        Ok(Self { inner: gb_format::System::example(name, domain)? })
    }

    /// The names of the unknowns, greatest first.
    pub fn variables(&self) -> &[String] {
        self.inner.variables()
    }

    /// Where the coefficients lie, as far as a [`Domain`] can tell.
    pub fn domain(&self) -> Domain {
        self.inner.domain()
    }

    /// Where the coefficients lie.
    pub fn coefficients(&self) -> Coefficients {
        self.inner.coefficients()
    }

    /// What the reader passed over, or may have read otherwise than was meant: a sentence each.
    pub fn notes(&self) -> &[String] {
        self.inner.notes()
    }

    /// For a script or LaTeX, one line that says what it was read as.
    pub fn origin(&self) -> Option<&str> {
        self.inner.origin()
    }

    /// The equations as they were written, if the options kept them and [`write`](Self::write) cannot give them.
    #[doc(hidden)]
    pub fn text(&self) -> Option<&str> {
        self.inner.text().filter(|_| self.exact_equations().is_err())
    }

    /// The monomial order that the input declares, if any. Fails if there is no such [`Order`](crate::Order).
    pub fn order(&self) -> Result<Option<crate::Order>, Error> {
        Ok(self.inner.order()?)
    }

    /// Reads one polynomial in this system's unknowns.
    pub fn polynomial(&self, text: &str) -> Result<Polynomial, Error> {
        let read = self.inner.read_in_ring(text.as_bytes(), &ReadOptions::default())?;
        let terms = match read.equations() {
            equations @ Equations::Rational(_, one) if one.len() == 1 => equations.into(),
            equations @ Equations::Prime(_, one) if one.len() == 1 => equations.into(),
            equations @ Equations::General(_, one) if one.len() == 1 => equations.into(),
            _ => return Err(Error::invalid("expected one polynomial, but found several")),
        };
        Ok(Polynomial { variables: self.variables().into(), coefficients: self.coefficients(), terms })
    }

    /// The reduced Gröbner basis. The coefficients must be exact and real.
    ///
    /// With `g != 0` among the equations, it is the basis of the saturation by `g`. An unknown `t` that stands in
    /// sines and cosines gives way to the variables `cos_t` and `sin_t`.
    pub fn basis(&self, options: &Options) -> Result<Basis, Error> {
        if let Some(written) = self.inner.written() {
            return self.basis_as_written(written, options);
        }
        with_equations!(self, |ring, polynomials| Basis::compute(
            self.variables(),
            self.coefficients(),
            ring,
            polynomials,
            options
        ))
    }

    /// Writes the equations, which must be exact and real. Zero polynomials are left out.
    pub fn write(&self, format: Format, out: impl Write + Send) -> Result<(), Error> {
        let polynomials = Polynomials::from(self.exact_equations()?);
        Ok(BasisWriter::over(self.variables(), self.coefficients())
            .format(format)
            .write(&polynomials, out)?)
    }

    /// The equations, if their only variables are the unknowns.
    pub(crate) fn exact_equations(&self) -> Result<&Equations, Error> {
        self.refuse_written(|written| &written.no_ideal)?;
        if self.inner.written().is_some() {
            return Err(Error::invalid(
                "this takes no `!=` and no elimination: use the polynomials of the system's basis",
            ));
        }
        Ok(self.inner.exact_equations()?)
    }
}

impl FromStr for System {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(text.as_bytes(), &ReadOptions::default())
    }
}
