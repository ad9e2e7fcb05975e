use gb_arith::Field;

use crate::action::add_rows;

/// Independent vectors, factored as they come into a triangle times rows in echelon form.
///
/// Every long loop is a dot product or a sum of many rows, so a prime field reduces late.
pub(crate) struct Echelon<F: Field> {
    field: F,
    rows: Vec<Row<F::Element>>,
}

/// Vector k, plus a multiple of each earlier row.
struct Row<E> {
    entries: Vec<E>,
    pivot: usize,
    /// −1 over the entry at the pivot.
    scale: E,
    /// The earlier rows' entries at this pivot.
    above: Vec<E>,
    /// The multiple of this row that each later row took.
    taken: Vec<E>,
}

impl<F: Field> Echelon<F> {
    pub(crate) fn new(field: F) -> Self {
        Self { field, rows: Vec::new() }
    }

    /// Takes in `vector` if it is independent. Otherwise gives the c with vector + Σ cₖ vectorₖ = 0.
    pub(crate) fn insert(&mut self, vector: &[F::Element]) -> Option<Vec<F::Element>> {
        let field = &self.field;
        let mut factors = Vec::with_capacity(self.rows.len());
        // Sparse vectors leave most factors zero, and a leading run of them is cheap to skip.
        let mut zeros = 0;
        for row in &self.rows {
            let entry = field.add(&vector[row.pivot], &field.dot(&factors[zeros..], &row.above[zeros..]));
            zeros += usize::from(zeros == factors.len() && field.is_zero(&entry));
            factors.push(field.mul(&entry, &row.scale));
        }
        let mut entries = vector.to_vec();
        if self.rows.len() == vector.len() {
            entries.clear();
        }
        let used = factors.iter().zip(&self.rows).filter(|(factor, _)| !field.is_zero(factor));
        add_rows(
            field,
            &mut entries,
            &used.map(|(f, row)| (f.clone(), &row.entries[..])).collect::<Vec<_>>(),
        );

        // With the last entry for its pivot, a row is no longer than it need be.
        while entries.pop_if(|entry| field.is_zero(entry)).is_some() {}
        let Some(inverse) = entries.last().and_then(|last| field.inv(last)) else {
            for (k, row) in self.rows.iter().enumerate().rev() {
                factors[k] = field.add(&factors[k], &field.dot(&row.taken, &factors[k + 1..]));
            }
            return Some(factors);
        };
        let pivot = entries.len() - 1;
        let above =
            self.rows.iter().map(|row| row.entries.get(pivot).cloned().unwrap_or_else(|| field.zero()));
        let row =
            Row { entries, pivot, scale: field.neg(&inverse), above: above.collect(), taken: Vec::new() };
        self.rows.iter_mut().zip(factors).for_each(|(row, factor)| row.taken.push(factor));
        self.rows.push(row);
        None
    }
}
