//! Bases modulo several primes as rows for the lifter: each row is the tail of one polynomial.

use gb_arith::integer::words::FractionWords;
use gb_arith::{BigRational, PrimeField};
use gb_poly::{Control, Error, Monomial, PolynomialList, TermSource};
use hashbrown::HashMap;

use crate::lifter::Lifter;

/// A reduced basis modulo a prime.
pub(crate) type Reduced = (PrimeField, PolynomialList<u64>);

pub(crate) struct Images {
    support: Support,
    lifter: Lifter,
}

/// The terms of the first image. Another may lack some, whose coefficients vanish modulo its prime.
struct Support {
    /// With no terms: it only shares the monomials and the leads.
    outline: PolynomialList<u64>,
    /// For each polynomial, the positions of its monomials, the leading one first.
    rows: Vec<Box<[u32]>>,
}

/// Where the terms of a row lie in a padded array, as replays of one trace all store it.
#[derive(Default)]
struct Padding<'a> {
    monomials: &'a [u32],
    terms: Vec<usize>,
    zeros: Vec<usize>,
}

impl<'a> Padding<'a> {
    /// Appends the values of the descending `tail`, if the array has those terms and no other.
    fn read(&mut self, tail: &[u32], monomials: &'a [u32], padded: &[u64], values: &mut Vec<u64>) -> bool {
        if monomials != self.monomials {
            *self = Self { monomials, terms: Vec::with_capacity(tail.len()), zeros: Vec::new() };
            for (at, monomial) in monomials.iter().enumerate().rev() {
                if tail.get(self.terms.len()) == Some(monomial) { &mut self.terms } else { &mut self.zeros }
                    .push(at);
            }
        }
        let fits = self.terms.len() == tail.len() && self.zeros.iter().all(|&at| padded[at] == 0);
        if fits {
            values.extend(self.terms.iter().map(|&at| padded[at]));
        }
        fits
    }
}

impl Support {
    /// Where each monomial of `basis` stands here, unless it shares them, as replays of one trace do.
    fn translation(&self, basis: &PolynomialList<u64>) -> Option<Vec<u32>> {
        (!std::ptr::eq(self.outline.monomials(), basis.monomials())).then(|| {
            let positions: HashMap<&Monomial, u32> = self.outline.monomials().iter().zip(0..).collect();
            basis
                .monomials()
                .iter()
                .map(|monomial| positions.get(monomial).copied().unwrap_or(u32::MAX))
                .collect()
        })
    }

    fn reader<'a>(
        &'a self,
        images: &'a [Reduced],
    ) -> impl Fn(usize, &mut Vec<u64>) -> Vec<usize> + Sync + 'a {
        let translations: Vec<_> = images.iter().map(|(_, basis)| self.translation(basis)).collect();
        move |index, values| {
            let (tail, mut terms, mut misfits) = (&self.rows[index][1..], Vec::new(), Vec::new());
            let (mut padded, mut padding) = (Vec::new(), Padding::default());
            for (number, ((_, basis), translation)) in images.iter().zip(&translations).enumerate() {
                padded.clear();
                if translation.is_none()
                    && let Some(monomials) = basis.source().read_padded(index, &mut padded)
                    && padding.read(tail, monomials, &padded, values)
                {
                    continue;
                }
                basis.read(index, &mut terms);
                if let Some(positions) = translation {
                    terms.iter_mut().for_each(|(_, at)| *at = positions[*at as usize]);
                }
                let mut terms = terms.iter().skip(1).peekable();
                values.extend(
                    tail.iter().map(|&at| terms.next_if(|term| term.1 == at).map_or(0, |term| term.0)),
                );
                misfits.extend(terms.next().map(|_| number));
            }
            misfits
        }
    }
}

impl Images {
    pub(crate) fn new(first: Reduced) -> Self {
        let mut terms = Vec::new();
        let row = |index| {
            first.1.read(index, &mut terms);
            terms.iter().map(|&(_, at)| at).collect()
        };
        let rows: Vec<Box<[u32]>> = (0..first.1.len()).map(row).collect();
        let lifter = Lifter::new(&Vec::from_iter(rows.iter().map(|row| row.len() - 1)));
        let mut images =
            Self { support: Support { outline: first.1.with_terms(Vec::<Vec<_>>::new()), rows }, lifter };
        images.push(vec![first]);
        images
    }

    pub(crate) fn has_leads_of(&self, basis: &PolynomialList<u64>) -> bool {
        basis.leading_monomials().eq(self.support.outline.leading_monomials())
    }

    /// Takes in the images that have the leads of the first and no other terms, and counts them.
    pub(crate) fn push(&mut self, mut images: Vec<Reduced>) -> usize {
        images.retain(|(_, basis)| self.has_leads_of(basis));
        let fields: Vec<_> = images.iter().map(|&(field, _)| field).collect();
        self.lifter.push_all(&fields, &self.support.reader(&images))
    }

    /// Lifts what it can, and says whether everything is lifted.
    pub(crate) fn lift(&mut self, control: &Control) -> Result<bool, Error> {
        self.lifter.lift(control)
    }

    pub(crate) fn share_lifted(&self) -> f64 {
        self.lifter.share_lifted()
    }

    /// Whether `image`, which has the same leads, is that of the lifted basis.
    pub(crate) fn is_confirmed_by(&self, image: &Reduced) -> bool {
        self.lifter.has_image(&image.0, &self.support.reader(std::slice::from_ref(image)))
    }

    pub(crate) fn into_list(self) -> PolynomialList<BigRational> {
        self.support.outline.clone().with_terms(self)
    }
}

impl TermSource<BigRational> for Images {
    fn read(&self, index: usize, terms: &mut Vec<(BigRational, u32)>) {
        terms.reserve(self.support.rows[index].len());
        self.read_words(index, &mut |fraction, at| terms.push((fraction.to_rational(), at)));
    }

    fn read_words(&self, index: usize, visit: &mut dyn FnMut(FractionWords, u32)) -> Option<()> {
        let positions = &self.support.rows[index];
        visit(FractionWords::ONE, positions[0]);
        self.lifter.for_each(index, &mut |place, fraction| visit(fraction, positions[place + 1]));
        Some(())
    }
}
