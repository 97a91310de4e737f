//! Statements, and functions of lists.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::lang::arguments::Arguments;
use crate::lang::builtin::Builtin;
use crate::poly::{Polynomial, Symbol};
use crate::syntax::{Diagnostic, Outcome};
use crate::value::arithmetic::{Sum, multiply};
use crate::value::comparison::order;
use crate::value::{Value, fields};

pub(super) const ALL: &[Builtin] = &[
    Builtin {
        signature: "assert(condition, why = none)",
        summary: "Stops with an error unless the condition is true.",
        details: "A script then ends with exit status 1.",
        examples: &[("assert((x + 1)^2 == x^2 + 2x + 1, \"the binomial theorem\")", "")],
        run: |args| match (args.get("condition")?, args.option::<Arc<str>>("why")?) {
            (true, _) => Ok(Value::Nothing),
            (false, why) => {
                let message = why.map_or("assertion failed".to_owned(), |why| format!("assertion failed: {why}"));
                Err(args.blame(
                    "condition",
                    Diagnostic::new(message)
                        .with_label("this is false")
                        .with_help("print its two sides to see how they differ"),
                ))
            }
        },
    },
    Builtin {
        signature: "print(...)",
        summary: "Prints values in full, and strings without their quotes.",
        details: "Unlike a bare expression at the prompt, it never cuts a long table or a wide matrix.",
        examples: &[("print(\"the sum is\", 1/2 + 1/3)", "the sum is 5/6")],
        run: |args| {
            let values: Vec<_> = args.rest.iter().map(|argument| argument.as_given.clone()).collect();
            args.host.print(values).map(|()| Value::Nothing)
        },
    },
    Builtin {
        signature: "help(name = a tour)",
        summary: "Describes a function, as `?name` does at the prompt.",
        details: "",
        examples: &[("len(help(\"solve\")) > 0", "true")],
        run: |args| {
            let name = args
                .option::<Symbol>("name")
                .map(|name| name.map(|name| name.to_string().into()))
                .or_else(|_| args.option::<Arc<str>>("name"))?;
            Ok(Value::Verbatim(args.host.help(name.as_deref())?.trim_end().into()))
        },
    },
    Builtin {
        signature: "forget(...)",
        summary: "Removes the values of the names given as strings, so that they are symbols again.",
        details: "",
        examples: &[("x = 2; forget(\"x\"); x^2", "x^2")],
        run: |args| {
            for argument in &args.rest {
                let Value::Text(name) = &argument.value else {
                    return Err(Diagnostic::new("`forget` takes names in quotes")
                        .at(&argument.range)
                        .with_help("forget(\"x\")"));
                };
                Symbol::known(name).into_iter().for_each(|name| args.host.forget(name));
            }
            Ok(Value::Nothing)
        },
    },
    Builtin {
        signature: "len(value)",
        summary: "The number of items in a list, roots in a result, equations in a system or characters in a string.",
        details: "",
        examples: &[("len(1..5)", "5"), ("len(solve([x^3 - x]))", "3")],
        run: |args| match args.get("value")? {
            Value::Text(text) | Value::Verbatim(text) => Ok(text.chars().count().into()),
            Value::System(system) => Ok(system.exact().len().into()),
            Value::Problem(system) => Ok(system.equations().len().into()),
            Value::Record(record)
                if record.get("dimension").is_some_and(|dimension| {
                    matches!(order(dimension, &0i64.into(), args.control), Ok(Some(Ordering::Greater)))
                }) =>
            {
                Err(Diagnostic::new("there are infinitely many roots, so they have no length")
                    .with_help("the field `dimension` tells how large the set is"))
            }
            other => Ok(fields::items(&other)
                .ok_or_else(|| args.wrong("value", "a list (for a matrix, use `size`)"))?
                .len()
                .into()),
        },
    },
    Builtin {
        signature: "sum(...)",
        summary: "The sum of a list's items, or of the arguments.",
        details: "The empty sum is 0.",
        examples: &[("sum([x^k for k in 0..2])", "x^2 + x + 1")],
        run: |args| {
            let mut sum = Sum::default();
            operands(args).into_iter().try_for_each(|item| sum.add(item, args.control))?;
            Ok(sum.finish().unwrap_or(0i64.into()))
        },
    },
    Builtin {
        signature: "prod(...)",
        summary: "The product of a list's items, or of the arguments.",
        details: "The empty product is 1.",
        examples: &[("prod(1..5)", "120")],
        run: |args| {
            let factors = operands(args);
            Polynomial::allow_product(
                &factors.iter().filter_map(Value::as_polynomial).collect::<Vec<_>>(),
                args.control,
            )?;
            factors.iter().try_fold(1i64.into(), |product, item| multiply(&product, item, args.control))
        },
    },
    Builtin {
        signature: "min(...)",
        summary: "The least of a list's real numbers, or of the arguments.",
        details: "",
        examples: &[("min([3/2, sqrt(2), 2])", "sqrt(2)")],
        run: |args| extreme(args, Ordering::Less),
    },
    Builtin {
        signature: "max(...)",
        summary: "The greatest of a list's real numbers, or of the arguments.",
        details: "",
        examples: &[("max(2, 7, 3)", "7")],
        run: |args| extreme(args, Ordering::Greater),
    },
];

fn operands(args: &Arguments) -> Vec<Value> {
    match &args.rest[..] {
        [only] if let Some(items) = only.value.as_list() => items.to_vec(),
        all => all.iter().map(|argument| argument.value.clone()).collect(),
    }
}

/// Not-a-number wins, so that it is never hidden.
fn extreme(args: &Arguments, wanted: Ordering) -> Outcome<Value> {
    let items = operands(args);
    let first = items.first().ok_or_else(|| {
        Diagnostic::new("an empty list has no least or greatest item").with_help("test len(list) > 0 first")
    })?;
    let better = |best, item| {
        Ok(if order(item, best, args.control)? == Some(wanted) || order(item, item, args.control)?.is_none() {
            item
        } else {
            best
        })
    };
    items.iter().try_fold(first, better).cloned()
}
