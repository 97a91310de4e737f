//! The polynomial expressions that other solvers' files have in common.

use std::ops::Range;

use super::{Misread, superscript_digit};
use crate::control::{Control, Limit};
use crate::error::Error;
use crate::number::{Decimal, Ring, Scalar};
use crate::poly::Polynomial;

pub(super) type Reading<T> = Result<T, Misread>;

/// What a name stands for, or why it cannot stand there.
pub(super) type Lookup<'a> = dyn FnMut(&str) -> Result<Polynomial, Error> + 'a;

/// A place in a text, from which tokens are taken.
pub(super) struct Cursor<'a> {
    text: &'a str,
    pub place: usize,
    depth: usize,
    control: &'a Control,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, place: usize, control: &'a Control) -> Self {
        Self { text, place, depth: 0, control }
    }

    /// The next token, which is empty at the end: a number, a name such as `_xx[1]`, superscripts or a sign.
    pub fn peek(&mut self) -> &'a str {
        let rest = self.text[self.place..].trim_start();
        self.place = self.text.len() - rest.len();
        let run = |from: usize, is_part: &dyn Fn(char) -> bool| {
            rest[from..].find(|c| !is_part(c)).map_or(rest.len(), |end| from + end)
        };
        let digits = |from| run(from, &|c| c.is_ascii_digit());
        let length = match rest.chars().next() {
            None => 0,
            Some('0'..='9' | '.') => {
                let end = run(0, &|c| c.is_ascii_digit() || c == '.');
                let start =
                    end + 1 + usize::from(rest.get(end + 1..).is_some_and(|after| after.starts_with(['+', '-'])));
                if rest[end..].starts_with(['e', 'E']) && digits(start) > start { digits(start) } else { end }
            }
            Some(c) if superscript_digit(c).is_some() => run(0, &|c| superscript_digit(c).is_some()),
            Some(c) if c.is_alphabetic() || c == '_' => {
                let mut end = run(0, &|c| c.is_alphabetic() || c.is_ascii_digit() || "_'.{}".contains(c));
                while rest[end..].starts_with('[') {
                    let close = run(end + 1, &|c| c.is_ascii_digit() || c == ',');
                    if !rest[close..].starts_with(']') {
                        break;
                    }
                    end = close + 1;
                }
                end
            }
            Some(c) => {
                if rest.starts_with("**") {
                    2
                } else {
                    c.len_utf8()
                }
            }
        };
        &rest[..length]
    }

    pub fn next(&mut self) -> (&'a str, Range<usize>) {
        let token = self.peek();
        self.place += token.len();
        (token, self.place - token.len()..self.place)
    }

    pub fn take(&mut self, wanted: &str) -> bool {
        let found = self.peek().eq_ignore_ascii_case(wanted);
        self.place += if found { wanted.len() } else { 0 };
        found
    }

    pub fn unexpected(&mut self, wanted: &str) -> Misread {
        let (token, range) = self.next();
        let found = if token.is_empty() {
            "the file ends".to_owned()
        } else {
            format!("found `{}`", token.chars().take(30).collect::<String>())
        };
        Misread { range, error: Error::undefined(format!("expected {wanted}, but {found}")) }
    }

    pub fn expect(&mut self, wanted: &str) -> Reading<()> {
        if self.take(wanted) { Ok(()) } else { Err(self.unexpected(&format!("`{wanted}`"))) }
    }

    pub fn name(&mut self) -> Reading<(&'a str, Range<usize>)> {
        if self.peek().starts_with(|c: char| c.is_alphabetic() || c == '_') {
            Ok(self.next())
        } else {
            Err(self.unexpected("a name"))
        }
    }

    fn since<T>(&self, start: usize, result: crate::Result<T>) -> Reading<T> {
        result.map_err(|error| Misread { range: start..self.place, error })
    }

    pub fn sum(&mut self, lookup: &mut Lookup) -> Reading<Polynomial> {
        let mut terms = vec![self.product(lookup)?];
        while matches!(self.peek(), "+" | "-") {
            terms.push(self.product(lookup)?);
        }
        Ok(Polynomial::sum(&terms))
    }

    fn product(&mut self, lookup: &mut Lookup) -> Reading<Polynomial> {
        let mut product = self.signed(lookup)?;
        while matches!(self.peek(), "*" | "/") {
            let (sign, range) = self.next();
            let factor = self.signed(lookup)?;
            let factor = match (sign, factor.as_constant()) {
                ("*", _) => factor,
                (_, Some(divisor)) => self.since(range.start, divisor.checked_inverse(self.control))?.into(),
                _ => {
                    return self
                        .since(range.start, Err(Error::undefined("a division by an unknown gives no polynomial")));
                }
            };
            product = self.since(range.start, product.multiply(&factor, self.control))?;
        }
        Ok(product)
    }

    fn signed(&mut self, lookup: &mut Lookup) -> Reading<Polynomial> {
        let mut negative = false;
        while matches!(self.peek(), "+" | "-") {
            negative ^= self.next().0 == "-";
        }
        self.depth += 1;
        self.since(self.place, self.control.allow(Limit::Nesting, self.depth as f64 - 1.0))?;
        let value = stacker::maybe_grow(64 << 10, 1 << 20, || self.power(lookup))?;
        self.depth -= 1;
        Ok(if negative { value.negated() } else { value })
    }

    fn power(&mut self, lookup: &mut Lookup) -> Reading<Polynomial> {
        let (start, base) = (self.place, self.atom(lookup)?);
        let raised: Option<String> = self.peek().chars().map(superscript_digit).collect();
        let exponent = match raised.and_then(|digits| Decimal::parse(&digits)) {
            Some(digits) => {
                self.next();
                Some(Scalar::from(digits.to_rational()))
            }
            None if self.take("^") || self.take("**") => self.signed(lookup)?.as_constant(),
            None => return Ok(base),
        };
        // A rational has exact powers of one half.
        let halves = exponent.as_ref().and_then(Scalar::as_rational).filter(|n| n.denominator() == 2.into());
        let (base, exponent) = match (halves, base.as_constant().filter(|c| c.as_rational().is_some())) {
            (Some(n), Some(c)) => (c.sqrt().into(), Some(crate::number::Rational::from(n.numerator()).into())),
            _ => (base, exponent),
        };
        let power = match (
            exponent.as_ref().and_then(Scalar::as_rational).and_then(crate::number::Rational::to_i64),
            base.as_constant(),
        ) {
            (Some(n @ 0..), _) => base.pow(n as u64, self.control),
            (Some(n), Some(c)) => {
                c.checked_inverse(self.control).and_then(|c| Polynomial::from(c).pow(n.unsigned_abs(), self.control))
            }
            _ => Err(Error::undefined(
                "an exponent must be a whole number, not negative and not huge, to give a polynomial",
            )),
        };
        self.since(start, power)
    }

    fn atom(&mut self, lookup: &mut Lookup) -> Reading<Polynomial> {
        if self.take("(") {
            let inner = self.sum(lookup)?;
            return self.expect(")").map(|()| inner);
        }
        if let Some(number) = Some(self.peek())
            .filter(|token| token.starts_with(|c: char| c.is_ascii_digit() || c == '.'))
            .and_then(Decimal::parse)
        {
            let start = self.next().1.start;
            self.since(start, self.control.allow(Limit::Number, number.height()))?;
            return Ok(Scalar::from(number.to_rational()).into());
        }
        let (name, range) = self.name().map_err(|misread| {
            self.place = misread.range.start;
            self.unexpected("a number, a name or `(`")
        })?;
        if self.peek() == "(" {
            let error = Error::undefined(format!("the function `{name}` cannot be part of a polynomial system"))
                .with_help("a product needs `*`");
            return Err(Misread { range, error });
        }
        lookup(name).map_err(|error| Misread { range, error })
    }
}
