//! Symbolic preprocessing: finds the columns of a matrix, and a reducer for each that has one.

use gb_poly::interned::{Id, Table};
use gb_poly::{Control, Error};
use hashbrown::HashMap;

use crate::matrix::{Draft, Line, Matrix, NO_COLUMN, Strip};
use crate::shape::{Multiple, Row, Shapes};

pub(crate) struct Builder<'a> {
    table: &'a mut Table,
    shapes: &'a Shapes,
    draft: Draft,
    /// For each monomial of the table, one more than its column, or 0.
    marks: Vec<u32>,
    shared_strips: HashMap<(u32, Id), u32>,
    products: Vec<Id>,
}

impl<'a> Builder<'a> {
    pub(crate) fn new(table: &'a mut Table, shapes: &'a Shapes) -> Self {
        let marks = vec![0; table.count()];
        Self {
            table,
            shapes,
            draft: Draft::default(),
            marks,
            shared_strips: HashMap::new(),
            products: Vec::new(),
        }
    }

    /// Adds a row to be reduced.
    pub(crate) fn add(&mut self, multiple: Multiple) -> Result<(), Error> {
        let lead = self.table.multiply(multiple.multiplier, self.shapes.rows[multiple.row.index()].lead)?;
        let lead = column(&mut self.marks, &mut self.draft.monomials, lead);
        let line = self.line(multiple, lead, self.draft.rows.len())?;
        self.draft.rows.push(line);
        Ok(())
    }

    /// Adds a row to be reduced without its leading term. Its tail must not be empty.
    pub(crate) fn add_tail(&mut self, row: Row) -> Result<(), Error> {
        let line = self.line(Multiple::new(Id::ONE, row), NO_COLUMN, self.draft.rows.len())?;
        self.draft.rows.push(line);
        Ok(())
    }

    /// Closes the columns under reduction. `reducer` names a row whose lead divides the monomial,
    /// and the first position that it may reduce.
    pub(crate) fn finish(
        mut self,
        mut reducer: impl FnMut(&Table, Id) -> Option<(Row, usize)>,
        ranked: bool,
        control: &Control,
    ) -> Result<Matrix, Error> {
        let mut next = 0;
        while let Some(&monomial) = self.draft.monomials.get(next) {
            if next % 256 == 0 {
                control.check()?;
            }
            if let Some((row, rank)) = reducer(self.table, monomial) {
                let multiplier = self.table.colon(monomial, self.shapes.rows[row.index()].lead)?;
                let line = self.line(Multiple::new(multiplier, row), next as u32, rank)?;
                self.draft.pivots.push(line);
            }
            next += 1;
        }
        let (rows, columns) = (self.draft.rows.len() + self.draft.pivots.len(), self.draft.monomials.len());
        control.report(|progress| progress.matrix = Some((rows, columns)));
        Ok(self.draft.arrange(self.table, self.marks, ranked))
    }

    fn line(
        &mut self,
        Multiple { row, multiplier }: Multiple,
        lead: u32,
        rank: usize,
    ) -> Result<Line, Error> {
        let shape = self.shapes.rows[row.index()];
        let sheet = &self.shapes.sheets[shape.sheet as usize];
        let Draft { strips, columns, monomials, .. } = &mut self.draft;
        let mut new_strip = || {
            strips.push(Strip { offset: columns.len(), length: 0 });
            columns.resize(columns.len() + sheet.support.len(), 0);
            strips.len() as u32 - 1
        };
        let number = match sheet.rows {
            1 => new_strip(),
            _ => *self.shared_strips.entry((shape.sheet, multiplier)).or_insert_with(new_strip),
        };
        let strip = &mut strips[number as usize];
        if let Some(missing) = sheet.support.get(strip.length as usize..shape.length as usize) {
            self.products.clear();
            self.table.multiply_all(multiplier, missing, &mut self.products)?;
            for (entry, &product) in
                columns[strip.offset + strip.length as usize..].iter_mut().zip(&self.products)
            {
                *entry = column(&mut self.marks, monomials, product);
            }
            strip.length = shape.length;
        }
        Ok(Line { row, lead, strip: number, rank: rank as u32, length: shape.length })
    }
}

#[inline(always)]
fn column(marks: &mut Vec<u32>, monomials: &mut Vec<Id>, monomial: Id) -> u32 {
    if monomial.index() >= marks.len() {
        marks.resize(monomial.index() + 1024, 0);
    }
    let mark = &mut marks[monomial.index()];
    if *mark == 0 {
        monomials.push(monomial);
        *mark = monomials.len() as u32;
    }
    *mark - 1
}
