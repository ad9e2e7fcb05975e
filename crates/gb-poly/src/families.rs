//! Classical benchmark systems, with integer coefficients, in any ring.
//!
//! Each takes its size from the number of variables of the ring.

use gb_arith::Field;

use crate::{Error, Monomial, Polynomial, Ring};

/// A family of square systems.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// Cyclic roots (Björck).
    Cyclic,
    /// An economic model (Morgan).
    Eco,
    /// A problem of magnetism (Katsura).
    Katsura,
    /// A neural network (Noonburg).
    Noon,
    /// Alternating power sums (Reimer).
    Reimer,
}

/// Terms, each as a coefficient and a list of variables that may repeat.
type Equation = Vec<(i64, Vec<usize>)>;

impl Family {
    /// Every family.
    pub const ALL: &[Self] = &[Self::Cyclic, Self::Eco, Self::Katsura, Self::Noon, Self::Reimer];

    /// The usual name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cyclic => "cyclic",
            Self::Eco => "eco",
            Self::Katsura => "katsura",
            Self::Noon => "noon",
            Self::Reimer => "reimer",
        }
    }

    /// The member with as many unknowns as `ring` has variables.
    pub fn system<F: Field>(self, ring: &Ring<F>) -> Result<Vec<Polynomial<F::Element>>, Error> {
        let term = |(coefficient, variables): (i64, Vec<usize>)| {
            let monomial = Monomial::from_powers(variables.into_iter().map(|variable| (variable, 1)))?;
            Ok((ring.field().integer(&coefficient.into()), monomial))
        };
        let n = ring.variables();
        (0..n)
            .map(|k| {
                ring.polynomial(self.equation(n, k).into_iter().map(term).collect::<Result<Vec<_>, Error>>()?)
            })
            .collect()
    }

    fn equation(self, n: usize, k: usize) -> Equation {
        let last = n - 1;
        let (mut terms, rest): (Equation, Equation) = match self {
            Self::Cyclic if k == last => (vec![(1, (0..n).collect())], vec![(-1, vec![])]),
            Self::Cyclic => ((0..n).map(|i| (1, (i..=i + k).map(|j| j % n).collect())).collect(), vec![]),
            Self::Eco if k == last => ((0..last).map(|i| (1, vec![i])).collect(), vec![(1, vec![])]),
            Self::Eco => (
                (k + 1..last).map(|i| (1, vec![i - k - 1, i, last])).collect(),
                vec![(1, vec![k, last]), (-(k as i64) - 1, vec![])],
            ),
            Self::Katsura if k == 0 => {
                ((1..n).map(|i| (2, vec![i])).collect(), vec![(1, vec![0]), (-1, vec![])])
            }
            Self::Katsura => {
                let factors = (k - 1..=2 * last).map(|i| vec![i.abs_diff(last), (i + 1 - k).abs_diff(last)]);
                (factors.map(|factors| (1, factors)).collect(), vec![(-1, vec![k - 1])])
            }
            Self::Noon => (
                (0..n).filter(|&i| i != k).map(|i| (10, vec![k, i, i])).collect(),
                vec![(-11, vec![k]), (10, vec![])],
            ),
            Self::Reimer => (
                (0..n).map(|i| (if i % 2 == 0 { 2 } else { -2 }, vec![i; k + 2])).collect(),
                vec![(-1, vec![])],
            ),
        };
        terms.extend(rest);
        terms
    }
}
