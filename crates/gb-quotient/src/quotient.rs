use gb_arith::Field;
use gb_poly::interned::Id;
use gb_poly::{Control, Error, Limit, Monomial, Polynomial, PolynomialList, Ring};

use crate::action::{combine, dense_work};
use crate::reducer::monic_terms;
use crate::standard::Staircase;
use crate::{ActionMatrix, Column};

/// The most coefficients held in dense vectors.
pub(crate) const MOST_ENTRIES: usize = 1 << 30;

/// The work of finding and storing one entry of a normal form.
const ENTRY_WORK: u64 = 10;

/// The quotient by an ideal with finitely many solutions, as a vector space on its standard monomials.
///
/// Normal forms of the border (a variable times a standard monomial) are computed when first needed, and
/// kept. Apart from [`basis_in`](Self::basis_in), nothing here depends on telling whether a coefficient
/// is zero, so the field may be inexact.
#[derive(Clone, Debug)]
pub struct Quotient<F: Field> {
    pub(crate) ring: Ring<F>,
    basis: PolynomialList<F::Element>,
    staircase: Staircase,
    monomials: Vec<Monomial>,
    /// For each monomial of the table, what is known of its normal form.
    forms: Vec<NormalForm<F::Element>>,
    /// For each of the basis's monomials, its number among the standard ones, once looked up.
    rows: Vec<Option<u32>>,
    entries: usize,
}

#[derive(Clone, Debug)]
enum NormalForm<E> {
    Unknown,
    /// The monomial leads this element of the basis.
    Lead(usize),
    Known(Column<E>),
}

impl<F: Field> Quotient<F> {
    /// `basis` must be a reduced Gröbner basis in `ring`. Fails, naming the dimension, if it has
    /// infinitely many solutions.
    pub fn new(ring: &Ring<F>, basis: &PolynomialList<F::Element>, control: &Control) -> Result<Self, Error> {
        let staircase =
            Staircase::new(&ring.skeleton(), &Vec::from_iter(basis.leading_monomials()), control)?;
        let mut forms = vec![NormalForm::Unknown; staircase.table.count()];
        for (index, lead) in staircase.leads.iter().enumerate() {
            forms[lead.index()] = NormalForm::Lead(index);
        }
        for (row, monomial) in staircase.standard.iter().enumerate() {
            forms[monomial.index()] = NormalForm::Known(Column::Unit(row));
        }
        let monomials = staircase.standard.iter().map(|&id| staircase.table.monomial(id)).collect();
        let rows = vec![None; basis.monomials().len()];
        Ok(Self { ring: ring.clone(), basis: basis.clone(), staircase, monomials, forms, rows, entries: 0 })
    }

    /// The number of solutions, with multiplicity.
    pub fn degree(&self) -> usize {
        self.monomials.len()
    }

    /// The standard monomials, ascending, so 1 comes first. Coordinates refer to them.
    pub fn standard_monomials(&self) -> &[Monomial] {
        &self.monomials
    }

    /// The matrix of multiplication by a variable. Under grevlex the last variable's is the cheapest.
    pub fn action_matrix(&mut self, variable: usize, control: &Control) -> Result<ActionMatrix<F>, Error> {
        let columns = (0..self.degree()).map(|row| self.column(variable, row, control));
        Ok(ActionMatrix { columns: columns.collect::<Result<_, _>>()?, field: self.ring.field().clone() })
    }

    /// The coordinates of the normal form of `polynomial`, at one product by a matrix for each unit of
    /// each term's degree. A [`Reducer`](crate::Reducer) is better for long polynomials.
    pub fn coordinates(
        &mut self,
        polynomial: &Polynomial<F::Element>,
        control: &Control,
    ) -> Result<Vec<F::Element>, Error> {
        let field = self.ring.field().clone();
        let mut sums = vec![field.zero(); self.degree()];
        for (coefficient, monomial) in polynomial.terms() {
            let mut vector = vec![field.one(); self.degree().min(1)];
            for (variable, exponent) in monomial.powers() {
                for _ in 0..exponent {
                    vector = self.multiply(variable, &vector, control)?;
                }
            }
            field.add_rows(&mut sums, &[(coefficient.clone(), &vector)]);
        }
        Ok(sums)
    }

    /// A variable times `vector`, by only the columns that it needs.
    pub(crate) fn multiply(
        &mut self,
        variable: usize,
        vector: &[F::Element],
        control: &Control,
    ) -> Result<Vec<F::Element>, Error> {
        let mut terms = Vec::new();
        for (row, factor) in vector.iter().enumerate() {
            if !self.ring.field().is_zero(factor) {
                terms.push((factor, self.column(variable, row, control)?));
            }
        }
        control.spend(dense_work(
            self.degree() + terms.iter().map(|(_, column)| column.stored()).sum::<usize>(),
        ))?;
        Ok(combine(self.ring.field(), self.degree(), terms.iter().map(|(factor, column)| (*factor, column))))
    }

