//! Bases modulo several primes, and as much of the rational basis as they determine.

use std::sync::Arc;

use gb_arith::{BigRational, BigUint, PrimeField};
use gb_poly::{Control, Error, Monomial, Order, PolynomialList, TermSource};
use hashbrown::HashMap;
use num_traits::One;
use rayon::prelude::*;

use crate::Image;
use crate::fractions::{Fractions, Residues, Setback};

struct Entry {
    field: PrimeField,
    basis: PolynomialList<u64>,
    /// For each monomial of `basis`, its position among those of all the images.
    positions: Arc<[u32]>,
}

pub(crate) struct Images {
    order: Order,
    leads: Vec<Monomial>,
    monomials: Vec<Monomial>,
    positions: HashMap<Monomial, u32>,
    entries: Vec<Entry>,
    /// For the first polynomials: the denominator of one coefficient, and the bits of its numerator.
    witnesses: Vec<(BigUint, u64)>,
    lifted: Vec<Option<Fractions>>,
    /// The number of terms before each polynomial, and at the end.
    terms_before: Vec<usize>,
}

impl TermSource<BigRational> for Lifted {
    fn read(&self, index: usize, terms: &mut Vec<(BigRational, u32)>) {
        self.0[index].read(terms);
    }
}

struct Lifted(Vec<Fractions>);

impl Images {
    pub(crate) fn new(image: &Image, basis: PolynomialList<u64>) -> Self {
        let (mut terms, mut terms_before) = (Vec::new(), vec![0]);
        for index in 0..basis.len() {
            basis.read(index, &mut terms);
            terms_before.push(terms_before[index] + terms.len());
        }
        let mut images = Self {
            order: image.ring.order().clone(),
            leads: basis.leading_monomials().cloned().collect(),
            monomials: Vec::new(),
            positions: HashMap::new(),
            entries: Vec::new(),
            witnesses: Vec::new(),
            lifted: (0..basis.len()).map(|_| None).collect(),
            terms_before,
        };
        images.push(image, basis);
        images
    }

    pub(crate) fn has_leads_of(&self, basis: &PolynomialList<u64>) -> bool {
        basis.leading_monomials().eq(&self.leads)
    }

    pub(crate) fn push(&mut self, image: &Image, basis: PolynomialList<u64>) {
        let position = |monomial: &Monomial| {
            *self.positions.entry(monomial.clone()).or_insert_with(|| {
                self.monomials.push(monomial.clone());
                self.monomials.len() as u32 - 1
            })
        };
        let positions = match self.entries.last() {
            // Replays of one trace share their monomials.
            Some(last) if std::ptr::eq(last.basis.monomials(), basis.monomials()) => last.positions.clone(),
            _ => basis.monomials().iter().map(position).collect(),
        };
        self.entries.push(Entry { field: *image.ring.field(), basis, positions });
    }

    /// Lifts what it can, and says whether everything is lifted.
    pub(crate) fn lift(&mut self, control: &Control) -> Result<bool, Error> {
        let mut setbacks = Vec::from_iter(self.find_witnesses(control).err());
        if setbacks.is_empty() {
            let open = (0..self.leads.len()).into_par_iter().filter(|&index| self.lifted[index].is_none());
            for (index, result) in
                open.map(|index| (index, self.lift_polynomial(index, control))).collect::<Vec<_>>()
            {
                self.lifted[index] = result.map_err(|setback| setbacks.push(setback)).ok();
            }
        }
        let share = self.terms_before[self.witnesses.len()] as f64
            / self.terms_before[self.leads.len()].max(1) as f64;
        control.report(|progress| {
            (progress.phase, progress.lifted) = ("lifting", Some(share));
            (progress.degree, progress.pairs_left, progress.matrix) = (None, None, None);
        });
        let is_done = setbacks.is_empty();
        for setback in setbacks {
            match setback {
                Setback::TooFewPrimes => {}
                Setback::Unlucky(field) => self.entries.retain(|entry| entry.field != field),
                Setback::Stopped(error) => return Err(error),
            }
        }
        Ok(is_done)
    }

