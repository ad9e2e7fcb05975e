use std::sync::Arc;

use gb_arith::Field;
use gb_poly::parallel;

/// Entries worth a task of their own on another thread.
const TASK: usize = 1 << 17;

/// The coordinates of a monomial's normal form.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Column<E> {
    /// The monomial is the standard one with this number.
    Unit(usize),
    /// The first coordinates. The rest are zero.
    Dense(Arc<[E]>),
}

/// Multiplication by a variable in a [`Quotient`](crate::Quotient): column j holds the coordinates of
/// the variable times standard monomial j.
///
/// At a solution, the values of the standard monomials are an eigenvector of the transpose, and the
/// variable's value is its eigenvalue.
#[derive(Clone, Debug)]
pub struct ActionMatrix<F: Field> {
    pub(crate) field: F,
    pub(crate) columns: Vec<Column<F::Element>>,
}

impl<F: Field> ActionMatrix<F> {
    /// The columns. There are as many rows.
    #[doc(hidden)]
    pub fn columns(&self) -> &[Column<F::Element>] {
        &self.columns
    }

    /// All the entries, column by column.
    pub fn to_columns(&self) -> Vec<Vec<F::Element>> {
        let one = self.field.one();
        let dense = |column| combine(&self.field, self.columns.len(), [(&one, column)]);
        self.columns.iter().map(dense).collect()
    }

    /// The matrix times `vector`, whose missing coordinates are zero.
    pub fn apply(&self, vector: &[F::Element]) -> Vec<F::Element> {
        combine(&self.field, self.columns.len(), vector.iter().zip(&self.columns))
    }

    /// The transpose times `vector`, whose missing coordinates are zero.
    pub fn apply_transposed(&self, vector: &[F::Element]) -> Vec<F::Element> {
        let entry = |column: &Column<F::Element>| column.dot(&self.field, vector);
        let entries: usize = self.columns.iter().map(Column::stored).sum();
        if entries < 2 * TASK {
            return self.columns.iter().map(entry).collect();
        }
        let tasks = self.columns.chunks((TASK * self.columns.len()).div_ceil(entries));
        parallel::map(tasks, |columns| Vec::from_iter(columns.iter().map(entry))).concat()
    }
}

impl<E: Clone> Column<E> {
    pub(crate) fn stored(&self) -> usize {
        match self {
            Self::Unit(_) => 1,
            Self::Dense(entries) => entries.len(),
        }
    }

    /// The sum of the products of the coordinates with those of `vector`.
    pub fn dot<F: Field<Element = E>>(&self, field: &F, vector: &[E]) -> E {
        match self {
            Self::Unit(row) => vector.get(*row).cloned().unwrap_or_else(|| field.zero()),
            Self::Dense(entries) => field.dot(entries, vector),
        }
    }
}

/// The work of multiplying and adding so many entries of dense vectors, about two in a nanosecond.
pub(crate) fn dense_work(entries: usize) -> u64 {
    entries as u64 / 2 + 100
}

/// The first `length` coordinates of Σ factor · column.
pub(crate) fn combine<'a, F: Field>(
    field: &F,
    length: usize,
    terms: impl IntoIterator<Item = (&'a F::Element, &'a Column<F::Element>)>,
) -> Vec<F::Element> {
    let mut sums = vec![field.zero(); length];
    let mut rows = Vec::new();
    for (factor, column) in terms.into_iter().filter(|(factor, _)| !field.is_zero(factor)) {
        match column {
            Column::Unit(row) => sums[*row] = field.add(&sums[*row], factor),
            Column::Dense(entries) => rows.push((factor.clone(), &entries[..])),
        }
    }
    add_rows(field, &mut sums, &rows);
    sums
}

/// [`Field::add_rows`], with the columns shared among threads.
pub(crate) fn add_rows<F: Field>(field: &F, sums: &mut [F::Element], rows: &[(F::Element, &[F::Element])]) {
    /// So many sums stay in the first cache.
    const STRIP: usize = 512;
    if sums.len() * rows.len() < 4 * TASK {
        return field.add_rows(sums, rows);
    }
    parallel::map(sums.chunks_mut(STRIP).enumerate(), |(strip, sums)| {
        let parts = rows.iter().filter_map(|(factor, row)| Some((factor.clone(), row.get(strip * STRIP..)?)));
        field.add_rows(sums, &parts.collect::<Vec<_>>());
    });
}
