//! How formulas are written.

use std::fmt;

use super::expression::{Expression, Function, Node, deeper};
use crate::algebra::Fraction;
use crate::number::{Ring, Scalar};
use crate::poly::{Factor, Summand, product_of_powers, write_summands};

fn of_fraction(f: &Fraction, digits: Option<usize>) -> Vec<Summand> {
    let below = f.as_polynomial().is_none().then_some((f.denominator(), -1));
    product_of_powers(&Scalar::one(), &[(f.numerator(), 1)].into_iter().chain(below).collect::<Vec<_>>(), digits)
}

/// Within a function, b² - 4ac reads better than -4ac + b².
fn positive_first(argument: &Expression, digits: Option<usize>) -> Vec<Summand> {
    let mut all = argument.summands(digits);
    if let Some(first) = all.iter().position(|summand| !summand.negative).filter(|_| argument.as_polynomial().is_some())
    {
        all[..=first].rotate_right(1);
    }
    all
}

impl Expression {
    /// With floats cut to `digits` if given.
    pub fn summands(&self, digits: Option<usize>) -> Vec<Summand> {
        let node = match self {
            Self::Fraction(f) => return of_fraction(f, digits),
            Self::Formula(formula) => &formula.node,
        };
        deeper(|| match node {
            Node::Sum(terms) => terms.iter().flat_map(|term| term.summands(digits)).collect(),
            Node::Product(c, factors) => {
                let times = |product: Summand, (base, k): &(Self, i64)| {
                    let factor = if k.abs() == 1 {
                        Summand::from_sum(base.summands(digits))
                    } else {
                        base.to_the(&k.abs().into(), digits).into()
                    };
                    product.times(if *k < 0 { factor.inverse() } else { factor })
                };
                vec![factors.iter().fold(Summand::from_sum(of_fraction(c, digits)), times)]
            }
            Node::Call(Function::Power, sides) => vec![sides[0].to_the(&sides[1], digits).into()],
            Node::Call(function, arguments) => {
                vec![
                    Factor::Call(
                        function.name(),
                        arguments.iter().map(|argument| positive_first(argument, digits)).collect(),
                    )
                    .into(),
                ]
            }
        })
    }

    fn to_the(&self, exponent: &Self, digits: Option<usize>) -> Factor {
        let base = self.summands(digits);
        let bare = match &base[..] {
            [only] => only.as_factor().filter(|factor| match factor {
                Factor::Number(text) => !text.contains('e'),
                _ => matches!(factor, Factor::Power(_, 1) | Factor::Call(..)),
            }),
            _ => None,
        };
        Factor::Raised(bare.cloned().unwrap_or(Factor::Bracket(base)).into(), exponent.summands(digits))
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let summands = self.summands(f.precision());
        write_summands(f, &summands)
    }
}
