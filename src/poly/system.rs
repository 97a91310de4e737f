//! Systems of polynomial equations.

use num_bigint::BigInt;

use super::{Basis, FreeParameters, Holder, Monomial, Polynomial, Region, Symbol, binomial};
use crate::control::{Control, Limit};
use crate::error::{Error, Result, counted, joined};
use crate::number::{Float, Rational, Ring, Scalar};
use crate::order::distinct_in_order;

/// Polynomials that are to vanish, their unknowns, and the basis and region that they are studied in. Any other
/// symbol is a parameter.
#[derive(Clone, Debug, PartialEq)]
pub struct System {
    unknowns: Vec<Symbol>,
    basis: Basis,
    regions: Option<Vec<Region>>,
    /// The coefficients in the basis. For a floating system they are the definition.
    expansions: Vec<Polynomial>,
    /// The same in powers, exactly: for a floating system, what its floats stand for.
    exact: Vec<Polynomial>,
}

impl System {
    /// A system in the monomial basis.
    pub fn new(polynomials: Vec<Polynomial>, unknowns: Vec<Symbol>) -> Result<Self> {
        if polynomials.is_empty() {
            return Err(Error::undefined("a system needs at least one equation"));
        }
        if unknowns.is_empty() {
            return Err(Error::undefined("a system needs at least one unknown"));
        }
        let mut seen = rustc_hash::FxHashSet::default();
        if let Some(twice) = unknowns.iter().find(|&&unknown| !seen.insert(unknown)) {
            return Err(Error::undefined(format!("the unknown `{twice}` is listed twice")));
        }
        let bits = polynomials.iter().filter_map(Polynomial::bits).max();
        let expansions: Vec<_> = polynomials.into_iter().map(|p| p.rounded_to(bits)).collect();
        let exact = expansions.iter().map(Polynomial::to_exact).collect::<Result<_>>()?;
        Ok(Self { unknowns, basis: Basis::MONOMIAL, regions: None, expansions, exact })
    }

    /// A system whose unknowns are all the symbols, in natural order.
    pub fn from_polynomials(polynomials: Vec<Polynomial>) -> Result<Self> {
        let unknowns = Polynomial::symbols_of(&polynomials);
        Self::new(polynomials, unknowns)
    }

    /// Dense polynomials of one total degree in x1, …, xd, with nonzero integer coefficients from -99 to 99.
    pub fn random(d: usize, degree: u32, seed: u64, control: &Control) -> Result<Self> {
        control.allow(Limit::Degree, degree.into())?;
        control.allow(Limit::Matrix, d as f64)?;
        control.allow(Limit::Terms, d as f64 * binomial(degree.into(), d as f64))?;
        let unknowns: Vec<_> = (1..=d).map(|k| Symbol::new(&format!("x{k}"))).collect();
        let monomials = Monomial::up_to_degree(&unknowns, degree);
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut coefficient = || Scalar::from(rng.i64(1..100) * if rng.bool() { 1 } else { -1 });
        let polynomial = |_| Polynomial::from_terms(monomials.iter().map(|monomial| (monomial.clone(), coefficient())));
        Self::new((0..d).map(polynomial).collect(), unknowns)
    }

    /// The same equations in another basis. Floats are converted exactly and rounded once.
    pub fn in_basis(&self, basis: &Basis, control: &Control) -> Result<Self> {
        if *basis == self.basis {
            return Ok(self.clone());
        }
        Self { basis: basis.clone(), ..self.clone() }.with_exact(self.exact.clone(), self.bits(), control)
    }

    /// The same equations in other unknowns. The basis stays, and so does the region of each unknown that does.
    pub(crate) fn with_unknowns(&self, unknowns: Vec<Symbol>, control: &Control) -> Result<Self> {
        let regions = self.regions.as_ref().map(|regions| {
            let of = |x: &Symbol| self.unknowns.iter().position(|old| old == x).map(|place| regions[place].clone());
            unknowns.iter().map(|x| of(x).unwrap_or_default()).collect()
        });
        let system = Self { regions, basis: self.basis.clone(), ..Self::new(self.exact.clone(), unknowns)? };
        system.with_exact(self.exact.clone(), self.bits(), control)
    }

