//! The inputs and pairs that wait for F4, by degree.

use std::collections::BTreeMap;

use gb_criteria::{Criterion, Pair, Pairs};
use gb_matrix::{Matrices, Multiple, Row};
use gb_poly::interned::{Id, Table};
use gb_poly::{Control, Counter, Error, Monomial, Order};

use super::bound::StepBound;
use super::count::Frame;

#[derive(Clone, Copy)]
enum Waiting {
    Input(Row),
    Pair(Pair),
}

/// With its level, once that has been needed.
type Leveled = (Waiting, Option<Id>);

#[derive(Clone, Copy)]
enum Generator {
    /// The Boolean ring's x² + x for this variable, every multiple of which is zero there.
    FieldEquation(usize),
    /// `surplus` is how far the sugar exceeds the grade of the lead.
    Stored { row: Row, lead: Id, surplus: u64 },
}

pub(crate) struct DegreeQueue<'a> {
    order: &'a Order,
    criterion: &'a dyn Criterion,
    max_degree: u64,
    control: &'a Control,
    pairs: Pairs,
    elements: Vec<Generator>,
    /// By the grade of the level; by sugar if the order is not graded.
    waiting: BTreeMap<u64, Vec<Leveled>>,
    degree: u64,
    bound: StepBound,
    /// The grade of each variable.
    weights: Vec<u64>,
    /// Whether a step may be skipped by a [count](super::count), and the step before if that allows one.
    pub(crate) may_count: bool,
    frame: Option<Frame>,
}

impl<'a> DegreeQueue<'a> {
    pub(crate) fn new(
        order: &'a Order,
        (variables, is_boolean): (usize, bool),
        criterion: &'a dyn Criterion,
        max_degree: Option<u32>,
        control: &'a Control,
    ) -> Result<Self, Error> {
        control.count(Counter::PairsProcessed, 0);
        let (mut pairs, mut elements) = (Pairs::default(), Vec::new());
        for variable in 0..if is_boolean { variables } else { 0 } {
            control.spend(pairs.take_work())?;
            pairs.insert(&Monomial::from_powers([(variable, 2)])?, criterion);
            elements.push(Generator::FieldEquation(variable));
        }
        let max_degree = max_degree.map_or(u64::MAX, u64::from);
        Ok(Self {
            order,
            criterion,
            max_degree,
            control,
            pairs,
            elements,
            waiting: BTreeMap::new(),
            degree: 0,
            may_count: false,
            frame: None,
            weights: (0..variables).map(|variable| order.grade(&Monomial::variable(variable))).collect(),
            bound: StepBound::new(variables, is_boolean),
        })
    }

    /// `sugar` is the greatest grade among the row's terms.
    pub(crate) fn push_input(&mut self, matrices: &Matrices, row: Row, sugar: u64) {
        if matrices.table.grade(matrices.lead(row)) <= self.max_degree {
            self.waiting.entry(sugar).or_default().push((Waiting::Input(row), None));
        }
    }

