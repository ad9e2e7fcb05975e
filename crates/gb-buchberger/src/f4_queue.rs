//! The inputs and pairs that wait for F4, by degree.

use std::collections::BTreeMap;

use gb_arith::PrimeField;
use gb_criteria::{Criterion, Pair, Pairs};
use gb_matrix::{Multiple, Row, Workspace};
use gb_poly::interned::{Id, Table};
use gb_poly::{Control, Counter, Error, Monomial, Order, Polynomial, Ring};

#[derive(Clone, Copy)]
enum Task {
    Input(Row),
    Pair(Pair),
}

#[derive(Clone, Copy)]
enum Element {
    /// The Boolean ring's x² + x for this variable, every multiple of which is zero there.
    FieldEquation(usize),
    /// `surplus` is how far the sugar exceeds the grade of the lead.
    Stored { row: Row, lead: Id, surplus: u64 },
}

pub(crate) struct Queue<'a> {
    order: &'a Order,
    criterion: &'a dyn Criterion,
    max_degree: u64,
    control: &'a Control,
    pairs: Pairs,
    elements: Vec<Element>,
    /// By the grade of the level; by sugar if the order is not graded.
    waiting: BTreeMap<u64, Vec<Task>>,
    degree: u64,
}

impl<'a> Queue<'a> {
    pub(crate) fn new(
        ring: &'a Ring<PrimeField>,
        criterion: &'a dyn Criterion,
        max_degree: Option<u32>,
        control: &'a Control,
    ) -> Result<Self, Error> {
        control.count(Counter::PairsProcessed, 0);
        let (mut pairs, mut elements) = (Pairs::default(), Vec::new());
        if ring.is_boolean() {
            for variable in 0..ring.variables() {
                control.check()?;
                pairs.insert(&Monomial::from_powers([(variable, 2)])?, criterion);
                elements.push(Element::FieldEquation(variable));
            }
        }
        let max_degree = max_degree.map_or(u64::MAX, u64::from);
        Ok(Self {
            order: ring.order(),
            criterion,
            max_degree,
            control,
            pairs,
            elements,
            waiting: BTreeMap::new(),
            degree: 0,
        })
    }

    pub(crate) fn push_input(
        &mut self,
        workspace: &mut Workspace,
        polynomial: &Polynomial<u64>,
    ) -> Result<(), Error> {
        self.control.check()?;
        let row = workspace.insert(polynomial)?;
        if workspace.table().grade(workspace.lead(row)) <= self.max_degree {
            let sugar = polynomial.terms().iter().map(|(_, monomial)| self.order.grade(monomial)).max();
            self.waiting.entry(sugar.unwrap_or(0)).or_default().push(Task::Input(row));
        }
        Ok(())
    }

    /// The rows of the next matrix: the inputs, and both halves of the pairs, of least degree.
    pub(crate) fn select(&mut self, workspace: &mut Workspace) -> Result<Option<Vec<Multiple>>, Error> {
        let (mut multiples, mut claimed) = (Vec::new(), 0);
        while multiples.is_empty() {
            let Some((degree, tasks)) = self.waiting.pop_first() else { return Ok(None) };
            self.degree = degree;
            for task in tasks {
                match task {
                    Task::Input(row) => multiples.push(Multiple::new(Id::ONE, row)),
                    Task::Pair(pair) if self.pairs.claim(pair) => {
                        claimed += 1;
                        multiples.extend(self.half(workspace.table_mut(), pair.older(), pair.newer())?);
                        multiples.extend(self.half(workspace.table_mut(), pair.newer(), pair.older())?);
                    }
                    Task::Pair(_) => {}
                }
            }
        }
        self.control.count(Counter::PairsProcessed, claimed);
        self.control.report(|progress| {
            progress.phase = "F4";
            progress.degree = Some(self.degree);
            progress.pairs_left = Some(self.pairs.queued());
        });
        Ok(Some(multiples))
    }

    /// The multiple of `element` in its S-polynomial with `partner`, unless it is zero.
    fn half(&self, table: &mut Table, element: usize, partner: usize) -> Result<Option<Multiple>, Error> {
        let Element::Stored { row, lead, .. } = self.elements[element] else { return Ok(None) };
        let multiplier = match self.elements[partner] {
            Element::FieldEquation(variable) => table.intern(&Monomial::variable(variable))?,
            Element::Stored { lead: other, .. } => table.colon(other, lead)?,
        };
        Ok(Some(Multiple::new(multiplier, row)))
    }

    /// Adds `rows`, which come by descending lead, to the basis.
    pub(crate) fn update(&mut self, workspace: &mut Workspace, rows: &[Row]) -> Result<(), Error> {
        for &row in rows {
            self.control.check()?;
            workspace.enlist(row);
            let (table, lead) = (workspace.table(), workspace.lead(row));
            let surplus =
                if self.order.is_graded() { 0 } else { self.degree.saturating_sub(table.grade(lead)) };
            self.elements.push(Element::Stored { row, lead, surplus });
            self.pairs.insert(&table.monomial(lead), self.criterion);
        }
        for pair in self.pairs.take_fresh() {
            let grade = self.grade_of_level(pair);
            if grade <= self.max_degree {
                let sugar = grade + self.surplus(pair.older()).max(self.surplus(pair.newer()));
                self.waiting.entry(sugar).or_default().push(Task::Pair(pair));
            }
        }
        Ok(())
    }

    fn grade_of_level(&self, pair: Pair) -> u64 {
        let (older, newer) = (self.pairs.lead(pair.older()), self.pairs.lead(pair.newer()));
        self.order.grade(newer) + self.order.grade(&older.colon(newer))
    }

    fn surplus(&self, element: usize) -> u64 {
        match self.elements[element] {
            Element::FieldEquation(_) => 0,
            Element::Stored { surplus, .. } => surplus,
        }
    }
}
