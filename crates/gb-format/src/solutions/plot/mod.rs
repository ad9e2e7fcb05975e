//! Pictures of solutions, as SVG.

mod curves;
mod panel;

use gb_arith::{Approximate, Disc, Discs};
use gb_poly::{Control, Error};
use gb_solve::{Solution, Solutions};
use num_traits::Zero;

use self::panel::{Panel, Position, text};
use super::summary;
use crate::{Equations, System};

/// Colours that stay distinct for the colour-blind (Okabe and Ito).
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const INK: &str = "#111";
/// The top left corner of the first panel, and the room between panels.
const CORNER: Position = [64.0, 62.0];
const GAP: Position = [84.0, 52.0];
const MOST_CLOSE_UPS: usize = 4;

fn discs(solution: &Solution) -> Vec<Disc> {
    solution.point().iter().map(|disc| Discs.enclose(disc)).collect()
}

/// The centre and half-sides of a window about `points`, with equal scales unless that hides much.
fn window(points: impl Iterator<Item = (Position, Position)> + Clone, margin: f64) -> (Position, Position) {
    let spans = [0, 1].map(|axis| {
        let ends = points.clone().flat_map(|(at, radii)| [at[axis] - radii[axis], at[axis] + radii[axis]]);
        let ends = ends.filter(|end| end.abs() < 1e300);
        let (low, high) =
            (ends.clone().reduce(f64::min).unwrap_or(-2.0), ends.reduce(f64::max).unwrap_or(2.0));
        let (centre, reach) = ((low + high) / 2.0, (high - low) / 2.0);
        (centre, reach.max(centre.abs() / 4.0) * margin)
    });
    let widest = Some(spans[0].1.max(spans[1].1)).filter(|&widest| widest > 1e-40).unwrap_or(1.0);
    (
        spans.map(|span| span.0),
        spans.map(|(_, own)| if own < widest / 50.0 && own > widest * 1e-9 { own } else { widest }),
    )
}

/// The panels of the real plane: the whole, and a close-up of each box that is wide enough to draw.
fn real_plane(
    system: &System,
    solutions: &Solutions,
    control: &Control,
) -> Result<(String, Position), Error> {
    let Equations::Rational(_, equations) = system.equations() else { return Ok(Default::default()) };
    // The parts have no repeated factors, whose curves would show no change of sign.
    let parts: Vec<_> = solutions.components().iter().flat_map(|part| part.equations()).cloned().collect();
    let (equations, noun) = if parts.is_empty() { (equations, "equation") } else { (&parts, "part") };
    let solutions = solutions.isolated().unwrap_or(solutions);
    let names = [0, 1].map(|k| system.variables()[k].as_str());
    let with_curves = |mut panel: Panel, cells| {
        for (equation, &colour) in equations.iter().zip(COLOURS.iter().cycle()) {
            curves::draw(&mut panel, equation, system.parameters(), (cells, colour), control)?;
        }
        Ok::<_, Error>(panel)
    };
    let extent = |solution: &Solution| {
        let discs = discs(solution);
        ([0, 1].map(|k| discs[k].re()), [0, 1].map(|k| discs[k].radius() + discs[k].im().abs()))
    };
    let real: Vec<_> = solutions.iter().filter(|solution| solution.may_be_real()).map(extent).collect();
    let all: Vec<_> = solutions.iter().map(extent).collect();
    let origin = ([0.0; 2], [0.0; 2]);
    let shown = if real.is_empty() { &all } else { &real };
    let (centre, reach) = window(shown.iter().copied().chain((shown.len() == 1).then_some(origin)), 1.8);
    let wide = |(at, radii): &&(Position, Position)| {
        radii[0].max(radii[1]) > 1e-9 * (at[0].abs() + at[1].abs()).max(reach[0])
    };
    let close: Vec<_> = real.iter().filter(wide).take(MOST_CLOSE_UPS).collect();

    let (large, small) = (492.0, 220.0);
    let mut whole = with_curves(Panel::new(CORNER, large, centre, reach), 160)?;
    for shape @ &(at, radii) in &real {
        let number = close.iter().position(|&other| other == shape);
        whole.region(at, radii, false);
        whole.dot(at, INK, &number.map_or(String::new(), |index| (index + 1).to_string()));
    }
    let mut content = whole.finish("", names);
    let mut width = CORNER[0] + large;
    for (index, &&(at, radii)) in close.iter().enumerate() {
        let left = CORNER[0] + large + GAP[0] + (index / 2) as f64 * (small + GAP[0]);
        let corner = [left, CORNER[1] + (index % 2) as f64 * (small + GAP[1])];
        let mut panel = with_curves(Panel::new(corner, small, at, [2.0 * radii[0].max(radii[1]); 2]), 24)?;
        panel.region(at, radii, false);
        content += &panel.finish(&format!("the box of solution {}", index + 1), names);
        width = left + small;
    }
    for (index, colour) in COLOURS.iter().enumerate().take(equations.len()) {
        let at = [CORNER[0] + 88.0 * index as f64, CORNER[1] - 8.0];
        content += &text(
            at,
            &format!("fill='{colour}' font-weight='bold' font-size='12'"),
            &format!("{noun} {}", index + 1),
        );
    }
    Ok((content, [width, CORNER[1] + large]))
}

