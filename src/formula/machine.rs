//! Runs a program on intervals.

use super::program::{Program, Slot, Step, Unary};
use crate::error::{Error, Result};
use crate::matrix::Matrix;
use crate::number::{Complex, ComplexExt, DOUBLE, End, Entry, Field, Float, Interval, Ring};

/// Where in a box some formulas have values. Their enclosures hold the values that there are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Domain {
    /// Everywhere, and they are continuous.
    Total,
    /// That is not proved.
    Partial,
    Empty,
}

#[derive(Clone)]
pub(crate) struct Machine<'a, T> {
    program: &'a Program,
    slots: Vec<Interval<T>>,
    /// The steps that depend on an unknown, for the values and for the slopes. The others are done once.
    moving: [Vec<Slot>; 2],
    of_constants: [Domain; 2],
    /// At a pole or a jump the values lie in two pieces. Each bit chooses a piece of the next one that is met.
    sides: Option<u32>,
    jumps: u32,
}

impl<'a, T: End> Machine<'a, T> {
    pub fn new(program: &'a Program, bits: u32) -> Result<Self> {
        /// Constants are computed with so many more bits, so that their enclosures are as tight as they can be.
        const SPARE_BITS: u32 = 64;
        if !program.numbers.iter().all(|c| c.is_real()) {
            return Err(Error::undefined(
                "`im` cannot stand beside a function of an unknown, where only real values count",
            )
            .with_help("write the real and the imaginary part as two equations"));
        }
        let mut fine = Machine::<Float> {
            program,
            slots: vec![Interval::whole(0); program.steps.len()],
            moving: Default::default(),
            of_constants: [Domain::Total; 2],
            sides: None,
            jumps: 0,
        };
        let mut moves = Vec::new();
        for (slot, &step) in program.steps.iter().enumerate() {
            let part = usize::from(slot >= program.value_steps);
            moves.push(matches!(step, Step::Unknown(_)) || step.operands().iter().any(|&operand| moves[operand]));
            match step {
                _ if moves[slot] => fine.moving[part].push(slot),
                Step::Number(k) => fine.slots[slot] = Interval::from_exact(&program.numbers[k], bits + SPARE_BITS),
                Step::Pi => fine.slots[slot] = Float::pi(bits + SPARE_BITS),
                _ => fine.of_constants[part] = fine.of_constants[part].max(fine.perform(slot, &[])),
            }
        }
        let Machine { slots, moving, of_constants, .. } = fine;
        Ok(Self {
            program,
            slots: slots.iter().map(|x| x.converted(bits)).collect(),
            moving,
            of_constants,
            sides: None,
            jumps: 0,
        })
    }

    pub fn value(&self, k: usize) -> &Interval<T> {
        &self.slots[self.program.values[k]]
    }

    pub fn values(&self) -> impl Iterator<Item = &Interval<T>> {
        self.program.values.iter().map(|&slot| &self.slots[slot])
    }

    /// Row by row.
    pub fn slopes(&self) -> impl Iterator<Item = &Interval<T>> {
        self.program.slopes.iter().map(|&slot| &self.slots[slot])
    }

    pub fn evaluate(&mut self, point: &[Interval<T>]) -> Domain {
        self.jumps = 0;
        self.run(0, point)
    }

    /// After a total evaluation: encloses the slopes on the same box, and tells whether they are continuous there.
    pub fn differentiate(&mut self) -> bool {
        self.run(1, &[]) == Domain::Total
    }

    /// After a partial evaluation of this box: whether the test holds on each side of every pole and jump in it.
    pub fn holds_piecewise(&mut self, point: &[Interval<T>], test: impl Fn(&Self) -> bool) -> bool {
        /// Each doubles the work. Any more are left whole.
        const MOST_JUMPS: u32 = 3;
        let count = self.jumps.min(MOST_JUMPS);
        let holds = count > 0
            && (0..1 << count).all(|sides| {
                self.sides = Some(sides | 1 << count);
                self.evaluate(point) == Domain::Empty || test(self)
            });
        self.sides = None;
        holds
    }

