//! The real zeros of an equation in two unknowns, from its values on a grid of triangles.

use gb_arith::{Approximate, BigRational, Disc, Discs, Field, Measurement};
use gb_poly::{Control, Error, Order, Polynomial, Ring};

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

/// Draws the curve at the midpoints of the parameters, in the band that their uncertainty allows.
pub(super) fn draw(
    panel: &mut Panel,
    equation: &Polynomial<BigRational>,
    parameters: &[Measurement],
    (cells, colour): (usize, &str),
    control: &Control,
) -> Result<(), Error> {
    let ring = Ring::new(Discs, 2 + parameters.len(), Order::Grevlex)?;
    let equation = ring.image(equation, |c| Discs.rational(c).unwrap_or(Discs.zero()))?;
    let mut point: Vec<_> =
        [Discs.zero(); 2].into_iter().chain(parameters.iter().map(|p| Discs.enclose(p))).collect();
    let mut grid = Vec::new();
    for (down, across) in (0..=cells).flat_map(|down| (0..=cells).map(move |across| (down, across))) {
        control.check()?;
        let shares = [across, down].map(|k| k as f64 / cells as f64);
        point[..2].copy_from_slice(&panel.point(shares).map(|x| Disc::new(x, 0.0, 0.0)));
        let value = ring.evaluate(&equation, &point)?;
        grid.push([
            shares[0],
            shares[1],
            value.re(),
            value.re() - value.radius(),
            value.re() + value.radius(),
        ]);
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
