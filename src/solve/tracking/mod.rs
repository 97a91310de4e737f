//! Candidates for the roots, by following those of a simpler system as it is deformed into the given one.
//!
//! Paths run in projective space, each in the chart where its largest coordinate is 1, or in logarithms, so none
//! overflows. Nothing here needs to be reliable: a lost path only leaves the count unmet.

mod follow;
mod lanes;
mod linear;
mod path;
mod polyhedral;
mod powers;
mod products;
mod start;

pub(super) use follow::{Homotopy, follow};
pub(super) use linear::Linear;
pub(super) use path::{Care, Path};
pub(super) use polyhedral::Polyhedral;

use self::powers::Powers;
use self::products::Products;
use self::start::StartSystem;
use crate::algebra::Equations;
use crate::number::Real;

/// Products if they have clearly fewer roots than powers have, and no more than `most`.
pub(super) fn cheapest_start<T: Real + Copy>(
    equations: &Equations,
    most: f64,
    rng: &mut fastrand::Rng,
) -> Box<dyn StartSystem<T>> {
    /// Products cost more to evaluate, which fewer paths must make up for.
    const BREAK_EVEN: f64 = 0.6;
    match Products::new(equations, most.min(BREAK_EVEN * equations.bezout()), rng) {
        Some(products) => Box::new(products),
        None => Box::new(Powers::new(equations)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::Control;
    use crate::number::{Complex, ComplexExt, DoubleDouble};

    /// Every root is reached by exactly one path, and no other path arrives.
    #[track_caller]
    fn assert_reaches<T: Real + Copy>(equations: &Equations, start: &dyn StartSystem<T>, roots: &[[Complex<f64>; 2]]) {
        assert_ends(&Linear::new(equations, start, &mut fastrand::Rng::with_seed(1)), roots);
    }

    #[track_caller]
    fn assert_ends<T: Real + Copy>(homotopy: &dyn Homotopy<T>, roots: &[[Complex<f64>; 2]]) {
        let (care, mut paths) = (Care { contraction: 0.02, noise: 1e-10, evaluations: 1500 }, homotopy.paths());
        follow(homotopy, &mut paths, 1e-8, care, &Control::default()).unwrap();
        let ends: Vec<_> = paths.iter().filter(|path| path.has_arrived()).map(Path::position).collect();
        assert_eq!(ends.len(), roots.len());
        for root in roots {
            let is_near = |end: &&Vec<Complex<T>>| (0..2).all(|k| (end[k].to_doubles() - root[k]).norm() < 1e-5);
            assert_eq!(ends.iter().filter(is_near).count(), 1, "{root:?}");
        }
    }

    #[test]
    fn powers_lead_to_every_root_of_a_grid() {
        let equations = Equations::parse(&["(x + y)^5 + 1", "((x - y)^2 - 1/4)*(x - y - I)"]);
        let sums = (0..5).map(|k| Complex::from_polar(1.0, std::f64::consts::PI * f64::from(2 * k + 1) / 5.0));
        let differences = [0.5.into(), (-0.5).into(), Complex::i()];
        let roots: Vec<_> = sums.flat_map(|u| differences.map(|v| [(u + v) / 2.0, (u - v) / 2.0])).collect();
        assert_reaches::<f64>(&equations, &Powers::new(&equations), &roots);
        assert_reaches::<DoubleDouble>(&equations, &Powers::new(&equations), &roots);
    }

    #[test]
    fn mixed_cells_lead_to_every_root_also_with_a_zero_coordinate() {
        let reaches = |equations: &[&str], roots: &[[Complex<f64>; 2]]| {
            let equations = Equations::parse(equations);
            let cells = crate::solve::cells::Cells::new(&equations, 1e9, &Control::default()).unwrap().unwrap();
            assert_ends(&Polyhedral::new(&equations, &cells, &mut fastrand::Rng::with_seed(1)), roots);
        };
        // With u = x⁶y⁴ and v = x⁴y⁶, these are u = v = 1.
        let unit = |k: i32| Complex::from_polar(1.0, std::f64::consts::TAU * f64::from(k) / 10.0);
        let roots: Vec<_> = (0..10).flat_map(|k| [[unit(k), unit(k)], [unit(k), -unit(k)]]).collect();
        reaches(&["x^6*y^4 + 2*x^4*y^6 - 3", "x^6*y^4 - 5*x^4*y^6 + 4"], &roots);
        let roots = [[0.0, 0.0], [1.0, 0.0], [0.0, -2.0], [2.0, -1.0]].map(|root| root.map(Complex::from));
        reaches(&["x*(x + y - 1)", "y*(x - 2*y - 4)"], &roots);
    }

    #[test]
    fn products_spare_the_paths_that_powers_send_to_infinity() {
        let equations = Equations::parse(&["x*y - 2", "x*y + x + y - 5"]);
        let roots = [[1.0, 2.0], [2.0, 1.0]].map(|root| root.map(Complex::from));
        let start = cheapest_start::<f64>(&equations, 100.0, &mut fastrand::Rng::with_seed(1));
        assert_eq!(start.count(), 2.0);
        assert_reaches(&equations, &*start, &roots);
    }
}
