//! Making lists and text.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::control::{Control, Limit};
use crate::lang::arguments::Arguments;
use crate::lang::builtin::Builtin;
use crate::number::{Rational, Ring, Scalar};
use crate::present::cell;
use crate::syntax::{Diagnostic, Outcome};
use crate::value::arithmetic::{add, multiply};
use crate::value::comparison::order;
use crate::value::{Value, fields};

pub(super) const ALL: &[Builtin] = &[
    Builtin {
        signature: "append(list, item)",
        summary: "A list with one more item at its end.",
        details: "The list itself does not change, so write L = append(L, item).",
        examples: &[("append([1, 2], x)", "[1, 2, x]")],
        run: |args| {
            let (list, item) = (args.as_given("list")?, args.as_given("item")?);
            let items = fields::items(&list).ok_or_else(|| args.wrong("list", "a list"))?;
            Value::list(items.iter().cloned().chain([item])).within_limits(args.control)
        },
    },
    Builtin {
        signature: "sort(list)",
        summary: "The items from the least to the greatest.",
        details: "Complex numbers go by their real and then their imaginary parts, strings by their characters, and lists by their \
                  first items that differ.",
        examples: &[
            ("sort([2, -1, sqrt(2)])", "[-1, sqrt(2), 2]"),
            ("sort([[2, \"a\"], [1, \"b\"]])", "[[1, \"b\"], [2, \"a\"]]"),
        ],
        run: |args| {
            Ok(Value::list(sorted(args.get("list")?, args.control).map_err(|error| args.blame("list", error))?))
        },
    },
    Builtin {
        signature: "linspace(from, to, count)",
        summary: "Values that go from one end to the other in equal steps.",
        details: "They are exact if the ends are.",
        examples: &[("linspace(0, 1, 3)", "[0, 1/2, 1]"), ("linspace(0, pi, 3)", "[0, pi/2, pi]")],
        run: linspace,
    },
    Builtin {
        signature: "text(value, digits = all)",
        summary: "A value as a string, as it would be typed. `+` joins strings.",
        details: "`digits` rounds numbers, as in a `table`.",
        examples: &[("\"figure\" + text(2) + \".pdf\"", "\"figure2.pdf\""), ("text(2/3, digits = 2)", "\"0.67\"")],
        run: |args| {
            let digits = args.raw("digits").map(|_| args.count("digits", None, 1, Limit::Precision)).transpose()?;
            Ok(Value::Text(Arc::from(
                cell(&args.as_given("value")?, digits.map(|n| n as usize), None, args.control)?.text,
            )))
        },
    },
];

/// The weights of the two ends in the k-th of some evenly spaced values.
fn weights(k: i64, count: i64) -> [Scalar; 2] {
    let steps = (count - 1).max(1);
    [steps - k, k].map(|share| Rational::ratio(share, steps).into())
}

pub(super) fn evenly(from: &Scalar, to: &Scalar, count: i64) -> Vec<Scalar> {
    (0..count).map(|k| weights(k, count)).map(|[a, b]| a.times(from).plus(&b.times(to))).collect()
}

fn linspace(args: &mut Arguments) -> Outcome<Value> {
    let end = |name| args.get::<Value>(name)?.into_scalar().map_err(|error| args.blame(name, error));
    let (from, to, count, control) =
        (end("from")?, end("to")?, args.count("count", None, 1, Limit::Terms)? as i64, args.control);
    control.allow(Limit::Memory, (count as f64 * (from.bytes() + to.bytes()) / 1e6).floor())?;
    let item = |k: i64| {
        let [a, b] = weights(k, count).map(Value::from);
        control.check()?;
        add(&multiply(&a, &from, control)?, &multiply(&b, &to, control)?, control)
    };
    Ok(Value::list((0..count).map(item).collect::<Outcome<Vec<_>>>()?))
}

fn compared(a: &Value, b: &Value, control: &Control) -> Outcome<Ordering> {
    let first_difference = |a: &[Value], b: &[Value]| {
        let mut orders = a.iter().zip(b).map(|(a, b)| compared(a, b, control));
        orders.find(|order| !matches!(order, Ok(Ordering::Equal))).unwrap_or(Ok(a.len().cmp(&b.len())))
    };
    match (a, b) {
        (Value::Text(a), Value::Text(b)) => Ok(a.cmp(b)),
        (Value::List(a), Value::List(b)) => first_difference(&a.items, &b.items),
        (Value::Number(x), Value::Number(y)) if !x.is_real() || !y.is_real() => {
            let [a, b] = [x, y].map(Scalar::parts).map(|z| [z.re, z.im].map(Value::from));
            first_difference(&a, &b)
        }
        _ => order(a, b, control)?.ok_or_else(|| Diagnostic::new("`nan` has no place in an order")),
    }
}

/// By merging, since a comparison can fail, and the library's sort may panic at an order that is not total.
fn sorted(mut items: Vec<Value>, control: &Control) -> Outcome<Vec<Value>> {
    if items.len() < 2 {
        return Ok(items);
    }
    control.check()?;
    let right = sorted(items.split_off(items.len() / 2), control)?;
    let (mut merged, mut right) = (Vec::new(), right.into_iter().peekable());
    for item in sorted(items, control)? {
        while right.peek().map_or(Ok(false), |next| compared(next, &item, control).map(Ordering::is_lt))? {
            merged.extend(right.next());
        }
        merged.push(item);
    }
    Ok(merged.into_iter().chain(right).collect())
}