    /// Whether the upper piece of the next jump is chosen, if either is. The highest bit of `sides` ends the choices.
    fn side(&mut self) -> Option<bool> {
        self.jumps += 1;
        self.sides
            .and_then(|sides| sides.checked_shr(self.jumps - 1))
            .filter(|&rest| rest > 1)
            .map(|rest| rest & 1 == 1)
    }

    fn run(&mut self, part: usize, point: &[Interval<T>]) -> Domain {
        let mut domain = self.of_constants[part];
        for k in 0..self.moving[part].len() {
            if domain == Domain::Empty {
                break;
            }
            domain = domain.max(self.perform(self.moving[part][k], point));
        }
        domain
    }

    #[inline(always)]
    fn perform(&mut self, slot: Slot, point: &[Interval<T>]) -> Domain {
        let (value, domain) = match self.program.steps[slot] {
            Step::Number(_) | Step::Pi | Step::Apply(Unary::Cos, _) => return Domain::Total,
            Step::Unknown(k) => (point[k].clone(), Domain::Total),
            Step::Add(a, b) => (self.slots[a].plus(&self.slots[b]), Domain::Total),
            Step::Multiply(a, b) => (self.slots[a].times(&self.slots[b]), Domain::Total),
            Step::Atan2(y, x) => self.angle(self.slots[y].clone(), self.slots[x].clone()),
            Step::Raise(base, exponent) => self.power(base, exponent),
            Step::Apply(Unary::Sin, a) => {
                let [sin, cos] = self.slots[a].sin_cos();
                self.slots[slot + 1] = cos;
                (sin, Domain::Total)
            }
            Step::Apply(Unary::Inverse, a) if self.slots[a].holds_zero() => self.across_pole(self.slots[a].clone()),
            Step::Apply(function, a) => apply(function, &self.slots[a]),
        };
        self.slots[slot] = value;
        domain
    }

    fn across_pole(&mut self, mut x: Interval<T>) -> (Interval<T>, Domain) {
        match self.side() {
            Some(true) => x.low = T::zero(),
            Some(false) => x.high = T::zero(),
            None => {}
        }
        (x.inverse(), if x.low == x.high { Domain::Empty } else { Domain::Partial })
    }

    /// A negative base has a value only where the exponent is whole, and its sign is then either.
    fn power(&mut self, base: Slot, exponent: Slot) -> (Interval<T>, Domain) {
        let (is_own_exponent, base, exponent) =
            (base == exponent, self.slots[base].clone(), self.slots[exponent].clone());
        let of = |size: &Interval<T>| {
            // u^u stays near 1 where u vanishes.
            if is_own_exponent && base.holds_zero() && size.high > T::zero() {
                let log = size.x_ln_x();
                return log.hull(&log.negated()).exp();
            }
            let log = if size.high > T::zero() { size.ln() } else { Interval::between(f64::NEG_INFINITY, 0.0) };
            exponent.times(&log).exp()
        };
        if base.is_positive() {
            return (of(&base), Domain::Total);
        }
        let rough: Interval<f64> = exponent.converted(DOUBLE);
        let value = match (base.low < T::zero() && rough.high.floor() >= rough.low, of(&base.abs())) {
            (false, _) if base.is_negative() => return (Interval::everything(), Domain::Empty),
            (false, _) => of(&base),
            (true, size) => {
                self.side().map_or(size.hull(&size.negated()), |is_upper| if is_upper { size } else { size.negated() })
            }
        };
        (value, Domain::Partial)
    }

