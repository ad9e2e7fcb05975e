//! Bit masks that rule out most divisibility tests.

use gb_poly::interned::{Id, Table};

/// One bit for each statement "the exponent of variable v is over l", as far as the bits go.
pub(crate) type Mask = u128;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Sieve {
    levels: u32,
}

impl Sieve {
    pub(crate) fn new(variables: usize) -> Self {
        Self { levels: (Mask::BITS as usize / variables.max(2)).max(1) as u32 }
    }

    /// If a divides b, then the mask of a is a subset of the mask of b.
    pub(crate) fn mask(self, table: &Table, monomial: Id) -> Mask {
        let mut mask = 0;
        table.for_each_power(monomial, |variable, exponent| {
            mask |= self.shifted((1 << exponent.min(self.levels)) - 1, variable);
        });
        mask
    }

    /// The bit that just the multiples of this power have, or 0 if there is none.
    pub(crate) fn bit(self, variable: usize, exponent: u32) -> Mask {
        if exponent <= self.levels { self.shifted(1 << (exponent - 1), variable) } else { 0 }
    }

    fn shifted(self, bits: Mask, variable: usize) -> Mask {
        let shift = u32::try_from(variable * self.levels as usize).ok();
        shift.and_then(|shift| bits.checked_shl(shift)).unwrap_or(0)
    }
}
