//! Roots that remember where they came from, so that they can be enclosed more tightly.

use std::sync::{Arc, Mutex, PoisonError};

use super::certify::Certifier;
use super::enclosure::{Enclosure, overlapping};
use super::univariate::Univariate;
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::number::{Ball, Complex, ComplexExt, Float};

/// Gives a root's coordinates from those of roots of simpler systems.
pub(super) trait Map: Send + Sync {
    /// `None` if the boxes are too wide.
    fn apply(&self, coordinates: Vec<Ball<Float>>, bits: u32) -> Option<Vec<Ball<Float>>>;

    /// Whether real points have real images.
    fn is_real(&self) -> bool;
}

pub(super) enum Source {
    /// A simple root of a square system.
    Simple(Arc<Certifier>),
    Univariate(Arc<Univariate>),
    Conjugate(Arc<Point>),
    Image(Arc<dyn Map>, Vec<Arc<Point>>),
}

/// One point, and the tightest box about it so far. Many roots may be images of it.
pub(super) struct Point {
    best: Mutex<Enclosure>,
    source: Source,
}

/// A point as a root of one system, to which the multiplicity and the condition number belong.
#[derive(Clone)]
pub(super) struct Sourced {
    pub enclosure: Enclosure,
    pub point: Arc<Point>,
}

impl Sourced {
    pub fn new(enclosure: Enclosure, source: Source) -> Self {
        Self { point: Arc::new(Point { best: Mutex::new(enclosure.clone()), source }), enclosure }
    }

    /// Its multiplicity is the product of theirs.
    pub fn image(map: &Arc<dyn Map>, parts: &[&Self], control: &Control) -> Result<Self> {
        /// What all first boxes have, so that most need no refinement.
        const ACCURACY: u32 = 16;
        let points: Vec<_> = parts.iter().map(|part| part.point.clone()).collect();
        let multiplicity = parts.iter().map(|part| part.enclosure.multiplicity).product();
        let enclosure = Enclosure { multiplicity, ..image(&**map, &points, ACCURACY, control)? };
        Ok(Self::new(enclosure, Source::Image(map.clone(), points)))
    }

    /// For real equations. Refining it refines this one, and the other way round.
    pub fn conjugate(&self) -> Self {
        Self::new(self.enclosure.conjugate(), Source::Conjugate(self.point.clone()))
    }

    /// As a root of another system.
    pub fn with_multiplicity(mut self, multiplicity: usize) -> Self {
        (self.enclosure.multiplicity, self.enclosure.cond) = (multiplicity, None);
        self
    }

    /// Whether its box is known to hold no other root of the system that it was certified for.
    pub fn is_certified(&self) -> bool {
        match &self.point.source {
            Source::Conjugate(point) => matches!(point.source, Source::Simple(_)),
            source => matches!(source, Source::Simple(_)),
        }
    }

    /// A box that is tight to `accuracy` bits, in floats with more bits than that.
    pub fn refined(&self, accuracy: u32, control: &Control) -> Result<Enclosure> {
        let Enclosure { centre, radii, real, .. } = self.point.refined(accuracy, control)?;
        let widened = |z: &Complex<Float>| Complex::from_floats(z, z.re.bits().max(z.im.bits()).max(accuracy + 32));
        let centre = centre.iter().map(widened).collect();
        Ok(Enclosure { centre, radii, real: real || self.enclosure.real, ..self.enclosure.clone() })
    }
}

/// Disjoint roots of real equations, with each conjugate pair side by side and sharing its work.
pub(super) fn paired(roots: Vec<Sourced>) -> Vec<Sourced> {
    let boxes = roots.iter().map(|root| root.enclosure.clone());
    let (n, both): (_, Vec<_>) = (roots.len(), boxes.clone().chain(boxes.map(|root| root.conjugate())).collect());
    let mut partners = vec![Vec::new(); n];
    overlapping(&both).into_iter().filter(|&(i, j)| i < n && j >= n).for_each(|(i, j)| partners[i].push(j - n));
    let mut all = Vec::new();
    for (i, root) in roots.into_iter().enumerate() {
        match partners[i][..] {
            [j] if partners[j] == [i] && j < i => {}
            [j] if partners[j] == [i] && j > i => all.extend([root.conjugate(), root]),
            _ => all.push(root),
        }
    }
    all
}

impl Point {
    fn refined(&self, accuracy: u32, control: &Control) -> Result<Enclosure> {
        let best = || self.best.lock().unwrap_or_else(PoisonError::into_inner);
        let old = best().clone();
        let new = match &self.source {
            _ if old.is_tight(accuracy) => return Ok(old),
            Source::Simple(certifier) => certifier.refine(&old, accuracy, control)?,
            Source::Univariate(f) => f.refine(&old, accuracy, control)?,
            Source::Conjugate(point) => point.refined(accuracy, control)?.conjugate(),
            Source::Image(map, parts) => image(&**map, parts, accuracy, control)?,
        };
        best().clone_from(&new);
        Ok(new)
    }
}

fn image(map: &dyn Map, parts: &[Arc<Point>], accuracy: u32, control: &Control) -> Result<Enclosure> {
    let mut wanted = accuracy;
    loop {
        control.allow(Limit::Precision, wanted.into())?;
        let boxes: Vec<_> = parts.iter().map(|part| part.refined(wanted, control)).collect::<Result<_>>()?;
        let bits = (wanted + 96).next_multiple_of(64);
        let real = map.is_real() && boxes.iter().all(|part| part.real);
        let balls = map.apply(boxes.iter().flat_map(Enclosure::balls).collect(), bits);
        let found = balls.map(|balls| Enclosure { real, ..Enclosure::from_balls(&balls, 1) });
        let lacking = found.as_ref().map(|found| f64::from(accuracy) - found.accuracy());
        if let Some(found) = found.filter(|found| found.is_tight(accuracy)) {
            return Ok(found);
        }
        let known = boxes.iter().map(|part| part.accuracy().max(0.0) as u32).min().unwrap_or(0).clamp(wanted, bits);
        wanted = match lacking {
            Some(lacking) if lacking + 2.0 < f64::from(accuracy) => known + lacking as u32 + 16,
            _ => 2 * known,
        };
    }
}
