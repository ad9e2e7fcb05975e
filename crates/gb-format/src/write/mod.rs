//! Writing lists of polynomials, at the speed that hundreds of megabytes need.

mod answers;
mod approximate;
#[cfg_attr(not(feature = "answers"), allow(dead_code))]
pub(crate) mod decimal;
pub(crate) mod digits;
pub(crate) mod general;
mod in_order;
pub(crate) mod latex;
pub(crate) mod names;
pub(crate) mod style;
#[cfg(feature = "answers")]
mod summary;
mod terms;

use std::io::{self, BufWriter, Write};
use std::str::FromStr;

use gb_arith::{BigRational, GeneralElement};
use gb_poly::{Control, Error, Monomial, Order, Polynomial, PolynomialList, Term};

use self::digits::Buffer;
use self::general::GeneralTerms;
use self::style::Style;
use self::terms::{Fractions, MonomialTexts, ResidueTexts, TermWriter};
use crate::{Coefficients, Domain, Equations};

/// Enough to join the heading and a short list in one write. Longer pieces go past the buffer.
const BUFFER_BYTES: usize = 32 << 10;

/// A form of output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Plain text. A basis is in msolve's format, and can be read back.
    #[default]
    Text,
    /// One JSON object.
    Json,
    /// A script for Singular.
    Singular,
    /// A LaTeX environment.
    Latex,
    /// A line for each solution, with commas between the cells. Only for solutions.
    Csv,
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text {
            "text" => Ok(Self::Text),
            "json" => Ok(Self::Json),
            "singular" => Ok(Self::Singular),
            "latex" => Ok(Self::Latex),
            "csv" => Ok(Self::Csv),
            _ => Err(Error::Invalid(format!(
                "`{text}` is not a format: use text, json, singular, latex or csv"
            ))),
        }
    }
}

/// Polynomials to be written.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Polynomials {
    /// Over the rationals.
    Rational(PolynomialList<BigRational>),
    /// Over a prime field, or in the Boolean ring.
    Prime(PolynomialList<u64>),
    /// Over any other field.
    General(PolynomialList<GeneralElement>),
}

/// Zero polynomials are left out.
impl From<&Equations> for Polynomials {
    fn from(equations: &Equations) -> Self {
        match equations {
            Equations::Rational(_, list) => Self::Rational(list.iter().cloned().collect()),
            Equations::Prime(_, list) => Self::Prime(list.iter().cloned().collect()),
            Equations::General(_, list) => Self::General(list.iter().cloned().collect()),
        }
    }
}

impl Polynomials {
    /// The number of polynomials.
    pub fn len(&self) -> usize {
        match self {
            Self::Rational(list) => list.len(),
            Self::Prime(list) => list.len(),
            Self::General(list) => list.len(),
        }
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Polynomial `index` alone, or none if there is none such.
    pub fn only(&self, index: usize) -> Self {
        match self {
            Self::Rational(list) => Self::Rational(list.get(index).into_iter().collect()),
            Self::Prime(list) => Self::Prime(list.get(index).into_iter().collect()),
            Self::General(list) => Self::General(list.get(index).into_iter().collect()),
        }
    }

    /// The terms of the first polynomial. A coefficient that is no plain number is given as zero.
    #[doc(hidden)]
    pub fn first_in_fractions(&self, coefficients: &Coefficients) -> Vec<Term<BigRational>> {
        fn terms<E>(
            first: Option<Polynomial<E>>,
            number: impl Fn(E) -> BigRational,
        ) -> Vec<Term<BigRational>> {
            first
                .into_iter()
                .flat_map(Polynomial::into_terms)
                .map(|(c, monomial)| (number(c), monomial))
                .collect()
        }
        match self {
            Self::Rational(list) => terms(list.get(0), |fraction| fraction),
            Self::Prime(list) => terms(list.get(0), |residue| BigRational::from_integer(residue.into())),
            Self::General(list) => terms(list.get(0), |c| {
                coefficients.general().and_then(|field| field.as_rational(&c)).unwrap_or_default()
            }),
        }
    }

    fn monomials(&self) -> &[Monomial] {
        match self {
            Self::Rational(list) => list.monomials(),
            Self::Prime(list) => list.monomials(),
            Self::General(list) => list.monomials(),
        }
    }
}

/// Writes polynomials with a heading that names their ring.
#[derive(Clone, Debug)]
pub struct BasisWriter<'a> {
    variables: &'a [String],
    coefficients: Coefficients,
    order: Order,
    truncated_at: Option<u32>,
    format: Format,
    threads: usize,
    control: Control,
}

impl<'a> BasisWriter<'a> {
    /// A writer of text, on one thread, for a ring ordered by grevlex.
    pub fn new(variables: &'a [String], domain: Domain) -> Self {
        Self::over(variables, domain.into())
    }

    /// The same over any field.
    pub fn over(variables: &'a [String], coefficients: Coefficients) -> Self {
        let (order, format, control) = Default::default();
        Self { variables, coefficients, order, truncated_at: None, format, threads: 1, control }
    }

    /// The order that the heading names, in formats that name one.
    #[must_use]
    pub fn order(self, order: Order) -> Self {
        Self { order, ..self }
    }

