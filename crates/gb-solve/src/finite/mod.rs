//! The points with coordinates in a finite field, or of a Boolean system.

mod chain;
mod search;

use gb_arith::{BigInt, Field, FieldKind, GeneralElement, GeneralField, PrimeField, sort};
use gb_engine::{Exact, Goal, Settings, general_leads, general_lex, prime_basis};
use gb_poly::{Control, Error, Order, Polynomial, PolynomialList, Ring};
use gb_quotient::{Quotient, Size};

use self::search::{Search, Searchable};
use crate::{Method, Options, Point, Solutions};

/// The solutions of `equations` whose coordinates lie in the field of `ring`, in ascending order.
///
/// In positive dimension d they are listed if p^d is at most 2^17, and otherwise the answer is not
/// complete. Of the options, only the seed and the proof apply.
pub fn points(
    ring: &Ring<PrimeField>,
    equations: &[Polynomial<u64>],
    options: &Options,
    control: &Control,
) -> Result<Solutions<Point>, Error> {
    let mut search = Search::new(ring, equations, options, control)?;
    let mut answer = search.run()?;
    let mut points = std::mem::take(&mut search.points);
    sort::by(&mut points, Ord::cmp);
    let all_simple = ring.is_boolean() || answer.degree == points.len().into();
    for (coordinates, known) in points {
        let multiplicity = match answer.dimension {
            Some(0) if all_simple => Some(1),
            Some(0) if known.is_none() => search.multiplicity(&coordinates)?,
            _ => known,
        };
        answer.list.push(Point { coordinates, multiplicity });
    }
    Ok(answer)
}

/// Over a finite field, the same as [`points`]. Over an infinite one, only the dimension and the degree:
/// with parameters, those for all values outside a hypersurface.
pub fn solve_in_field(
    ring: &Ring<GeneralField>,
    equations: &[Polynomial<GeneralElement>],
    options: &Options,
    control: &Control,
) -> Result<Solutions<Vec<GeneralElement>>, Error> {
    let (field, mut search) = (ring.field(), Search::new(ring, equations, options, control)?);
    if field.cardinality().is_none() {
        let settings = search.settings();
        let (leads, _) = general_leads(&search.ring, &search.equations, &settings)?;
        let size = Size::new(&search.ring, leads.iter(), control)?;
        let mut answer = Solutions::empty(size.dimension(), size.degree().clone(), Method::Modular);
        let advice = match field.kind() {
            FieldKind::Functions => {
                "`gb basis --order lex` gives formulas for them, and over Q `--data` gives numbers"
            }
            _ => "for numbers, make the generator an unknown and its polynomial an equation, over Q",
        };
        answer.note = (size.dimension() == Some(0)).then(|| advice.to_owned());
        return Ok(answer);
    }
    let mut answer = search.run()?;
    answer.list.extend(search.points.into_iter().map(|(coordinates, _)| coordinates));
    let key = |x: &_| Vec::from_iter(field.parts(x).0.into_iter().map(|(c, exponents)| (exponents, c)));
    sort::by_key(&mut answer.list, |point| point.iter().map(key).collect::<Vec<_>>());
    Ok(answer)
}

impl Searchable for PrimeField {
    fn grevlex(
        ring: &Ring<Self>,
        equations: &[Polynomial<u64>],
        settings: &Settings,
    ) -> Result<PolynomialList<u64>, Error> {
        Ok(prime_basis(ring, equations, settings)?.list)
    }

    fn lex(
        ring: &Ring<Self>,
        basis: &PolynomialList<u64>,
        settings: &Settings,
    ) -> Result<PolynomialList<u64>, Error> {
        Quotient::new(ring, basis, &settings.control)?.basis_in(&Order::Lex, &settings.control)
    }

    fn numbered(&self, number: u64) -> u64 {
        number
    }
}

impl Searchable for GeneralField {
    fn grevlex(
        ring: &Ring<Self>,
        equations: &[Polynomial<GeneralElement>],
        settings: &Settings,
    ) -> Result<PolynomialList<GeneralElement>, Error> {
        Ok(Self::basis(ring, equations, &Goal::default(), settings)?.list)
    }

    fn lex(
        ring: &Ring<Self>,
        basis: &PolynomialList<GeneralElement>,
        settings: &Settings,
    ) -> Result<PolynomialList<GeneralElement>, Error> {
        general_lex(ring, basis, settings)
    }

    /// The digits of `number` in base p are its coordinates.
    fn numbered(&self, number: u64) -> GeneralElement {
        let p = self.characteristic();
        let rests = std::iter::successors(Some(number), |&rest| (rest >= p).then_some(rest / p));
        self.polynomial(
            &rests.zip(0..).map(|(rest, exponent)| (BigInt::from(rest % p), vec![exponent])).collect(),
        )
    }
}
