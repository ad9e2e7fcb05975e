//! The matrix form: SingleStep's queue and criteria, with the rows of one degree reduced in one matrix.
//!
//! The pruning rule is sound in any order of processing (Lairez, *Axioms for a theory of signature
//! bases*), so an entry that turns up too late for its matrix simply goes into the next.

use gb_arith::Field;
use gb_matrix::{Matrices, Multiple, Recording, Row, SignatureMatrix, Trace, Workspace};
use gb_poly::interned::{Id, Table};
use gb_poly::{Control, Counter, Error, Polynomial, PolynomialList, Ring};
use hashbrown::HashMap;

use crate::Options;
use crate::engine::SignatureLoop;
use crate::labels::{Label, Labels};
use crate::order::Sig;
use crate::queue::{Candidate, SignatureQueue};

/// A run is never abandoned before this many reductions, which are too few to judge it by.
const GRACE: usize = 128;

/// How [`batched`] ended.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Batched<E = u64> {
    /// The reduced Gröbner basis, by ascending leading monomial.
    Basis(PolynomialList<E>),
    /// The run was going badly. These polynomials generate the same ideal, and hold what was found.
    Abandoned(Vec<Polynomial<E>>),
}

/// SingleStep in matrices, on the threads of the current `rayon` pool. It tracks no cofactors.
///
/// With a `patience`, the run is abandoned once it has reduced that many rows for each leading
/// monomial that was new when it was found.
pub fn batched<F: Field>(
    ring: &Ring<F>,
    generators: &[Polynomial<F::Element>],
    options: &Options,
    patience: Option<u32>,
    control: &Control,
) -> Result<Batched<F::Element>, Error> {
    Ok(batched_in(&|ring| Workspace::new(ring, control), ring, generators, options, patience, control)?.0)
}

/// [`batched`], with a trace that replays a complete run on other coefficients. There is none in the
/// Boolean ring.
pub fn learn<F: Field>(
    ring: &Ring<F>,
    generators: &[Polynomial<F::Element>],
    options: &Options,
    patience: Option<u32>,
    control: &Control,
) -> Result<(Batched<F::Element>, Option<Trace>), Error> {
    let workspace = |ring: &_| Workspace::recording(ring, Recording::Redundant, control);
    batched_in(&workspace, ring, generators, options, patience, control)
}

/// [`batched`] in an empty workspace that the caller makes, with its trace if it records one.
#[doc(hidden)]
pub fn batched_in<F: Field>(
    workspace: &dyn Fn(&Ring<F>) -> Workspace<F>,
    ring: &Ring<F>,
    generators: &[Polynomial<F::Element>],
    options: &Options,
    patience: Option<u32>,
    control: &Control,
) -> Result<(Batched<F::Element>, Option<Trace>), Error> {
    if options.cofactors {
        return Err(Error::Invalid("the matrix form tracks no cofactors".to_owned()));
    }
    let SignatureLoop { ring: plain, mut labels, queue, generators: members, .. } =
        SignatureLoop::with_generators(ring, generators, options)?;
    let mut workspace = workspace(&plain);
    std::mem::swap(workspace.table_mut(), &mut labels.table);
    let inputs = members.iter().map(|f| {
        let f = workspace.table().polynomial(&f.polynomial);
        (!f.is_zero()).then(|| workspace.insert(&f)).transpose()
    });
    let inputs = inputs.collect::<Result<_, _>>()?;
    std::mem::swap(workspace.table_mut(), &mut labels.table);
    let is_graded = ring.order().is_graded() && !labels.order.is_position_first();
    let is_complete =
        MatrixLoop::new(labels, queue, workspace.matrices(), inputs, is_graded, patience, control).run()?;
    let (list, trace) = workspace.into_traced()?;
    if !is_complete {
        let found = list.iter().map(|g| ring.polynomial(g.into_terms()));
        let found = found.chain(generators.iter().cloned().map(Ok)).collect::<Result<_, _>>()?;
        return Ok((Batched::Abandoned(found), None));
    }
    if ring.is_boolean() {
        let list = list.iter().filter(|g| g.leading_monomial().is_some_and(|t| *t == t.square_free()));
        return Ok((Batched::Basis(list.collect()), None));
    }
    Ok((Batched::Basis(list), trace))
}

