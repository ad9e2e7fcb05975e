//! The state of one run of the classical algorithm.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use gb_arith::Field;
use gb_criteria::{Builtin, Criterion, Pair, Pairs};
use gb_poly::interned::{Accumulator, Id, Interned, Reducers, Table};
use gb_poly::{Control, Counter, Error, Monomial, Order, Polynomial, PolynomialList, Ring};

/// Which pair is reduced next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Selection {
    /// The one of least level in the ring's order.
    Normal,
    /// The one whose degree would be least had the input been homogenised; then as `Normal`.
    /// See Giovini, Mora, Niesi, Robbiano and Traverso, *"One sugar cube, please"*.
    #[default]
    Sugar,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct PairRules<'a> {
    pub(crate) criterion: Option<&'a dyn Criterion>,
    pub(crate) selection: Selection,
    pub(crate) max_degree: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Origin {
    Input(usize),
    Pair(Pair),
}

/// Something to reduce. The greatest comes first.
pub(crate) struct Scheduled<'a> {
    /// 0 under normal selection.
    sugar: u64,
    level: Monomial,
    source: Origin,
    order: &'a Order,
}

impl Ord for Scheduled<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_level = || self.order.compare(&other.level, &self.level);
        other.sugar.cmp(&self.sugar).then_with(by_level).then(other.source.cmp(&self.source))
    }
}

impl PartialOrd for Scheduled<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Scheduled<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source
    }
}

impl Eq for Scheduled<'_> {}

pub(crate) struct PairLoop<'a, F: Field> {
    options: PairRules<'a>,
    ring: &'a Ring<F>,
    inputs: &'a [Polynomial<F::Element>],
    control: &'a Control,
    table: Table,
    rest: Accumulator<F>,
    pairs: Pairs,
    tasks: BinaryHeap<Scheduled<'a>>,
    /// The first elements in `pairs` stand for the Boolean ring's x² + x; `basis` has the others.
    field_equations: usize,
    basis: Reducers<F>,
    /// The elements not yet seen to be retired.
    active: Vec<usize>,
    /// For each element; at least the grade of its lead.
    sugars: Vec<u64>,
}

impl<'a, F: Field> PairLoop<'a, F> {
    pub(crate) fn new(
        options: PairRules<'a>,
        ring: &'a Ring<F>,
        inputs: &'a [Polynomial<F::Element>],
        control: &'a Control,
    ) -> Result<Self, Error> {
        control.count(Counter::PairsProcessed, 0);
        control.count(Counter::ZeroReductions, 0);
        let mut run = Self {
            options,
            ring,
            inputs,
            control,
            table: Table::new(ring),
            rest: Accumulator::new(ring.field().clone()),
            pairs: Pairs::default(),
            tasks: BinaryHeap::new(),
            field_equations: if ring.is_boolean() { ring.variables() } else { 0 },
            basis: Reducers::new(ring.field().clone()),
            active: Vec::new(),
            sugars: Vec::new(),
        };
        for variable in 0..run.field_equations {
            run.insert(&Monomial::from_powers([(variable, 2)])?, 0)?;
        }
        for (index, input) in inputs.iter().enumerate() {
            let sugar = input.terms().iter().map(|(_, monomial)| ring.order().grade(monomial)).max();
            if let (Some(lead), Some(sugar)) = (input.leading_monomial(), sugar) {
                run.schedule(Origin::Input(index), lead.clone(), sugar);
            }
        }
        Ok(run)
    }

