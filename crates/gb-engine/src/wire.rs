//! Numbers and polynomials as bytes, for checkpoints and for workers.
//!
//! This is part of the checkpoint format, as `docs/long-runs.md` states it, and must not change.

use gb_arith::{Field, PrimeField};
use gb_poly::{Control, Error, Monomial, PolynomialList, Ring, TermSource};

/// Bytes being put together.
#[derive(Default)]
#[doc(hidden)]
#[allow(unreachable_pub, reason = "it stands in the trait that seals `Exact`")]
pub struct Encoder(pub(crate) Vec<u8>);

/// Bytes being taken apart. Each method gives `None` if they are not what it expects.
pub(crate) struct Decoder<'a>(pub(crate) &'a [u8]);

/// The bytes of a coefficient: none in GF(2), where it can only be 1.
fn width(field: &PrimeField) -> usize {
    match field.characteristic() {
        2 => 0,
        prime => prime.ilog2() as usize / 8 + 1,
    }
}

impl Encoder {
    /// Seven bits a byte, lowest first, with the high bit set in all but the last.
    pub(crate) fn number(&mut self, mut value: u64) {
        while value >= 128 {
            self.0.push(value as u8 | 128);
            value >>= 7;
        }
        self.0.push(value as u8);
    }

    pub(crate) fn string(&mut self, bytes: impl AsRef<[u8]>) {
        self.number(bytes.as_ref().len() as u64);
        self.0.extend_from_slice(bytes.as_ref());
    }

    pub(crate) fn monomial(&mut self, monomial: &Monomial) {
        self.number(monomial.powers().len() as u64);
        for (variable, exponent) in monomial.powers() {
            self.number(variable as u64);
            self.number(exponent.into());
        }
    }

    /// The monomials, descending; then each polynomial as a string of terms.
    pub(crate) fn list(
        &mut self,
        ring: &Ring<PrimeField>,
        list: &PolynomialList<u64>,
        control: &Control,
    ) -> Result<(), Error> {
        let (monomials, width) = (list.monomials(), width(ring.field()));
        let descending = ring.order().descending(&Vec::from_iter(monomials));
        let mut ranks = vec![0; monomials.len()];
        self.number(monomials.len() as u64);
        for (position, rank) in descending.into_iter().zip(0..) {
            ranks[position] = rank;
            self.monomial(&monomials[position]);
        }
        self.number(list.len() as u64);
        let (mut terms, mut packed) = (Vec::new(), Self::default());
        for index in 0..list.len() {
            control.check()?;
            list.read(index, &mut terms);
            packed.0.clear();
            let mut next = 0;
            for &(coefficient, position) in &terms {
                packed.number(ranks[position as usize] - next);
                next = ranks[position as usize] + 1;
                // A copy of fixed length is the faster one.
                packed.0.extend_from_slice(&coefficient.to_le_bytes());
                packed.0.truncate(packed.0.len() - 8 + width);
            }
            self.string(&packed.0);
        }
        Ok(())
    }
}

impl<'a> Decoder<'a> {
    pub(crate) fn number(&mut self) -> Option<u64> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let byte = *self.0.split_off_first()?;
            value |= u64::from(byte & 127) << shift;
            if byte < 128 {
                return Some(value);
            }
        }
        None
    }

    pub(crate) fn small<T: TryFrom<u64>>(&mut self) -> Option<T> {
        self.number()?.try_into().ok()
    }

    pub(crate) fn string(&mut self) -> Option<&'a [u8]> {
        let length: usize = self.small()?;
        self.0.split_off(..length)
    }

    fn monomial(&mut self, ring: &Ring<PrimeField>) -> Option<Monomial> {
        let powers = (0..self.number()?).map(|_| Some((self.small()?, self.small()?)));
        let monomial = Monomial::from_powers(powers.collect::<Option<Vec<_>>>()?).ok()?;
        let fits =
            |(variable, exponent)| variable < ring.variables() && (exponent == 1 || !ring.is_boolean());
        Some(monomial).filter(|monomial| monomial.powers().all(fits))
    }

    /// A list of polynomials of `ring`, which stay packed. Also `None` if `control` says to stop.
    pub(crate) fn list(&mut self, ring: &Ring<PrimeField>, control: &Control) -> Option<PolynomialList<u64>> {
        let monomials = (0..self.number()?).map(|_| self.monomial(ring)).collect::<Option<Vec<_>>>()?;
        if !monomials.is_sorted_by(|a, b| ring.order().compare(a, b).is_gt()) {
            return None;
        }
        let mut packed = PackedBasis { width: width(ring.field()), polynomials: Vec::new() };
        let (mut leads, mut terms) = (Vec::new(), Vec::new());
        let is_valid = |&(coefficient, position): &(u64, u32)| {
            (1..ring.field().characteristic()).contains(&coefficient) && (position as usize) < monomials.len()
        };
        for _ in 0..self.number()? {
            control.check().ok()?;
            let bytes = self.string()?;
            terms.clear();
            Decoder(bytes).terms(packed.width, &mut terms)?;
            leads.push(terms.first().filter(|_| terms.iter().all(is_valid))?.1);
            packed.polynomials.push(bytes.into());
        }
        Some(PolynomialList::new(monomials, leads, packed))
    }

    /// Each term is the number of monomials skipped, and then a coefficient.
    fn terms(mut self, width: usize, terms: &mut Vec<(u64, u32)>) -> Option<()> {
        let mut next = 0u32;
        while !self.0.is_empty() {
            let position = next.checked_add(self.small()?)?;
            let bytes = self.0.split_off(..width)?.iter().rev();
            let coefficient = bytes.fold(u64::from(width == 0), |high, &low| high << 8 | u64::from(low));
            terms.push((coefficient, position));
            next = position.checked_add(1)?;
        }
        Some(())
    }
}

struct PackedBasis {
    width: usize,
    polynomials: Vec<Box<[u8]>>,
}

impl TermSource<u64> for PackedBasis {
    fn read(&self, index: usize, terms: &mut Vec<(u64, u32)>) {
        Decoder(&self.polynomials[index]).terms(self.width, terms).expect("the terms were read once before");
    }
}