struct MatrixLoop<'a> {
    labels: Labels,
    queue: SignatureQueue,
    /// They borrow the table of `labels` for each call; see [`MatrixLoop::lend`].
    matrices: &'a mut Matrices,
    /// The row of each generator, unless that is zero.
    generators: Vec<Option<Row>>,
    /// The row of each label, and the label of each row.
    rows: Vec<Row>,
    numbers: HashMap<Row, usize>,
    reductions: usize,
    new_leads: usize,
    has_one: bool,
    /// The most by which the degree of a signature exceeds that of its lead, if degrees decide the order.
    excess: Option<u64>,
    patience: Option<u32>,
    control: &'a Control,
}

impl<'a> MatrixLoop<'a> {
    fn new(
        labels: Labels,
        queue: SignatureQueue,
        matrices: &'a mut Matrices,
        generators: Vec<Option<Row>>,
        is_graded: bool,
        patience: Option<u32>,
        control: &'a Control,
    ) -> Self {
        let (rows, numbers, reductions, new_leads, has_one) = Default::default();
        Self {
            labels,
            queue,
            matrices,
            generators,
            rows,
            numbers,
            reductions,
            new_leads,
            has_one,
            excess: is_graded.then_some(0),
            patience,
            control,
        }
    }

    /// Enlists a minimal set of what it finds, and says whether that is a Gröbner basis.
    fn run(mut self) -> Result<bool, Error> {
        let is_complete = loop {
            let batch = self.next_batch()?;
            if batch.is_empty() || self.has_one {
                break true;
            }
            if self.is_going_badly() {
                break false;
            }
            SignatureMatrix::beside_companions(&mut self, |run| run.matrices, |run| run.reduce(batch))?;
        };
        let minimal = self.labels.minimal();
        self.matrices.table = self.labels.table;
        minimal.into_iter().for_each(|r| self.matrices.enlist(self.rows[r]));
        Ok(is_complete)
    }