    /// Says in the output that the basis was truncated at this degree.
    #[must_use]
    pub fn truncated_at(self, degree: Option<u32>) -> Self {
        Self { truncated_at: degree, ..self }
    }

    /// The form of the output.
    #[must_use]
    pub fn format(self, format: Format) -> Self {
        Self { format, ..self }
    }

    /// The threads that may format a long list. They never change the output.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Lets `control` stop the writing, with an I/O error that wraps the [`Error`].
    #[must_use]
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// Writes the heading and the polynomials, in large pieces: `out` needs no buffer.
    pub fn write(&self, polynomials: &Polynomials, mut out: impl Write + Send) -> io::Result<()> {
        self.write_to(polynomials, &mut out)
    }

    /// Compiled once, whatever the callers write to.
    fn write_to(&self, polynomials: &Polynomials, out: &mut (dyn Write + Send)) -> io::Result<()> {
        let powers = polynomials.monomials().iter().flat_map(Monomial::powers);
        let highest = powers.map(|(_, exponent)| exponent).max().unwrap_or(0);
        let denominators = match polynomials {
            Polynomials::General(list) => general::denominators(&self.coefficients, list),
            _ => Vec::new(),
        };
        let style = Style::new(self, highest, &denominators)?;
        match self.format {
            Format::Latex => {}
            Format::Csv => return Err(answers::unsupported("text, JSON, Singular or LaTeX")),
            _ => return self.write_in(&style, polynomials, out),
        }
        let warning = self.truncated_at.map(|degree| format!("\\text{{(truncated at degree {degree})}}"));
        let rows = self.inline(&style, polynomials)?;
        let display = latex::display("gather*", rows.lines().map(str::to_owned).chain(warning).collect());
        out.write_all((self.warnings("% ", &denominators) + &display).as_bytes())?;
        out.flush()
    }

    /// The polynomials as text with no heading and no final newline; `0` if there is none.
    #[doc(hidden)]
    pub fn to_plain_string(&self, polynomials: &Polynomials) -> io::Result<String> {
        self.inline(&Style::plain(self.variables.to_vec()), polynomials)
    }

    fn inline(&self, style: &Style, polynomials: &Polynomials) -> io::Result<String> {
        let mut text = Vec::new();
        self.write_in(style, polynomials, &mut text)?;
        String::from_utf8(text).map_err(io::Error::other)
    }

    fn write_in(
        &self,
        style: &Style,
        polynomials: &Polynomials,
        out: &mut (dyn Write + Send),
    ) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
        match (polynomials, self.coefficients.general()) {
            (Polynomials::Rational(list), _) => self.write_list(style, list, Fractions::default, &mut out),
            (Polynomials::Prime(list), _) => self.write_list(style, list, || ResidueTexts, &mut out),
            (Polynomials::General(list), Some(field)) => self.write_list(
                style,
                list,
                || GeneralTerms { field, fractions: Fractions::default() },
                &mut out,
            ),
            _ => Err(io::Error::other(Error::Invalid(
                "the writer does not know the polynomials' field".into(),
            ))),
        }?;
        out.write_all(style.closing.as_bytes())?;
        out.flush()
    }

    fn write_list<E, T: TermWriter<E>>(
        &self,
        style: &Style,
        list: &PolynomialList<E>,
        writer: impl Fn() -> T + Sync,
        out: &mut (dyn Write + Send),
    ) -> io::Result<()> {
        let last_variables = list.monomials().iter().filter_map(|monomial| monomial.powers().next_back());
        if last_variables.into_iter().any(|(variable, _)| variable >= style.names.len()) {
            return Err(io::Error::other(Error::Invalid("a variable has no name".into())));
        }
        out.write_all(style.opening.as_bytes())?;
        if list.is_empty() {
            return out.write_all(style.empty_list.as_bytes());
        }
        let monomials = &MonomialTexts::new(list.monomials(), style);
        in_order::write_all(out, list.len(), self.threads, &|| {
            let (mut writer, mut terms) = (writer(), Vec::new());
            Box::new(move |index: usize, buffer: &mut Buffer| {
                self.control.check().map_err(io::Error::other)?;
                buffer.push(style.list[index.min(1)].as_bytes());
                if writer.write_stored(buffer, (list.source(), index), monomials, style).is_none() {
                    list.read(index, &mut terms);
                    writer.write(buffer, &terms, monomials, style);
                }
                Ok(())
            })
        })?;
        out.write_all(style.list[2].as_bytes())
    }

    /// Comment lines that say so, if the basis is truncated or generic.
    fn warnings(&self, comment: &str, denominators: &[String]) -> String {
        let parameters = self.coefficients.parameters().join(", ");
        let lines = [
            self.truncated_at
                .map(|degree| format!("truncated at degree {degree}: this may not be a whole basis")),
            (!parameters.is_empty())
                .then(|| format!("generic: this holds for almost all values of {parameters}")),
            (!denominators.is_empty()).then(|| format!("denominators: {}", denominators.join(", "))),
        ];
        lines.iter().flatten().map(|line| format!("{comment}{line}\n")).collect()
    }
}
