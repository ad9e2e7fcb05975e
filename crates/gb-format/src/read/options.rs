use gb_arith::BigRational;
use gb_poly::{Control, Error};
use num_traits::{Signed, Zero};

use super::field::{Adjoined, FieldText};
use super::names::check_names;
use crate::{Coefficients, Domain};

/// What the reader is told beyond the input itself.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub(super) field: FieldText,
    pub(super) variables: Option<Vec<String>>,
    pub(super) radius: Option<BigRational>,
    pub(super) named: bool,
    pub(super) rewriting: bool,
    pub(super) keeps_text: bool,
    pub(super) symbolic: Option<Vec<String>>,
    pub(super) control: Control,
}

impl ReadOptions {
    /// Reads the coefficients in this domain, whatever the input declares. Its parameters, or its minimal
    /// polynomial, stay.
    #[must_use]
    pub fn domain(mut self, domain: Domain) -> Self {
        self.field.size = if let Domain::General { .. } = domain {
            domain.to_string()
        } else {
            Coefficients::from(domain).line()
        };
        self
    }

    /// The same for any field, given as on line 2 of a system: see [`Coefficients`].
    ///
    /// Fails if `line` has no such form. Whether it names a field is seen on reading.
    pub fn field(self, line: &str) -> Result<Self, Error> {
        Ok(Self { field: self.field.overridden_by(&FieldText::from_line(line)?), ..self })
    }

    /// Takes rational functions of these names as coefficients, over the field of the input.
    #[must_use]
    pub fn parameters(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.field.adjoined = Adjoined::Parameters(names.into_iter().map(Into::into).collect());
        self
    }

    /// Adjoins a root of this irreducible polynomial, such as `a^2 - 2`, to the field of the input.
    #[must_use]
    pub fn minimal_polynomial(mut self, polynomial: &str) -> Self {
        self.field.adjoined = Adjoined::Root(polynomial.to_owned());
        self
    }

    /// Uses these unknowns, greatest first, whatever the input declares.
    ///
    /// Fails on a name that is invalid or repeated.
    pub fn variables(self, names: impl IntoIterator<Item = impl Into<String>>) -> Result<Self, Error> {
        let names: Vec<_> = names.into_iter().map(Into::into).collect();
        check_names(&names)?;
        Ok(Self { variables: Some(names), ..self })
    }

    /// Gives every decimal literal this uncertainty, unless it states its own. The sign is ignored.
    #[must_use]
    pub fn radius(self, radius: BigRational) -> Self {
        Self { radius: (!radius.is_zero()).then(|| radius.abs()), ..self }
    }

    /// Reads `f1 = x^2 - 5` as the polynomial `x^2 - 5` with a label, if `f1` occurs nowhere else.
    #[must_use]
    pub fn named(self, named: bool) -> Self {
        Self { named, ..self }
    }

    /// Keeps the numbers of these names as [`parameters`](crate::System::parameters), even exact ones.
    #[doc(hidden)]
    #[must_use]
    pub fn symbolic(self, symbolic: Vec<String>) -> Self {
        Self { symbolic: Some(symbolic), ..self }
    }

    /// Takes equations that are not polynomial too. The caller must then look for [`Written`](crate::Written).
    #[doc(hidden)]
    #[must_use]
    pub fn rewriting(self) -> Self {
        Self { rewriting: true, ..self }
    }

    /// Keeps the equations as they were written, for [`text`](crate::System::text).
    #[doc(hidden)]
    #[must_use]
    pub fn keeping_text(self) -> Self {
        Self { keeps_text: true, ..self }
    }

    /// Lets `control` stop the reading.
    #[must_use]
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }
}
