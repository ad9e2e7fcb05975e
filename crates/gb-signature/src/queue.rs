//! The queue B, and the one rule that prunes it: drop b if some r <gvw b has a signature dividing b's.

use std::ops::ControlFlow;

use gb_poly::interned::{Divisors, Id};
use gb_poly::{Control, Error, Monomial};

use crate::heap::Heap;
use crate::labels::{Label, Labels};
use crate::order::Sig;
use crate::sieve::Mask;

/// Roughly the nanoseconds that it takes to queue an entry and to judge it.
const ENTRY_WORK: u64 = 1000;

/// An entry of the queue. Its polynomial is formed only if it survives.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidate {
    pub(crate) signature: Sig,
    /// (m, r) for the multiple m·r, or `None` for the generator of this signature.
    pub(crate) multiple: Option<(Id, usize)>,
}

/// The multiples of one element that have been queued. Whatever settles m·r also prunes every
/// multiple of it, so those need never be queued.
#[derive(Clone, Debug, Default)]
struct Queued {
    /// For each m, the monomial that divides HM(s) just when m divides the multiplier that s asks for.
    triggers: Vec<(Mask, Id)>,
    /// The triggers that are one bit of a mask.
    bits: Mask,
}

/// The elements of R whose signatures have one index.
#[derive(Clone, Debug, Default)]
struct ModuleComponent {
    syzygies: Divisors,
    signatures: Divisors,
    elements: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct SignatureQueue {
    heap: Heap<Candidate>,
    queued: Vec<Queued>,
    components: Vec<ModuleComponent>,
    pub(crate) syzygies: Vec<Sig>,
    pub(crate) max_degree: Option<u32>,
}

fn by_signature(labels: &Labels) -> impl Fn(&Candidate, &Candidate) -> bool {
    |a, b| labels.order.compare(&labels.table, a.signature, b.signature).is_lt()
}

impl SignatureQueue {
    pub(crate) fn new(max_degree: Option<u32>) -> Self {
        let (queued, components, syzygies) = Default::default();
        Self { heap: Heap::new(), queued, components, syzygies, max_degree }
    }

    pub(crate) fn len(&self) -> usize {
        self.heap.len()
    }

    pub(crate) fn push(&mut self, labels: &Labels, b: Candidate) {
        self.heap.push(b, by_signature(labels));
    }

    fn component(&mut self, signature: Sig) -> &mut ModuleComponent {
        let index = signature.index as usize;
        self.components.resize_with(self.components.len().max(index + 1), ModuleComponent::default);
        &mut self.components[index]
    }

    /// Adds (σ, 0) to R.
    pub(crate) fn add_syzygy(&mut self, labels: &Labels, signature: Sig) {
        self.component(signature).syzygies.push(&labels.table, signature.weighted);
        self.syzygies.push(signature);
    }

    /// Adds a non-zero element to R, and for each pair that it makes queues the <gvw-smaller half.
    pub(crate) fn add_element(&mut self, labels: &mut Labels, label: Label) -> Result<(), Error> {
        let new = labels.push(label);
        self.queued.push(Queued::default());
        if label.signature.is_zero() {
            return Ok(());
        }
        let component = self.component(label.signature);
        component.signatures.push(&labels.table, label.signature.weighted);
        component.elements.push(new);
        let rank = labels.ranks[new];
        // Multipliers that are one variable go first, since they make most of the others needless.
        let beyond = !labels.masks[new];
        for old in 0..new {
            let excess = labels.masks[old] & beyond;
            let is_one_bit = excess != 0 && excess & (excess - 1) == 0;
            if is_one_bit && labels.ranks[old] > rank && self.queued[new].bits & excess == 0 {
                self.push_multiple(labels, new, old)?;
            }
        }
        for old in (0..new).rev() {
            let (smaller, greater) = if labels.ranks[old] < rank { (old, new) } else { (new, old) };
            if labels.ranks[old] != rank && self.queued[smaller].bits & labels.masks[greater] == 0 {
                self.push_multiple(labels, smaller, greater)?;
            }
        }
        Ok(())
    }

    /// Queues the least multiple of `r` that `reducer` can reduce.
    fn push_multiple(&mut self, labels: &mut Labels, r: usize, reducer: usize) -> Result<(), Error> {
        let (Label { signature, lead, .. }, other) = (labels.elements[r], labels.elements[reducer].lead);
        let (table, queued, absent) = (&mut labels.table, &mut self.queued[r], !labels.masks[reducer]);
        if queued.triggers.iter().any(|&(mask, trigger)| mask & absent == 0 && table.divides(trigger, other))
        {
            return Ok(());
        }
        let multiplier = table.colon(other, lead)?;
        let (raised, wanted) = (table.monomial(multiplier), table.monomial(other));
        let powers = || raised.powers().map(|(variable, _)| (variable, wanted.exponent(variable)));
        let trigger = table.intern(&Monomial::from_powers(powers())?)?;
        queued.triggers.push((labels.sieve.mask(table, trigger), trigger));
        if let (1, Some((variable, exponent))) = (powers().len(), powers().next()) {
            queued.bits |= labels.sieve.bit(variable, exponent);
        }
        if self.max_degree.is_none_or(|most| table.grade(multiplier) + table.grade(lead) <= most.into()) {
            let signature = Sig { weighted: table.multiply(multiplier, signature.weighted)?, ..signature };
            self.push(labels, Candidate { signature, multiple: Some((multiplier, r)) });
        }
        Ok(())
    }

    /// The surviving entry of least signature. Pruning waits until now, when R is at its largest.
    pub(crate) fn pop(&mut self, labels: &mut Labels, control: &Control) -> Result<Option<Candidate>, Error> {
        while let Some(b) = self.heap.pop(by_signature(labels)) {
            control.spend(ENTRY_WORK)?;
            if !self.prunes(labels, b)? {
                return Ok(Some(b));
            }
        }
        Ok(None)
    }

    fn prunes(&mut self, labels: &mut Labels, b: Candidate) -> Result<bool, Error> {
        let Some((_, r)) = b.multiple else { return Ok(false) };
        let (component, sigma) = (&self.components[b.signature.index as usize], b.signature.weighted);
        if component.syzygies.first(&labels.table, sigma).is_some() {
            return Ok(true);
        }
        let mut divisors = Vec::new();
        let search = component.signatures.try_for_each(&labels.table, sigma, |position| {
            let s = component.elements[position];
            divisors.push(s);
            if labels.ranks[s] < labels.ranks[r] { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if search.is_break() {
            return Ok(true);
        }
        // The Koszul syzygy of s <gvw g has the signature HM(g)·S(s). It is made when first needed.
        for s in divisors {
            let below = labels.elements[s].signature.weighted;
            let quotient = labels.table.colon(sigma, below)?;
            if let Some(g) = labels.greatest_divisor(quotient).filter(|&g| labels.ranks[g] > labels.ranks[s])
            {
                let weighted = labels.table.multiply(labels.elements[g].lead, below)?;
                self.add_syzygy(labels, Sig { weighted, ..b.signature });
                return Ok(true);
            }
        }
        Ok(false)
    }
}