    /// The rows of the next matrix: inputs, and both halves of pairs, of the least degree.
    pub(crate) fn select(&mut self, matrices: &mut Matrices) -> Result<Option<Vec<Multiple>>, Error> {
        let (mut multiples, mut claimed) = (Vec::new(), 0);
        while multiples.is_empty() {
            let Some((degree, tasks)) = self.waiting.pop_first() else { return Ok(None) };
            self.degree = degree;
            let tasks = self.unsettled(matrices, tasks)?;
            let tasks = self.bounded(matrices, tasks)?;
            let are_pairs = tasks.iter().all(|(task, _)| matches!(task, Waiting::Pair(_)));
            matrices.wants_profile = self.may_count && are_pairs && !self.waiting.contains_key(&degree);
            for (task, _) in tasks {
                match task {
                    Waiting::Input(row) => multiples.push(Multiple::new(Id::ONE, row)),
                    Waiting::Pair(pair) if self.pairs.claim(pair) => {
                        claimed += 1;
                        multiples.extend(self.half(&mut matrices.table, pair.older(), pair.newer())?);
                        multiples.extend(self.half(&mut matrices.table, pair.newer(), pair.older())?);
                    }
                    Waiting::Pair(_) => {}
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

    /// The tasks of the degree at hand that are still to be done.
    fn unsettled(&mut self, matrices: &mut Matrices, mut tasks: Vec<Leveled>) -> Result<Vec<Leveled>, Error> {
        tasks.retain(|(task, _)| !matches!(task, Waiting::Pair(pair) if !self.pairs.is_queued(*pair)));
        let Some(frame) = self.frame.take().filter(|frame| frame.degree + 1 == self.degree) else {
            return Ok(tasks);
        };
        let pairs = tasks.iter().filter(|(task, _)| matches!(task, Waiting::Pair(_)));
        let levels = pairs.map(|&(task, _)| self.level(matrices, task)).collect::<Result<_, _>>()?;
        let leads: Vec<_> = (0..self.elements.len()).map(|element| self.lead(element)).collect();
        if frame.settles(levels, (&leads, &self.pairs), &mut matrices.table, self.weights.len())? {
            tasks.retain(|(task, _)| !matches!(task, Waiting::Pair(pair) if self.pairs.claim(*pair)));
        }
        Ok(tasks)
    }

    /// Leaves all but the least of too many tasks waiting. Those of one level stay together, as they share rows.
    fn bounded(&mut self, matrices: &mut Matrices, mut tasks: Vec<Leveled>) -> Result<Vec<Leveled>, Error> {
        let Some(most) = self.bound.admit(self.degree, tasks.len()) else { return Ok(tasks) };
        // In many variables the oldest pairs go first. The least would complete a basis for a part of the
        // variables, which may be far larger than that of the whole.
        if self.bound.is_fixed && tasks.iter().all(|(task, _)| matches!(task, Waiting::Pair(_))) {
            self.waiting.insert(self.degree, tasks.split_off(most));
            return Ok(tasks);
        }
        for (task, level) in tasks.iter_mut().filter(|(_, level)| level.is_none()) {
            *level = Some(self.level(matrices, *task)?);
        }
        let by_level =
            |a: &Leveled, b: &Leveled| matrices.table.compare(a.1.unwrap_or(Id::ONE), b.1.unwrap_or(Id::ONE));
        let last = tasks.select_nth_unstable_by(most - 1, by_level).1.1;
        self.waiting.insert(self.degree, tasks.extract_if(most.., |(_, level)| *level != last).collect());
        Ok(tasks)
    }

    fn lead(&self, element: usize) -> Id {
        match self.elements[element] {
            Generator::FieldEquation(_) => Id::ONE,
            Generator::Stored { lead, .. } => lead,
        }
    }

    fn level(&self, matrices: &mut Matrices, task: Waiting) -> Result<Id, Error> {
        match task {
            Waiting::Input(row) => Ok(matrices.lead(row)),
            Waiting::Pair(pair) => matrices.table.lcm(self.lead(pair.older()), self.lead(pair.newer())),
        }
    }

    /// The multiple of `element` in its S-polynomial with `partner`, unless it is zero.
    fn half(&self, table: &mut Table, element: usize, partner: usize) -> Result<Option<Multiple>, Error> {
        let Generator::Stored { row, lead, .. } = self.elements[element] else { return Ok(None) };
        let multiplier = match self.elements[partner] {
            Generator::FieldEquation(variable) => table.intern(&Monomial::variable(variable))?,
            Generator::Stored { lead: other, .. } => table.colon(other, lead)?,
        };
        Ok(Some(Multiple::new(multiplier, row)))
    }

    /// Adds `rows`, which come by descending lead, to the basis.
    pub(crate) fn update(&mut self, matrices: &mut Matrices, rows: &[Row]) -> Result<(), Error> {
        self.bound
            .note(rows.iter().filter(|&&row| matrices.table.grade(matrices.lead(row)) < self.degree).count());
        let has_degree =
            rows.last().is_some_and(|&least| matrices.table.grade(matrices.lead(least)) == self.degree);
        if let Some(profile) = matrices.profile.take().filter(|_| has_degree) {
            let open =
                profile.into_iter().map(|multiple| matrices.level(multiple)).collect::<Result<_, _>>()?;
            self.frame = Some(Frame { degree: self.degree, older: self.elements.len(), open });
        }
        for &row in rows {
            self.control.spend(self.pairs.take_work())?;
            matrices.enlist(row);
            let (table, lead) = (&matrices.table, matrices.lead(row));
            let surplus =
                if self.order.is_graded() { 0 } else { self.degree.saturating_sub(table.grade(lead)) };
            self.elements.push(Generator::Stored { row, lead, surplus });
            self.pairs.insert(&table.monomial(lead), self.criterion);
        }
        for pair in self.pairs.take_fresh() {
            let grade = self.grade_of_level(pair);
            if grade <= self.max_degree {
                let sugar = grade + self.surplus(pair.older()).max(self.surplus(pair.newer()));
                self.waiting.entry(sugar).or_default().push((Waiting::Pair(pair), None));
            }
        }
        Ok(())
    }

    fn grade_of_level(&self, pair: Pair) -> u64 {
        let (older, newer) = (self.pairs.lead(pair.older()), self.pairs.lead(pair.newer()));
        let weight = |(variable, exponent): (usize, u32)| self.weights[variable] * u64::from(exponent);
        let beyond = older
            .powers()
            .map(|(variable, exponent)| (variable, exponent.saturating_sub(newer.exponent(variable))));
        newer.powers().chain(beyond).map(weight).sum()
    }

    fn surplus(&self, element: usize) -> u64 {
        match self.elements[element] {
            Generator::FieldEquation(_) => 0,
            Generator::Stored { surplus, .. } => surplus,
        }
    }
}
