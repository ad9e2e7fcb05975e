//! Bases modulo several primes, and as much of the rational basis as they determine.

use std::sync::Arc;

use gb_arith::{BigRational, BigUint, PrimeField};
use gb_poly::{Control, Error, Monomial, Order, PolynomialList, TermSource};
use hashbrown::HashMap;
use num_traits::One;
use rayon::prelude::*;

use crate::Image;
use crate::fractions::{Fractions, Residues, Setback};
use crate::witnesses::Witnesses;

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
    witnesses: Witnesses,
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
            witnesses: Witnesses::default(),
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
        let share = self.terms_before[self.witnesses.found.len()] as f64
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

    fn find_witnesses(&mut self, control: &Control) -> Result<(), Setback> {
        let primes = self.entries.len();
        // A lattice's step for one prime must cost much less than that prime's basis.
        let is_large = primes > 4 && self.terms_before[self.leads.len()] > 10_000 + 20 * primes;
        for index in self.witnesses.found.len()..self.leads.len() {
            control.check().map_err(Setback::Stopped)?;
            let last = self.last_term(index).map_or_else(|| self.residues(index, primes), Ok)?;
            match self.witnesses.try_hint(&last, control) {
                Err(Setback::TooFewPrimes) if is_large => {
                    self.witnesses.try_lattice(&self.residues(index, primes)?, control)?;
                }
                result => result?,
            }
        }
        Ok(())
    }

    /// The last term of polynomial `index`, if its monomial is the same modulo every prime.
    fn last_term(&self, index: usize) -> Option<Residues> {
        let (mut monomials, mut values) = (Vec::new(), Vec::new());
        for Entry { basis, positions, .. } in &self.entries {
            let (value, at) = basis.last_term(index)?;
            monomials.push(positions[at as usize]);
            values.push(vec![value]);
        }
        monomials.dedup();
        let fields = self.entries.iter().map(|entry| entry.field).collect();
        (monomials.len() == 1).then_some(Residues { fields, monomials, values })
    }

    /// Tries first with only a few more primes than the witness takes, then with all, then with no hint.
    fn lift_polynomial(&self, index: usize, control: &Control) -> Result<Fractions, Setback> {
        let ((hint, bits), all) = (&self.witnesses.found[index], self.entries.len());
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
        let (mut monomials, mut values) = (Vec::new(), Vec::<Vec<u64>>::new());
        let support = |entry: &Entry, terms: &[(u64, u32)]| -> Vec<u32> {
            terms.iter().map(|&(_, at)| entry.positions[at as usize]).collect()
        };
        let mut is_uniform = true;
        for entry in entries {
            entry.basis.read(index, &mut terms);
            if values.is_empty() {
                monomials = support(entry, &terms);
            }
            let difference = |(&(_, at), known): (&(u64, u32), &u32)| entry.positions[at as usize] ^ known;
            is_uniform &= terms.len() == monomials.len()
                && terms.iter().zip(&monomials).map(difference).fold(0, |any, bits| any | bits) == 0;
            values.push(terms.iter().map(|&(value, _)| value).collect());
        }
        if values.is_empty() {
            return Err(Setback::TooFewPrimes);
        }
        // A coefficient can vanish modulo one of the primes.
        if !is_uniform {
            let read = |entry: &Entry| {
                entry.basis.read(index, &mut terms);
                support(entry, &terms)
            };
            let supports: Vec<_> = entries.iter().map(read).collect();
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
