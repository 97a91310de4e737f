//! Putting special forms on values, and taking them off.

use std::sync::Arc;

use super::kinds::{Array, Dressed, Form, Value};
use crate::algebra::{Factorization, factor};
use crate::control::Control;
use crate::number::Field;
use crate::resultant::ResultantMatrix;
use crate::syntax::Outcome;

impl Value {
    /// With every special form taken off, also within lists.
    pub fn plain(self) -> Self {
        match &self {
            Self::Dressed(dressed) => dressed.plain.clone(),
            Self::List(list) if list.holds_dressed() => Self::list(list.items.iter().cloned().map(Self::plain)),
            _ => self,
        }
    }

    /// A float is then shown with few digits.
    pub fn into_estimate(self) -> Self {
        if self.bits().is_some() {
            Self::Dressed(Arc::new(Dressed { plain: self, form: Form::Estimate }))
        } else {
            self
        }
    }

    /// Whether it has estimates, and no other floats.
    pub fn is_estimate(&self) -> bool {
        match self {
            Self::Dressed(dressed) => matches!(dressed.form, Form::Estimate),
            Self::List(list) => {
                list.holds_dressed() && list.items.iter().all(|item| item.is_estimate() || item.bits().is_none())
            }
            _ => false,
        }
    }

    /// A matrix under the labels of another.
    pub fn labelled(entries: Array, source: Arc<ResultantMatrix>) -> Self {
        Self::Dressed(Arc::new(Dressed {
            plain: entries.clone().into(),
            form: Form::Matrix { entries, source: Some(source) },
        }))
    }

    /// The resultant matrix whose labels it bears.
    pub fn labels(&self) -> Option<&Arc<ResultantMatrix>> {
        match self {
            Self::Resultant(matrix) => Some(matrix),
            Self::Dressed(dressed) if let Form::Matrix { source, .. } = &dressed.form => source.as_ref(),
            _ => None,
        }
    }

    /// An exact fraction as a product, or each one within a list or a matrix.
    pub fn factored(&self, control: &Control) -> Outcome<Self> {
        if let Some(items) = self.as_list() {
            return Ok(Self::list(items.iter().map(|item| item.factored(control)).collect::<Outcome<Vec<_>>>()?));
        }
        let plain = self.clone().plain();
        let form = match plain.as_array(control)? {
            Some(array) => {
                Form::Matrix { entries: array.map(&|entry| entry.factored(control))?, source: self.labels().cloned() }
            }
            None => {
                let f = plain.to_fraction()?;
                let (above, below) = (factor(f.numerator(), control)?, factor(f.denominator(), control)?);
                let signed = |part: Factorization, sign: i64| {
                    part.factors.into_iter().map(move |(p, k)| (p, sign * i64::from(k)))
                };
                Form::Product {
                    unit: above.unit.over(&below.unit),
                    factors: signed(above, 1).chain(signed(below, -1)).collect(),
                }
            }
        };
        Ok(Self::Dressed(Arc::new(Dressed { plain, form })))
    }
}
