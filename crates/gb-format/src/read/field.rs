//! The field as the input and the options describe it. Each may give some of its parts.

use gb_arith::{BigRational, BigUint, Field, FieldKind, GeneralField};
use gb_poly::{Error, Limit};

use super::error::quoted;
use super::names::check_names;
use super::syntax::lexer::Lexer;
use super::syntax::tokens::Kind;
use crate::{Coefficients, Domain};

/// What the arithmetic of long primes supports.
const MOST_PRIME_BITS: u64 = 1024;

/// The size of a field is worked out up to this length, which takes no time.
const MOST_SIZE_BITS: u64 = 1 << 14;

/// A minimal polynomial is stored densely.
const GREATEST_DEGREE: u32 = 1 << 14;

/// What is adjoined to the prime field.
#[derive(Clone, Debug, Default)]
pub(super) enum Adjoined {
    #[default]
    Nothing,
    Parameters(Vec<String>),
    /// A system whose one polynomial is the minimal one of its one variable.
    Root(String),
    /// A name, and the terms of its minimal polynomial with their exponents.
    Polynomial(String, Vec<(BigRational, u32)>),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct FieldText {
    /// The characteristic or the number of elements, or a name such as `Q`. Empty if it is not given.
    pub(super) size: String,
    /// Whether it can only be a characteristic, as in `ZZ/4`.
    pub(super) must_be_prime: bool,
    pub(super) adjoined: Adjoined,
}

pub(super) fn invalid(why: impl ToString) -> Error {
    Error::Invalid(why.to_string())
}

impl FieldText {
    pub(super) fn of_characteristic(size: impl ToString) -> Self {
        Self { size: size.to_string(), must_be_prime: true, adjoined: Adjoined::Nothing }
    }

    /// `SIZE`, `SIZE(NAME,…)` or `SIZE[NAME]/(POLYNOMIAL)`.
    pub(crate) fn from_line(line: &str) -> Result<Self, Error> {
        let (size, rest) = line.split_at(line.find(['(', '[']).unwrap_or(line.len()));
        let (size, rest) = (size.replace(char::is_whitespace, ""), rest.trim());
        let fault = || {
            invalid(format!(
                "{} is not a field: write it as `7`, `2^8`, `0(s,p)` or `0[a]/(a^2-2)`",
                quoted(line)
            ))
        };
        let adjoined = if let Some(names) = rest.strip_prefix('(') {
            let tokens: Vec<_> = Lexer::new(names.strip_suffix(')').ok_or_else(fault)?).collect();
            let names =
                tokens.split(|token| token.kind == Kind::Comma).map(|name| name.iter().map(|t| t.text));
            Adjoined::Parameters(names.map(|name| Vec::from_iter(name).join(" ")).collect())
        } else if let Some(rest) = rest.strip_prefix('[') {
            let (name, quotient) = rest.split_once('/').ok_or_else(fault)?;
            Adjoined::Root(format!("{}\n0\n{quotient}", name.trim().strip_suffix(']').ok_or_else(fault)?))
        } else {
            Adjoined::Nothing
        };
        if size.is_empty() { Err(fault()) } else { Ok(Self { size, must_be_prime: false, adjoined }) }
    }

    /// With the parts that `other` gives in place of its own.
    pub(super) fn overridden_by(self, other: &Self) -> Self {
        let adjoined = if matches!(other.adjoined, Adjoined::Nothing) {
            self.adjoined.clone()
        } else {
            other.adjoined.clone()
        };
        Self { adjoined, ..if other.size.is_empty() { self } else { other.clone() } }
    }

    /// The names that are given as parameters.
    pub(super) fn parameters(&self) -> &[String] {
        if let Adjoined::Parameters(names) = &self.adjoined { names } else { &[] }
    }

    pub(super) fn has_characteristic(&self, characteristic: &str) -> bool {
        self.base().is_ok_and(|base| base.characteristic().to_string() == characteristic)
    }

