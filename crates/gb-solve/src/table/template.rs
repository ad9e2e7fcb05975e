//! An elimination template: the few multiples of the equations whose elimination gives the action matrices.
//!
//! It is found once, modulo a prime and at random values of the parameters. Its columns are the *excess*
//! monomials, which are eliminated; the *border*, a variable times a standard monomial; and the standard
//! monomials. Solving for the border in terms of the standard monomials gives every action matrix.

use gb_arith::float::{Lanes, Lanewise, Twofold};
use gb_arith::{Field, PrimeField, RowEchelon, sort};
use gb_poly::{Control, Error, Monomial};
use hashbrown::{HashMap, HashSet};

use crate::lanes::{one_at_a_time, solve, vectorised};
use crate::system::multiples;

/// A larger template takes longer than the general solver, and loses too many digits.
const MOST_ROWS: usize = 400;

/// One equation: each term's monomial, its number among all terms, and its value modulo the prime.
pub(super) type Terms = Vec<(Monomial, usize, u64)>;

pub(super) struct Template {
    rows: usize,
    /// The number of standard monomials.
    degree: usize,
    border: usize,
    /// Each entry that is not zero: its place, by rows, and the term whose coefficient it is.
    entries: Vec<(usize, usize)>,
    /// For each unknown and standard monomial, the column of their product.
    products: Vec<Vec<usize>>,
}

fn numbered<'a>(monomials: impl IntoIterator<Item = &'a Monomial>) -> HashMap<&'a Monomial, usize> {
    monomials.into_iter().zip(0..).collect()
}

/// The monomials of `rows` that are not in `known`, the highest degree first.
fn excess(rows: &[Terms], known: &HashSet<&Monomial>) -> Vec<Monomial> {
    let mut seen = known.clone();
    let mut excess: Vec<_> =
        rows.iter().flatten().map(|term| &term.0).filter(|t| seen.insert(t)).cloned().collect();
    sort::by_key(&mut excess, |t| std::cmp::Reverse(t.degree()));
    excess
}

fn dense(row: &Terms, columns: &HashMap<&Monomial, usize>) -> Vec<u64> {
    let mut entries = vec![0; columns.len()];
    row.iter()
        .filter_map(|(t, _, c)| Some((*columns.get(t)?, *c)))
        .for_each(|(column, c)| entries[column] = c);
    entries
}

/// Those of `rows` that are needed to express each of the `border` by standard monomials, if they can.
fn needed(
    field: PrimeField,
    mut rows: Vec<Terms>,
    excess: &[Monomial],
    border: &[Monomial],
    control: &Control,
) -> Result<Option<Vec<Terms>>, Error> {
    let columns = numbered(border.iter().chain(excess.iter().rev()));
    let mut echelon = RowEchelon::exact(field, Field::add_rows);
    rows.retain(|row| control.check().is_ok() && echelon.insert(&dense(row, &columns)).is_none());
    control.check()?;
    let mut used = vec![false; rows.len()];
    for monomial in border {
        let Some(factors) = echelon.insert(&dense(&vec![(monomial.clone(), 0, 1)], &columns)) else {
            return Ok(None);
        };
        used.iter_mut().zip(factors).for_each(|(used, factor)| *used |= factor != 0);
    }
    Ok(Some(rows.into_iter().zip(used).filter_map(|(row, used)| used.then_some(row)).collect()))
}

