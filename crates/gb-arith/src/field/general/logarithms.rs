//! Small fields of odd characteristic by tables. For a primitive g, g^i is stored as i + 1, and
//! g^i + g^j = g^i·(1 + g^(j − i)) needs one look-up (Zech's logarithms).

use num_bigint::BigInt;

use super::conway::prime_factors;
use super::{Arithmetic, GeneralElement, GeneralField};
use crate::{Field, PrimeField};

pub(super) struct Logarithms {
    base: PrimeField,
    /// The coordinates of each stored value, as the digits of one number in base p.
    digits: Vec<u16>,
    /// The inverse of `digits`.
    stored: Vec<u16>,
    /// 1 + g^i, as it is stored.
    successors: Vec<u16>,
}

fn index(a: &GeneralElement) -> usize {
    a.words()[0] as usize
}

fn element(stored: usize) -> GeneralElement {
    GeneralElement::from_words(&[stored as u64])
}

impl Logarithms {
    /// The tables of `plain`, an `Extension` of `base` with `size` < 2^16 elements.
    pub(super) fn new(base: PrimeField, plain: &GeneralField, size: u64) -> Self {
        let (p, factors) = (base.characteristic(), prime_factors(size - 1));
        let from_digits = |number: u64| {
            let rests = std::iter::successors(Some(number), |&rest| (rest >= p).then_some(rest / p));
            GeneralElement::from_words(&rests.map(|rest| rest % p).collect::<Vec<_>>())
        };
        let is_primitive = |g: &_| factors.iter().all(|r| plain.pow(g, (size - 1) / r) != plain.one());
        let primitive = (1..size).map(from_digits).find(is_primitive).unwrap_or_default();
        let powers = std::iter::successors(Some(plain.one()), |power| Some(plain.mul(&primitive, power)));
        let number = |a: GeneralElement| a.words().iter().rfold(0, |number, digit| number * p + digit) as u16;
        let digits: Vec<_> = [0].into_iter().chain(powers.map(number)).take(size as usize).collect();
        let mut stored = vec![0; digits.len()];
        digits.iter().enumerate().for_each(|(at, &number)| stored[usize::from(number)] = at as u16);
        let plus_one = |number: u64| stored[(number - number % p + (number + 1) % p) as usize];
        let successors = digits[1..].iter().map(|&number| plus_one(number.into())).collect();
        Self { base, digits, stored, successors }
    }

    /// The order of g.
    fn order(&self) -> usize {
        self.successors.len()
    }

    fn product(&self, a: usize, b: usize) -> GeneralElement {
        if a == 0 || b == 0 {
            return GeneralElement::ZERO;
        }
        element(if a + b - 1 > self.order() { a + b - 1 - self.order() } else { a + b - 1 })
    }
}

impl Arithmetic for Logarithms {
    fn integer(&self, value: &BigInt) -> GeneralElement {
        element(self.stored[self.base.integer(value) as usize].into())
    }

    fn add(&self, a: &GeneralElement, b: &GeneralElement) -> GeneralElement {
        let (low, high) = (index(a).min(index(b)), index(a).max(index(b)));
        if low == 0 { element(high) } else { self.product(low, self.successors[high - low].into()) }
    }

    fn neg(&self, a: &GeneralElement) -> GeneralElement {
        self.product(index(a), self.order() / 2 + 1)
    }

    fn mul(&self, a: &GeneralElement, b: &GeneralElement) -> GeneralElement {
        self.product(index(a), index(b))
    }

    fn inv(&self, a: &GeneralElement) -> Option<GeneralElement> {
        Some(element((self.order() + 1 - index(a)) % self.order() + 1))
    }

    fn cost(&self, _: &GeneralElement) -> u64 {
        12
    }

    fn generator(&self, _: usize) -> GeneralElement {
        element(self.stored[self.base.characteristic() as usize].into())
    }

    fn coordinates(&self, a: &GeneralElement) -> Vec<BigInt> {
        let (p, number) = (self.base.characteristic(), self.digits.get(index(a)).map(|&n| u64::from(n)));
        std::iter::successors(number, |&rest| (rest >= p).then_some(rest / p))
            .map(|n| (n % p).into())
            .collect()
    }

    fn holds(&self, a: &GeneralElement) -> bool {
        *a == element(index(a) % self.digits.len())
    }

    fn random(&self, words: &mut dyn FnMut() -> u64) -> Option<GeneralElement> {
        let mask = self.digits.len().next_power_of_two() - 1;
        std::iter::repeat_with(|| words() as usize & mask).find(|&at| at < self.digits.len()).map(element)
    }
}
