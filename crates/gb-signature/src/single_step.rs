//! `SingleStepSignatureGroebner`, from the slides of Galkin's thesis.

use gb_arith::Field;
use gb_poly::{Control, Error, Monomial, Polynomial, Ring};

use crate::engine::SignatureLoop;
use crate::{Options, SignatureBasis};

/// Runs [`SingleStep`] to its end.
pub fn single_step<F: Field>(
    ring: &Ring<F>,
    generators: &[Polynomial<F::Element>],
    options: &Options,
    control: &Control,
) -> Result<SignatureBasis<F>, Error> {
    SingleStep::new(ring, generators, options)?.finish(control)
}

/// The signature loop on all generators at once, which can take more of them as it goes.
#[derive(Clone, Debug)]
pub struct SingleStep<F: Field> {
    ring: Ring<F>,
    /// A step that fails is left half done, so its error takes the engine's place.
    engine: Result<SignatureLoop<F>, Error>,
    cofactors: bool,
    /// Field equations take up indices, but have no cofactors.
    indices: usize,
    generators: usize,
}

impl<F: Field> SingleStep<F> {
    /// Queues the generators. Fails if they or the order's weights do not fit the ring.
    pub fn new(
        ring: &Ring<F>,
        generators: &[Polynomial<F::Element>],
        options: &Options,
    ) -> Result<Self, Error> {
        Ok(Self {
            ring: ring.clone(),
            engine: Ok(SignatureLoop::with_generators(ring, generators, options)?),
            cofactors: options.cofactors,
            indices: generators.len() + if ring.is_boolean() { ring.variables() } else { 0 },
            generators: generators.len(),
        })
    }

    /// Reduces the entry of least signature, or returns `false` if there is none. An error is final.
    pub fn step(&mut self, control: &Control) -> Result<bool, Error> {
        let stepped = self.engine.as_mut().map_err(|error| error.clone())?.exact_step(control);
        stepped.inspect_err(|error| self.engine = Err(error.clone()))
    }

    /// Adds a generator and returns its index. Its signature weighs `weight`, and among the indices it
    /// sorts just before `before`, or else last. Any place will do, even one that the run has passed.
    pub fn insert(
        &mut self,
        generator: &Polynomial<F::Element>,
        weight: &Monomial,
        before: Option<usize>,
    ) -> Result<usize, Error> {
        if let Some(index) = before.filter(|&index| index >= self.indices) {
            return Err(Error::Invalid(format!("no generator has the index {index}")));
        }
        let engine = self.engine.as_mut().map_err(|error| error.clone())?;
        let f = engine.element(generator, self.cofactors.then_some(self.generators))?;
        let weight = engine.labels.table.intern(weight)?;
        engine.enqueue(f, weight, before.map(|index| index as u32));
        self.generators += 1;
        self.indices += 1;
        Ok(self.indices - 1)
    }

    /// Empties the queue.
    pub fn finish(mut self, control: &Control) -> Result<SignatureBasis<F>, Error> {
        while self.step(control)? {}
        SignatureBasis::new(&self.ring, self.engine?, self.cofactors.then_some(self.generators), 0, control)
    }
}
