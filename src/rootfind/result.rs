//! What the floating method found.

use super::options::Options;
use super::subdivision::Tiling;
use crate::formula::Problem;
use crate::number::{Complex, Float};
use crate::poly::{Symbol, System};

/// A point that the method offers as a root.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FloatRoot {
    /// The coordinates.
    pub point: Vec<Complex<Float>>,
    /// The largest value of an equation, relative to the sizes of its terms.
    pub residual: Float,
    /// ‖J⁻¹‖₂ at the point.
    pub cond: Float,
}

/// How many points were dropped, and why.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Discarded {
    /// No coordinates could be read for the eigenvalue.
    pub unreadable: usize,
    /// The equations do not vanish there.
    pub spurious: usize,
    /// Large, and too uncertain to be told from a root at infinity.
    pub near_infinity: usize,
    /// The same as an earlier point, to within their errors.
    pub duplicate: usize,
    /// Not real, or outside the regions.
    pub outside: usize,
}

impl Discarded {
    /// The counts with their names.
    pub(crate) fn reasons(&self) -> [(&'static str, usize); 5] {
        let Self { unreadable, spurious, near_infinity, duplicate, outside } = *self;
        [
            ("unreadable", unreadable),
            ("spurious", spurious),
            ("near_infinity", near_infinity),
            ("duplicate", duplicate),
            ("outside", outside),
        ]
    }
}

/// What the floating method found. It is not certified: roots may be missing, and points may be false.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FloatRoots {
    /// The unknowns, in the order of the coordinates.
    pub variables: Vec<Symbol>,
    /// The points, the real ones first.
    pub roots: Vec<FloatRoot>,
    /// What was dropped.
    pub discarded: Discarded,
    /// How many eigenvalues could not be computed.
    pub unconverged: usize,
    /// The matrix's shape, if nothing was found because it is not square and `project` is off.
    pub not_square: Option<(usize, usize)>,
    /// Whether the box was subdivided.
    pub subdivided: bool,
    pub(crate) tiling: Option<Box<Tiling>>,
    /// How many times a cluster was magnified and solved again.
    pub(crate) zooms: usize,
    /// With its regions. For a problem that is not polynomial, only the unknowns and the regions count.
    pub(crate) system: System,
    pub(crate) problem: Option<Box<Problem>>,
    pub(crate) options: Options,
}

impl FloatRoots {
    /// With no root yet.
    pub(super) fn new(system: &System, options: &Options) -> Self {
        Self {
            variables: system.unknowns().to_vec(),
            roots: Vec::new(),
            discarded: Discarded::default(),
            unconverged: 0,
            not_square: None,
            subdivided: false,
            tiling: None,
            zooms: 0,
            system: system.clone(),
            problem: None,
            options: options.clone(),
        }
    }
}
