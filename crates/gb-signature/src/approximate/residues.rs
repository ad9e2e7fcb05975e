//! The modular test: the computation repeated modulo two primes, at random values of the measurements.

use std::array::from_fn;
use std::sync::Arc;

use gb_arith::{Approximate, BigInt, Field, Measurement, PrimeField};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::ZeroKind;
use super::shadowed::Shadow;

/// Lost after a division by a multiple of either prime.
type Pair = Option<[u64; 2]>;

#[derive(Clone, Debug)]
pub(super) struct Residues {
    fields: [PrimeField; 2],
    measurements: Arc<[Pair]>,
    all_exact: bool,
}

/// A random prime field of `bits` bits that has a square root of -1, and that root.
fn field_with_unit(bits: u32, random: &mut SmallRng) -> (PrimeField, u64) {
    loop {
        let field = PrimeField::random(bits, random);
        let prime = field.characteristic();
        let root = field.pow(&random.random_range(1..prime), prime / 4);
        if field.mul(&root, &root) == prime - 1 {
            return (field, root);
        }
    }
}

impl Residues {
    pub(super) fn random(bits: u32, measurements: &[Measurement], seed: u64) -> Self {
        let mut random = SmallRng::seed_from_u64(seed);
        let fields: [_; 2] = from_fn(|_| field_with_unit(bits, &mut random));
        let mut image = |value: &Measurement, (field, unit): (PrimeField, u64)| {
            if !value.is_exact() {
                return Some(random.random_range(0..field.characteristic()));
            }
            Some(field.add(&field.rational(value.re())?, &field.mul(&unit, &field.rational(value.im())?)))
        };
        Self {
            fields: fields.map(|(field, _)| field),
            all_exact: measurements.iter().all(Measurement::is_exact),
            measurements: measurements
                .iter()
                .map(|m| Some([image(m, fields[0])?, image(m, fields[1])?]))
                .collect(),
        }
    }

    fn each(&self, a: Pair, b: Pair, operation: impl Fn(&PrimeField, &u64, &u64) -> u64) -> Pair {
        let (a, b) = (a?, b?);
        Some(from_fn(|i| operation(&self.fields[i], &a[i], &b[i])))
    }
}

impl Field for Residues {
    type Element = Pair;

    fn characteristic(&self) -> u64 {
        0
    }

    fn zero(&self) -> Pair {
        Some([0; 2])
    }

    fn one(&self) -> Pair {
        Some([1; 2])
    }

    fn integer(&self, value: &BigInt) -> Pair {
        Some(self.fields.map(|field| field.integer(value)))
    }

    fn is_zero(&self, a: &Pair) -> bool {
        *a == self.zero()
    }

    fn add(&self, a: &Pair, b: &Pair) -> Pair {
        self.each(*a, *b, PrimeField::add)
    }

    fn neg(&self, a: &Pair) -> Pair {
        self.each(self.zero(), *a, PrimeField::sub)
    }

    fn mul(&self, a: &Pair, b: &Pair) -> Pair {
        self.each(*a, *b, PrimeField::mul)
    }

    fn inv(&self, a: &Pair) -> Option<Pair> {
        Some(a.and_then(|a| Some([self.fields[0].inv(&a[0])?, self.fields[1].inv(&a[1])?])))
    }
}

impl Shadow for Residues {
    fn measurement(&self, index: usize) -> Pair {
        self.measurements[index]
    }

    /// A residue says nothing of where in the discs a function vanishes, unless the discs are points.
    fn examine<A: Approximate>(&self, shadow: &Pair, _: &A) -> (ZeroKind, Option<A::Element>) {
        let kind = match shadow {
            Some([0, 0]) => ZeroKind::Symbolic,
            Some(_) if self.all_exact => ZeroKind::Introduced,
            _ => ZeroKind::Undecided,
        };
        (kind, None)
    }
}
