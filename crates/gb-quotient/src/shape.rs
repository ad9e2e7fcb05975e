//! The lex basis in shape position (Faugère and Mou, *Sparse FGLM algorithms*).
//!
//! Let t be the last variable, D the degree and ℓ a linear form on the quotient. The shortest recurrence
//! of ℓ(tⁱ) divides the minimal polynomial of t, whose degree is at most D. So if it has degree D, then
//! it is that polynomial, the powers of t span the quotient, and the Hankel matrix ℓ(tⁱ⁺ʲ) is invertible.
//! Each variable x is then the one polynomial in t that gives the right ℓ(x·tⁱ). A bad ℓ can only make
//! the recurrence too short.
//!
//! One sequence needs 2D terms, at a product by the matrix of t for each. The m sequences ℓ(b·tⁱ), for a
//! few random b, cost no more products and settle the same recurrence in D + D/m terms.
//! If only one recurrence of degree D fits them, the minimal polynomial can be no other.

use gb_arith::Field;
use gb_poly::{Control, Error, Monomial, Order};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use crate::action::dense_work;
use crate::fglm::Found;
use crate::recurrence::Recurrence;
use crate::{ActionMatrix, Column, Quotient};

/// Each further sequence saves less, and adds to the cost of finding the recurrence.
const MOST_SEQUENCES: usize = 8;
/// With these terms more, it is all but sure that the sequences settle the recurrence.
const SPARE_TERMS: usize = 8;
/// A recurrence that is short against longer odds is taken to show that there is no shape position.
const LONGEST_ODDS: f64 = 1024.0;

impl<F: Field> Quotient<F> {
    /// The basis f(t), x − g(t), …, if `order` has one of that form and it is found.
    pub(crate) fn shape_basis(
        &mut self,
        order: &Order,
        control: &Control,
    ) -> Result<Option<Found<F::Element>>, Error> {
        let (field, degree) = (self.ring.field().clone(), self.degree());
        let Some(last) = self.ring.variables().checked_sub(1) else { return Ok(None) };
        let isolates_last = *order == Order::Lex || *order == Order::Elimination(last);
        // Over Q the sequence has far longer numbers than the answer.
        if !isolates_last || degree == 0 || field.characteristic() == 0 || self.ring.is_boolean() {
            return Ok(None);
        }
        let matrix = self.action_matrix(last, control)?;
        let others = (0..last).rev().map(|variable| self.column(variable, 0, control));
        let others = others.collect::<Result<Vec<_>, _>>()?;
        let mut random = SmallRng::seed_from_u64(degree as u64);
        let dense = matrix.columns().iter().filter(|column| matches!(column, Column::Dense(_))).count();
        let block = (dense.isqrt() / 3).clamp(1, MOST_SEQUENCES);
        let (terms, mut longest) = (degree + degree / block + SPARE_TERMS, 0);
        loop {
            let mut draw =
                || (0..degree).map(|_| field.integer(&random.random::<u64>().into())).collect::<Vec<_>>();
            let probes = (1..block).map(|_| Column::Dense(draw().into())).chain([Column::Unit(0)]);
            let probes: Vec<_> = probes.chain(others.iter().cloned()).collect();
            let mut sequences = krylov(&matrix, draw(), &probes, terms, control)?;
            let multiples = sequences.split_off(block);
            let common = Recurrence::new(&field, &sequences, control)?;
            if !common.is_unique() {
                return Ok(None);
            }
            let mut powers = sequences.split_off(block - 1);
            common.extend(&mut powers[0], 2 * degree);
            let recurrence = Recurrence::new(&field, &powers, control)?;
            let length = recurrence.degree();
            if length == degree {
                return relations(&field, &recurrence, &multiples, control).map(Some);
            }
            // A form misses a factor of degree d with chance p^−d, so try again only after a near miss.
            let odds = (field.characteristic() as f64).powf((degree - length) as f64);
            if length <= longest || odds > LONGEST_ODDS {
                return Ok(None);
            }
            longest = length;
        }
    }
}

/// For each probe b, the first `terms` values of ℓ(b·tⁱ), where ℓ is `form`.
fn krylov<F: Field>(
    matrix: &ActionMatrix<F>,
    mut form: Vec<F::Element>,
    probes: &[Column<F::Element>],
    terms: usize,
    control: &Control,
) -> Result<Vec<Vec<F::Element>>, Error> {
    let mut sequences = vec![Vec::with_capacity(terms); probes.len()];
    let work = dense_work(matrix.columns().iter().chain(probes).map(Column::stored).sum());
    for _ in 0..terms {
        control.spend(work)?;
        sequences.iter_mut().zip(probes).for_each(|(values, b)| values.push(b.dot(&matrix.field, &form)));
        form = matrix.apply_transposed(&form);
    }
    Ok(sequences)
}

/// `multiples` holds ℓ(x·tⁱ) for each other variable x, the smallest first.
fn relations<F: Field>(
    field: &F,
    recurrence: &Recurrence<F>,
    multiples: &[Vec<F::Element>],
    control: &Control,
) -> Result<Found<F::Element>, Error> {
    let (last, tail) = (multiples.len(), &recurrence.minimal_polynomial()[1..]);
    let power = |exponent: usize| Monomial::from_powers([(last, exponent as u32)]);
    let mut relations = vec![(power(tail.len())?, tail.iter().rev().cloned().collect())];
    for (variable, values) in (0..last).rev().zip(multiples) {
        let tail = recurrence.express(values, control)?.iter().rev().map(|c| field.neg(c)).collect();
        relations.push((Monomial::variable(variable), tail));
    }
    Ok(((0..tail.len()).map(power).collect::<Result<_, _>>()?, relations))
}
