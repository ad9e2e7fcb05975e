//! The field as the input and the options describe it. Each may give some of its parts.

use gb_arith::{BigRational, BigUint, Field, FieldKind, GeneralField};
use gb_poly::{Error, Limit};

use super::error::quoted;
use super::lexer::{Kind, Lexer};
use super::{ReadOptions, check_names};
use crate::{Coefficients, Domain, Equations, System};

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
}

#[derive(Clone, Debug, Default)]
pub(crate) struct FieldText {
    /// The characteristic or the number of elements, or a name such as `Q`. Empty if it is not given.
    pub(super) size: String,
    /// Whether it can only be a characteristic, as in `ZZ/4`.
    pub(super) must_be_prime: bool,
    pub(super) adjoined: Adjoined,
}

fn invalid(why: impl ToString) -> Error {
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

    pub(crate) fn coefficients(&self) -> Result<Coefficients, Error> {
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
            Adjoined::Root(system) => {
                let (name, minimal) = minimal_polynomial(system)?;
                GeneralField::extension(&characteristic, &name, &minimal)
            }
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
        if let (Adjoined::Root(system), 2..) = (&self.adjoined, power) {
            let (name, minimal) = minimal_polynomial(system)?;
            let field = GeneralField::extension(&prime, &name, &minimal).ok();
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
        let minimal = field.terms_text(&field.minimal_polynomial()?).replace('a', name);
        Some(Self {
            adjoined: Adjoined::Root(format!("{name}\n0\n{minimal}")),
            ..Self::of_characteristic(base.characteristic())
        })
    }
}

/// The variable of `system`, and the coefficients of its polynomial from the constant up.
fn minimal_polynomial(system: &str) -> Result<(String, Vec<BigRational>), Error> {
    let read = System::read(system.as_bytes(), &ReadOptions::default());
    let read = read.map_err(|why| invalid(format!("in the minimal polynomial: {}", why.cause())))?;
    let (Equations::Rational(ring, polynomials), [name]) = (read.equations(), read.variables()) else {
        return Err(invalid("a minimal polynomial has one variable"));
    };
    let ([polynomial], 1) = (&polynomials[..], ring.variables()) else {
        return Err(invalid("expected one minimal polynomial, with exact and real coefficients"));
    };
    let degree = polynomial.leading_monomial().map_or(0, |lead| lead.degree());
    if degree > GREATEST_DEGREE {
        return Err(Limit::Size("the minimal polynomial's degree is too high").into());
    }
    let mut dense = vec![BigRational::default(); degree as usize + 1];
    polynomial.terms().iter().for_each(|(c, monomial)| dense[monomial.degree() as usize] = c.clone());
    Ok((name.clone(), dense))
}
