use std::cmp::{Ordering, Reverse};
use std::fmt;
use std::str::FromStr;

use crate::monomial::Powers;
use crate::{Error, Monomial};

/// A monomial order. Variable 0 is the greatest.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// By degree, then reverse lexicographic.
    #[default]
    Grevlex,
    /// By degree, then lexicographic.
    Grlex,
    /// Lexicographic.
    Lex,
    /// Two grevlex blocks, the first of this many variables.
    Elimination(usize),
    /// By a positive weight for each variable, then reverse lexicographic.
    Weights(Vec<u32>),
}

fn degree(powers: &Powers) -> u64 {
    powers.iter().map(|&(_, exponent)| u64::from(exponent)).sum()
}

fn lex(a: &Powers, b: &Powers) -> Ordering {
    let key = |&(variable, exponent): &(u32, u32)| (Reverse(variable), exponent);
    a.iter().map(key).cmp(b.iter().map(key))
}

fn revlex(a: &Powers, b: &Powers) -> Ordering {
    b.iter().rev().cmp(a.iter().rev())
}

fn grevlex(a: &Powers, b: &Powers) -> Ordering {
    degree(a).cmp(&degree(b)).then_with(|| revlex(a, b))
}

impl Order {
    /// Compares two monomials.
    pub fn compare(&self, a: &Monomial, b: &Monomial) -> Ordering {
        let (left, right) = (a.as_slice(), b.as_slice());
        match self {
            Self::Grevlex => grevlex(left, right),
            Self::Grlex => degree(left).cmp(&degree(right)).then_with(|| lex(left, right)),
            Self::Lex => lex(left, right),
            Self::Elimination(count) => {
                let (a, b) = (a.split(*count), b.split(*count));
                grevlex(a.0, b.0).then_with(|| grevlex(a.1, b.1))
            }
            Self::Weights(_) => self.grade(a).cmp(&self.grade(b)).then_with(|| revlex(left, right)),
        }
    }

    /// The positions of `monomials`, greatest first. Sorted runs are merged, in linear time.
    #[doc(hidden)]
    pub fn descending(&self, monomials: &[&Monomial]) -> Vec<usize> {
        let mut positions: Vec<_> = (0..monomials.len()).collect();
        if *self == Self::Grevlex {
            // Most comparisons end at the degrees, which are worked out once.
            let keys: Vec<_> = monomials.iter().map(|own| (degree(own.as_slice()), own.as_slice())).collect();
            positions.sort_by(|&a, &b| keys[b].0.cmp(&keys[a].0).then_with(|| revlex(keys[b].1, keys[a].1)));
        } else {
            positions.sort_by(|&a, &b| self.compare(monomials[b], monomials[a]));
        }
        positions
    }

    /// The weighted degree under [`Order::Weights`], and the total degree under any other order.
    pub fn grade(&self, monomial: &Monomial) -> u64 {
        monomial.powers().map(|(variable, exponent)| self.weight(variable) * u64::from(exponent)).sum()
    }

    /// Whether a monomial of higher [`grade`](Self::grade) is always the greater.
    pub fn is_graded(&self) -> bool {
        !matches!(self, Self::Lex | Self::Elimination(_))
    }

    pub(crate) fn weight(&self, variable: usize) -> u64 {
        match self {
            Self::Weights(weights) => weights.get(variable).map_or(1, |&weight| weight.into()),
            _ => 1,
        }
    }

    pub(crate) fn validate(&self, variables: usize) -> Result<(), Error> {
        let fault = match self {
            Self::Elimination(count) if *count > variables => {
                format!("the order {self} eliminates {count} variables, but there are only {variables}")
            }
            Self::Weights(weights) if weights.len() != variables => {
                format!("the order has {} weights for {variables} variables", weights.len())
            }
            Self::Weights(weights) if weights.contains(&0) => "every weight must be positive".to_owned(),
            _ => return Ok(()),
        };
        Err(Error::Invalid(fault))
    }
}

impl FromStr for Order {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let order = match text.split_once(':') {
            None if text == "grevlex" => Some(Self::Grevlex),
            None if text == "grlex" => Some(Self::Grlex),
            None if text == "lex" => Some(Self::Lex),
            Some(("elim", count)) => count.trim().parse().ok().map(Self::Elimination),
            Some(("weights", list)) => list
                .split(',')
                .map(|weight| weight.trim().parse().ok())
                .collect::<Option<_>>()
                .map(Self::Weights),
            _ => None,
        };
        order.ok_or_else(|| {
            Error::Invalid(format!(
                "`{text}` is not an order: use grevlex, grlex, lex, elim:K or weights:W,W,…"
            ))
        })
    }
}

impl fmt::Display for Order {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Grevlex => out.write_str("grevlex"),
            Self::Grlex => out.write_str("grlex"),
            Self::Lex => out.write_str("lex"),
            Self::Elimination(count) => write!(out, "elim:{count}"),
            Self::Weights(weights) => {
                write!(out, "weights:{}", weights.iter().map(u32::to_string).collect::<Vec<_>>().join(","))
            }
        }
    }
}
