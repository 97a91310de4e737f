//! The recurrence of a degree-graded basis, and the algorithms that need nothing else: Clenshaw's above all.

use crate::number::{Field, Ring};

/// φₖ₊₁ = (αx + β)φₖ + Σ γφⱼ, over the pairs (j, γ) in `gamma`, with j < k.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Step<T> {
    pub alpha: T,
    pub beta: T,
    pub gamma: Vec<(usize, T)>,
}

/// The steps that lead from φ₀ = 1 to some φₙ. Every method takes time linear in n for a three-term recurrence.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Recurrence<T> {
    pub steps: Vec<Step<T>>,
}

impl<T: Ring> Step<T> {
    fn factor(&self, x: &T) -> T {
        let factor = self.alpha.times(x);
        if self.beta.is_zero() { factor } else { factor.plus(&self.beta) }
    }

    fn next(&self, x: &T, earlier: &[T]) -> T {
        let mut value = self.factor(x).times(&earlier[earlier.len() - 1]);
        self.gamma.iter().for_each(|(j, gamma)| value.add_product(gamma, &earlier[*j]));
        value
    }
}

impl<T: Ring> Recurrence<T> {
    pub fn map<U>(&self, f: impl Fn(&T) -> U) -> Recurrence<U> {
        let step = |step: &Step<T>| Step {
            alpha: f(&step.alpha),
            beta: f(&step.beta),
            gamma: step.gamma.iter().map(|(j, gamma)| (*j, f(gamma))).collect(),
        };
        Recurrence { steps: self.steps.iter().map(step).collect() }
    }

    /// φ₀(x), …, φₙ(x).
    pub fn values(&self, x: &T) -> Vec<T> {
        let mut values = vec![T::one()];
        for step in &self.steps {
            values.push(step.next(x, &values));
        }
        values
    }

    /// The values and the derivatives of φ₀, …, φₙ at x.
    pub fn values_and_slopes(&self, x: &T) -> (Vec<T>, Vec<T>) {
        let (values, mut slopes) = (self.values(x), vec![T::zero()]);
        for (step, value) in self.steps.iter().zip(&values) {
            slopes.push(step.next(x, &slopes).plus(&step.alpha.times(value)));
        }
        (values, slopes)
    }

    /// Clenshaw's algorithm for p = Σ aₖφₖ: the value p(x), followed by the shifts b₁, …, bₙ.
    ///
    /// Each pass uses the recurrence to rewrite the highest basis function that is left in terms of lower ones.
    pub fn clenshaw(&self, coefficients: &[T], x: &T) -> Vec<T> {
        let mut shifts = coefficients.to_vec();
        for k in (1..shifts.len()).rev() {
            let (lower, higher) = shifts.split_at_mut(k);
            let step = &self.steps[k - 1];
            lower[k - 1].add_product(&step.factor(x), &higher[0]);
            step.gamma.iter().for_each(|(j, gamma)| lower[*j].add_product(gamma, &higher[0]));
        }
        shifts
    }

    /// The coefficients αᵢbᵢ₊₁(y) of (p(x) - p(y))/(x - y) in the basis φᵢ(x).
    pub fn quotient(&self, coefficients: &[T], y: &T) -> Vec<T> {
        self.clenshaw(coefficients, y).iter().skip(1).zip(&self.steps).map(|(b, step)| step.alpha.times(b)).collect()
    }

    /// Σ aₖφₖ(x).
    pub fn evaluate(&self, coefficients: &[T], x: &T) -> T {
        self.clenshaw(coefficients, x).into_iter().next().unwrap_or_else(T::zero)
    }
}

impl<T: Field> Recurrence<T> {
    /// The coefficients of x·p from those of p.
    pub fn times_x(&self, coefficients: &[T]) -> Vec<T> {
        let mut product = vec![T::zero(); coefficients.len() + 1];
        for (k, (a, step)) in coefficients.iter().zip(&self.steps).enumerate().filter(|(_, (a, _))| !a.is_zero()) {
            let a = a.over(&step.alpha);
            product[k + 1].add(&a);
            product[k].sub_product(&a, &step.beta);
            step.gamma.iter().for_each(|(j, gamma)| product[*j].sub_product(&a, gamma));
        }
        product
    }

    /// φ₀(X)v, …, φ_count(X)v, where X is the linear map `operator` on coefficient vectors, which is
    /// also told which of the vectors it is given.
    pub fn apply(&self, count: usize, start: Vec<T>, operator: impl Fn(usize, &[T]) -> Vec<T>) -> Vec<Vec<T>> {
        let mut all = vec![start];
        for (k, step) in self.steps[..count].iter().enumerate() {
            let mut next: Vec<T> = operator(k, &all[k]).iter().map(|a| a.times(&step.alpha)).collect();
            for (j, factor) in step.gamma.iter().chain([&(k, step.beta.clone())]).filter(|pair| !pair.1.is_zero()) {
                next.iter_mut()
                    .zip(&all[*j])
                    .filter(|(_, a)| !a.is_zero())
                    .for_each(|(sum, a)| sum.add_product(factor, a));
            }
            all.push(next);
        }
        all
    }

    /// The coefficients of φ₀·p, …, φ_count·p from those of p.
    pub fn multiples(&self, coefficients: &[T], count: usize) -> Vec<Vec<T>> {
        self.apply(count, coefficients.to_vec(), |_, p| self.times_x(p))
    }
}
