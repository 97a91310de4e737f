//! The mixed volume of the equations' Newton polytopes, as the sum of its mixed cells.
//!
//! Lift each exponent to a random height. A *mixed cell* is a pair of exponents from each equation that one linear
//! function makes the lowest of that equation's, all at once. The cells of simplices are known. So one equation at a
//! time, its exponents come down from far above a simplex that holds them, and the cells are followed as they change.
//! All arithmetic is exact, since the volume serves as a proof.

use crate::algebra::{Equations, Term};
use crate::control::Control;
use crate::error::Result;
use crate::number::Ring;
use crate::poly::{Polynomial, System};

/// A lifted exponent, by its nonzero entries.
#[derive(Clone)]
pub(super) struct Vertex {
    pub powers: Vec<(usize, i64)>,
    height: i64,
}

impl Vertex {
    fn dot(&self, vector: &[i64]) -> Option<i64> {
        self.powers.iter().try_fold(0i64, |sum, &(k, power)| sum.checked_add(power.checked_mul(vector[k])?))
    }
}

#[derive(Clone)]
pub(super) struct Cell {
    /// For each equation, the places of two of its exponents. Their differences are the rows of a matrix.
    pub pairs: Vec<[usize; 2]>,
    /// The modulus of its determinant.
    pub volume: i64,
    /// The columns of its inverse, times the volume.
    pub inverse: Vec<Vec<i64>>,
}

/// Of the exponents together with 0. Their volume bounds the isolated roots, also those with zero coordinates.
pub(super) struct Cells {
    /// For each equation: its terms in order, then 0 if it has no constant term.
    pub supports: Vec<Vec<Vertex>>,
    pub cells: Vec<Cell>,
    pub volume: u64,
}

/// Of a square system, whose coefficients may hold parameters. `None` if it would take more than a few seconds.
pub(crate) fn mixed_volume(system: &System, control: &Control) -> Result<Option<u64>> {
    const BUDGET: f64 = 2e9;
    let support =
        |p: &Polynomial| p.grouped(system.unknowns()).into_keys().map(|e| Term::new(e, Ring::one())).collect();
    let equations =
        Equations { unknowns: system.unknowns().len(), polynomials: system.exact().iter().map(support).collect() };
    match equations.bezout() {
        0.0 => Ok(Some(0)),
        bezout if bezout < 1e15 && equations.has_leading_powers() => Ok(Some(bezout as u64)),
        _ => Ok(Cells::new(&equations, BUDGET, control)?.map(|cells| cells.volume)),
    }
}

enum Failure {
    /// Two things happened at once, or a number grew too long. Other heights may do.
    Unlucky,
    TooCostly,
}

/// The exponents of each equation, followed by the corners of a simplex.
struct Walk<'a> {
    vertices: Vec<Vec<Vertex>>,
    own: Vec<usize>,
    budget: f64,
    control: &'a Control,
}

impl Cells {
    /// For a square system. `None` if that takes more than about so many operations, or numbers beyond a word.
    pub fn new(equations: &Equations, budget: f64, control: &Control) -> Result<Option<Self>> {
        let (n, mut rng) = (equations.unknowns, equations.rng());
        if (n as f64).powi(3) > budget {
            return Ok(None);
        }
        control.begin("finding the mixed cells", 0);
        // Lower heights make ties likelier, and overflow less so.
        for bits in [32, 32, 28, 24, 20, 16] {
            let mut walk = Walk { vertices: Vec::new(), own: Vec::new(), budget, control };
            for (i, (p, degree)) in equations.polynomials.iter().zip(equations.degrees()).enumerate() {
                let sparse = |exponents: &[u32]| {
                    (0..n).filter(|&k| exponents[k] > 0).map(|k| (k, exponents[k].into())).collect()
                };
                let mut powers: Vec<Vec<_>> = p.iter().map(|term| sparse(&term.exponents)).collect();
                powers.extend(powers.iter().all(|term| !term.is_empty()).then(Vec::new));
                walk.own.push(powers.len());
                powers.extend((0..n).map(|k| vec![(k, degree.max(1).into())]).chain([Vec::new()]));
                let mut vertices: Vec<_> =
                    powers.into_iter().map(|powers| Vertex { powers, height: rng.i64(1..1 << bits) }).collect();
                [i, n].into_iter().for_each(|corner| vertices[walk.own[i] + corner].height = 0);
                walk.vertices.push(vertices);
            }
            match walk.cells()? {
                Ok(cells) => {
                    walk.vertices.iter_mut().zip(&walk.own).for_each(|(vertices, &own)| vertices.truncate(own));
                    let volume = cells.iter().try_fold(0u64, |sum, cell| sum.checked_add(cell.volume as u64));
                    return Ok(volume.map(|volume| Self { supports: walk.vertices, cells, volume }));
                }
                Err(Failure::TooCostly) => break,
                Err(Failure::Unlucky) => {}
            }
        }
        Ok(None)
    }