    /// Does `work` with the one table of monomials in the matrices, and not in the labels.
    fn lend<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        std::mem::swap(&mut self.matrices.table, &mut self.labels.table);
        let result = work(self);
        std::mem::swap(&mut self.matrices.table, &mut self.labels.table);
        result
    }

    fn is_going_badly(&self) -> bool {
        self.patience.is_some_and(|patience| self.reductions > GRACE + patience as usize * self.new_leads)
    }

    fn multiple(&self, b: Candidate) -> Option<Multiple> {
        match b.multiple {
            Some((multiplier, r)) => Some(Multiple::new(multiplier, self.rows[r])),
            None => self.generators[b.signature.index as usize].map(|row| Multiple::new(Id::ONE, row)),
        }
    }

    /// The next surviving entry after `previous`, if its signature has the degree of `like`.
    fn pop(&mut self, like: Option<Sig>, previous: Option<&Candidate>) -> Result<Option<Candidate>, Error> {
        while let Some(b) = self.queue.pop(&mut self.labels, self.control)? {
            if like.is_some_and(|like| !self.labels.order.same_degree(&self.labels.table, like, b.signature))
            {
                self.queue.push(&self.labels, b);
                break;
            } else if self.multiple(b).is_none() {
                self.adopt(b, None)?;
            } else if previous.is_none_or(|previous| previous.signature != b.signature) {
                return Ok(Some(b));
            }
        }
        Ok(None)
    }

    /// The surviving entries of the least degree, by ascending signature.
    fn next_batch(&mut self) -> Result<Vec<Candidate>, Error> {
        let mut batch: Vec<Candidate> = Vec::new();
        while let Some(b) = self.pop(batch.first().map(|b| b.signature), batch.last())? {
            batch.push(b);
        }
        Ok(batch)
    }

    /// Builds the batch's matrix, and reduces in it for as long as the queue has entries of its degree.
    fn reduce(&mut self, batch: Vec<Candidate>) -> Result<(), Error> {
        let least = batch[0].signature;
        self.control.report(|progress| {
            progress.phase = "signatures";
            progress.degree = Some(self.labels.table.grade(least.weighted));
            progress.pairs_left = Some(self.queue.len() + batch.len());
        });
        let multiples: Vec<_> = batch.iter().filter_map(|&b| self.multiple(b)).collect();
        let reducers: Vec<_> = self.labels.descending().into_iter().map(|r| self.rows[r]).collect();
        let mut matrix = self.lend(|run| SignatureMatrix::new(run.matrices, &multiples, &reducers))?;
        batch.into_iter().for_each(|b| self.queue.push(&self.labels, b));
        let mut late = Vec::new();
        while !self.has_one && !self.is_going_badly() {
            let mut block = Vec::new();
            while block.len() < SignatureMatrix::lanes(self.matrices) {
                let Some(b) = self.pop(Some(least), block.last())? else { break };
                if self.fits(&mut matrix, b)? { block.push(b) } else { late.push(b) }
            }
            if block.is_empty() {
                break;
            }
            self.reduce_block(&mut matrix, &block)?;
        }
        matrix.finish(self.matrices);
        late.into_iter().for_each(|b| self.queue.push(&self.labels, b));
        Ok(())
    }

    /// Whether `b` can be a row of `matrix` and be reduced there at least once, as Lemma 12 needs.
    fn fits(&mut self, matrix: &mut SignatureMatrix, b: Candidate) -> Result<bool, Error> {
        let Some(multiple) = self.multiple(b) else { return Ok(false) };
        if let Some((_, r)) = b.multiple {
            let reducer = self.lend(|run| matrix.reducer(run.matrices, multiple))?;
            if reducer.is_none_or(|row| self.labels.ranks[self.numbers[&row]] <= self.labels.ranks[r]) {
                return Ok(false);
            }
        }
        self.lend(|run| matrix.admit(run.matrices, multiple))
    }

    fn reduce_block(&mut self, matrix: &mut SignatureMatrix, block: &[Candidate]) -> Result<(), Error> {
        let multiples: Vec<_> = block.iter().filter_map(|&b| self.multiple(b)).collect();
        // A multiple whose signature has a lower degree than the whole block's is barred from no row.
        let degree = self.labels.table.grade(block[0].signature.weighted);
        let safe = self.excess.map_or(0, |excess| degree.saturating_sub(excess));
        let rows = self.lend(|Self { matrices, labels, numbers, .. }| {
            matrix.reduce(matrices, &multiples, safe, &|table: &Table, row, t| {
                let r = numbers[&row];
                let barred = |b: &Candidate| labels.gvw_in(table, r, b.signature, t).is_le();
                if barred(&block[0]) { block.partition_point(barred) } else { 0 }
            })
        })?;
        block.iter().zip(rows).try_for_each(|(&b, row)| self.adopt(b, row))
    }

    fn adopt(&mut self, b: Candidate, row: Option<Row>) -> Result<(), Error> {
        self.reductions += 1;
        self.control.count(Counter::PairsProcessed, b.multiple.is_some().into());
        self.control.count(Counter::ZeroReductions, row.is_none().into());
        self.control.count(Counter::SignatureElements, row.is_some().into());
        let Some(row) = row else {
            self.queue.add_syzygy(&self.labels, b.signature);
            return Ok(());
        };
        let lead = self.matrices.lead(row);
        self.new_leads += usize::from(self.labels.greatest_divisor(lead).is_none());
        let excess =
            self.labels.table.grade(b.signature.weighted).saturating_sub(self.labels.table.grade(lead));
        self.excess = self.excess.map(|most| most.max(excess));
        self.has_one |= lead == Id::ONE;
        self.numbers.insert(row, self.rows.len());
        self.rows.push(row);
        self.queue.add_element(&mut self.labels, Label { signature: b.signature, lead, terms: 0 })
    }
}
