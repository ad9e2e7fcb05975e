//! Straight-line programs: first every monomial that is needed, then sums of multiples of them.

use gb_arith::float::{Complex, Lanes, Lanewise, Twofold};
use gb_poly::{Error, Monomial};
use hashbrown::HashMap;

use super::{Growth, vectorised};

/// From this exponent on, a power is a product of two halves, not of the next lower power.
const LEAST_HALVED: u32 = 8;

/// Monomials in numbered slots: 1, the variables, and then products of two earlier slots.
pub(crate) struct MonomialProgram {
    variables: usize,
    factors: Vec<[u32; 2]>,
    slots: HashMap<Monomial, u32>,
}

impl MonomialProgram {
    pub(crate) fn new(variables: usize) -> Self {
        let first = [Monomial::one()].into_iter().chain((0..variables).map(Monomial::variable));
        Self { variables, factors: Vec::new(), slots: first.zip(0..).collect() }
    }

    pub(crate) fn count(&self) -> usize {
        self.slots.len()
    }

    /// The slot of `monomial`, which is added if it is new.
    pub(crate) fn slot(&mut self, monomial: &Monomial) -> Result<u32, Error> {
        if let Some(&slot) = self.slots.get(monomial) {
            return Ok(slot);
        }
        let mut variables = monomial.powers().map(|power| Monomial::variable(power.0));
        let factor = match variables.find(|x| self.slots.contains_key(&monomial.colon(x))) {
            Some(variable) => variable,
            None if monomial.powers().len() > 1 => {
                Monomial::from_powers(monomial.powers().skip(monomial.powers().len() / 2))?
            }
            None => Monomial::from_powers(
                monomial
                    .powers()
                    .map(|(x, exponent)| (x, if exponent < LEAST_HALVED { 1 } else { exponent / 2 })),
            )?,
        };
        let factors = [self.slot(&factor)?, self.slot(&monomial.colon(&factor))?];
        self.factors.push(factors);
        let slot = self.count() as u32;
        self.slots.insert(monomial.clone(), slot);
        Ok(slot)
    }

    /// Fills `slots`, in which the variables are set, as far as they go.
    #[inline(never)]
    pub(crate) fn evaluate<T: Lanewise>(&self, slots: &mut [T]) {
        vectorised!({
            slots[0] = T::ONE;
            for (slot, &[a, b]) in (self.variables + 1..slots.len()).zip(&self.factors) {
                slots[slot] = slots[a as usize] * slots[b as usize];
            }
        });
    }
}

/// A real coefficient of numbers of type `T`.
pub(crate) trait RealFactor<T>: Copy {
    /// `sum + self * x`.
    fn add_multiple(self, x: T, sum: T) -> T;
}

macro_rules! factors {
    ($($factor:ty, $number:ty, |$c:ident, $x:ident, $sum:ident| $value:expr;)*) => {$(
        impl RealFactor<$number> for $factor {
            #[inline(always)]
            fn add_multiple(self, $x: $number, $sum: $number) -> $number {
                let $c = self;
                $value
            }
        }
    )*};
}

factors! {
    f64, Lanes, |c, x, sum| Lanes::splat(c).mul_add(x, sum);
    [f64; 2], Twofold, |c, x, sum| Twofold::splat(c).mul_add(x, sum);
    Lanes, Complex<Lanes>, |c, x, sum| Complex { re: c.mul_add(x.re, sum.re), im: c.mul_add(x.im, sum.im) };
    f64, Complex<Lanes>, |c, x, sum| Lanes::splat(c).add_multiple(x, sum);
    Twofold, Complex<Twofold>, |c, x, sum| Complex { re: c.mul_add(x.re, sum.re), im: c.mul_add(x.im, sum.im) };
    f64, Growth, |c, x, sum| Growth {
        value: c.add_multiple(x.value, sum.value),
        first: c.add_multiple(x.first, sum.first),
        rest: c.add_multiple(x.rest, sum.rest),
    };
}

/// Which slots each of some sums adds. The coefficients are kept apart, in the same order.
#[derive(Default)]
pub(crate) struct Sums {
    slots: Vec<u32>,
    lengths: Vec<usize>,
}

impl Sums {
    pub(crate) fn push(&mut self, slots: impl IntoIterator<Item = u32>) {
        let before = self.slots.len();
        self.slots.extend(slots);
        self.lengths.push(self.slots.len() - before);
    }

    pub(crate) fn slots(&self) -> &[u32] {
        &self.slots
    }

    pub(crate) fn lengths(&self) -> &[usize] {
        &self.lengths
    }

    pub(crate) fn longest(&self) -> usize {
        self.lengths.iter().copied().max().unwrap_or(0)
    }

    #[inline(never)]
    pub(crate) fn evaluate<T: Lanewise, C: RealFactor<T>>(
        &self,
        coefficients: &[C],
        slots: &[T],
        sums: &mut [T],
    ) {
        vectorised!({
            let mut start = 0;
            for (result, length) in sums.iter_mut().zip(&self.lengths) {
                let (terms, mut sum) = (start..start + length, T::ZERO);
                for (c, &slot) in coefficients[terms.clone()].iter().zip(&self.slots[terms]) {
                    sum = c.add_multiple(slots[slot as usize], sum);
                }
                (*result, start) = (sum, start + length);
            }
        });
    }
}
