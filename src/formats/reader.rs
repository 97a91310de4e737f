//! Takes the pieces of another solver's file by `grammar/systems.pest`, and gives their polynomials.

use std::ops::Range;

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;

use super::text::superscript_digit;
use crate::control::{Control, Limit};
use crate::error::{Error, Result};
use crate::formula::{Expression, Function};
use crate::number::{Decimal, Ring};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/systems.pest"]
struct Grammar;

/// More than one level of brackets takes, in the grammar or here, even without optimization.
const STACK_PER_LEVEL: usize = 64 << 10;

/// An error at a place in a file.
#[derive(Debug)]
pub(crate) struct Misread {
    pub range: Range<usize>,
    pub error: Error,
}

pub(super) type Reading<T> = Result<T, Misread>;

/// What a name stands for, or why it cannot stand there.
pub(super) type Lookup<'a> = dyn FnMut(&str) -> Result<Expression> + 'a;

/// A part of the syntax tree, which knows its place in the whole file.
#[derive(Clone)]
pub(super) struct Node<'a> {
    pair: Pair<'a, Rule>,
    offset: usize,
}

impl<'a> Node<'a> {
    pub fn rule(&self) -> Rule {
        self.pair.as_rule()
    }

    pub fn text(&self) -> &'a str {
        self.pair.as_str().trim_end()
    }

    pub fn parts(&self) -> impl Iterator<Item = Self> + use<'a> {
        let offset = self.offset;
        self.pair.clone().into_inner().map(move |pair| Self { pair, offset })
    }

    pub fn all(&self, rule: Rule) -> impl Iterator<Item = Self> + use<'a> {
        self.parts().filter(move |part| part.rule() == rule)
    }

    pub fn blame(&self, error: Error) -> Misread {
        let start = self.offset + self.pair.as_span().start();
        Misread { range: start..start + self.text().len(), error }
    }
}

