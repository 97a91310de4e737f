//! The equations on a piece, combined so that each is as nearly as can be one coordinate plus a constant.

use crate::formula::chebyshev::{MOST_UNKNOWNS, Series};

type Numbers = [f64; MOST_UNKNOWNS];

pub(super) struct Reduced {
    pub rows: Vec<Series>,
    /// For each row, the axis whose linear term is left in it alone.
    pivots: Vec<Option<usize>>,
    /// For each row, bounds on its derivatives, without that linear term.
    slopes: Vec<Numbers>,
}

/// Whether a series varies too little beside its noise to tell anything.
pub(super) fn is_noisy(series: &Series) -> bool {
    series.variation() < 1024.0 * series.noise
}

impl Reduced {
    /// Gauss-Jordan elimination on the linear terms.
    pub fn new(mut rows: Vec<Series>) -> Self {
        /// A linear term with a smaller share of its row would only spread the other terms.
        const LEAST_SHARE: f64 = 1.0 / 64.0;
        let d = rows.len();
        let mut pivots = vec![None; d];
        loop {
            let free = (0..d).filter(|&i| pivots[i].is_none()).flat_map(|i| {
                let (row, whole) = (&rows[i], rows[i].variation() + 4.0 * rows[i].noise);
                (0..d).map(move |axis| (row.linear(axis).abs() / whole, i, axis))
            });
            let best = free.filter(|pivot| !pivots.contains(&Some(pivot.2))).max_by(|a, b| a.0.total_cmp(&b.0));
            let Some((_, i, axis)) = best.filter(|pivot| pivot.0 >= LEAST_SHARE) else { break };
            pivots[i] = Some(axis);
            for other in (0..d).filter(|&other| other != i) {
                rows[other] = rows[other].plus(-rows[other].linear(axis) / rows[i].linear(axis), &rows[i]);
            }
        }
        let slopes = |(row, pivot): (&Series, &Option<usize>)| {
            let own = |axis: usize| if *pivot == Some(axis) { row.linear(axis).abs() } else { 0.0 };
            std::array::from_fn(|axis| (row.slope(axis) - own(axis)).max(0.0))
        };
        Self { slopes: rows.iter().zip(&pivots).map(slopes).collect(), rows, pivots }
    }

    /// Each row with its axis, if the map x ↦ x - row/pivot is a contraction. There is then at most one root.
    pub fn contracting(&self) -> Option<Vec<(&Series, usize)>> {
        const RATE: f64 = 0.75;
        /// The noise is made of high degrees, so it is steeper than it is large.
        const STEEPNESS: f64 = 256.0;
        let axes: Vec<usize> = self.pivots.iter().copied().collect::<Option<_>>()?;
        let image = |weights: &Numbers| {
            let mut image = [0.0; MOST_UNKNOWNS];
            for ((row, slopes), &axis) in self.rows.iter().zip(&self.slopes).zip(&axes) {
                let sum: f64 = axes.iter().map(|&k| (slopes[k] + STEEPNESS * row.noise) * weights[k]).sum();
                image[axis] = sum / row.linear(axis).abs();
            }
            image
        };
        // Any positive weights bound the spectral radius, and the power method improves them.
        let mut weights = [1.0; MOST_UNKNOWNS];
        for _ in 0..4 {
            let next = image(&weights);
            if axes.iter().all(|&k| next[k] < RATE * weights[k]) {
                return Some(self.rows.iter().zip(axes).collect());
            }
            weights = std::array::from_fn(|k| next[k] + weights[k] / 2.0);
        }
        None
    }

    /// How much each axis has to do with the rows that are far from linear. If none is, all count alike.
    pub fn influences(&self) -> Numbers {
        const NEARLY_LINEAR: f64 = 0.25;
        let mut influences = [0.0; MOST_UNKNOWNS];
        for ((row, slopes), pivot) in self.rows.iter().zip(&self.slopes).zip(&self.pivots) {
            let total: f64 = slopes.iter().sum();
            if !is_noisy(row) && pivot.is_none_or(|axis| total > NEARLY_LINEAR * row.linear(axis).abs()) {
                influences.iter_mut().zip(slopes).for_each(|(sum, slope)| *sum += slope / row.variation());
            }
        }
        if influences.iter().any(|&influence| influence > 0.0) { influences } else { [1.0; MOST_UNKNOWNS] }
    }
}

/// The part of [-1, 1] on one axis outside which a linear term outweighs the rest of some series. It may be empty.
pub(super) fn admitted<'a>(all: impl Iterator<Item = &'a Series>, axis: usize) -> [f64; 2] {
    all.filter(|series| series.linear(axis) != 0.0).fold([-1.0, 1.0], |[low, high], series| {
        let slope = series.linear(axis);
        let rest = (series.variation() - slope.abs() + 2.0 * series.noise) / slope.abs();
        let middle = -series.constant() / slope;
        [low.max(middle - rest), high.min(middle + rest)]
    })
}
