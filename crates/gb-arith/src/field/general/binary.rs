//! GF(2^k): polynomials over GF(2) as strings of bits.

use num_bigint::BigInt;

use super::{Arithmetic, GeneralElement, Pairs, Storage};

/// Up to this many bits in a factor, a shift for each beats a table of the other's multiples.
const FEW_BITS: u32 = 16;

/// The arithmetic modulo a polynomial of degree up to 1,024, given by its ascending coefficients.
pub(super) fn modulo(minimal: &[BigInt]) -> Box<dyn Arithmetic> {
    let bits: Vec<_> = minimal.iter().map(|coefficient| coefficient.bit(0)).collect();
    match bits.len() - 1 {
        ..=64 => Box::new(BinaryWords::<1>::new(&bits)),
        65..=128 => Box::new(BinaryWords::<2>::new(&bits)),
        129..=256 => Box::new(BinaryWords::<4>::new(&bits)),
        _ => Box::new(BinaryWords::<16>::new(&bits)),
    }
}

struct BinaryWords<const N: usize> {
    degree: usize,
    /// The modulus m, without its leading term x^k.
    tail: [u64; N],
    /// The quotient of x^2k by m, likewise.
    reciprocal: [u64; N],
}

/// The product without carries.
fn carryless(a: u64, mut b: u64) -> u128 {
    let mut product = 0;
    if b.count_ones() <= FEW_BITS {
        while b != 0 {
            product ^= u128::from(a) << b.trailing_zeros();
            b &= b - 1;
        }
        return product;
    }
    let mut multiples = [0; 16];
    for digit in 1..16 {
        multiples[digit] = multiples[digit / 2] << 1 ^ if digit % 2 == 1 { u128::from(a) } else { 0 };
    }
    (0..16).rev().fold(0, |product, at| product << 4 ^ multiples[(b >> (4 * at) & 15) as usize])
}

fn add_product<const N: usize>(sum: &mut [[u64; N]; 2], a: &[u64; N], b: &[u64; N]) {
    let sum = sum.as_flattened_mut();
    for (i, &a) in a.iter().enumerate().filter(|(_, a)| **a != 0) {
        for (j, &b) in b.iter().enumerate().filter(|(_, b)| **b != 0) {
            let product = carryless(a, b);
            sum[i + j] ^= product as u64;
            sum[i + j + 1] ^= (product >> 64) as u64;
        }
    }
}

fn sum<const N: usize>(a: [u64; N], b: [u64; N]) -> [u64; N] {
    std::array::from_fn(|at| a[at] ^ b[at])
}

impl<const N: usize> BinaryWords<N> {
    fn new(modulus: &[bool]) -> Self {
        let degree = modulus.len() - 1;
        // Long division in place leaves the quotient from place k up.
        let mut rest: Vec<_> = (0..=2 * degree).map(|at| at == 2 * degree).collect();
        for at in (0..=degree).rev() {
            let digit = rest[at + degree];
            rest[at..at + degree].iter_mut().zip(modulus).for_each(|(rest, &bit)| *rest ^= digit && bit);
        }
        let packed = |bits: &[bool]| {
            let mut words = [0; N];
            (0..degree).for_each(|at| words[at / 64] |= u64::from(bits[at]) << (at % 64));
            words
        };
        Self { degree, tail: packed(modulus), reciprocal: packed(&rest[degree..]) }
    }

    /// The quotient by x^k.
    fn upper(&self, wide: &[[u64; N]; 2]) -> [u64; N] {
        let word = |at: usize| u128::from(*wide.as_flattened().get(self.degree / 64 + at).unwrap_or(&0));
        std::array::from_fn(|at| ((word(at + 1) << 64 | word(at)) >> (self.degree % 64)) as u64)
    }

    /// The remainder by x^k.
    fn lower(&self, words: [u64; N]) -> GeneralElement {
        let mask = |at: usize| ((1u128 << self.degree.saturating_sub(64 * at).min(64)) - 1) as u64;
        GeneralElement::from_words(&std::array::from_fn::<_, N, _>(|at| words[at] & mask(at)))
    }

    /// Barrett's reduction, whose estimate of the quotient is exact for polynomials.
    fn reduce(&self, mut wide: [[u64; N]; 2]) -> GeneralElement {
        let (upper, mut estimate) = (self.upper(&wide), [[0; N]; 2]);
        add_product(&mut estimate, &upper, &self.reciprocal);
        add_product(&mut wide, &sum(upper, self.upper(&estimate)), &self.tail);
        self.lower(wide[0])
    }
}

impl<const N: usize> Arithmetic for BinaryWords<N> {
    fn integer(&self, value: &BigInt) -> GeneralElement {
        GeneralElement::from_words(&[value.bit(0).into()])
    }

    fn add(&self, a: &GeneralElement, b: &GeneralElement) -> GeneralElement {
        GeneralElement::from_words(&sum::<N>(a.array(), b.array()))
    }

    fn neg(&self, a: &GeneralElement) -> GeneralElement {
        a.clone()
    }

    fn mul(&self, a: &GeneralElement, b: &GeneralElement) -> GeneralElement {
        let mut wide = [[0; N]; 2];
        add_product(&mut wide, &a.array(), &b.array());
        self.reduce(wide)
    }

    /// a^(2^k − 2), the product of the squares a², a⁴, ….
    fn inv(&self, a: &GeneralElement) -> Option<GeneralElement> {
        let (mut square, mut inverse) = (a.clone(), GeneralElement::from_words(&[1]));
        for _ in 1..self.degree {
            square = self.mul(&square, &square);
            inverse = self.mul(&inverse, &square);
        }
        Some(inverse)
    }

    fn cost(&self, _: &GeneralElement) -> u64 {
        (20 + 30 * self.degree.div_ceil(64).pow(2)) as u64
    }

    fn sum_of_products(&self, pairs: Pairs) -> GeneralElement {
        let mut wide = [[0; N]; 2];
        pairs.for_each(|(a, b)| add_product(&mut wide, &a.array(), &b.array()));
        self.reduce(wide)
    }

    fn generator(&self, _: usize) -> GeneralElement {
        GeneralElement::from_words(&[2])
    }

    fn coordinates(&self, a: &GeneralElement) -> Vec<BigInt> {
        let words = a.array::<N>();
        (0..self.degree).map(|at| (words[at / 64] >> (at % 64) & 1).into()).collect()
    }

    fn holds(&self, a: &GeneralElement) -> bool {
        *a == self.lower(a.array())
    }

    fn random(&self, words: &mut dyn FnMut() -> u64) -> Option<GeneralElement> {
        Some(self.lower(std::array::from_fn(|_| words())))
    }

    fn storage(&self) -> Storage {
        Storage::Bits { degree: self.degree }
    }
}
