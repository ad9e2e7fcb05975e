//! What is known of stored polynomials without their coefficients.

use gb_poly::interned::Id;

/// A monic polynomial stored in a [`Workspace`](crate::Workspace).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Row(pub(crate) u32);

impl Row {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A monomial times a stored polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Multiple {
    pub(crate) row: Row,
    pub(crate) multiplier: Id,
}

impl Multiple {
    /// `multiplier * row`.
    pub fn new(multiplier: Id, row: Row) -> Self {
        Self { row, multiplier }
    }
}

/// A row has a coefficient for each of the first `length` monomials of its sheet.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub(crate) lead: Id,
    pub(crate) sheet: u32,
    pub(crate) length: u32,
}

/// The ascending monomials that some rows share in their tails. A sheet is multiplied by a monomial
/// once for all its rows, and those rows are then a dense panel of the matrix.
#[derive(Clone, Debug)]
pub(crate) struct Sheet {
    pub(crate) support: Box<[Id]>,
    pub(crate) rows: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Shapes {
    pub(crate) rows: Vec<Shape>,
    pub(crate) sheets: Vec<Sheet>,
}

impl Shapes {
    /// Adds a sheet with its rows, each given as (lead, length).
    pub(crate) fn push(&mut self, support: Vec<Id>, rows: &[(Id, u32)]) {
        debug_assert!(rows.iter().all(|&(_, length)| length as usize <= support.len()));
        let sheet = self.sheets.len() as u32;
        self.sheets.push(Sheet { support: support.into(), rows: rows.len() });
        self.rows.extend(rows.iter().map(|&(lead, length)| Shape { lead, sheet, length }));
    }

    pub(crate) fn tail(&self, row: Row) -> &[Id] {
        let shape = self.rows[row.index()];
        &self.sheets[shape.sheet as usize].support[..shape.length as usize]
    }
}