    fn angle(&mut self, y: Interval<T>, x: Interval<T>) -> (Interval<T>, Domain) {
        if let Some(angle) = y.atan2(&x) {
            return (angle, Domain::Total);
        }
        let upper = Interval { low: T::zero(), high: y.magnitude() }.atan2(&x);
        let pi = T::pi(x.precision());
        let piece = upper.and_then(|upper| self.side().map(|is_upper| if is_upper { upper } else { upper.negated() }));
        (piece.unwrap_or_else(|| pi.hull(&pi.negated())), Domain::Partial)
    }
}

#[inline(always)]
fn apply<T: End>(function: Unary, x: &Interval<T>) -> (Interval<T>, Domain) {
    let within = |is_total: bool, is_empty: bool, value: &dyn Fn() -> Interval<T>| match () {
        () if is_empty => (Interval::everything(), Domain::Empty),
        () => (value(), if is_total { Domain::Total } else { Domain::Partial }),
    };
    let value = match function {
        Unary::Negate => x.negated(),
        Unary::Inverse => x.inverse(),
        Unary::Power(k) => x.power(k),
        Unary::Exp => x.exp(),
        Unary::Atan => x.atan(),
        Unary::Sinh => x.sinh(),
        Unary::Cosh => x.cosh(),
        Unary::Tanh => x.tanh(),
        Unary::Abs => x.abs(),
        Unary::Sin | Unary::Cos => x.sin_cos()[usize::from(function == Unary::Cos)].clone(),
        Unary::Sign if x.holds_zero() => return (Interval::between(-1.0, 1.0), Domain::Partial),
        Unary::Sign => Interval::whole(if x.is_positive() { 1 } else { -1 }),
        Unary::Sqrt => return within(x.low >= T::zero(), x.is_negative(), &|| x.sqrt()),
        Unary::Log => return within(x.is_positive(), x.high <= T::zero(), &|| x.ln()),
        Unary::XLogX => return within(x.is_positive(), x.high <= T::zero(), &|| x.x_ln_x()),
        Unary::Asin => return within(x.magnitude() <= T::one(), x.abs().low > T::one(), &|| x.asin()),
    };
    (value, Domain::Total)
}

impl Program {
    /// The Jacobian matrix at a point, with no bound on its error. Only real arguments may reach a function.
    pub fn jacobian_at(&self, point: &[Complex<Float>], bits: u32) -> Matrix<Complex<Float>> {
        let mut slots: Vec<Complex<Float>> = Vec::new();
        let of = |x: Option<Interval<Float>>| {
            Complex::from_real(x.filter(Interval::is_finite).map_or(f64::NAN.into(), |x| x.middle()))
        };
        for &step in &self.steps {
            let real = |slot: Slot| Some(Interval::point(slots[slot].re.rounded(bits))).filter(Interval::is_finite);
            slots.push(match step {
                Step::Unknown(k) => Complex::from_floats(&point[k], bits),
                Step::Number(k) => self.numbers[k].rounded(bits),
                Step::Pi => of(Some(Float::pi(bits))),
                Step::Add(a, b) => slots[a].plus(&slots[b]),
                Step::Multiply(a, b) => slots[a].times(&slots[b]),
                Step::Atan2(y, x) => of(real(y).zip(real(x)).and_then(|(y, x)| y.atan2(&x))),
                Step::Raise(a, b) => {
                    of(real(a).filter(Interval::is_positive).zip(real(b)).map(|(a, b)| b.times(&a.ln()).exp()))
                }
                Step::Apply(Unary::Negate, a) => slots[a].negated(),
                Step::Apply(Unary::Inverse, a) => slots[a].inverse(),
                Step::Apply(Unary::Power(k), a) => slots[a].power(k.into()),
                Step::Apply(function, a) => {
                    of(real(a).map(|x| apply(function, &x)).filter(|x| x.1 == Domain::Total).map(|x| x.0))
                }
            });
        }
        Matrix::from_fn(self.values.len(), self.unknowns, |i, j| slots[self.slopes[i * self.unknowns + j]].clone())
    }
}