    /// The normal form of a variable times a standard monomial.
    pub(crate) fn column(
        &mut self,
        variable: usize,
        row: usize,
        control: &Control,
    ) -> Result<Column<F::Element>, Error> {
        let Some(&variable) = self.staircase.variables.get(variable) else {
            return Err(Error::Invalid(format!("there are only {} variables", self.ring.variables())));
        };
        let wanted = self.staircase.table.multiply(variable, self.staircase.standard[row])?;
        let mut pending = Vec::new();
        loop {
            if let Some(column) = self.known(wanted) {
                return Ok(column.clone());
            }
            control.check()?;
            let monomial = pending.last().copied().unwrap_or(wanted);
            let entries = match self.forms.get(monomial.index()) {
                Some(NormalForm::Known(_)) => {
                    pending.pop();
                    continue;
                }
                Some(&NormalForm::Lead(index)) => Some(self.read(index)?),
                _ => self.derive(monomial, &mut pending, control)?,
            };
            if let Some(entries) = entries {
                control.spend(ENTRY_WORK * entries.len() as u64)?;
                self.keep(monomial, entries)?;
            }
        }
    }

    fn known(&self, monomial: Id) -> Option<&Column<F::Element>> {
        match self.forms.get(monomial.index()) {
            Some(NormalForm::Known(column)) => Some(column),
            _ => None,
        }
    }

    fn keep(&mut self, monomial: Id, mut entries: Vec<F::Element>) -> Result<(), Error> {
        while entries.pop_if(|entry| self.ring.field().is_zero(entry)).is_some() {}
        self.entries += entries.len();
        if self.entries > MOST_ENTRIES {
            return Err(Limit::Size("the action matrices have over 2^30 entries").into());
        }
        self.forms.resize(self.staircase.table.count(), NormalForm::Unknown);
        self.forms[monomial.index()] = NormalForm::Known(Column::Dense(entries.into()));
        Ok(())
    }

    /// The normal form of a leading monomial is in the basis.
    fn read(&mut self, index: usize) -> Result<Vec<F::Element>, Error> {
        let unfit = || Error::Invalid("the basis is not reduced in this order".to_owned());
        let Staircase { table, standard, leads, .. } = &self.staircase;
        let smaller = standard.partition_point(|&monomial| table.compare(monomial, leads[index]).is_lt());
        let mut entries = vec![self.ring.field().zero(); smaller];
        for (coefficient, at) in monic_terms(self.ring.field(), &self.basis, index)?.into_iter().skip(1) {
            if self.rows[at as usize].is_none() {
                let monomial = self.staircase.table.intern(&self.basis.monomials()[at as usize])?;
                let Some(&Column::Unit(row)) = self.known(monomial) else { return Err(unfit()) };
                self.rows[at as usize] = Some(row as u32);
            }
            let entry = self.rows[at as usize].and_then(|row| entries.get_mut(row as usize));
            *entry.ok_or_else(unfit)? = self.ring.field().neg(&coefficient);
        }
        Ok(entries)
    }

    /// Any other monomial of the border is a variable times a smaller one, and its normal form is that
    /// variable times the smaller one's. Gives `None` after adding to `pending` what must come first.
    fn derive(
        &mut self,
        monomial: Id,
        pending: &mut Vec<Id>,
        control: &Control,
    ) -> Result<Option<Vec<F::Element>>, Error> {
        for (variable, _) in self.staircase.table.monomial(monomial).powers().rev() {
            let variable = self.staircase.variables[variable];
            let smaller = self.staircase.table.colon(monomial, variable)?;
            let vector = match self.known(smaller) {
                Some(Column::Unit(_)) => continue,
                Some(Column::Dense(vector)) => vector.clone(),
                None => {
                    pending.push(smaller);
                    return Ok(None);
                }
            };
            let (field, waiting) = (self.ring.field(), pending.len());
            let mut terms = Vec::new();
            for (factor, &standard) in vector.iter().zip(&self.staircase.standard) {
                if !field.is_zero(factor) {
                    terms.push((factor, self.staircase.table.multiply(variable, standard)?));
                }
            }
            pending.extend(terms.iter().rev().map(|term| term.1).filter(|&id| self.known(id).is_none()));
            let columns = terms.iter().filter_map(|&(factor, id)| Some((factor, self.known(id)?)));
            control.spend(dense_work(columns.clone().map(|(_, column)| column.stored()).sum()))?;
            return Ok((pending.len() == waiting).then(|| combine(field, self.degree(), columns)));
        }
        unreachable!("a monomial whose every divisor is standard is standard or leading")
    }
}
