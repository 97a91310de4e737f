//! Singular and rectangular matrices: each is projected to a regular problem, and a graded one once for each band.
//!
//! A projection mixes all rows and columns, and so keeps only the eigenvalues that its scaling suits. Every eigenvalue
//! is a root of every minor of full rank, so the tropical eigenvalues of one such minor tell which scalings are needed.

use super::frame::{Frame, Judged, Outcome};
use super::graded::{is_well_served, tolerated_loss};
use super::regular::{Projection, regular_minor};
use super::scaling::{Scaling, Terms};
use super::solvers::Job;
use super::tropical::Tropical;
use super::vectors::Vectors;
use crate::error::Result;
use crate::matrix::times_vector;
use crate::number::{Complex, Entry};
use crate::order::Order;

pub(super) struct Singular<'a, T> {
    pub job: &'a Job<'a>,
    pub terms: &'a Terms<T>,
    pub rank: usize,
    /// How many eigenvalues are the matrix's own, if that is known.
    pub own: Option<usize>,
}

impl<T: Entry> Singular<'_, T> {
    pub fn solve(&self, scaling: Scaling) -> Result<Outcome> {
        let bits = self.job.bits;
        let mut first = self.projected(scaling.clone())?;
        let served = first.judged.iter().filter(|judged| judged.fits(bits) && is_well_served(judged, bits)).count();
        if !self.job.may_rescale() || self.own.is_some_and(|own| served >= own) {
            return Ok(first);
        }
        let Some(scales) = self.scales(&scaling) else { return Ok(first) };
        let mut own = Vec::new();
        for (k, &scale) in scales.iter().enumerate() {
            let low = if k == 0 { f64::NEG_INFINITY } else { scale.midpoint(scales[k - 1]) as f64 };
            let high = scales.get(k + 1).map_or(scale + tolerated_loss(bits), |&next| scale.midpoint(next)) as f64;
            let judged = self.projected(Scaling::at(self.terms, scale))?.judged.into_iter();
            own.extend(
                judged.filter(|judged| judged.fits(bits) && (low..high).contains(&judged.pair.value.log_size())),
            );
        }
        let fitting = first.judged.iter().filter(|judged| judged.fits(bits)).count();
        if !self.own.map_or((fitting..=self.job.count).contains(&own.len()), |wanted| own.len() == wanted) {
            // What the first scaling could not hold is better missing than wrong.
            let listed = first.judged.len();
            first.judged.retain(|judged| !judged.is_lost());
            return Ok(Outcome { unconverged: first.unconverged + listed - first.judged.len(), ..first });
        }
        // The others are the projection's own, and go by the first one.
        first.judged.order_by(|a, b| b.residual.total_cmp(&a.residual));
        first.judged.truncate(first.judged.len().saturating_sub(own.len()));
        own.extend(first.judged.into_iter().filter(|judged| !judged.fits(bits)));
        Ok(Outcome { judged: own, unconverged: 0 })
    }

    /// Solves a projection, and judges its eigenvalues against the whole matrix.
    fn projected(&self, scaling: Scaling) -> Result<Outcome> {
        let (scaled, variable) = (self.terms.scaled(&scaling), scaling.variable);
        let frame = Frame::new(scaled.to_complex(), scaling, self.job.bits);
        let projection = Projection::new(&scaled, self.rank, self.job.bits, self.job.control)?;
        let judge = |value: &Complex<T::Real>, (left, right): &Vectors<T::Real>| {
            let vectors = (times_vector(&projection.left, left), times_vector(&projection.right, right));
            Judged { residual: frame.residual(value, &vectors), ..frame.judge(value, &vectors) }
        };
        self.job.run(&projection.matrix, variable, &judge)
    }

    /// The sizes of the variable to scale for, in ascending order; `None` if the given scaling serves them all.
    fn scales(&self, scaling: &Scaling) -> Option<Vec<i64>> {
        let loss = tolerated_loss(self.job.bits);
        let (rows, columns) = regular_minor(&self.terms.scaled(scaling), self.rank, self.job.bits);
        let (_, groups) = Tropical::of_minor(self.terms, &rows, &columns).eigenvalues()?;
        let mut scales: Vec<i64> = groups.iter().map(|group| group.log_size).collect();
        let is_spread = scales.iter().any(|scale| (scale - scaling.variable).abs() > loss);
        scales.dedup_by(|next, kept| *next - *kept <= loss / 2);
        is_spread.then_some(scales)
    }
}