    /// One coefficient of each polynomial shows cheaply whether there are primes enough.
    fn find_witnesses(&mut self, control: &Control) -> Result<(), Setback> {
        while self.witnesses.len() < self.leads.len() {
            control.check().map_err(Setback::Stopped)?;
            let hint = self.witnesses.last().map_or(BigUint::one(), |(denominator, _)| denominator.clone());
            let (top, bottom) =
                self.residues(self.witnesses.len(), self.entries.len())?.witness(&hint, control)?;
            self.witnesses.push((bottom, top.bits()));
        }
        Ok(())
    }

    /// Tries first with only a few more primes than the witness takes, then with all, then with no hint.
    fn lift_polynomial(&self, index: usize, control: &Control) -> Result<Fractions, Setback> {
        let ((hint, bits), all) = (&self.witnesses[index], self.entries.len());
        let few = (*bits.max(&hint.bits()) as usize + 120) / 30;
        let attempts = [(few, hint), (all, hint), (all, &BigUint::one())];
        for (count, hint) in attempts.into_iter().skip(usize::from(few >= all)) {
            match self.residues(index, count)?.lift(hint, control) {
                Err(Setback::TooFewPrimes) => {}
                result => return result,
            }
        }
        Err(Setback::TooFewPrimes)
    }

    /// Polynomial `index` modulo the first `count` primes.
    fn residues(&self, index: usize, count: usize) -> Result<Residues, Setback> {
        let entries = &self.entries[..count];
        let mut terms = Vec::new();
        let (mut supports, mut values): (Vec<Vec<u32>>, Vec<Vec<u64>>) = (Vec::new(), Vec::new());
        for Entry { basis, positions, .. } in entries {
            basis.read(index, &mut terms);
            supports.push(terms.iter().map(|&(_, at)| positions[at as usize]).collect());
            values.push(terms.iter().map(|&(value, _)| value).collect());
        }
        let mut monomials = supports.first().ok_or(Setback::TooFewPrimes)?.clone();
        // A coefficient can vanish modulo one of the primes.
        if supports.iter().any(|support| *support != monomials) {
            monomials = supports.concat();
            monomials.sort_by(|&a, &b| {
                self.order.compare(&self.monomials[b as usize], &self.monomials[a as usize])
            });
            monomials.dedup();
            for (values, support) in values.iter_mut().zip(supports) {
                let mut terms = support.into_iter().zip(std::mem::take(values)).peekable();
                values.extend(
                    monomials
                        .iter()
                        .map(|m| terms.next_if(|(known, _)| known == m).map_or(0, |(_, value)| value)),
                );
            }
        }
        Ok(Residues { fields: entries.iter().map(|entry| entry.field).collect(), monomials, values })
    }

    /// Whether `basis`, which has the same leads, is the image of the lifted basis.
    pub(crate) fn is_confirmed_by(&self, image: &Image, basis: &PolynomialList<u64>) -> bool {
        let position = |monomial| self.positions.get(monomial).copied().unwrap_or(u32::MAX);
        let positions: Vec<u32> = basis.monomials().iter().map(position).collect();
        let confirm = |terms: &mut Vec<_>, (index, lifted): (usize, &Option<Fractions>)| {
            basis.read(index, terms);
            let terms = terms.iter().map(|&(value, at)| (value, positions[at as usize]));
            lifted.as_ref().is_some_and(|lifted| lifted.has_image(image.ring.field(), terms))
        };
        self.lifted.par_iter().enumerate().map_init(Vec::new, confirm).all(|confirmed| confirmed)
    }

    pub(crate) fn into_list(self) -> PolynomialList<BigRational> {
        let leads = self.leads.iter().map(|lead| self.positions[lead]).collect();
        PolynomialList::new(self.monomials, leads, Lifted(self.lifted.into_iter().flatten().collect()))
    }
}