    /// How far each exponent lies above a cell's pair, in order.
    pub fn excesses(&self, cell: &Cell) -> Vec<f64> {
        let level = || {
            let (normal, mut all) = (cell.normal(&self.supports)?, Vec::new());
            for (vertices, pair) in self.supports.iter().zip(&cell.pairs) {
                let base = cell.level(&vertices[pair[0]], &normal)?;
                for vertex in vertices {
                    all.push(cell.level(vertex, &normal)?.checked_sub(base)? as f64 / cell.volume as f64);
                }
            }
            Some(all)
        };
        level().expect("these numbers were computed on the way to the cell")
    }
}

impl Cell {
    /// The linear function that levels each pair, times the volume.
    fn normal(&self, vertices: &[Vec<Vertex>]) -> Option<Vec<i64>> {
        let mut normal = vec![0i64; self.pairs.len()];
        for ((column, [a, b]), own) in self.inverse.iter().zip(&self.pairs).zip(vertices) {
            let drop = own[*a].height - own[*b].height;
            for (sum, entry) in normal.iter_mut().zip(column) {
                *sum = sum.checked_add(entry.checked_mul(drop)?)?;
            }
        }
        Some(normal)
    }

    fn level(&self, vertex: &Vertex, normal: &[i64]) -> Option<i64> {
        vertex.height.checked_mul(self.volume)?.checked_add(vertex.dot(normal)?)
    }

    /// With another pair for equation i.
    fn with_pair(&self, i: usize, pair: [usize; 2], vertices: &[Vertex]) -> Option<Self> {
        let along = |column: &Vec<i64>| vertices[pair[1]].dot(column)?.checked_sub(vertices[pair[0]].dot(column)?);
        let (mut cell, determinant) = (self.clone(), along(&self.inverse[i])?);
        (cell.pairs[i], cell.volume) = (pair, determinant.abs());
        for (j, column) in cell.inverse.iter_mut().enumerate() {
            let factor = along(column)?;
            for (entry, pivot) in column.iter_mut().zip(&self.inverse[i]) {
                if j != i {
                    *entry = entry.checked_mul(determinant)?.checked_sub(pivot.checked_mul(factor)?)? / self.volume;
                }
                *entry *= determinant.signum();
            }
        }
        Some(cell)
    }
}