    /// The next input, or pair that the criterion has not dropped.
    pub(crate) fn select(&mut self) -> Option<Scheduled<'a>> {
        let task = std::iter::from_fn(|| self.tasks.pop()).find(|task| match task.source {
            Origin::Input(_) => true,
            Origin::Pair(pair) => self.pairs.claim(pair),
        })?;
        self.control.report(|progress| {
            progress.phase = "reducing pairs";
            progress.degree = Some(self.ring.order().grade(&task.level).max(task.sugar));
            progress.pairs_left = Some(self.pairs.queued());
        });
        Some(task)
    }

    /// The remainder of the task's polynomial, and its sugar.
    pub(crate) fn reduce(&mut self, task: Scheduled) -> Result<(Interned<F::Element>, u64), Error> {
        self.control.check()?;
        let one = self.ring.field().one();
        match task.source {
            Origin::Input(index) => {
                let input = self.table.intern_polynomial(&self.inputs[index])?;
                self.rest.add(&self.table, &one, input.monomials(), input.coefficients());
            }
            Origin::Pair(pair) => {
                self.control.count(Counter::PairsProcessed, 1);
                self.add_half(pair.older(), &task.level, &one)?;
                self.add_half(pair.newer(), &task.level, &self.ring.field().neg(&one))?;
            }
        }
        let (mut sugar, table) = (task.sugar, &mut self.table);
        let sugars = &self.sugars[self.field_equations..];
        let step =
            |member: usize, multiplier: u64| sugar = sugar.max(sugars[member].saturating_add(multiplier));
        let remainder = self.basis.reduce(table, &mut self.rest, self.control, step)?;
        self.control.count(Counter::ZeroReductions, remainder.lead().is_none().into());
        Ok((remainder, sugar))
    }

    /// Adds the multiple of an element that has this level. That of a field equation is zero.
    fn add_half(&mut self, element: usize, level: &Monomial, sign: &F::Element) -> Result<(), Error> {
        let Some(member) = element.checked_sub(self.field_equations) else { return Ok(()) };
        let multiplier = self.table.intern(&level.colon(self.pairs.lead(element)))?;
        let g = &self.basis.members()[member];
        self.rest.add_multiple(&mut self.table, sign, multiplier, g.monomials(), g.coefficients())
    }

    /// Adds `g` to the basis.
    pub(crate) fn update(&mut self, lead: Id, g: Interned<F::Element>, sugar: u64) -> Result<(), Error> {
        self.basis.push(&self.table, g)?;
        let new = self.insert(&self.table.monomial(lead), sugar)?;
        self.active.push(new);
        let real =
            self.pairs.active().len() - self.pairs.active().partition_point(|&f| f < self.field_equations);
        // Under lex a lower lead comes with a tail of higher degree, so retired elements go on reducing.
        if real < self.active.len() && self.ring.order().is_graded() {
            for retired in self.active.extract_if(.., |&mut f| !self.pairs.is_active(f)) {
                self.basis.remove(retired - self.field_equations);
            }
        }
        Ok(())
    }

    fn insert(&mut self, lead: &Monomial, sugar: u64) -> Result<usize, Error> {
        let order = self.ring.order();
        self.sugars.push(sugar.max(order.grade(lead)));
        let new = self.pairs.insert(lead, self.options.criterion.unwrap_or(&Builtin::default()));
        for pair in self.pairs.take_fresh() {
            let level = self.pairs.lead(pair.older()).lcm(self.pairs.lead(pair.newer()))?;
            let surplus = |f: usize| self.sugars[f] - order.grade(self.pairs.lead(f));
            let sugar = order.grade(&level).saturating_add(surplus(pair.older()).max(surplus(pair.newer())));
            self.schedule(Origin::Pair(pair), level, sugar);
        }
        self.control.spend(self.pairs.take_work()).map(|()| new)
    }

    fn schedule(&mut self, source: Origin, level: Monomial, sugar: u64) {
        let order = self.ring.order();
        if self.options.max_degree.is_none_or(|most| order.grade(&level) <= most.into()) {
            let sugar = if self.options.selection == Selection::Sugar { sugar } else { 0 };
            self.tasks.push(Scheduled { sugar, level, source, order });
        }
    }

    pub(crate) fn reduced_basis(mut self) -> Result<PolynomialList<F::Element>, Error> {
        self.control.report(|progress| (progress.phase, progress.pairs_left) = ("reducing the basis", None));
        self.ring.reduced_basis_interned(&mut self.table, self.basis.into_remaining(), self.control)
    }
}