    /// An exact system with each equation's largest coefficient brought near 1, and the powers of two that did so.
    pub(crate) fn with_unit_equations(&self) -> (Self, Vec<i64>) {
        let shifts: Vec<i64> =
            self.expansions.iter().map(|p| if p.is_zero() { 0 } else { -p.log_size().round() as i64 }).collect();
        let scaled = |all: &[Polynomial]| {
            all.iter().zip(&shifts).map(|(p, &shift)| p.scaled(&Rational::power_of_two(shift).into())).collect()
        };
        (Self { expansions: scaled(&self.expansions), exact: scaled(&self.exact), ..self.clone() }, shifts)
    }

    /// The same system with a region for each unknown, or one for all.
    pub fn with_regions(&self, regions: &[Region]) -> Result<Self> {
        Ok(Self { regions: Some(self.one_for_each(regions)?), ..self.clone() })
    }

    pub(crate) fn one_for_each<T: Clone>(&self, regions: &[T]) -> Result<Vec<T>> {
        match regions {
            [region] => Ok(vec![region.clone(); self.unknowns.len()]),
            _ if regions.len() == self.unknowns.len() => Ok(regions.to_vec()),
            _ => Err(Error::undefined(format!(
                "there are {} for {}",
                counted(regions.len(), "region"),
                counted(self.unknowns.len(), "unknown")
            ))
            .with_help("give one region for all the unknowns, or a list with one for each")),
        }
    }

    /// Other equations in the same setting.
    pub(crate) fn with_polynomials(&self, polynomials: &[Polynomial], control: &Control) -> Result<Self> {
        let exact = polynomials.iter().map(Polynomial::to_exact).collect::<Result<_>>()?;
        self.clone().with_exact(exact, polynomials.iter().filter_map(Polynomial::bits).max(), control)
    }

    /// Other exact polynomials in the same setting, rounded in the basis if a precision is given.
    fn with_exact(self, exact: Vec<Polynomial>, bits: Option<u32>, control: &Control) -> Result<Self> {
        let expand = |p| Basis::MONOMIAL.convert(p, &self.unknowns, &self.basis, control);
        let system = Self { expansions: exact.iter().map(expand).collect::<Result<_>>()?, exact, ..self };
        bits.map_or(Ok(system.clone()), |bits| system.rounded(bits, control))
    }

    /// The system with its coefficients, in its own basis, rounded to a precision.
    pub fn rounded(&self, bits: u32, control: &Control) -> Result<Self> {
        let expansions: Vec<_> = self.expansions.iter().map(|p| p.rounded(bits)).collect();
        if expansions.iter().flat_map(Polynomial::scalars).any(|c| !c.is_finite()) {
            return Err(Error::undefined(format!("a coefficient is too large for a hardware float of {bits} bits"))
                .with_help("software floats have no such bound: use, say, bits = 64"));
        }
        let in_powers = |p: &Polynomial| self.basis.convert(&p.to_exact()?, &self.unknowns, &Basis::MONOMIAL, control);
        Ok(Self { exact: expansions.iter().map(in_powers).collect::<Result<_>>()?, expansions, ..self.clone() })
    }

    /// The exact system that the floats stand for.
    pub fn to_exact(&self) -> Result<Self> {
        Ok(Self {
            expansions: self.expansions.iter().map(Polynomial::to_exact).collect::<Result<_>>()?,
            ..self.clone()
        })
    }

