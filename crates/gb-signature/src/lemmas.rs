//! The invariants of Galkin's paper, checked by plain search in debug builds.

use gb_poly::interned::Id;

use crate::labels::Labels;
use crate::order::Sig;
use crate::queue::{Candidate, SignatureQueue};

fn divides(labels: &Labels, a: Sig, b: Sig) -> bool {
    a.index == b.index && labels.table.divides(a.weighted, b.weighted)
}

/// Lemmas 8 to 10, of an entry about to be reduced.
pub(crate) fn before_reduction(labels: &Labels, queue: &SignatureQueue, b: Candidate) {
    assert!(!b.signature.is_zero(), "Lemma 8: the queue holds no zero signature");
    assert!(!queue.syzygies.iter().any(|&s| divides(labels, s, b.signature)), "Lemma 10: no syzygy prunes");
    let Some((multiplier, r)) = b.multiple else { return };
    let (table, own) = (&labels.table, labels.elements[r]);
    let lead = table.monomial(multiplier).mul(&table.monomial(own.lead));
    let mut reducible = lead.is_err();
    for (s, other) in labels.elements.iter().enumerate() {
        let order = labels.gvw(s, own.signature, own.lead);
        assert_eq!(order, labels.ranks[s].cmp(&labels.ranks[r]), "ranks follow <gvw");
        assert!(
            !(order.is_lt() && divides(labels, other.signature, b.signature)),
            "Lemma 10: nothing prunes"
        );
        reducible =
            reducible || order.is_gt() && lead.as_ref().is_ok_and(|t| table.monomial(other.lead).divides(t));
    }
    assert!(reducible, "Lemma 9: every multiple in the queue has a reducer");
}

/// Lemmas 11 and 12, of a reduced polynomial about to join R.
pub(crate) fn after_reduction(labels: &Labels, signature: Sig, lead: Id) {
    for (r, other) in labels.elements.iter().enumerate().filter(|(_, r)| labels.table.divides(r.lead, lead)) {
        assert!(labels.gvw(r, signature, lead).is_le(), "Lemma 11: no reducer is left");
        assert!(!divides(labels, other.signature, signature), "Lemma 12: the element is new");
    }
}
