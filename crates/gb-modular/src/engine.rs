use gb_arith::PrimeField;
use gb_buchberger::{F4, Recording, Trace};
use gb_poly::{Control, Error, Polynomial, PolynomialList, Ring, parallel};

/// A system modulo one prime, which divides none of its numerators or denominators.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Image {
    /// The ring, over this prime.
    pub ring: Ring<PrimeField>,
    /// The non-zero polynomials of the system.
    pub polynomials: Vec<Polynomial<u64>>,
    /// For the engine's random choices; fresh for each image.
    pub seed: u64,
    /// How many primes were drawn before this one.
    pub index: usize,
}

impl Image {
    /// An image that comes from elsewhere than a [`Lifting`](crate::Lifting).
    #[doc(hidden)]
    pub fn new(ring: Ring<PrimeField>, polynomials: Vec<Polynomial<u64>>, seed: u64) -> Self {
        Self { ring, polynomials, seed, index: 0 }
    }
}

/// What is known of the primes that a lifting still needs.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Demand {
    /// The primes drawn so far.
    pub used: usize,
    /// The next round should have this many at least.
    pub least: usize,
    /// Whether more than a few are likely to be needed.
    pub is_large: bool,
}

/// What [`Engine::learn_with`] gives.
#[doc(hidden)]
pub struct Learned {
    pub basis: PolynomialList<u64>,
    pub trace: Option<Trace>,
    /// For each confirming prime, its basis; or `None` if its run went differently from the first prime's.
    pub confirming: Vec<Option<PolynomialList<u64>>>,
}

impl Learned {
    /// By a whole run for each prime.
    pub fn separately<E: Engine + ?Sized>(
        engine: &E,
        first: &Image,
        confirming: &[Image],
        control: &Control,
    ) -> Result<Self, Error> {
        let others = || {
            confirming.iter().map(|image| engine.basis(image, control).map(Some)).collect::<Result<_, _>>()
        };
        let (learned, confirming) = parallel::join(|| engine.learn(first, control), others);
        let (basis, trace) = learned?;
        Ok(Self { basis, trace, confirming: confirming? })
    }
}

/// What computes the reduced basis modulo one prime. It is called for several primes at once.
pub trait Engine: Sync {
    /// The reduced basis, ascending, owing nothing to any other prime.
    fn basis(&self, image: &Image, control: &Control) -> Result<PolynomialList<u64>, Error>;

    /// The basis, with a trace if the engine can repeat its work faster.
    fn learn(&self, image: &Image, control: &Control) -> Result<(PolynomialList<u64>, Option<Trace>), Error> {
        Ok((self.basis(image, control)?, None))
    }

    /// [`learn`](Self::learn), and bases modulo the `confirming` primes that are as sure as [`basis`](Self::basis).
    #[doc(hidden)]
    fn learn_with(&self, first: &Image, confirming: &[Image], control: &Control) -> Result<Learned, Error> {
        Learned::separately(self, first, confirming, control)
    }

    /// The basis by a trace from [`learn`](Self::learn), or `None` if the trace does not fit.
    fn replay(
        &self,
        trace: &Trace,
        image: &Image,
        control: &Control,
    ) -> Result<Option<PolynomialList<u64>>, Error> {
        trace.replay(*image.ring.field(), &image.polynomials, control)
    }

    /// How many images a [`round`](Self::round) needs to keep everything busy.
    fn width(&self) -> usize {
        rayon::current_num_threads()
    }

    /// How many images to put in the next round.
    #[doc(hidden)]
    fn round_size(&self, demand: Demand) -> usize {
        self.width().max(demand.least)
    }

    /// The bases of several images, replayed if there is a trace. None of them will confirm a result.
    fn round(
        &self,
        trace: Option<&Trace>,
        images: &[Image],
        control: &Control,
    ) -> Result<Vec<Option<PolynomialList<u64>>>, Error> {
        let compute = |image| match trace {
            Some(trace) => self.replay(trace, image, control),
            None => self.basis(image, control).map(Some),
        };
        parallel::map(images, compute).into_iter().collect()
    }
}

impl Engine for F4<'_> {
    fn basis(&self, image: &Image, control: &Control) -> Result<PolynomialList<u64>, Error> {
        F4::basis(&self.seed(Some(image.seed)), &image.ring, &image.polynomials, control)
    }

    fn learn(&self, image: &Image, control: &Control) -> Result<(PolynomialList<u64>, Option<Trace>), Error> {
        let engine = self.seed(Some(image.seed));
        let (basis, trace) =
            F4::learn(&engine, &image.ring, &image.polynomials, Recording::Redundant, control)?;
        Ok((basis, Some(trace)))
    }
}