    /// Replaces symbols, all at once. An unknown that is replaced by a new symbol is renamed. One that is replaced by
    /// anything else is dropped, unless it occurs in a replacement.
    pub fn substitute(&self, values: &[(Symbol, Polynomial)], control: &Control) -> Result<Self> {
        let bits = values.iter().filter_map(|value| value.1.bits()).chain(self.bits()).max();
        let values: Vec<_> = values.iter().map(|(x, p)| Ok((*x, p.to_exact()?))).collect::<Result<_>>()?;
        let exact: Vec<_> = self.exact.iter().map(|p| p.substitute(&values, control)).collect::<Result<_>>()?;
        let returning = Polynomial::symbols_of(values.iter().map(|(_, value)| value));
        let value_of = |unknown: Symbol| values.iter().find(|(x, _)| *x == unknown).map(|(_, value)| value);
        let new_name = |unknown: Symbol| value_of(unknown).map_or(Some(unknown), Polynomial::as_symbol);
        // Names can also be passed along, as in x = u, y = x.
        let names: Option<Vec<Symbol>> = self.unknowns.iter().map(|&unknown| new_name(unknown)).collect();
        let only_renames = names.map(distinct_in_order).is_some_and(|names| {
            names.len() == self.unknowns.len() && names.iter().any(|name| !self.unknowns.contains(name))
        });
        let (mut unknowns, mut regions) = (Vec::new(), Vec::new());
        for (&unknown, region) in self.unknowns.iter().zip(self.regions()) {
            let kept = match value_of(unknown) {
                _ if only_renames => new_name(unknown),
                Some(value) if !returning.contains(&unknown) => {
                    value.as_symbol().filter(|new| !self.unknowns.contains(new))
                }
                _ => Some(unknown),
            };
            if let Some(kept) = kept.filter(|kept| !unknowns.contains(kept)) {
                unknowns.push(kept);
                regions.push(region);
            }
        }
        if unknowns.is_empty() {
            return Err(Error::undefined("no unknown would be left")
                .with_help("to evaluate the equations, substitute in the field `polynomials`"));
        }
        Self { unknowns, regions: self.regions.as_ref().map(|_| regions), ..self.clone() }
            .with_exact(exact, bits, control)
    }

    /// The system whose roots are this one's moved by `offsets`. The regions stay where they are.
    pub fn shifted(&self, offsets: &[Polynomial], control: &Control) -> Result<Self> {
        self.check_point(offsets.len())?;
        if offsets.iter().any(|offset| offset.degree_in(&self.unknowns) > 0) {
            return Err(Error::undefined("a shift cannot depend on the unknowns"));
        }
        let moved: Vec<_> =
            self.unknowns.iter().zip(offsets).map(|(&x, a)| (x, Polynomial::from(x).minus(a))).collect();
        self.substitute(&moved, control)
    }

    /// The same system with one unknown moved to the last place.
    pub(crate) fn hiding(&self, hidden: Symbol) -> Result<Self> {
        let Some(place) = self.unknowns.iter().position(|&unknown| unknown == hidden) else {
            return Err(Error::undefined(format!("`{hidden}` is not an unknown of this system"))
                .with_help(format!("its unknowns are {}", joined(&self.unknowns))));
        };
        let mut system = self.clone();
        system.unknowns[place..].rotate_left(1);
        system.regions.iter_mut().for_each(|regions| regions[place..].rotate_left(1));
        Ok(system)
    }

    /// The unknowns, in order.
    pub fn unknowns(&self) -> &[Symbol] {
        &self.unknowns
    }

    /// The basis.
    pub fn basis(&self) -> &Basis {
        &self.basis
    }

    /// The polynomials in powers of the unknowns.
    pub fn polynomials(&self) -> Vec<Polynomial> {
        self.exact.iter().map(|p| p.clone().rounded_to(self.bits())).collect()
    }

    /// The same, but where powers cancel far more than the basis does, floats get the bits that this would lose.
    pub(crate) fn faithful_polynomials(&self) -> Vec<Polynomial> {
        /// Below this, rounding costs three digits at most.
        const NOTABLE: f64 = 10.0;
        let lost =
            self.exact.iter().zip(&self.expansions).map(|(p, q)| p.log_size() - q.log_size()).fold(0.0, f64::max);
        let bits = self.bits().map(|bits| if lost > NOTABLE { Float::bits_after_losing(bits, lost) } else { bits });
        self.exact.iter().map(|p| p.clone().rounded_to(bits)).collect()
    }

