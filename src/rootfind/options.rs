//! How the floating method is to be run.

use crate::eigen::Solver;
use crate::number::{DOUBLE, Exact, Rational, Ring};
use crate::poly::{Region, System};
use crate::resultant::Construction;

/// The repairs to the plain method, each of which can be left out.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Remedies {
    /// Scales the unknowns, the equations, and the matrix's rows and columns, by powers of two.
    pub scale: bool,
    /// Hides a random linear form, so that no two roots share an eigenvalue.
    pub mix: bool,
    /// Projects a singular matrix to a regular one.
    pub project: bool,
    /// Finds the coordinates that the right eigenvector does not show.
    pub recover: bool,
    /// Applies Newton's method.
    pub polish: bool,
    /// Drops spurious points, points near infinity and duplicates.
    pub discard: bool,
}

impl Remedies {
    /// All of them, or none.
    pub fn all(on: bool) -> Self {
        Self { scale: on, mix: on, project: on, recover: on, polish: on, discard: on }
    }
}

/// How to run the method.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The matrix, the hidden unknown and the basis.
    pub construction: Construction,
    /// The eigensolver.
    pub solver: Solver,
    /// The precision of all the work.
    pub bits: u32,
    /// The repairs.
    pub remedies: Remedies,
    /// Keeps only points that are real to within their errors.
    pub real: bool,
    /// Keeps only points in these regions: one for all unknowns, or one for each.
    pub regions: Option<Vec<Region>>,
    /// The seed of the linear form.
    pub seed: u64,
    /// Solves again in each cluster, after an exact change of coordinates that magnifies it.
    pub zoom: bool,
}

impl Default for Options {
    fn default() -> Self {
        let (construction, solver) = Default::default();
        Self {
            construction,
            solver,
            bits: DOUBLE,
            remedies: Remedies::all(true),
            real: false,
            regions: None,
            seed: 1,
            zoom: false,
        }
    }
}

impl Options {
    /// Whether they leave the method as it is, so that a box may be subdivided.
    pub(crate) fn are_standard(&self) -> bool {
        self.bits == DOUBLE
            && self.solver == Solver::Qz
            && self.construction.kind == Default::default()
            && self.remedies == Remedies::all(true)
    }

    /// For the contour solver, a disc that holds the hidden form at every point of the system's regions.
    pub(super) fn eigenvalue_region(&self, system: &System, form: &[Rational]) -> Option<Region> {
        let weights = form.iter().cloned().chain([Rational::one()]);
        let (centre, radius) =
            system.regions().iter().zip(weights).fold((Exact::zero(), Exact::zero()), |sum, (region, weight)| {
                (
                    sum.0.plus(&region.centre().times(&weight.clone().into())),
                    sum.1.plus(&region.radius().times(&weight.abs().into())),
                )
            });
        Region::disc(centre, radius).ok().filter(|_| self.solver == Solver::Contour)
    }
}
