//! The loop that SSG and SingleStep share, over any field.

use gb_arith::Field;
use gb_poly::interned::{Accumulator, Id, Table};
use gb_poly::{Control, Counter, Error, Ring};

use crate::labels::{Label, Labels};
use crate::lemmas;
use crate::order::{ModuleOrder, Sig};
use crate::queue::{Candidate, SignatureQueue};
use crate::reduce::{Member, reduce};
use crate::sieve::Sieve;

#[derive(Clone, Debug)]
pub(crate) struct SignatureLoop<F: Field> {
    /// Never the Boolean ring.
    pub(crate) ring: Ring<F>,
    pub(crate) labels: Labels,
    pub(crate) queue: SignatureQueue,
    /// The monic polynomial of each label.
    pub(crate) elements: Vec<Member<F::Element>>,
    pub(crate) generators: Vec<Member<F::Element>>,
    rest: Accumulator<F>,
}

impl<F: Field> SignatureLoop<F> {
    pub(crate) fn new(ring: &Ring<F>, position_first: bool, max_degree: Option<u32>) -> Self {
        let ring = ring.over(ring.field().clone());
        let order = ModuleOrder::new(position_first);
        Self {
            labels: Labels::new(Table::new(&ring), order, Sieve::new(ring.variables())),
            queue: SignatureQueue::new(max_degree),
            elements: Vec::new(),
            generators: Vec::new(),
            rest: Accumulator::new(ring.field().clone()),
            ring,
        }
    }

    /// One turn of the main loop, or `false` if the queue is empty. `settle` sees each polynomial whose
    /// reduction is over, and must leave it zero or with an invertible leading coefficient.
    pub(crate) fn step<Stop: From<Error>>(
        &mut self,
        control: &Control,
        settle: impl FnOnce(&mut Self, Sig, &mut Member<F::Element>) -> Result<(), Stop>,
    ) -> Result<bool, Stop> {
        let Some(b) = self.queue.pop(&mut self.labels, control)? else { return Ok(false) };
        if cfg!(debug_assertions) {
            lemmas::before_reduction(&self.labels, &self.queue, b);
        }
        self.report(b, control);
        let (multiplier, r) = match b.multiple {
            Some((multiplier, r)) => (multiplier, &self.elements[r]),
            None => (Id::ONE, &self.generators[b.signature.index as usize]),
        };
        let signature = Some(b.signature);
        let mut p = reduce(
            (self.ring.field(), &mut self.rest),
            &mut self.labels,
            &self.elements,
            signature,
            (multiplier, r),
            control,
        )?;
        settle(self, b.signature, &mut p)?;
        self.adopt(b.signature, p, control)?;
        Ok(true)
    }

    /// [`step`](Self::step) in a field where every non-zero element is invertible.
    pub(crate) fn exact_step(&mut self, control: &Control) -> Result<bool, Error> {
        self.step(control, |_, _, _| Ok(()))
    }

    fn report(&self, b: Candidate, control: &Control) {
        control.count(Counter::PairsProcessed, b.multiple.is_some().into());
        control.report(|progress| {
            progress.phase = "signatures";
            progress.degree = Some(self.labels.table.grade(b.signature.weighted));
            progress.pairs_left = Some(self.queue.len());
        });
    }

    /// R ← R ∪ {(σ, p)} for a reduced p, and B grows by the new pairs.
    pub(crate) fn adopt(
        &mut self,
        sigma: Sig,
        p: Member<F::Element>,
        control: &Control,
    ) -> Result<(), Error> {
        let lead = p.polynomial.lead();
        control.count(Counter::ZeroReductions, lead.is_none().into());
        control.count(Counter::SignatureElements, lead.is_some().into());
        let Some(lead) = lead else {
            self.queue.add_syzygy(&self.labels, sigma);
            return Ok(());
        };
        if cfg!(debug_assertions) {
            lemmas::after_reduction(&self.labels, sigma, lead);
        }
        self.push(sigma, lead, p)
    }

    /// Adds (0, g). All such g must come first, and form a Gröbner basis.
    pub(crate) fn assume(&mut self, g: Member<F::Element>) -> Result<(), Error> {
        g.polynomial.lead().map_or(Ok(()), |lead| self.push(Sig::zero(lead), lead, g))
    }

    fn push(&mut self, signature: Sig, lead: Id, mut p: Member<F::Element>) -> Result<(), Error> {
        let field = self.ring.field();
        if p.polynomial.coefficients()[0] != field.one() {
            let inverse = field
                .inv(&p.polynomial.coefficients()[0])
                .ok_or_else(|| Error::Undecided("a leading coefficient may be zero".to_owned()))?;
            for part in p.cofactors.iter_mut().chain([&mut p.polynomial]) {
                part.coefficients_mut().iter_mut().for_each(|c| *c = field.mul(c, &inverse));
            }
            // Among approximate numbers c/c would only be near 1.
            p.polynomial.coefficients_mut()[0] = field.one();
        }
        let terms = p.polynomial.monomials().len() as u32;
        self.elements.push(p);
        self.queue.add_element(&mut self.labels, Label { signature, lead, terms })
    }

    /// Gives `f` a signature of this weight, just before generator `before` or else last.
    pub(crate) fn declare(&mut self, f: Member<F::Element>, weight: Id, before: Option<u32>) -> Sig {
        self.generators.push(f);
        self.labels.order.insert(weight, before)
    }

    /// [`declare`](Self::declare)s `f` and queues it, unless it is over the greatest degree.
    pub(crate) fn enqueue(&mut self, f: Member<F::Element>, weight: Id, before: Option<u32>) {
        let degree = f.polynomial.lead().map_or(0, |lead| self.labels.table.grade(lead));
        let signature = self.declare(f, weight, before);
        if self.queue.max_degree.is_none_or(|most| degree <= most.into()) {
            self.queue.push(&self.labels, Candidate { signature, multiple: None });
        }
    }

    /// `p` reduced by R: keeping `signature`, or without regard to signatures.
    pub(crate) fn reduce(
        &mut self,
        signature: Option<Sig>,
        p: &Member<F::Element>,
        control: &Control,
    ) -> Result<Member<F::Element>, Error> {
        reduce(
            (self.ring.field(), &mut self.rest),
            &mut self.labels,
            &self.elements,
            signature,
            (Id::ONE, p),
            control,
        )
    }

    /// An engine whose R is the reduced basis, ascending and with zero signatures: SSG's next start.
    pub(crate) fn interreduced(&self, control: &Control) -> Result<Self, Error> {
        let mut next = Self::new(&self.ring, true, self.queue.max_degree);
        next.labels.table = self.labels.table.clone();
        for r in self.labels.minimal() {
            let g = next.reduce(None, &self.elements[r], control)?;
            next.assume(g)?;
        }
        Ok(next)
    }
}
