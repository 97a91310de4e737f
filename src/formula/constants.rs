//! What can be proved of an expression's value: its sign, its digits, and whether it is zero.

use std::cmp::Ordering;

use super::atoms::Atoms;
use super::expression::Expression;
use super::machine::{Domain, Machine};
use super::program::Program;
use crate::algebra::division_by_zero;
use crate::control::{Control, Limit};
use crate::error::{Error, Result};
use crate::number::{Ball, Complex, Entry, Float, Interval, Magnitude, Rational, Real, Ring, Scalar};

/// Enclosures start with this many bits beyond those that are wanted.
const GUARD_BITS: u32 = 64;

impl Expression {
    /// Of a real constant; `None` if so many bits do not show that it has a value.
    pub fn enclosure(&self, bits: u32, control: &Control) -> Result<Option<Interval<Float>>> {
        let program = Program::new(std::slice::from_ref(self), &[], control)?;
        let mut machine = Machine::<Float>::new(&program, bits)?;
        Ok((machine.evaluate(&[]) == Domain::Total).then(|| machine.value(0).clone()))
    }

    /// Encloses a real constant ever more tightly, until `decide` accepts. Zero is the hard case, so once that seems
    /// likely it is tried by algebra. The bits that are worth trying depend on how long the constant's numbers are.
    fn decided<T>(
        &self,
        wanted: u32,
        decide: &dyn Fn(&Interval<Float>) -> Option<T>,
        control: &Control,
    ) -> Result<Option<T>> {
        const ALWAYS_TRIED: f64 = 4096.0;
        let height = Program::new(std::slice::from_ref(self), &[], control)?.height();
        let most =
            (4.0 * (f64::from(wanted) + height) + ALWAYS_TRIED).min(2.0 * control.limit(Limit::Precision) as f64);
        let mut bits = wanted + GUARD_BITS;
        while f64::from(bits) <= most {
            let found = self.enclosure(bits, control)?;
            if let Some(result) = found.as_ref().and_then(decide) {
                return Ok(Some(result));
            } else if bits == wanted + GUARD_BITS
                && found.is_some_and(|found| found.holds_zero())
                && self.vanishes_by_algebra(control)?
            {
                return Ok(decide(&Interval::whole(0)));
            }
            bits *= 2;
        }
        Ok(None)
    }

    /// Of a constant; `None` if it is not real, or cannot be told from zero.
    pub fn sign_if_known(&self, control: &Control) -> Result<Option<Ordering>> {
        if let Some(x) = self.as_number() {
            return Ok(x.compare(&Scalar::zero()));
        }
        let [re, im] = self.parts(control)?;
        if !im.is_zero() && !im.vanishes_by_algebra(control)? {
            return Ok(None);
        }
        let sign = |x: &Float| x.partial_cmp(&Float::zero());
        re.decided(0, &|x| sign(&x.low).filter(|_| sign(&x.low) == sign(&x.high)), control)
    }

    /// The nearest float to a constant.
    pub fn approximate(&self, bits: u32, control: &Control) -> Result<Scalar> {
        if let Some(x) = self.as_number() {
            return Ok(x.rounded_within_range(bits));
        }
        let rounded_if = |x: &Interval<Float>, is_known: bool| {
            (is_known && x.is_finite()).then(|| x.middle().rounded_within_range(bits))
        };
        let nearest =
            |x: &Interval<Float>| rounded_if(x, x.low.rounded_within_range(bits) == x.high.rounded_within_range(bits));
        // What no enclosure rounds in one way lies on a tie, or so close to one that either neighbour will do.
        let neighbour =
            |x: &Interval<Float>| rounded_if(x, x.width().shifted(i64::from(bits + GUARD_BITS)) < x.abs().low);
        let part = |x: &Self| {
            let value = x
                .decided(bits, &nearest, control)?
                .map_or_else(|| x.decided(bits, &neighbour, control), |value| Ok(Some(value)))?
                .ok_or_else(|| {
                    Error::failed("no digit of this number can be found")
                        .with_help("it may be 0, undefined or enormous; write it in another way")
                })?;
            control.allow(Limit::Number, if value.is_zero() { 0.0 } else { value.log_2().abs() }).map(|()| value)
        };
        let [re, im] = self.to_exact(control)?.parts(control)?;
        Ok(if im.is_zero() { part(&re)?.into() } else { Complex { re: part(&re)?, im: part(&im)? }.into() })
    }

    /// A ball that holds a real constant, in software floats.
    pub fn ball(&self, bits: u32, control: &Control) -> Result<Ball<Float>> {
        let Scalar::Real(x) = self.approximate(bits, control)? else {
            return Err(Error::undefined("a constant here must be real"));
        };
        Ok(Ball { radius: Magnitude::above(&x).shifted(1 - i64::from(bits)), centre: Complex::from_real(x) })
    }

    /// Floats are contagious, so a constant that holds one is a float.
    pub(super) fn settled(self, control: &Control) -> Result<Self> {
        match self.bits().filter(|_| self.is_constant()) {
            Some(bits) => Ok(self.approximate(bits, control)?.into()),
            None => Ok(self),
        }
    }

    /// Refuses a constant that is proved to be zero.
    pub(super) fn check_divisor(&self, control: &Control) -> Result<()> {
        if self.is_constant() && self.sign_if_known(control)? == Some(Ordering::Equal) {
            Err(division_by_zero())
        } else {
            Ok(())
        }
    }

    /// Whether the identities of roots, sines and exponentials make it zero wherever it has a value.
    pub fn vanishes_by_algebra(&self, control: &Control) -> Result<bool> {
        let mut atoms = Atoms::new(control);
        match atoms.fraction(self).and_then(|f| atoms.simplified(&f)) {
            Ok(rest) => Ok(rest.is_zero()),
            Err(Error::Cancelled) => Err(Error::Cancelled),
            Err(_) => Ok(false),
        }
    }

    /// Whether it is zero wherever it has a value. `false` is proved by a point at which it is not; `None` if there is
    /// no proof either way.
    pub fn vanishes(&self, control: &Control) -> Result<Option<bool>> {
        let mut is_known = true;
        for part in self.parts(control)? {
            let vanishes = match () {
                () if part.is_constant() => part.sign_if_known(control)?.map(Ordering::is_eq),
                () if part.has_nonzero_sample(control)? => Some(false),
                () => part.vanishes_by_algebra(control)?.then_some(true),
            };
            if vanishes == Some(false) {
                return Ok(vanishes);
            }
            is_known &= vanishes.is_some();
        }
        Ok(is_known.then_some(true))
    }

    fn has_nonzero_sample(&self, control: &Control) -> Result<bool> {
        const SAMPLES: i64 = 48;
        const BITS: u32 = 256;
        let symbols: Vec<_> = self.symbols().into_iter().filter(|x| !x.is_pi()).collect();
        let program = Program::new(std::slice::from_ref(self), &symbols, control)?;
        let (mut machine, mut rng) = (Machine::<Float>::new(&program, BITS)?, fastrand::Rng::with_seed(1));
        for round in 0..SAMPLES {
            control.check()?;
            // Small and large points in turn, and every other one positive, so that some lie in any usual domain.
            let mut coordinate =
                || Rational::ratio(rng.i64(if round % 2 == 0 { 1 } else { -999 }..1000) << (round % 7), 1009);
            let point: Vec<_> = symbols.iter().map(|_| Interval::from_exact(&coordinate().into(), BITS)).collect();
            if machine.evaluate(&point) == Domain::Total && !machine.value(0).holds_zero() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