    /// The field, once any minimal polynomial has been read.
    pub(super) fn settled(&self) -> Result<Coefficients, Error> {
        let base = self.base()?;
        let characteristic = base.characteristic();
        let is_extension = !base.generators().is_empty();
        if is_extension && self.must_be_prime {
            return Err(invalid(format!("{} is not a prime", self.size)));
        }
        let field = match &self.adjoined {
            Adjoined::Nothing => return Ok(base),
            _ if base.domain() == Domain::Boolean => {
                return Err(invalid("the Boolean ring has no parameters or roots"));
            }
            Adjoined::Parameters(_) if is_extension => {
                return Err(invalid("parameters need Q or a prime field"));
            }
            Adjoined::Parameters(names) => {
                check_names(names)?;
                GeneralField::rational_functions(&characteristic, names)
            }
            Adjoined::Polynomial(name, terms) => {
                GeneralField::extension(&characteristic, name, &dense(terms)?)
            }
            Adjoined::Root(_) => return Err(invalid("the minimal polynomial has not been read")),
        };
        match field.map_err(invalid)? {
            field if is_extension && field.cardinality() != base.general().and_then(Field::cardinality) => {
                Err(invalid(format!(
                    "the minimal polynomial does not give a field of {} elements",
                    self.size
                )))
            }
            field => Ok(Coefficients::General(field)),
        }
    }

    /// The field of this size. An extension has Conway's polynomial, unless another is to come.
    fn base(&self) -> Result<Coefficients, Error> {
        let (prime, power) = self.size.split_once('^').unwrap_or((&self.size, "1"));
        if self.size.is_empty() || !prime.starts_with(|c: char| c.is_ascii_digit()) {
            return if self.size.is_empty() { Ok(Domain::Rationals) } else { self.size.parse() }
                .map(Coefficients::Basic);
        }
        let too_long = || Limit::Size("a prime must have at most 1,024 bits");
        let prime: Option<BigUint> =
            (prime.len() as u64 <= MOST_SIZE_BITS).then_some(prime).ok_or_else(too_long)?.parse().ok();
        let (Some(prime), Ok(power @ 1..)) = (prime, power.parse::<u32>()) else {
            return self.size.parse().map(Coefficients::Basic);
        };
        let size = (prime.bits() <= MOST_PRIME_BITS && prime.bits() * u64::from(power) <= MOST_SIZE_BITS)
            .then(|| prime.pow(power))
            .ok_or_else(too_long)?;
        if let Ok(domain) = size.to_string().parse() {
            return Ok(Coefficients::Basic(domain));
        }
        if let (Adjoined::Polynomial(name, terms), 2..) = (&self.adjoined, power) {
            let field = GeneralField::extension(&prime, name, &dense(terms)?).ok();
            if let Some(field) = field.filter(|field| field.cardinality().as_ref() == Some(&size)) {
                return Ok(Coefficients::General(field));
            }
        }
        GeneralField::of_size(&size).map(Coefficients::General).map_err(invalid)
    }

    /// GF(`size`) with Conway's polynomial in `name`, if that is no prime field.
    pub(super) fn conway(size: &str, name: &str) -> Option<Self> {
        let base = Self { size: size.to_owned(), ..Self::default() }.base().ok()?;
        let field = base.general().filter(|field| field.kind() == FieldKind::Finite)?;
        let terms = field
            .minimal_polynomial()?
            .into_iter()
            .map(|(coefficient, exponents)| (coefficient.into(), exponents[0]));
        Some(Self {
            adjoined: Adjoined::Polynomial(name.to_owned(), terms.collect()),
            ..Self::of_characteristic(base.characteristic())
        })
    }
}

/// The coefficients from the constant up.
fn dense(terms: &[(BigRational, u32)]) -> Result<Vec<BigRational>, Error> {
    let degree = terms.iter().map(|term| term.1).max().unwrap_or(0);
    if degree > GREATEST_DEGREE {
        return Err(Limit::Size("the minimal polynomial's degree is too high").into());
    }
    let mut dense = vec![BigRational::default(); degree as usize + 1];
    terms.iter().for_each(|(coefficient, exponent)| dense[*exponent as usize] = coefficient.clone());
    Ok(dense)
}
