use gb_arith::Field;

use crate::action::add_rows;

/// Independent vectors, factored as they come into a triangle times rows in echelon form.
///
/// Every long loop is a dot product or a sum of many rows, so a prime field reduces late. Between similar
/// orders most vectors have a single entry; these *units* take no part in those loops.
pub(crate) struct Echelon<F: Field> {
    field: F,
    rows: Vec<Row<F::Element>>,
}

/// Vector k, plus a multiple of each earlier row.
struct Row<E> {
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

impl<F: Field> Echelon<F> {
    pub(crate) fn new(field: F) -> Self {
        Self { field, rows: Vec::new() }
    }

    /// Takes in `vector` if it is independent. Otherwise gives the c with vector + Σ cₖ vectorₖ = 0.
    pub(crate) fn insert(&mut self, vector: &[F::Element]) -> Option<Vec<F::Element>> {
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
        add_rows(field, &mut entries, &used);
        self.rows.iter().for_each(|row| entries[row.pivot] = field.zero());

        // With the last entry for its pivot, a row is no longer than it need be.
        while entries.pop_if(|entry| field.is_zero(entry)).is_some() {}
        let Some(inverse) = entries.last().and_then(|last| field.inv(last)) else {
            return Some(self.in_terms_of_vectors(factors));
        };
        let (pivot, scale) = (entries.len() - 1, field.neg(&inverse));
        let long_rows = self.rows.iter().filter_map(|row| row.entries.as_ref());
        let above = long_rows.map(|row| row.get(pivot).cloned().unwrap_or_else(|| field.zero())).collect();
        let is_unit = factors.iter().chain(&entries[..pivot]).all(|entry| field.is_zero(entry));
        if !is_unit {
            self.rows.iter_mut().zip(factors).for_each(|(row, factor)| row.taken.push(factor));
        }
        self.rows.push(Row {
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
