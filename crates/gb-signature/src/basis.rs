//! What the exact algorithms return.

use gb_arith::Field;
use gb_poly::interned::{Id, Interned, Table};
use gb_poly::{Control, Error, Monomial, Polynomial, PolynomialList, Ring};

use crate::engine::SignatureLoop;
use crate::order::Sig;
use crate::reduce::Member;

/// The leading term t·eᵢ of a combination of the generators.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Signature {
    /// t
    pub monomial: Monomial,
    /// i, counted from 0. Under SingleStep the Boolean ring's field equations follow the first generators.
    pub index: usize,
}

/// A non-zero element of an S-basis.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Labelled<E> {
    /// `None` is the signature 0, which SSG gives to the basis that it starts from.
    pub signature: Option<Signature>,
    /// Monic. For the Boolean ring it lies in the ordinary ring over GF(2).
    pub polynomial: Polynomial<E>,
    /// One for each generator, if [`Options::cofactors`](crate::Options::cofactors) is set.
    pub cofactors: Option<Vec<Polynomial<E>>>,
}

/// An S-basis, the signatures of its syzygies, and the reduced Gröbner basis.
#[derive(Clone, Debug)]
pub struct SignatureBasis<F: Field> {
    ring: Ring<F>,
    table: Table,
    /// The number of generators, if cofactors were tracked.
    tracked: Option<usize>,
    elements: Vec<(Option<Signature>, Member<F::Element>)>,
    syzygies: Vec<Signature>,
    reduced: PolynomialList<F::Element>,
    reduced_cofactors: Vec<Vec<Interned<F::Element>>>,
}

impl<F: Field> SignatureBasis<F> {
    /// The result of an engine whose queue is empty. Its indices are counted from `first_index`.
    pub(crate) fn new(
        ring: &Ring<F>,
        engine: SignatureLoop<F>,
        tracked: Option<usize>,
        first_index: usize,
        control: &Control,
    ) -> Result<Self, Error> {
        let SignatureLoop { labels: last, elements: mut reduced, .. } = engine.interreduced(control)?;
        let table = last.table;
        if ring.is_boolean() {
            reduced.retain(|g| g.polynomial.lead().is_some_and(|lead| is_square_free(&table, lead)));
        }
        let (polynomials, reduced_cofactors) =
            reduced.into_iter().map(|g| (g.polynomial, g.cofactors)).unzip();
        let unpack = |sigma: Sig| {
            (!sigma.is_zero()).then(|| Signature {
                monomial: table
                    .monomial(sigma.weighted)
                    .colon(&table.monomial(engine.labels.order.weights()[sigma.index as usize])),
                index: first_index + sigma.index as usize,
            })
        };
        Ok(Self {
            ring: ring.clone(),
            tracked,
            elements: engine
                .labels
                .elements
                .iter()
                .map(|r| unpack(r.signature))
                .zip(engine.elements)
                .collect(),
            syzygies: engine.queue.syzygies.iter().copied().filter_map(unpack).collect(),
            reduced: list(&table, polynomials),
            reduced_cofactors,
            table,
        })
    }

    /// The reduced Gröbner basis, by ascending leading monomial, without field equations.
    pub fn reduced(&self) -> &PolynomialList<F::Element> {
        &self.reduced
    }

    /// The u with `reduced[position]` = Σ uᵢ·fᵢ, if there is such an element and cofactors were tracked.
    pub fn cofactors(&self, position: usize) -> Option<Vec<Polynomial<F::Element>>> {
        self.unpack_cofactors(self.reduced_cofactors.get(position)?)
    }

    /// The non-zero elements of the S-basis, in the order in which they were found.
    pub fn elements(&self) -> impl ExactSizeIterator<Item = Labelled<F::Element>> + '_ {
        self.elements.iter().map(|(signature, r)| Labelled {
            signature: signature.clone(),
            polynomial: self.table.polynomial(&r.polynomial),
            cofactors: self.unpack_cofactors(&r.cofactors),
        })
    }

    /// Signatures of syzygies. The signature of every syzygy is a multiple of one of them.
    pub fn syzygies(&self) -> &[Signature] {
        &self.syzygies
    }

    fn unpack_cofactors(&self, cofactors: &[Interned<F::Element>]) -> Option<Vec<Polynomial<F::Element>>> {
        let unpack = |index| {
            let u = cofactors.get(index).map(|u| self.table.polynomial(u)).unwrap_or_default();
            self.ring.polynomial(u.into_terms()).ok()
        };
        (0..self.tracked?).map(unpack).collect()
    }
}

pub(crate) fn is_square_free(table: &Table, monomial: Id) -> bool {
    table.monomial(monomial).powers().all(|(_, exponent)| exponent == 1)
}

/// Non-zero polynomials as a list that holds only the monomials that they use.
pub(crate) fn list<E: Clone + Send + Sync + 'static>(
    table: &Table,
    polynomials: Vec<Interned<E>>,
) -> PolynomialList<E> {
    let (mut positions, mut monomials) = (vec![None; table.count()], Vec::new());
    let mut position = |&id: &Id| {
        *positions[id.index()].get_or_insert_with(|| {
            monomials.push(table.monomial(id));
            monomials.len() as u32 - 1
        })
    };
    let rows: Vec<Vec<_>> = polynomials
        .into_iter()
        .map(|p| p.coefficients().iter().cloned().zip(p.monomials().iter().map(&mut position)).collect())
        .collect();
    PolynomialList::new(monomials, rows.iter().map(|row| row[0].1).collect(), rows)
}
