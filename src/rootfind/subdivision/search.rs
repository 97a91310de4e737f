//! The order in which pieces are examined, and the bounds on their number.
//!
//! Pieces that lack a series go generation by generation. Those with long series are followed depth first, to spare
//! memory. Those with short ones can hold only a few roots, so a family that grows large lies along a curve of them.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::piece::{Fate, Piece, Setting};
use super::polish::{Found, simple_root};
use crate::control::Limit;
use crate::error::Result;
use crate::formula::chebyshev::{MOST_UNKNOWNS, Sides};
use crate::parallel;

/// How the box was cut up.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tiling {
    pub whole: Sides,
    /// How many pieces were not cut further.
    pub count: usize,
    /// The pieces that were cut in two, unless they are too many to draw.
    pub cut: Vec<Sides>,
    /// The pieces in which a local resultant found a root, likewise.
    pub solved: Vec<Sides>,
    /// The boxes in which the search gave up.
    pub unresolved: Vec<Sides>,
}

#[derive(Default)]
pub(super) struct Harvest {
    pub found: Vec<Found>,
    pub stuck: Vec<Sides>,
    pub tiling: Tiling,
    /// Pieces that lack a series.
    pending: Vec<Piece>,
}

impl Harvest {
    fn absorb(&mut self, other: Self) {
        const MOST_DRAWN: usize = 20_000;
        self.found.extend(other.found);
        self.stuck.extend(other.stuck);
        self.pending.extend(other.pending);
        self.tiling.count += other.tiling.count;
        self.tiling.cut.extend(other.tiling.cut);
        self.tiling.solved.extend(other.tiling.solved);
        if self.tiling.count > MOST_DRAWN {
            (self.tiling.cut, self.tiling.solved) = Default::default();
        }
    }

    fn give_up(&mut self, pieces: Vec<Piece>) {
        self.tiling.count += pieces.len();
        self.stuck.extend(pieces.into_iter().map(|piece| piece.sides));
    }
}

struct Search<'a> {
    setting: &'a Setting<'a>,
    examined: AtomicU64,
}

pub(super) fn search(setting: &Setting) -> Result<Harvest> {
    /// While a generation is smaller, there is time to look for spikes.
    const FEW: usize = 2048;
    /// More small pieces without a series than this lie along a whole curve of trouble.
    const MOST_ROUGH: [usize; MOST_UNKNOWNS] = [512, 4096, 4096];
    let (search, mut harvest) = (Search { setting, examined: AtomicU64::new(0) }, Harvest::default());
    // Oscillations that are a million times finer than the box are more likely to be endless than to be meant.
    let is_hopeless = |piece: &Piece| {
        let factor = if piece.is_rough { 256.0 } else { 1e6 };
        piece.sides.iter().zip(&setting.whole).all(|(side, whole)| factor * side.width() < whole.width())
    };
    let mut generation = vec![Piece::new(setting.whole.clone())];
    while !generation.is_empty() {
        let is_wary = generation.len() <= FEW;
        let first_steps = |piece: &Piece| {
            let mut harvest = Harvest::default();
            let parts = search.examine(piece.clone(), is_wary, &mut harvest)?;
            let degree = parts.iter().filter_map(Piece::degree).max().unwrap_or(0);
            search.descend(&parts, 0, setting.whole.len() * (degree + 1).ilog2() as usize, harvest)
        };
        parallel::map(&generation, first_steps)?.into_iter().for_each(|part| harvest.absorb(part));
        let rough: Vec<_>;
        (rough, generation) = harvest.pending.drain(..).partition(is_hopeless);
        if rough.len() > MOST_ROUGH[setting.whole.len() - 1] {
            harvest.give_up(rough)
        } else {
            generation.extend(rough)
        }
    }
    harvest.tiling.whole = setting.whole.clone();
    Ok(harvest)
}

impl Search<'_> {
    /// The parts that have all their series.
    fn examine(&self, piece: Piece, is_wary: bool, harvest: &mut Harvest) -> Result<Vec<Piece>> {
        self.setting.control.allow(Limit::Boxes, self.examined.fetch_add(1, Relaxed) as f64 + 1.0)?;
        let sides = piece.sides.clone();
        match piece.examined(self.setting, is_wary)? {
            Fate::Parts(parts) => {
                harvest.tiling.cut.extend(parts.iter().filter(|_| parts.len() > 1).map(|part| part.sides.clone()));
                let (ready, lacking): (Vec<_>, Vec<_>) = parts.into_iter().partition(|part| part.degree().is_some());
                harvest.pending.extend(lacking);
                return Ok(ready);
            }
            Fate::Empty => {}
            Fate::Stuck => harvest.stuck.push(sides),
            Fate::Root(point) => match simple_root(point, &sides, self.setting)? {
                Some(found) => {
                    harvest.found.push(found);
                    harvest.tiling.solved.push(sides);
                }
                None => harvest.stuck.push(sides),
            },
        }
        harvest.tiling.count += 1;
        Ok(Vec::new())
    }

    /// Each cut should shorten the series. By the depth `deepest`, they count as short whether or not it has.
    fn descend(&self, pieces: &[Piece], depth: usize, deepest: usize, mut harvest: Harvest) -> Result<Harvest> {
        const SHORT: [usize; MOST_UNKNOWNS] = [16, 12, 4];
        let follow = |piece: &Piece| {
            let (d, mut harvest) = (piece.sides.len(), Harvest::default());
            if depth >= deepest || piece.degree() <= Some(SHORT[d - 1]) {
                return self.family(piece.clone(), (4096 >> (depth / d)).max(256));
            }
            let parts = self.examine(piece.clone(), false, &mut harvest)?;
            self.descend(&parts, depth + 1, deepest, harvest)
        };
        parallel::map(pieces, follow)?.into_iter().for_each(|part| harvest.absorb(part));
        Ok(harvest)
    }

    fn family(&self, piece: Piece, largest: usize) -> Result<Harvest> {
        // A piece that needs fine series costs as much as several others, and more if those are long.
        let cost = |piece: &Piece| match piece.is_fine {
            true => ((piece.degree().unwrap_or(0) + 1).pow(piece.sides.len() as u32) / 4).max(8),
            false => 1,
        };
        let (mut generation, mut harvest) = (vec![piece], Harvest::default());
        while (1..=largest).contains(&generation.iter().map(cost).sum()) {
            for piece in std::mem::take(&mut generation) {
                generation.extend(self.examine(piece, false, &mut harvest)?);
            }
        }
        harvest.give_up(generation);
        Ok(harvest)
    }
}
