//! The elementary functions.

use crate::formula::{Expression, Function};
use crate::lang::arguments::Arguments;
use crate::lang::builtin::Builtin;
use crate::number::Scalar;
use crate::syntax::Outcome;
use crate::value::Value;
use crate::value::arithmetic::each_entry;

macro_rules! functions {
    ($($signature:literal $function:ident $summary:literal $details:literal $examples:expr;)*) => {
        pub(super) const ALL: &[Builtin] = &[
            $(Builtin { signature: $signature, summary: $summary, details: $details, examples: $examples, run: |args| apply(args, Function::$function) },)*
            Builtin {
                signature: "atan2(y, x)",
                summary: "The angle of the point (x, y), in (-π, π].",
                details: "",
                examples: &[("atan2(1, -1)", "3*pi/4")],
                run: |args| Ok(Expression::call(Function::Atan2, vec![args.get("y")?, args.get("x")?], args.control)?.into()),
            },
        ];
    };
}

functions! {
    "sqrt(x)" Sqrt "The principal square root."
        "It is an exact number for a rational, a float for a float, and otherwise a formula, as with all these functions."
        &[("sqrt(8)", "2*sqrt(2)"), ("sqrt(-1/4)", "im/2"), ("diff(sqrt(x), x)", "1/(2*sqrt(x))")];
    "abs(x)" Abs "The modulus." "" &[("abs(3 - 4im)", "5"), ("abs(3 - pi)", "pi - 3")];
    "exp(x)" Exp "The exponential function." "Euler's number is exp(1); `e` is an ordinary symbol." &[("float(exp(1))", "≈ 2.718281828459045")];
    "log(x)" Log "The natural logarithm." "A real argument must be positive." &[("diff(x*log(x), x)", "log(x) + 1")];
    "sin(x)" Sin "The sine, of an angle in radians." "It is exact at the multiples of pi/12." &[("sin(pi/3)", "sqrt(3)/2")];
    "cos(x)" Cos "The cosine." "" &[("cos(x)^2 + sin(x)^2 == 1", "true")];
    "tan(x)" Tan "The tangent." "" &[("tan(pi/12)", "2 - sqrt(3)")];
    "asin(x)" Asin "The inverse sine, in [-π/2, π/2]." "The argument must lie from -1 to 1." &[("asin(1/2)", "pi/6")];
    "acos(x)" Acos "The inverse cosine, in [0, π]." "The argument must lie from -1 to 1." &[("acos(-1)", "pi")];
    "atan(x)" Atan "The inverse tangent, in (-π/2, π/2)." "" &[("diff(atan(x), x)", "1/(x^2 + 1)")];
    "sinh(x)" Sinh "The hyperbolic sine." "" &[("2sinh(x) == exp(x) - exp(-x)", "true")];
    "cosh(x)" Cosh "The hyperbolic cosine." "" &[("cosh(0)", "1")];
    "tanh(x)" Tanh "The hyperbolic tangent." "" &[("tanh(float(1))", "≈ 0.7615941559557649")];
}

fn apply(args: &Arguments, function: Function) -> Outcome<Value> {
    let has_own_arithmetic = |x: &Scalar| x.bits().is_some() || x.as_rational().is_some();
    each_entry(&args.get("x")?, args.control, &|entry| match (entry, function) {
        (Value::Number(x), Function::Sqrt) if has_own_arithmetic(x) => Ok(x.sqrt().into()),
        (Value::Number(x), Function::Abs) if has_own_arithmetic(x) => Ok(x.abs().into()),
        _ => Ok(entry
            .as_expression()
            .ok_or_else(|| args.wrong("x", "a number or a formula"))?
            .apply(function, args.control)?
            .into()),
    })
}
