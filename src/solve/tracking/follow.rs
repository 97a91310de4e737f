//! The loop that follows eight paths of a homotopy at a time.

use std::sync::Mutex;

use super::lanes::{LANES, Lanes, Wide, solve};
use super::path::{Care, Path};
use crate::control::Control;
use crate::error::Result;
use crate::number::{Complex, ComplexExt, Real, Ring};
use crate::parallel;

/// Equations H(x, s) whose roots are known at s = 1, and are a system's at s = 0.
///
/// It is asked once for each step of eight paths, so a call through a pointer costs nothing, and the loop is compiled
/// only once for all homotopies.
pub(in crate::solve) trait Homotopy<T>: Sync {
    fn unknowns(&self) -> usize;

    /// The number of paths.
    fn count(&self) -> f64;

    /// The multiplications in one evaluation and solve.
    fn cost(&self) -> f64;

    /// Whether all its paths end at roots for general coefficients.
    fn is_tight(&self) -> bool;

    fn paths(&self) -> Vec<Path<T>>;

    /// Writes a row for each equation: its gradient in the coordinates and one more, then H, and then -∂H/∂s.
    fn linearize(&self, at: Linearization<T>);
}

/// A point on a path in each lane, with room for the linear system there.
pub(in crate::solve) struct Linearization<'a, T> {
    pub point: &'a [Wide<T>],
    pub s: &'a Lanes<T>,
    pub families: [usize; LANES],
    pub rows: &'a mut [Wide<T>],
    pub scratch: &'a mut Vec<Wide<T>>,
}

/// Follows the running paths until they arrive, are lost, or pass below s = `floor`.
pub(in crate::solve) fn follow<T: Real + Copy>(
    homotopy: &dyn Homotopy<T>,
    paths: &mut [Path<T>],
    floor: f64,
    care: Care,
    control: &Control,
) -> Result<()> {
    let queue = Mutex::new(paths.iter_mut().filter(|path| path.is_running_above(floor)));
    let next = || queue.lock().ok()?.next();
    parallel::indexed(rayon::current_num_threads(), |_| run(homotopy, &next, floor, care, control)).map(drop)
}

/// Keeps eight paths going, each at its own pace, and takes a new one whenever one ends.
#[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+fma", "x86_64+avx2+fma"))]
fn run<'a, T: Real + Copy>(
    homotopy: &dyn Homotopy<T>,
    next: &(dyn Fn() -> Option<&'a mut Path<T>> + Sync),
    floor: f64,
    care: Care,
    control: &Control,
) -> Result<()> {
    let n = homotopy.unknowns() + 1;
    let (mut point, mut s) = (vec![Wide::<T>::one(); n], Lanes::<T>::one());
    let (mut slots, mut rows) = (Vec::new(), vec![Wide::<T>::zero(); n * (n + 2)]);
    let mut paths: [Option<&mut Path<T>>; LANES] = std::array::from_fn(|_| next());
    while paths.iter().any(Option::is_some) {
        control.check()?;
        rows[(n - 1) * (n + 2)..].fill(Wide::zero());
        for (lane, path) in paths.iter().enumerate() {
            rows[(n - 1) * (n + 2) + path.as_ref().map_or(0, |path| path.chart)].re.0[lane] = T::one();
            let Some(path) = path else { continue };
            s.0[lane] = T::from_f64(path.trial.s);
            for (wide, x) in point.iter_mut().zip(&path.trial.point) {
                (wide.re.0[lane], wide.im.0[lane]) = (x.re, x.im);
            }
        }
        let families = std::array::from_fn(|lane| paths[lane].as_ref().and_then(|path| path.family).unwrap_or(0));
        homotopy.linearize(Linearization {
            point: &point,
            s: &s,
            families,
            rows: &mut rows[..(n - 1) * (n + 2)],
            scratch: &mut slots,
        });
        solve(&mut rows, n, n + 2);
        for (lane, place) in paths.iter_mut().enumerate() {
            let Some(path) = place else { continue };
            let mut size = 0.0;
            for ((x, v), row) in path.trial.point.iter_mut().zip(&mut path.trial.tangent).zip(rows.chunks_exact(n + 2))
            {
                let correction = Complex { re: row[n].re.0[lane], im: row[n].im.0[lane] };
                size += correction.to_doubles().norm_sqr();
                (*x, *v) = (x.minus(&correction), Complex { re: row[n + 1].re.0[lane], im: row[n + 1].im.0[lane] });
            }
            path.advance(size.sqrt(), care);
            if !path.is_running_above(floor) {
                control.step()?;
                *place = next();
            }
        }
    }
    Ok(())
}
