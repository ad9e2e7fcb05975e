//! Covers of a measurement's disc by smaller discs.

/// A piece's radius over its parent's, at most: the first split gives √2 / 3.
pub(super) const SHRINKAGE: f64 = 0.48;

/// Far more than the rounding errors of the few operations here.
const SLACK: f64 = 1e-12;

/// The part of the unit disc in a rectangle: the ranges of its real and imaginary parts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Piece([[f64; 2]; 2]);

impl Piece {
    pub(super) const WHOLE: Self = Self([[-1.0, 1.0]; 2]);

    /// The centre and radius of a disc that holds the piece.
    pub(super) fn disc(self) -> ([f64; 2], f64) {
        let [width, height] = self.0.map(|[low, high]| (high - low) / 2.0);
        (self.0.map(|[low, high]| (low + high) / 2.0), width.hypot(height) + SLACK)
    }

    /// Three by three pieces, so that those on the real axis have real centres.
    pub(super) fn split(self) -> impl Iterator<Item = Self> {
        let [across, up] = self.0.map(|[low, high]| {
            let (middle, sixth) = ((low + high) / 2.0, (high - low) / 6.0);
            [[low, middle - sixth], [middle + sixth, high], [middle - sixth, middle + sixth]]
        });
        across.into_iter().flat_map(move |re| up.into_iter().filter_map(move |im| Self::clipped([re, im])))
    }

    fn clipped(ranges: [[f64; 2]; 2]) -> Option<Self> {
        let clip = |[low, high]: [f64; 2], [other_low, other_high]: [f64; 2]| {
            let nearest = 0f64.clamp(other_low, other_high);
            let reach = (1.0 + SLACK - nearest * nearest).max(0.0).sqrt();
            Some([low.max(-reach), high.min(reach)]).filter(|[low, high]| low <= high)
        };
        Some(Self([clip(ranges[0], ranges[1])?, clip(ranges[1], ranges[0])?]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_cover_the_disc_and_real_pieces_its_diameter() {
        let pieces: Vec<_> = Piece::WHOLE.split().flat_map(Piece::split).map(Piece::disc).collect();
        for (step, turn) in (0..=20).flat_map(|step| (0..360).map(move |turn| (step, turn))) {
            let (sine, cosine) = f64::from(turn).to_radians().sin_cos();
            let [x, y] = [cosine, sine].map(|part| part * f64::from(step) / 20.0);
            assert!(pieces.iter().any(|([re, im], radius)| (x - re).hypot(y - im) <= *radius));
            assert!(pieces.iter().any(|([re, im], radius)| *im == 0.0 && (x - re).abs() <= *radius));
        }
    }
}
