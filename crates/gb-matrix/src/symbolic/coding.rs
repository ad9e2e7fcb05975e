//! A *code* is one word for a monomial. Codes add as keys do, and serve as their hashes.
//!
//! In few variables a code is the exponents as digits, times an odd number. So monomials whose exponents
//! are all digits have different codes, and a look-up need not compare their keys.

use gb_poly::interned::{Id, Table};
use gb_poly::{Monomial, Order};
use rand::rngs::SmallRng;
use rand::{RngCore, SeedableRng};

/// With fewer digits than this, too many monomials would share a code.
const LEAST_RADIX: u64 = 7;
const GREATEST_RADIX: u64 = 255;
/// 2^64 over the golden ratio.
const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;

#[derive(Default)]
pub(super) struct Coding {
    /// The code of each variable.
    units: Vec<u64>,
    /// The monomials up to one of a lower grade than this all have different codes.
    pub(super) exact_below: u64,
}

impl Coding {
    pub(super) fn new(variables: usize, order: &Order) -> Self {
        let fits = |radix: &u64| radix.checked_pow(variables as u32).is_some();
        let Some(radix) = (LEAST_RADIX..=GREATEST_RADIX).rev().step_by(2).find(fits) else {
            let mut random = SmallRng::seed_from_u64(0);
            return Self { units: (0..variables).map(|_| random.next_u64()).collect(), exact_below: 0 };
        };
        let least_weight = (0..variables).map(|variable| order.grade(&Monomial::variable(variable))).min();
        Self {
            units: (0..variables as u32).map(|place| radix.pow(place).wrapping_mul(MIXER)).collect(),
            exact_below: if order.is_graded() { radix * least_weight.unwrap_or(1) } else { 0 },
        }
    }

    pub(super) fn code(&self, table: &Table, monomial: Id) -> u64 {
        let mut code = 0u64;
        table.for_each_power(monomial, |variable, exponent| {
            code = code.wrapping_add(self.units[variable].wrapping_mul(exponent.into()));
        });
        code
    }
}
