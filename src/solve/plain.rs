//! Path tracking as it is, in doubles, with no count, no certificate and no second try: a yardstick for other methods.

use super::tracking::{Care, Homotopy, Linear, cheapest_start, follow};
use crate::algebra::Equations;
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::number::Complex;
use crate::poly::System;

/// Where the paths of one homotopy end, for a square system. Those that go to infinity end at some large point.
pub(crate) fn path_ends(system: &System, control: &Control) -> Result<Vec<Vec<Complex<f64>>>> {
    const CARE: Care = Care { contraction: 0.004, noise: 1e-9, evaluations: 5000 };
    /// Below a roundoff the start system has no more effect.
    const FLOOR: f64 = 1e-17;
    let equations = Equations::new(system)?;
    let rng = &mut equations.rng();
    let start = cheapest_start::<f64>(&equations, control.limit(Limit::Roots) as f64, rng);
    control.allow(Limit::Roots, start.count())?;
    let homotopy = Linear::new(&equations, &*start, rng);
    let mut paths = homotopy.paths();
    control.begin("tracking paths", paths.len());
    follow(&homotopy, &mut paths, FLOOR, CARE, control)?;
    Ok(paths.iter().map(|path| path.position()).collect())
}