impl Template {
    /// `standard` starts with 1. Gives `None` if there is no small template.
    pub(super) fn new(
        field: PrimeField,
        unknowns: usize,
        equations: &[Terms],
        standard: &[Monomial],
        control: &Control,
    ) -> Result<Option<Self>, Error> {
        let times = |x: usize| standard.iter().map(|b| b.mul(&Monomial::variable(x))).collect();
        let products: Vec<Vec<Monomial>> = (0..unknowns).map(times).collect::<Result<_, _>>()?;
        let mut known: HashSet<_> = standard.iter().collect();
        let border: Vec<_> = products.iter().flatten().filter(|t| known.insert(t)).cloned().collect();
        let degrees: Vec<_> =
            equations.iter().map(|f| f.iter().map(|term| term.0.degree()).max().unwrap_or(0)).collect();
        for degree in border.iter().map(Monomial::degree).max().unwrap_or(1).. {
            let Some(multiples) = multiples(unknowns, &degrees, degree)? else { break };
            let row = |(j, m): &(usize, Monomial)| {
                equations[*j].iter().map(|(t, k, c)| Ok((t.mul(m)?, *k, *c))).collect()
            };
            let rows = multiples.iter().map(row).collect::<Result<Vec<Terms>, Error>>()?;
            let all_excess = excess(&rows, &known);
            let Some(rows) = needed(field, rows, &all_excess, &border, control)? else { continue };
            // Excess columns that depend on earlier ones vanish with them.
            let (mut excess, mut echelon) =
                (excess(&rows, &known), RowEchelon::exact(field, Field::add_rows));
            let entry =
                |row: &Terms, t: &Monomial| row.iter().find(|term| term.0 == *t).map_or(0, |term| term.2);
            excess.retain(|t| {
                echelon.insert(&rows.iter().map(|row| entry(row, t)).collect::<Vec<_>>()).is_none()
            });
            let columns = numbered(excess.iter().chain(&border).chain(standard));
            let mut entries = Vec::new();
            for (start, row) in (0..).step_by(columns.len()).zip(&rows) {
                entries.extend(row.iter().filter_map(|(t, term, _)| Some((start + columns.get(t)?, *term))));
            }
            let products = products.iter().map(|all| all.iter().map(|t| columns[t]).collect()).collect();
            let fits = rows.len() <= MOST_ROWS && rows.len() == excess.len() + border.len();
            let (rows, degree, border) = (rows.len(), standard.len(), border.len());
            return Ok(fits.then_some(Self { rows, degree, border, entries, products }));
        }
        Ok(None)
    }

    pub(super) fn degree(&self) -> usize {
        self.degree
    }

    pub(super) fn rows(&self) -> usize {
        self.rows
    }

    /// True only if the columns to be eliminated are independent, given the coefficient of each term. The
    /// standard monomials then span the quotient, so the solutions are finitely many. The pivots are the entries of
    /// greatest `merit`.
    pub(super) fn is_regular<F: Field>(
        &self,
        field: &F,
        coefficients: &[F::Element],
        merit: fn(&F::Element) -> f64,
    ) -> bool {
        let (size, width) = (self.rows, self.rows + self.degree);
        let mut rows = vec![vec![field.zero(); size]; size];
        for &(place, term) in self.entries.iter().filter(|(place, _)| place % width < size) {
            rows[place / width][place % width] = coefficients[term].clone();
        }
        for column in 0..size {
            let best =
                (0..rows.len()).max_by(|&a, &b| merit(&rows[a][column]).total_cmp(&merit(&rows[b][column])));
            let pivot = rows.swap_remove(best.unwrap_or_default());
            let Some(inverse) = field.inv(&pivot[column]) else { return false };
            for row in rows.iter_mut().filter(|row| !field.is_zero(&row[column])) {
                let factor = field.neg(&field.mul(&row[column], &inverse));
                for (entry, above) in
                    row.iter_mut().zip(&pivot).skip(column + 1).filter(|(_, above)| !field.is_zero(above))
                {
                    field.add_product(entry, &factor, above);
                }
            }
        }
        true
    }

    /// Fills `matrix` with the template, and eliminates.
    pub(super) fn eliminate(&self, coefficients: &[Twofold], matrix: &mut Vec<Lanes>) {
        let width = self.rows + self.degree;
        matrix.clear();
        matrix.resize(self.rows * width, Lanes::ZERO);
        self.entries.iter().for_each(|&(place, term)| matrix[place] = coefficients[term].high);
        solve(matrix, width, self.rows, self.rows - self.border);
    }

    /// Sets `forms`, whose rows are linear forms in the standard monomials: first the action of the sum of
    /// the unknowns with these `weights`, then 1, then each unknown.
    pub(super) fn actions(&self, matrix: &[Lanes], weights: &[f64], forms: &mut [Lanes]) {
        let (degree, width) = (self.degree, self.rows + self.degree);
        forms.fill(Lanes::ZERO);
        forms[degree * degree] = Lanes::ONE;
        vectorised!({
            for (x, (columns, weight)) in self.products.iter().zip(weights).enumerate() {
                for b in 0..=degree {
                    let (row, column, weight) =
                        if b < degree { (b, columns[b], *weight) } else { (degree + 1 + x, columns[0], 1.0) };
                    let form = &mut forms[row * degree..][..degree];
                    match column.checked_sub(self.rows) {
                        Some(standard) => form[standard] = form[standard] + Lanes::splat(weight),
                        None => {
                            for (sum, c) in form.iter_mut().zip(&matrix[column * width + self.rows..]) {
                                one_at_a_time();
                                *sum = Lanes::splat(-weight).mul_add(*c, *sum);
                            }
                        }
                    }
                }
            }
        });
    }
}
