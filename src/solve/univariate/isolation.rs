//! From points to disjoint discs, with more effort for just the points that fail.

use num_integer::Integer;

use super::discs::{FIRST_ACCURACY, SLOPE_BITS, Univariate};
use super::doubles::{RANGE, STORED_BITS, approximations, chebyshev_points, roots_of, stored};
use super::{clusters, secular};
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::number::{Complex, ComplexExt, DOUBLE, DoubleDouble, Entry, Float, Real, Ring};
use crate::parallel;
use crate::solve::enclosure::{Enclosure, overlapping};

struct Isolation<'a> {
    f: &'a Univariate,
    points: Vec<Complex<Float>>,
    discs: Vec<Option<Enclosure>>,
    control: &'a Control,
}

/// Disjoint discs, each with one root.
pub(in crate::solve) fn all_roots(f: &Univariate, control: &Control) -> Result<Vec<Enclosure>> {
    /// The first precision of software floats: well beyond that of double-doubles.
    const SOFTWARE_BITS: u32 = 192;
    let n = f.values.degree();
    let stride = (1..=n).filter(|&k| f.values.sizes[k].is_finite()).fold(0, |stride, k| k.gcd(&stride));
    let points = match stride {
        0 => Vec::new(),
        1 => approximations(&f.values, control)?,
        _ => {
            let of_power = Univariate::new(f.values.coefficients.iter().step_by(stride).cloned().collect());
            all_roots(&of_power, control)?.iter().flat_map(|root| roots_of(&root.centre[0], stride)).collect()
        }
    };
    let longest = points.iter().map(|z| z.re.bits()).max().unwrap_or(0);
    let mut isolation = Isolation { f, points, discs: vec![None; n], control };
    isolation.attempt([DOUBLE, DoubleDouble::BITS], false)?;
    let mut bits = SOFTWARE_BITS;
    if longest > STORED_BITS {
        // A cluster has been resolved for a power of the unknown, and doubles would merge it again.
        isolation.attempt([longest, 4 * longest], true)?;
    }
    if !isolation.open().is_empty() && isolation.points.iter().all(|z| z.log_size().abs() < RANGE) {
        bits = bits.max(isolation.by_secular_equation(stride == 1)?);
        isolation.attempt([bits - 64, 2 * bits], false)?;
    }
    while let open @ [_, ..] = &isolation.open()[..] {
        control.allow(Limit::Precision, bits.into())?;
        clusters::improve(f, &mut isolation.points, open, bits, control)?;
        isolation.attempt([bits, 2 * bits], true)?;
        bits *= 2;
    }
    Ok(isolation.discs.into_iter().flatten().chain(f.zero_root()).collect())
}

impl Isolation<'_> {
    fn open(&self) -> Vec<usize> {
        (0..self.discs.len()).filter(|&k| self.discs[k].is_none()).collect()
    }

    fn by_secular_equation(&mut self, may_restart: bool) -> Result<u32> {
        let is_hopeless = may_restart && self.f.is_real && 2 * self.open().len() > self.points.len();
        // One huge root sets the variance, but says nothing of where the others are.
        let is_on_scale = |new: &Vec<Complex<Float>>| {
            let least = new.iter().map(Entry::log_size).fold(f64::MIN, f64::max) - 2.0 * (new.len() as f64).log2();
            2 * self.points.iter().filter(|z| z.log_size() > least).count() > new.len()
        };
        if let Some(points) = is_hopeless.then(|| chebyshev_points(&self.f.values)).flatten().filter(is_on_scale) {
            (self.discs, self.points) = (vec![None; points.len()], points);
        }
        let (open, mut nodes): (_, Vec<_>) = (self.open(), self.points.iter().map(ComplexExt::to_doubles).collect());
        let bits = secular::settle(&self.f.values, &mut nodes, &open, self.control)?;
        open.into_iter().for_each(|k| self.points[k] = stored(nodes[k]));
        Ok(bits)
    }

    /// Tries to give each open point a disc. Discs that are not far apart, beside their radii, are taken back.
    fn attempt(&mut self, precisions: [u32; 2], may_be_close: bool) -> Result<()> {
        /// A double's imaginary part is probably noise if it is so many bits smaller than the whole.
        const NOISE: f64 = 44.0;
        let (open, Self { f, points, control, .. }) = (self.open(), &*self);
        control.begin("certifying", open.len());
        let disc = |&k: &usize| {
            control.step()?;
            let (mut z, mut accuracy) = (points[k].clone(), FIRST_ACCURACY);
            if may_be_close {
                let gaps = (0..points.len()).filter(|&j| j != k).map(|j| z.log_size() - z.minus(&points[j]).log_size());
                accuracy += gaps.fold(0.0, f64::max).min(precisions[0].into()) as u32;
            } else if f.is_real && z.im.log_2() < z.log_size() - NOISE {
                z.im = Float::zero();
            }
            f.disc(&z, accuracy, precisions, control)
        };
        let found = parallel::map(&open, disc)?;
        open.iter().zip(found).for_each(|(&k, disc)| self.discs[k] = disc);
        let widened = |(k, disc): (usize, &Option<Enclosure>)| {
            let disc = disc.as_ref()?;
            Some((k, Enclosure { radii: vec![disc.radius().shifted(SLOPE_BITS)], ..disc.clone() }))
        };
        let (places, wide): (Vec<_>, Vec<_>) = self.discs.iter().enumerate().filter_map(widened).unzip();
        overlapping(&wide).into_iter().flat_map(<[usize; 2]>::from).for_each(|k| self.discs[places[k]] = None);
        for k in open {
            self.discs[k].iter().for_each(|disc| self.points[k] = disc.centre[0].clone());
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::IntegerPolynomial;
    use crate::number::{BigInt, Exact, Rational};

    /// Each of the rational roots lies in just one disc, which says that it is real.
    #[track_caller]
    fn isolates(roots: &[Rational]) {
        let factor = |root: &Rational| IntegerPolynomial::new(vec![-root.numerator(), root.denominator()]);
        let product = roots.iter().fold(IntegerPolynomial::one(), |product, root| product.times(&factor(root)));
        let exact = |c: &BigInt| Exact::from(Rational::from(c.clone()));
        let (f, control) = (Univariate::new(product.coefficients().iter().map(exact).collect()), &Control::default());
        let discs = all_roots(&f, control).unwrap();
        assert_eq!(discs.len(), roots.len());
        for root in roots {
            let holds = |disc: &Enclosure| {
                let gap = disc.centre[0].re.to_rational().unwrap().minus(root).abs();
                disc.real && gap <= disc.radius().to_float().to_rational().unwrap()
            };
            let [disc] = &discs.iter().filter(|disc| holds(disc)).collect::<Vec<_>>()[..] else { panic!("{root}") };
            assert!(root.is_zero() || holds(&f.refine(disc, 300, control).unwrap()));
        }
    }

    #[test]
    fn ill_conditioned_graded_and_clustered_roots_are_isolated() {
        let near = |centre: i64, exponent: i64| Rational::ratio(centre, 3).plus(&Rational::power_of_two(exponent));
        isolates(&(0..60).map(|k| Rational::ratio(k, 7)).collect::<Vec<_>>());
        isolates(&(-6..6).map(|k| near(0, 400 * k)).collect::<Vec<_>>());
        isolates(&[near(1, -900), near(1, -901), near(1, -300), near(1, -30), near(5, -70), near(5, -71), near(9, 0)]);
        for [a, b] in [[-80, -81], [-700, -900]] {
            isolates(&[near(1, a), near(1, b), near(1, a).negated(), near(1, b).negated()]);
        }
    }
}