/// A text, and how much of it has been read.
pub(super) struct Reader<'a> {
    text: &'a str,
    place: usize,
    /// Whether the format has functions, any powers, and division by unknowns.
    pub takes_formulas: bool,
    control: &'a Control,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, control: &'a Control) -> Self {
        Self { text, place: 0, takes_formulas: false, control }
    }

    /// From the next character that is not blank.
    fn rest(&self) -> &'a str {
        self.text[self.place..].trim_start()
    }

    pub fn is_at_end(&self) -> bool {
        self.rest().is_empty()
    }

    /// The next piece, which ends at the latest with the first `last`. An error says that `wanted` was expected,
    /// unless the grammar can tell better.
    pub fn take(&mut self, rule: Rule, last: Option<char>, wanted: &str) -> Reading<Node<'a>> {
        let rest = self.rest();
        let offset = self.text.len() - rest.len();
        let piece = last.and_then(|last| rest.split_inclusive(last).next()).unwrap_or(rest);
        let depth = if matches!(rule, Rule::bertini_start | Rule::count | Rule::phc_counts) { 0 } else { depth(piece) };
        let too_deep = |error| Misread { range: offset..offset + piece.len(), error };
        self.control.allow(Limit::Nesting, depth as f64).map_err(too_deep)?;
        let stack = (depth + 2) * STACK_PER_LEVEL;
        let parsed = stacker::maybe_grow(stack, stack, || Grammar::parse(rule, piece));
        let pair =
            parsed.map_err(|error| self.unexpected(offset, &error, wanted))?.next().expect("the rule is not silent");
        self.place = offset + pair.as_span().end();
        Ok(Node { pair, offset })
    }

    fn unexpected(&self, offset: usize, error: &pest::error::Error<Rule>, wanted: &str) -> Misread {
        let (InputLocation::Pos(place) | InputLocation::Span((place, _))) = error.location;
        let expects = |rules: &[Rule]| {
            matches!(&error.variant, ErrorVariant::ParsingError { positives, .. }
                if positives.iter().any(|rule| rules.contains(rule)))
        };
        let wanted = match () {
            () if expects(&[Rule::sum, Rule::product, Rule::factor, Rule::number]) => "a number, a name or `(`",
            () if expects(&[Rule::close]) => "`)`",
            () if expects(&[Rule::name, Rule::bertini_statement, Rule::msolve_unknowns]) => "a name",
            () if expects(&[Rule::phc_polynomial, Rule::msolve_polynomials]) => "a number, a name or `(`",
            () => wanted,
        };
        let start = offset + place;
        let token = Grammar::parse(Rule::token, &self.text[start..]).map_or("", |token| token.as_str());
        let found = if token.is_empty() { "the file ends".to_owned() } else { format!("found `{token:.30}`") };
        Misread {
            range: start..start + token.len(),
            error: Error::undefined(format!("expected {wanted}, but {found}")),
        }
    }

    pub fn sum(&self, node: &Node, lookup: &mut Lookup) -> Reading<Expression> {
        stacker::maybe_grow(STACK_PER_LEVEL, 16 * STACK_PER_LEVEL, || {
            let terms = node.all(Rule::product).map(|term| self.product(&term, lookup));
            Expression::sum(&terms.collect::<Reading<Vec<_>>>()?, self.control).map_err(|error| node.blame(error))
        })
    }

    fn product(&self, node: &Node, lookup: &mut Lookup) -> Reading<Expression> {
        let mut parts = node.parts();
        let mut product = self.factor(&parts.next().expect("a product has a factor"), lookup)?;
        while let (Some(sign), Some(node)) = (parts.next(), parts.next()) {
            let factor = self.factor(&node, lookup)?;
            let next = match sign.rule() {
                Rule::times => product.times(&factor, self.control),
                _ if self.takes_formulas || factor.as_number().is_some() => product.over(&factor, self.control),
                _ => Err(Error::undefined("a division by an unknown gives no polynomial")),
            };
            product = next.map_err(|error| node.blame(error))?;
        }
        Ok(product)
    }

    /// Powers group to the right, and a sign applies to the whole power after it.
    fn factor(&self, node: &Node, lookup: &mut Lookup) -> Reading<Expression> {
        let (mut chain, mut is_negative) = (Vec::<(bool, Expression)>::new(), false);
        let mut parts = node.parts().peekable();
        while let Some(part) = parts.next() {
            let value = match part.rule() {
                Rule::minus => {
                    is_negative = !is_negative;
                    continue;
                }
                Rule::group => self.sum(&part.parts().next().expect("brackets hold a sum"), lookup)?,
                Rule::name if let Some(arguments) = parts.next_if(|next| next.rule() == Rule::arguments) => {
                    self.call(&part, &arguments, lookup)?
                }
                Rule::name => lookup(part.text()).map_err(|error| part.blame(error))?,
                _ => self.number(part.text()).map_err(|error| part.blame(error))?,
            };
            chain.push((std::mem::take(&mut is_negative), value));
        }
        let mut value: Option<Expression> = None;
        for (is_negative, base) in chain.into_iter().rev() {
            let power = match value {
                Some(exponent) => self.power(&base, &exponent).map_err(|error| node.blame(error))?,
                None => base,
            };
            value =
                Some(if is_negative { power.negated(self.control).map_err(|error| node.blame(error))? } else { power });
        }
        Ok(value.expect("a factor has a base"))
    }

    fn call(&self, name: &Node, arguments: &Node, lookup: &mut Lookup) -> Reading<Expression> {
        let sums: Vec<_> = arguments.all(Rule::sum).collect();
        let function =
            Function::named(name.text()).filter(|&function| self.takes_formulas && function != Function::Atan2);
        let (Some(function), [argument]) = (function, &sums[..]) else {
            let fault = if self.takes_formulas {
                "is not known, or takes other arguments"
            } else {
                "cannot be part of a polynomial system"
            };
            return Err(name.blame(
                Error::undefined(format!("the function `{}` {fault}", name.text())).with_help("a product needs `*`"),
            ));
        };
        self.sum(argument, lookup)?.apply(function, self.control).map_err(|error| name.blame(error))
    }

    /// From ordinary or raised digits.
    fn number(&self, text: &str) -> Result<Expression> {
        let digits: String =
            text.chars().map(|c| superscript_digit(c).filter(|_| !c.is_ascii()).unwrap_or(c)).collect();
        let decimal = Decimal::parse(&digits).expect("the grammar admits only decimals");
        self.control.allow(Limit::Number, decimal.height())?;
        Ok(decimal.to_rational().into())
    }

    fn power(&self, base: &Expression, exponent: &Expression) -> Result<Expression> {
        let (is_number, halves) =
            (base.as_number().is_some(), exponent.as_rational().and_then(|n| n.plus(&n).to_i64()));
        let is_polynomial =
            halves.is_some_and(|halves| base.as_rational().is_some() || halves % 2 == 0 && (is_number || halves >= 0));
        if !is_polynomial && !self.takes_formulas {
            return Err(Error::undefined(
                "an exponent must be a whole number, not negative and not huge, to give a polynomial",
            ));
        }
        base.raised(exponent, self.control)
    }
}

/// How deep the round brackets go.
fn depth(text: &str) -> usize {
    let (mut open, mut deepest) = (0usize, 0);
    for byte in text.bytes() {
        open = (open + usize::from(byte == b'(')).saturating_sub(usize::from(byte == b')'));
        deepest = deepest.max(open);
    }
    deepest
}
