//! The real zeros of an equation in two unknowns, from its values on a grid.

use gb_arith::{BigRational, Measurement};
use gb_poly::{Control, Error, Polynomial};
use num_traits::ToPrimitive;

use super::panel::{Panel, Position};

/// A corner's position, then the equation's value at the midpoints, and its least and greatest.
type Corner = [f64; 5];

/// The part of a polygon where `height`, which is linear, is not negative; and the new corners.
fn clip(polygon: &[Corner], height: impl Fn(&Corner) -> f64) -> (Vec<Corner>, Vec<Corner>) {
    let (mut inside, mut crossings) = (Vec::new(), Vec::new());
    for (a, b) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        inside.extend((height(a) >= 0.0).then_some(*a));
        if (height(a) >= 0.0) != (height(b) >= 0.0) {
            let share = height(a) / (height(a) - height(b));
            crossings.push(std::array::from_fn(|k| a[k] + share * (b[k] - a[k])));
            inside.extend(crossings.last());
        }
    }
    (inside, crossings)
}

/// Terms as (sum, coefficient, exponents). Sum 0 is the equation at the parameters' midpoints, and sum
/// k + 1 is its change, to first order, when parameter k moves by its radius.
fn linearised(equation: &Polynomial<BigRational>, parameters: &[Measurement]) -> Vec<(usize, f64, [i32; 2])> {
    let double = |value: &BigRational| value.to_f64().unwrap_or(f64::NAN);
    let mut terms = Vec::new();
    for (coefficient, monomial) in equation.terms() {
        let factors = monomial.powers().filter_map(|(v, e)| Some((v.checked_sub(2)?, e as i32)));
        for sum in [0].into_iter().chain(factors.clone().map(|(k, _)| k + 1)) {
            let factor = |(k, e): (usize, i32)| {
                let (middle, radius) = (double(parameters[k].re()), double(parameters[k].radius()));
                if sum == k + 1 { f64::from(e) * middle.powi(e - 1) * radius } else { middle.powi(e) }
            };
            let value = double(coefficient) * factors.clone().map(factor).product::<f64>();
            terms.push((sum, value, [0, 1].map(|unknown| monomial.exponent(unknown) as i32)));
        }
    }
    terms
}

/// Draws the curve at the midpoints of the parameters, in the band over which they move it.
pub(super) fn draw(
    panel: &mut Panel,
    equation: &Polynomial<BigRational>,
    parameters: &[Measurement],
    (cells, colour): (usize, &str),
    control: &Control,
) -> Result<(), Error> {
    let terms = linearised(equation, parameters);
    let mut grid = Vec::new();
    for (down, across) in (0..=cells).flat_map(|down| (0..=cells).map(move |across| (down, across))) {
        control.check()?;
        let shares = [across, down].map(|k| k as f64 / cells as f64);
        let ([x, y], mut sums) = (panel.point(shares), vec![0.0; parameters.len() + 1]);
        terms.iter().for_each(|&(sum, c, [a, b])| sums[sum] += c * x.powi(a) * y.powi(b));
        let spread: f64 = sums[1..].iter().map(|change| change.abs()).sum();
        grid.push([shares[0], shares[1], sums[0], sums[0] - spread, sums[0] + spread]);
    }
    let positions =
        |corners: Vec<Corner>| corners.iter().map(|corner| [corner[0], corner[1]]).collect::<Vec<Position>>();
    let (mut band, mut curve) = (Vec::new(), Vec::new());
    let uncertain = parameters.iter().any(|parameter| !parameter.is_exact());
    for first in (0..cells * (cells + 1)).filter(|first| first % (cells + 1) < cells) {
        let square = [first, first + 1, first + cells + 2, first + cells + 1].map(|index| grid[index]);
        if square.iter().flatten().any(|value| !value.is_finite()) {
            continue;
        }
        // Only a saddle needs the diagonal to tell which crossings belong together.
        let halves = [[square[0], square[1], square[2]], [square[0], square[2], square[3]]];
        let saddle = clip(&square, |corner| corner[2]).1.len() > 2;
        for polygon in if saddle { vec![&halves[0][..], &halves[1]] } else { vec![&square[..]] } {
            curve.push(positions(clip(polygon, |corner| corner[2]).1));
            band.extend(
                uncertain
                    .then(|| positions(clip(&clip(polygon, |corner| corner[4]).0, |corner| -corner[3]).0)),
            );
        }
    }
    curve.retain(|piece| !piece.is_empty());
    band.retain(|piece| !piece.is_empty());
    panel.path(&band, &format!("fill='{colour}' fill-opacity='0.25'"));
    panel.path(&curve, &format!("fill='none' stroke='{colour}' stroke-width='1.5' stroke-linecap='round'"));
    Ok(())
}
