//! One pair of axes in an SVG picture.

pub(super) type Position = [f64; 2];

/// A square on the page that shows a window of the plane.
pub(super) struct Panel {
    corner: Position,
    side: f64,
    centre: Position,
    /// Half the window's width and height.
    reach: Position,
    content: String,
}

pub(super) fn text([x, y]: Position, attributes: &str, words: &str) -> String {
    let words = words.replace('&', "&amp;").replace('<', "&lt;");
    format!("<text x='{x:.1}' y='{y:.1}' {attributes}>{words}</text>\n")
}

impl Panel {
    pub(super) fn new(corner: Position, side: f64, centre: Position, reach: Position) -> Self {
        Self { corner, side, centre, reach, content: String::new() }
    }

    /// The point of the plane that is these shares of the way across and down the panel.
    pub(super) fn point(&self, [across, down]: Position) -> Position {
        [
            self.centre[0] + (2.0 * across - 1.0) * self.reach[0],
            self.centre[1] - (2.0 * down - 1.0) * self.reach[1],
        ]
    }

    /// Where a point of the plane is in the panel.
    fn place(&self, [x, y]: Position) -> Position {
        [(x - self.centre[0]) / self.reach[0], (self.centre[1] - y) / self.reach[1]]
            .map(|t| (t + 1.0) / 2.0 * self.side)
    }

    /// Polygons or lines, with corners given as [`point`](Self::point) takes them.
    pub(super) fn path(&mut self, pieces: &[Vec<Position>], attributes: &str) {
        let corner = |[x, y]: &Position| format!("{:.1} {:.1}", x * self.side, y * self.side);
        let piece =
            |piece: &Vec<Position>| format!("M{}", piece.iter().map(corner).collect::<Vec<_>>().join(" "));
        if !pieces.is_empty() {
            self.content +=
                &format!("<path {attributes} d='{}'/>\n", pieces.iter().map(piece).collect::<String>());
        }
    }

    /// A rectangle to scale; with `round`, the ellipse within it.
    pub(super) fn region(&mut self, centre: Position, radii: Position, round: bool) {
        let ([x, y], [a, b]) =
            (self.place(centre), [0, 1].map(|k| radii[k] / self.reach[k] / 2.0 * self.side));
        let corners = if round { format!(" rx='{a:.1}' ry='{b:.1}'") } else { String::new() };
        if a.max(b) > 2.0 {
            let frame =
                format!("x='{:.1}' y='{:.1}' width='{:.1}' height='{:.1}'", x - a, y - b, 2.0 * a, 2.0 * b);
            self.content +=
                &format!("<rect {frame}{corners} fill='none' stroke='#111' stroke-width='1.4'/>\n");
        }
    }

    pub(super) fn dot(&mut self, centre: Position, colour: &str, label: &str) {
        let [x, y] = self.place(centre);
        self.content += &format!(
            "<circle cx='{x:.1}' cy='{y:.1}' r='3.2' fill='{colour}' stroke='white' stroke-width='0.8'/>\n"
        );
        if !label.is_empty() {
            let outward = |at: f64| at + 11f64.copysign(at - self.side / 2.0);
            self.content +=
                &text([outward(x), outward(y) + 4.0], "font-weight='bold' text-anchor='middle'", label);
        }
    }

    /// Round values along one axis, with their labels.
    fn ticks(&self, axis: usize) -> Vec<(f64, String)> {
        let (centre, reach) = (self.centre[axis], self.reach[axis]);
        let least = reach * 2.0 * 62.0 / self.side;
        let place = least.log10().floor() as i32;
        let step =
            [1.0, 2.0, 5.0, 10.0].map(|k| k * 10f64.powi(place)).into_iter().find(|&step| step >= least);
        let step = step.unwrap_or(least);
        let (first, last) = (((centre - reach) / step).ceil(), (centre + reach) / step);
        let (place, top) = (step.log10().floor() as i32, (centre.abs() + reach).log10().floor() as i32);
        let label = |value: f64| match top {
            _ if value == 0.0 => "0".to_owned(),
            -4..6 => format!("{value:.*}", (-place).max(0) as usize),
            _ => format!("{value:.*e}", (top - place).max(0) as usize),
        };
        (0..20)
            .map(|k| first + f64::from(k))
            .filter(|&k| k <= last)
            .map(|k| (k * step, label(k * step)))
            .collect()
    }

    pub(super) fn finish(self, title: &str, names: [&str; 2]) -> String {
        let ([left, top], side) = (self.corner, self.side);
        let (mut grid, mut labels) = (String::new(), text([0.0, -7.0], "font-weight='bold'", title));
        let shade = |value: f64| if value == 0.0 { "#999" } else { "#e6e6e6" };
        for (value, label) in self.ticks(0) {
            let [x, _] = self.place([value, 0.0]);
            grid += &format!("<path stroke='{}' d='M{x:.1} 0V{side}'/>\n", shade(value));
            labels += &text([x, side + 15.0], "text-anchor='middle' font-size='11' fill='#555'", &label);
        }
        for (value, label) in self.ticks(1) {
            let [_, y] = self.place([0.0, value]);
            grid += &format!("<path stroke='{}' d='M0 {y:.1}H{side}'/>\n", shade(value));
            labels += &text([-5.0, y + 4.0], "text-anchor='end' font-size='11' fill='#555'", &label);
        }
        labels += &text([side - 6.0, side - 7.0], "text-anchor='end' font-style='italic'", names[0]);
        labels += &text([6.0, 16.0], "font-style='italic'", names[1]);
        let frame = format!("<rect width='{side}' height='{side}' fill='none' stroke='#777'/>");
        format!("<g transform='translate({left} {top})'>\n{grid}{}{frame}\n{labels}</g>\n", self.content)
    }
}
