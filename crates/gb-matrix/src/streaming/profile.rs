//! The row rank profile of a matrix of low rank: which rows are independent of those with lower leads.
//!
//! The columns of the new leads tell that, and they are among the first that a pass comes to.

use gb_arith::{Field, PrimeField, RowEchelon, sort};
use gb_poly::Error;

use super::division::{Lanes, Streaming};
use super::heap::number;
use crate::kernel::scatter::STREAM_WIDTHS;
use crate::storage::shape::Multiple;

impl Streaming<'_> {
    /// The profile of `multiples`, whose new `leads` are these flipped keys, ascending. `None` if it would
    /// take more than so many `terms`, or is not the same modulo every prime.
    pub(crate) fn profile(
        &self,
        multiples: &[Multiple],
        leads: &[[u64; 2]],
        mut terms: usize,
    ) -> Result<Option<Vec<Multiple>>, Error> {
        let Some(fields) = self.fields() else { return Ok(None) };
        let (mut multiples, flips) = (self.without_pivots(multiples), self.reducers.packing.flips);
        sort::by_key(&mut multiples, |multiple| {
            let [high, low] = self.lead(multiple).words;
            number([high ^ flips[0], low ^ flips[1]])
        });
        let mut echelons: Vec<_> =
            fields.iter().map(|&field| RowEchelon::exact(field, PrimeField::add_rows)).collect();
        let (mut profile, [.., widest]) = (Vec::new(), STREAM_WIDTHS);
        for multiples in multiples.chunks(widest) {
            let width = STREAM_WIDTHS.into_iter().find(|&width| width >= multiples.len()).unwrap_or(widest);
            let mut pass = self.loaded(Lanes { fields: &fields, width, multiples, random: None });
            if !pass.divide_to(leads[0], terms)? || pass.fits.contains(&false) {
                return Ok(None);
            }
            terms = terms.saturating_sub(pass.size.terms);
            let places: Vec<_> =
                leads.iter().map(|lead| pass.remainder.iter().position(|(key, _)| key == lead)).collect();
            for (lane, &multiple) in multiples.iter().enumerate() {
                let mut verdicts =
                    echelons.iter_mut().zip(&fields).enumerate().map(|(prime, (echelon, field))| {
                        let value = |at: usize| {
                            field.integer(&pass.values[(at * fields.len() + prime) * width + lane].into())
                        };
                        echelon
                            .insert(&Vec::from_iter(places.iter().map(|place| place.map_or(0, value))))
                            .is_none()
                    });
                let is_independent = verdicts.next() == Some(true);
                if verdicts.any(|other| other != is_independent) {
                    return Ok(None);
                }
                profile.extend(is_independent.then_some(multiple));
                if profile.len() == leads.len() {
                    return Ok(Some(profile));
                }
            }
        }
        Ok(None)
    }
}