/// A complex plane for each unknown.
fn complex_planes(
    system: &System,
    solutions: &Solutions,
    control: &Control,
) -> Result<(String, Position), Error> {
    let (count, solutions) = (system.variables().len().max(1), solutions.isolated().unwrap_or(solutions));
    let across = if count <= 3 { count } else { (count as f64).sqrt().ceil() as usize };
    let side = if count == 1 { 492.0 } else { 260.0 };
    let corner =
        |column: usize, row: usize| [0, 1].map(|k| CORNER[k] + [column, row][k] as f64 * (side + GAP[k]));
    let all: Vec<_> = solutions.iter().map(|solution| (discs(solution), solution.is_real())).collect();
    let mut content = String::new();
    for (index, name) in system.variables().iter().enumerate() {
        control.check()?;
        let shapes =
            all.iter().map(|(discs, _)| ([discs[index].re(), discs[index].im()], [discs[index].radius(); 2]));
        let (centre, [width, height]) = window(shapes.clone(), 1.2);
        let mut panel =
            Panel::new(corner(index % across, index / across), side, centre, [width.max(height); 2]);
        // Real solutions come first, and are drawn last.
        for ((at, radii), (_, real)) in shapes.zip(&all).rev().filter(|((_, radii), _)| radii[0].is_finite())
        {
            panel.region(at, radii, true);
            panel.dot(at, COLOURS[usize::from(*real)], "");
        }
        content += &panel.finish(name, ["re", "im"]);
    }
    let [right, bottom] = corner(across - 1, (count - 1) / across).map(|at| at + side);
    for (index, words) in ["● other solutions", "● real solutions"].into_iter().enumerate() {
        content += &text(
            [CORNER[0] + 130.0 * (1 - index) as f64, bottom + 38.0],
            &format!("fill='{}'", COLOURS[index]),
            words,
        );
    }
    Ok((content, [right, bottom + 20.0]))
}

pub(super) fn picture(system: &System, solutions: &Solutions, control: &Control) -> Result<String, Error> {
    let planar =
        system.variables().len() == 2 && system.parameters().iter().all(|value| value.im().is_zero());
    let (content, [right, bottom]) =
        if planar { real_plane } else { complex_planes }(system, solutions, control)?;
    let (width, height) = ((right + 36.0).max(640.0), bottom + 32.0);
    let size = format!("width='{width}' height='{height}' viewBox='0 0 {width} {height}'");
    Ok(format!(
        "<svg xmlns='http://www.w3.org/2000/svg' {size} font-family='sans-serif' font-size='13' fill='{INK}'>\n\
         <rect width='{width}' height='{height}' fill='white'/>\n{}{content}</svg>\n",
        text([CORNER[0], 28.0], "font-size='15'", &summary::of_boxes(solutions, system.variables())),
    ))
}