    pub(crate) fn exact(&self) -> &[Polynomial] {
        &self.exact
    }

    pub(crate) fn expansions(&self) -> &[Polynomial] {
        &self.expansions
    }

    pub(crate) fn given_regions(&self) -> Option<&[Region]> {
        self.regions.as_deref()
    }

    /// The region of each unknown: [-1, 1] unless another was given.
    pub(crate) fn regions(&self) -> Vec<Region> {
        self.regions.clone().unwrap_or_else(|| vec![Region::default(); self.unknowns.len()])
    }

    /// The precision of a floating system; `None` for an exact one.
    pub fn bits(&self) -> Option<u32> {
        self.expansions.iter().filter_map(|p| p.scalars().next()?.bits()).max()
    }

    /// The symbols that are not unknowns.
    pub fn parameters(&self) -> Vec<Symbol> {
        Polynomial::symbols_of(&self.exact).into_iter().filter(|symbol| !self.unknowns.contains(symbol)).collect()
    }

    pub(crate) fn is_real(&self) -> bool {
        self.exact.iter().flat_map(Polynomial::scalars).all(Scalar::is_real)
    }

    /// The total degree of each equation in the unknowns.
    pub(crate) fn degrees(&self) -> Vec<u32> {
        self.exact.iter().map(|p| p.degree_in(&self.unknowns)).collect()
    }

    /// The largest degree of any equation in any one of the symbols.
    pub(crate) fn max_degree(&self, symbols: &[Symbol]) -> u32 {
        self.exact.iter().flat_map(|p| symbols.iter().map(|&x| p.degree(x))).max().unwrap_or(0)
    }

    /// Two bounds on the isolated roots of a square system: the product of the total degrees, and d!·nᵈ, where n is
    /// the largest degree in any one unknown.
    pub(crate) fn bezout(&self) -> (BigInt, BigInt) {
        let n = self.max_degree(&self.unknowns);
        (self.degrees().into_iter().product(), (1..=self.unknowns.len()).map(|k| BigInt::from(k) * n).product())
    }

    /// The exact partial derivatives, one row for each equation.
    pub(crate) fn jacobian(&self) -> Vec<Vec<Polynomial>> {
        self.exact.iter().map(|p| self.unknowns.iter().map(|&x| p.derivative(x)).collect()).collect()
    }

    pub(crate) fn check_point(&self, length: usize) -> Result<()> {
        if length == self.unknowns.len() {
            return Ok(());
        }
        let (given, wanted) = (counted(length, "coordinate"), counted(self.unknowns.len(), "unknown"));
        Err(Error::undefined(format!("the point has {given}, but the system has {wanted}"))
            .with_help(format!("give one value for each of [{}]", joined(&self.unknowns))))
    }

    pub(crate) fn check_numeric(&self, job: &str) -> Result<(), FreeParameters> {
        FreeParameters::check(job, self.parameters(), Holder::System)
    }

    pub(crate) fn check_square(&self, job: &str) -> Result<()> {
        let (equations, unknowns) = (self.exact.len(), self.unknowns.len());
        if equations == unknowns {
            return Ok(());
        }
        let (equations, unknowns) = (counted(equations, "equation"), counted(unknowns, "unknown"));
        let shown = joined(self.unknowns.iter().take(12));
        Err(Error::undefined(format!(
            "{job} needs as many equations as unknowns, but it has {equations} in {unknowns}"
        ))
        .with_help(match self.exact.len() < self.unknowns.len() {
            true => format!(
                "the unknowns are {shown}; to make some of them parameters, name the others: system([...], [x, y])"
            ),
            false => "`solve` and `count` take any number of equations".to_owned(),
        }))
    }
}