impl Walk<'_> {
    fn cells(&mut self) -> Result<Result<Vec<Cell>, Failure>> {
        let n = self.own.len();
        let degree = |i: usize| self.vertices[i][self.own[i]].powers[0].1;
        let Some(volume) = (0..n).try_fold(1i64, |product, i| product.checked_mul(degree(i))) else {
            return Ok(Err(Failure::TooCostly));
        };
        let column = |i: usize| (0..n).map(|k| if k == i { volume / degree(i) } else { 0 }).collect();
        let pairs = (0..n).map(|i| [self.own[i] + n, self.own[i] + i]).collect();
        let (mut pending, mut cells) =
            (vec![(0, Cell { pairs, volume, inverse: (0..n).map(column).collect() })], Vec::new());
        let price =
            (self.vertices.iter().flatten().map(|vertex| 2 + vertex.powers.len()).sum::<usize>() + 6 * n * n) as f64;
        while let Some((stage, cell)) = pending.pop() {
            self.control.allow_numbers((cells.len() * n * n / 4) as f64, 0.0)?;
            self.budget -= price;
            if self.budget < 0.0 {
                return Ok(Err(Failure::TooCostly));
            } else if stage == n {
                cells.push(cell);
            } else if self.advance(stage, cell, &mut pending).is_none() {
                return Ok(Err(Failure::Unlucky));
            }
        }
        Ok(Ok(cells))
    }

    /// Lowers the exponents of one equation until some exponent comes level with its pair, and flips the cell there.
    fn advance(&self, stage: usize, cell: Cell, pending: &mut Vec<(usize, Cell)>) -> Option<()> {
        let sinks = |i: usize, place: usize| i64::from(i == stage && place < self.own[i]);
        let [a, b] = cell.pairs[stage];
        let normal = cell.normal(&self.vertices)?;
        let drift: Vec<i64> =
            cell.inverse[stage].iter().map(|entry| entry * (sinks(stage, a) - sinks(stage, b))).collect();
        // The gap above its pair is `gap` + t·`rate`, as t falls from infinity.
        let (mut first, mut is_tied): (Option<(i128, i128, usize, usize)>, _) = (None, false);
        for (i, (vertices, pair)) in self.vertices.iter().zip(&cell.pairs).enumerate() {
            let rate = |place: usize| vertices[place].dot(&drift)?.checked_add(sinks(i, place) * cell.volume);
            let (base, base_rate) = (cell.level(&vertices[pair[0]], &normal)?, rate(pair[0])?);
            let places = if i > stage { self.own[i] } else { 0 }..if i < stage { self.own[i] } else { vertices.len() };
            for place in places.filter(|place| !pair.contains(place)) {
                let gap = i128::from(cell.level(&vertices[place], &normal)?.checked_sub(base)?);
                let rate = i128::from(rate(place)?.checked_sub(base_rate)?);
                (gap != 0 || rate != 0).then_some(())?;
                let order = first.map_or(std::cmp::Ordering::Less, |other| (gap * other.1).cmp(&(other.0 * rate)));
                if rate > 0 && order.is_le() {
                    (first, is_tied) = (Some((gap, rate, i, place)), order.is_eq());
                }
            }
        }
        let Some((_, _, i, new)) = first else {
            // A cell that still holds a corner of the simplex goes off to infinity.
            pending.extend((sinks(stage, a) + sinks(stage, b) == 2).then_some((stage + 1, cell)));
            return Some(());
        };
        (!is_tied).then_some(())?;
        // Seen along the other pairs, the new exponent lies at `share` on the way from a to b. Between them it splits
        // the cell. Beyond them two cells merge, and only one of them may go on.
        let ([a, b], vertices) = (cell.pairs[i], &self.vertices[i]);
        let share = vertices[new].dot(&cell.inverse[i])?.checked_sub(vertices[a].dot(&cell.inverse[i])?)?;
        for (kept, share) in [(a, share), (b, cell.volume.checked_sub(share)?)] {
            if share > 0 && (share <= cell.volume || new < kept) {
                pending.push((stage, cell.with_pair(i, [kept, new], vertices)?));
            }
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::{Counter, Locus};

    fn cells(equations: &Equations) -> Cells {
        Cells::new(equations, f64::INFINITY, &Control::default()).unwrap().unwrap()
    }

    #[test]
    fn random_sparse_systems_have_as_many_roots_as_the_mixed_volume() {
        let (rng, control) = (&mut fastrand::Rng::with_seed(5), &Control::default());
        for case in 0..40 {
            let n = 1 + case % 4;
            let mut term = |own: Option<usize>| {
                let powers: String = (0..n)
                    .map(|k| format!("*x{k}^{}", rng.u32(..4 - n as u32 / 3) + u32::from(own == Some(k))))
                    .collect();
                format!("{}{powers}", rng.u32(1..))
            };
            let texts: Vec<_> =
                (0..n).map(|i| format!("{} + {} - {} + 7919", term(Some(i)), term(None), term(None))).collect();
            let equations = Equations::parse(&texts.iter().map(String::as_str).collect::<Vec<_>>());
            let (found, mut counter) =
                (cells(&equations), Counter::new(&equations, Locus::All, rng.fork(), control).unwrap());
            assert_eq!(found.volume as usize, counter.dimension().map_or(0, |_| counter.total().unwrap()), "{texts:?}");
            assert!(found.cells.iter().flat_map(|cell| found.excesses(cell)).all(|excess| excess >= 0.0));
        }
    }

    #[test]
    fn the_bound_counts_roots_with_zero_coordinates() {
        assert_eq!(cells(&Equations::parse(&["x*(x + y - 1)", "y*(x - 2*y - 3)"])).volume, 4);
    }
}
