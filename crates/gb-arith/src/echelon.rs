//! Dense Gaussian elimination, one vector at a time.

use crate::Field;

/// [`Field::add_rows`], or a routine that does the same.
type AddRows<F, E> = fn(&F, &mut [E], &[(E, &[E])]);

/// Independent vectors, factored as they come into a triangle times rows in echelon form.
///
/// Every long loop is a dot product or a sum of many rows, so a prime field reduces late. Between similar
/// orders most vectors have a single entry; these *units* take no part in those loops.
#[doc(hidden)]
pub struct RowEchelon<F: Field> {
    field: F,
    add_rows: AddRows<F, F::Element>,
    /// How to compare entries, if the largest must be the pivot.
    size: Option<fn(&F::Element) -> f64>,
    rows: Vec<EchelonRow<F::Element>>,
}

/// Vector k, plus a multiple of each earlier row.
struct EchelonRow<E> {
    /// `None` for a unit.
    entries: Option<Vec<E>>,
    pivot: usize,
    /// −1 over the entry at the pivot.
    scale: E,
    /// The entries at this pivot of the earlier rows that are no units.
    above: Vec<E>,
    /// The multiple of this row that was taken by each later row that is no unit.
    taken: Vec<E>,
}

impl<F: Field> RowEchelon<F> {
    /// Over an exact field.
    pub fn exact(field: F, add_rows: AddRows<F, F::Element>) -> Self {
        Self { field, add_rows, size: None, rows: Vec::new() }
    }

    /// The factors of a square matrix of floats, given by columns, unless it is singular.
    pub fn of_floats(field: F, columns: &[Vec<F::Element>], size: fn(&F::Element) -> f64) -> Option<Self> {
        let mut echelon = Self { size: Some(size), ..Self::exact(field, F::add_rows) };
        columns.iter().all(|column| echelon.insert(column).is_none()).then_some(echelon)
    }

    /// Takes in `vector` if it is independent. Otherwise gives the c with vector + Σ cₖ vectorₖ = 0.
    pub fn insert(&mut self, vector: &[F::Element]) -> Option<Vec<F::Element>> {
        let field = &self.field;
        let (mut factors, mut long_factors, mut used) = (Vec::new(), Vec::new(), Vec::new());
        for row in &self.rows {
            let earlier = if used.is_empty() { field.zero() } else { field.dot(&long_factors, &row.above) };
            let factor = field.mul(&field.add(&vector[row.pivot], &earlier), &row.scale);
            if let Some(entries) = &row.entries {
                long_factors.push(factor.clone());
                used.extend((!field.is_zero(&factor)).then(|| (factor.clone(), &entries[..])));
            }
            factors.push(factor);
        }
        if self.rows.len() == vector.len() {
            return Some(self.in_terms_of_vectors(factors));
        }
        let mut entries = vector.to_vec();
        (self.add_rows)(field, &mut entries, &used);
        self.rows.iter().for_each(|row| entries[row.pivot] = field.zero());

        // With the last entry for its pivot, a row is no longer than it need be.
        while entries.pop_if(|entry| field.is_zero(entry)).is_some() {}
        let largest = |size: fn(&_) -> f64| {
            (0..entries.len()).max_by(|&a, &b| size(&entries[a]).total_cmp(&size(&entries[b])))
        };
        let pivot = self.size.map_or(entries.len().checked_sub(1), largest);
        let Some((pivot, scale)) = pivot.and_then(|at| Some((at, field.neg(&field.inv(&entries[at])?))))
        else {
            return Some(self.in_terms_of_vectors(factors));
        };
        let long_rows = self.rows.iter().filter_map(|row| row.entries.as_ref());
        let above = long_rows.map(|row| row.get(pivot).cloned().unwrap_or_else(|| field.zero())).collect();
        let is_unit = factors.iter().chain(&entries[..entries.len() - 1]).all(|entry| field.is_zero(entry));
        if !is_unit {
            self.rows.iter_mut().zip(factors).for_each(|(row, factor)| row.taken.push(factor));
        }
        self.rows.push(EchelonRow {
            entries: (!is_unit).then_some(entries),
            pivot,
            scale,
            above,
            taken: Vec::new(),
        });
        None
    }

    /// Turns the factors of the rows into those of the vectors.
    fn in_terms_of_vectors(&self, mut factors: Vec<F::Element>) -> Vec<F::Element> {
        let mut start = self.rows.iter().filter(|row| row.entries.is_some()).count();
        let mut later = vec![self.field.zero(); start];
        for (row, factor) in self.rows.iter().zip(&mut factors).rev() {
            *factor = self.field.add(factor, &self.field.dot(&row.taken, &later[start..]));
            if row.entries.is_some() {
                start -= 1;
                later[start] = factor.clone();
            }
        }
        factors
    }
}
