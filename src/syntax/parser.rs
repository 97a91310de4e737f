//! From text to the syntax tree: pest's grammar, Pratt's precedences, and the refusal of what is ambiguous.

use std::cell::Cell;
use std::ops::Range;
use std::sync::{Arc, LazyLock};

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;
use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::ast::{Clause, Definition, Expr, Kind, Operator, Relation};
use super::diagnostic::{Cause, Diagnostic, Outcome, shortened};
use super::{foreign, habits, scan};
use crate::control::{Control, Limit};
use crate::error::counted;
use crate::formats::superscript_digit;
use crate::number::Decimal;
use crate::poly::Symbol;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/res.pest"]
struct Grammar;

static PRECEDENCE: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    let left = |rule| Op::infix(rule, Assoc::Left);
    PrattParser::new()
        .op(left(Rule::or))
        .op(left(Rule::and))
        .op(Op::prefix(Rule::not))
        .op(left(Rule::comparison))
        .op(left(Rule::range))
        .op(left(Rule::add) | left(Rule::subtract))
        .op(left(Rule::multiply) | left(Rule::divide) | left(Rule::adjacent))
        .op(Op::prefix(Rule::negate) | Op::prefix(Rule::unary_plus))
        .op(Op::infix(Rule::power, Assoc::Right))
        .op(Op::postfix(Rule::index) | Op::postfix(Rule::field) | Op::postfix(Rule::superscript))
});

type Node<'a> = Pair<'a, Rule>;

/// The statements of normalized text. `is_builtin` serves only to word hints.
pub(crate) fn parse(text: &str, is_builtin: fn(&str) -> bool, control: &Control) -> Outcome<Vec<Expr>> {
    statements(text, is_builtin, control).map_err(|error| match error.cause() {
        Cause::Undefined => {
            let end = error.range().map_or(0, |range| range.end.min(text.len()));
            let line_end = text[end..].find('\n').map_or(text.len(), |length| end + length);
            let habit = habits::foreign_statement(&text[..line_end])
                .or_else(|| habits::method_call(&text[..line_end], is_builtin));
            habit.unwrap_or(error).with_cause(Cause::Syntax)
        }
        _ => error,
    })
}

fn statements(text: &str, is_builtin: fn(&str) -> bool, control: &Control) -> Outcome<Vec<Expr>> {
    /// More than one level of brackets takes, in the grammar or in the builder, even without optimization.
    const STACK_PER_LEVEL: usize = 64 << 10;
    let (blanked, depth) = scan::blanked(text, control).map_err(|error| {
        // An apostrophe or a bracket in another system's comment is not the real fault.
        let line_end = error.range().map_or(0, |range| range.start);
        habits::foreign_sign(text, line_end).unwrap_or(error)
    })?;
    // `if` nests without brackets, in its own condition.
    let words = scan::tokens(&blanked).filter(|token| token.kind != scan::Kind::Space);
    let open_conditions = words.scan(0usize, |open, token| {
        *open = match &blanked[token.range] {
            "if" | "for" => *open + 1,
            "{" | "]" => open.saturating_sub(1),
            "\n" => 0,
            _ => *open,
        };
        Some(*open)
    });
    let depth = depth + open_conditions.max().unwrap_or(0);
    control.allow(Limit::Nesting, depth as f64)?;
    let stack = (depth + 4) * STACK_PER_LEVEL;
    stacker::maybe_grow(stack, stack, || {
        let nodes = Grammar::parse(Rule::program, &blanked).map_err(|error| {
            let (InputLocation::Pos(place) | InputLocation::Span((place, _))) = error.location;
            let wants_operand = matches!(&error.variant, ErrorVariant::ParsingError { positives, .. } if !positives.contains(&Rule::add));
            habits::syntax_error(&blanked, place, wants_operand)
        })?;
        let builder = Builder { text: &blanked, is_builtin, control, depth: Cell::new(0), in_list: Cell::new(false) };
        nodes.filter(|node| node.as_rule() == Rule::equation).map(|node| builder.statement(node)).collect()
    })
}

fn range(node: &Node) -> Range<usize> {
    node.as_span().start()..node.as_span().start() + node.as_str().trim_end().len()
}

/// The parts of a node, without its keywords.
fn parts(node: Node) -> impl Iterator<Item = Node> {
    node.into_inner()
        .filter(|part| !matches!(part.as_rule(), Rule::if_word | Rule::else_word | Rule::for_word | Rule::in_word))
}

fn next<'a>(parts: &mut impl Iterator<Item = Node<'a>>) -> Node<'a> {
    parts.next().expect("the grammar requires this part")
}

struct Builder<'a> {
    text: &'a str,
    is_builtin: fn(&str) -> bool,
    control: &'a Control,
    depth: Cell<usize>,
    in_list: Cell<bool>,
}

impl Builder<'_> {
    fn quoted(&self, range: &Range<usize>) -> String {
        shortened(&self.text[range.clone()], 40)
    }

    /// A name that is about to get a value.
    fn bindable(&self, name: Symbol, range: &Range<usize>) -> Outcome<Symbol> {
        match &*name.text() {
            "im" | "true" | "false" => Err(Diagnostic::new(format!("`{name}` cannot be given another meaning"))
                .at(range)
                .with_help("choose another name")),
            _ => Ok(name),
        }
    }

    fn symbol(&self, name: &str, range: &Range<usize>) -> Outcome<Symbol> {
        Symbol::checked(name, self.control).map_err(|error| Diagnostic::from(error).at(range))
    }

    fn variable(&self, node: &Node) -> Outcome<Symbol> {
        self.bindable(self.symbol(node.as_str(), &range(node))?, &range(node))
    }

    fn statement(&self, node: Node) -> Outcome<Expr> {
        let expr = self.sides(node, true)?;
        let Kind::Equation(sides) = expr.kind else { return Ok(expr) };
        let [target, value] = *sides;
        let as_equation = || {
            Diagnostic::new("only a name can be assigned to")
                .at(&target.range)
                .with_help(format!("an equation goes in a list, as in solve([{}])", self.quoted(&expr.range)))
        };
        let kind = match target.kind {
            Kind::Name(name) => Kind::Assign(self.bindable(name, &target.range)?, Vec::new(), value.into()),
            Kind::Index(base, indices) => match base.kind {
                Kind::Name(name) => Kind::Assign(self.bindable(name, &base.range)?, indices, value.into()),
                _ => return Err(as_equation()),
            },
            Kind::Call(name, arguments) => {
                let mut parameters = Vec::new();
                for argument in arguments {
                    match argument.kind {
                        Kind::Name(parameter) if !parameters.contains(&parameter) => {
                            parameters.push(self.bindable(parameter, &argument.range)?)
                        }
                        _ => {
                            return Err(Diagnostic::new("a function's parameters must be different names")
                                .at(&argument.range)
                                .with_help("for cases, write f(n) = if n == 0 { 1 } else { n*f(n - 1) }"));
                        }
                    }
                }
                Kind::Define(Arc::new(Definition {
                    name: self.bindable(name, &target.range)?,
                    parameters,
                    body: value,
                    range: expr.range.clone(),
                }))
            }
            _ => return Err(as_equation()),
        };
        Ok(Expr::new(kind, expr.range))
    }

    fn block(&self, node: Node) -> Outcome<Vec<Expr>> {
        parts(node).map(|statement| self.statement(statement)).collect()
    }

    fn equation(&self, node: Node) -> Outcome<Expr> {
        self.sides(node, false)
    }

    /// Only a statement that defines a function may have a block on its right.
    fn sides(&self, node: Node, is_statement: bool) -> Outcome<Expr> {
        let mut sides = parts(node);
        let left = self.expression(next(&mut sides))?;
        let Some(right) = sides.next() else { return Ok(left) };
        let right = match (right.as_rule(), range(&right)) {
            (Rule::block, own) if is_statement && matches!(left.kind, Kind::Call(..)) => {
                Expr::new(Kind::If(vec![(None, self.block(right)?)]), own)
            }
            (Rule::block, own) => return Err(habits::syntax_error(self.text, own.start, true)),
            _ => self.expression(right)?,
        };
        let whole = left.range.start..right.range.end;
        Ok(Expr::new(Kind::Equation([left, right].into()), whole))
    }

    fn row(&self, node: Node, in_list: bool) -> Outcome<Vec<Expr>> {
        let outer = self.in_list.replace(in_list);
        let items = parts(node).map(|item| self.equation(item)).collect();
        self.in_list.set(outer);
        items
    }

    fn expression(&self, node: Node) -> Outcome<Expr> {
        // Signs, powers and indices nest without brackets, within each factor.
        let (mut run, mut longest) = (0, 0);
        for part in node.clone().into_inner() {
            let ends_factor = matches!(
                part.as_rule(),
                Rule::add | Rule::subtract | Rule::multiply | Rule::divide | Rule::adjacent | Rule::and | Rule::or
            );
            run = if ends_factor { 0 } else { run + 1 };
            longest = longest.max(run);
        }
        let outer = self.depth.replace(self.depth.get() + longest);
        self.control
            .allow(Limit::Nesting, (self.depth.get() / 4) as f64)
            .map_err(|error| Diagnostic::from(error).at(&range(&node)))?;
        let mut pratt = PRECEDENCE
            .map_primary(|node| self.primary(node))
            .map_prefix(|sign, operand: Outcome<Expr>| {
                let (operand, start) = (operand?, sign.as_span().start());
                let whole = start..operand.range.end;
                Ok(match sign.as_rule() {
                    Rule::negate => Expr::new(Kind::Negate(operand.into()), whole),
                    Rule::not => Expr::new(Kind::Not(operand.into()), whole),
                    _ => Expr { range: whole, ..operand },
                })
            })
            .map_postfix(|operand, node| self.postfix(operand?, node))
            .map_infix(|left, operator, right| self.infix(left?, &operator, right?));
        let stack = (longest + 16) * (8 << 10);
        let expr = stacker::maybe_grow(stack, stack + (1 << 20), || pratt.parse(node.into_inner()));
        self.depth.set(outer);
        expr
    }

    fn number(&self, digits: &str, range: Range<usize>) -> Outcome<Expr> {
        let decimal = Decimal::parse(digits).expect("the grammar admits only decimals");
        self.control.allow(Limit::Number, decimal.height()).map_err(|error| Diagnostic::from(error).at(&range))?;
        Ok(Expr::new(Kind::Number(decimal.to_rational()), range))
    }

    fn primary(&self, node: Node) -> Outcome<Expr> {
        let (whole, rule, text) = (range(&node), node.as_rule(), node.as_str());
        let mut parts = parts(node);
        let kind = match rule {
            Rule::number => return self.number(text, whole),
            Rule::name => Kind::Name(self.symbol(text, &whole)?),
            Rule::string => Kind::Text(
                text[1..text.len() - 1]
                    .split(r"\\")
                    .map(|piece| piece.replace("\\\"", "\"").replace(r"\n", "\n"))
                    .collect::<Vec<_>>()
                    .join("\\")
                    .into(),
            ),
            Rule::group => {
                let mut items = self.row(next(&mut parts), false)?;
                if items.len() > 1 {
                    let comma = items[0].range.end;
                    let tuple = || {
                        Diagnostic::new("round brackets hold one expression")
                            .at(&whole)
                            .with_help("a list or a point goes in square brackets, as in [1, 2]")
                    };
                    return Err(habits::decimal_comma(self.text, comma).unwrap_or_else(tuple));
                }
                return Ok(Expr { grouped: true, range: whole, ..items.remove(0) });
            }
            Rule::call => {
                let name = self.symbol(next(&mut parts).as_str(), &whole)?;
                Kind::Call(
                    name,
                    next(&mut parts).into_inner().next().map_or(Ok(Vec::new()), |row| self.row(row, false))?,
                )
            }
            Rule::repetition => Kind::For(
                self.variable(&next(&mut parts))?,
                self.expression(next(&mut parts))?.into(),
                self.block(next(&mut parts))?,
            ),
            Rule::conditional => {
                let mut branches = Vec::new();
                while let Some(part) = parts.next() {
                    branches.push(if part.as_rule() == Rule::block {
                        (None, self.block(part)?)
                    } else {
                        (Some(self.expression(part)?), self.block(next(&mut parts))?)
                    });
                }
                Kind::If(branches)
            }
            _ => self.brackets(parts, &whole)?,
        };
        Ok(Expr::new(kind, whole))
    }

    fn brackets<'a>(&self, nodes: impl Iterator<Item = Node<'a>>, whole: &Range<usize>) -> Outcome<Kind> {
        let (mut rows, mut clauses, mut is_matrix) = (Vec::new(), Vec::new(), false);
        for node in nodes {
            match node.as_rule() {
                Rule::row => rows.push(self.row(node, true)?),
                Rule::semicolon => is_matrix = true,
                _ => {
                    let mut parts = parts(node);
                    clauses.push(match (next(&mut parts), parts.next()) {
                        (name, Some(items)) => Clause::For(self.variable(&name)?, self.expression(items)?),
                        (condition, None) => Clause::If(self.expression(condition)?),
                    });
                }
            }
        }
        if let Some(row) = rows.iter().find(|row| row.len() != rows[0].len()) {
            let message = format!("this row has {}, but the first has {}", counted(row.len(), "item"), rows[0].len());
            return Err(Diagnostic::new(message)
                .at(&(row[0].range.start..row[row.len() - 1].range.end))
                .with_help("all rows of a matrix have one length: [a, b; c, d]"));
        }
        if is_matrix {
            return Ok(Kind::Matrix(rows));
        }
        let mut items = rows.pop().unwrap_or_default();
        match (&clauses[..], items.len()) {
            ([], _) => Ok(Kind::List(items)),
            ([Clause::For(..), ..], 1) => Ok(Kind::Comprehension(items.remove(0).into(), clauses)),
            _ => Err(Diagnostic::new("a comprehension has one item, and then `for`")
                .at(whole)
                .with_help("write [f(k) for k in 1..n], or [f(k) for k in 1..n if k != 2]")),
        }
    }

    fn postfix(&self, operand: Expr, node: Node) -> Outcome<Expr> {
        let (own, whole) = (range(&node), operand.range.start..range(&node).end);
        let kind = match node.as_rule() {
            Rule::index if own.start > operand.range.end => return Err(self.missing_operator(&operand.range, &own)),
            Rule::index => Kind::Index(operand.into(), self.row(next(&mut parts(node)), false)?),
            Rule::field => Kind::Field(operand.into(), node.as_str()[1..].into()),
            _ => {
                let digits: String = node.as_str().chars().map(|c| superscript_digit(c).unwrap_or('-')).collect();
                // A raised exponent shows where it ends, as brackets would.
                return Ok(Expr {
                    grouped: true,
                    ..Expr::new(Kind::Power([operand, self.number(&digits, own)?].into()), whole)
                });
            }
        };
        Ok(Expr::new(kind, whole))
    }

    fn missing_operator(&self, left: &Range<usize>, right: &Range<usize>) -> Diagnostic {
        let (a, b) = (self.quoted(left), self.quoted(right));
        let help = match foreign::statement(&a) {
            Some(help) => help.to_owned(),
            None if self.in_list.get() => {
                format!("separate items with commas, as in [{a}, {b}], or multiply with {a}*{b}")
            }
            None if (self.is_builtin)(&a) => {
                format!("a call has round brackets, with no space before them: {a}({})", b.trim_matches(['(', ')']))
            }
            None => format!("to multiply, write {a}*{b}"),
        };
        Diagnostic::new(format!("nothing joins `{a}` and `{b}`")).at(&(left.start..right.end)).with_help(help)
    }

    /// `2x` and `(x + 1)(x - 1)` are products. After `/` or `^` that could be read in two ways, and is refused.
    fn check_adjacent(&self, left: &Expr, right: &Expr) -> Outcome<()> {
        let (operator, last) = match &left.kind {
            Kind::Chain(_, rest) if !left.grouped => {
                rest.last().map_or((Operator::Multiply, left), |(operator, last)| (*operator, last))
            }
            _ => (Operator::Multiply, left),
        };
        let (mut end, mut exponent) = (last, None);
        while let (Kind::Negate(_) | Kind::Power(_), false) = (&end.kind, end.grouped) {
            end = match &end.kind {
                Kind::Power(sides) => exponent.insert(&sides[1]),
                Kind::Negate(inner) => inner,
                _ => end,
            };
        }
        let may_end = end.grouped || matches!(end.kind, Kind::Number(_) | Kind::Call(..));
        if last.range.end != right.range.start
            || !may_end
            || !self.text[right.range.start..]
                .starts_with(|c: char| c == '(' || c == '_' && end.grouped || c.is_alphabetic())
        {
            return Err(self.missing_operator(&last.range, &right.range));
        }
        let (start, inner) = match exponent {
            Some(exponent) => (last.range.start, &exponent.range),
            None if operator == Operator::Divide => (left.range.start, &last.range),
            None => return Ok(()),
        };
        let (head, tail, factor) = (self.quoted(&(start..inner.start)), self.quoted(inner), self.quoted(&right.range));
        Err(Diagnostic::new(format!("`{head}{tail}{factor}` can be read in two ways"))
            .at(&(start..right.range.end))
            .with_help(format!("write ({head}{tail})*{factor} or {head}({tail}*{factor})")))
    }

    fn infix(&self, mut left: Expr, node: &Node, right: Expr) -> Outcome<Expr> {
        let whole = left.range.start..right.range.end;
        let operator = match node.as_rule() {
            Rule::power => return Ok(Expr::new(Kind::Power([left, right].into()), whole)),
            Rule::range if matches!(left.kind, Kind::Range(_)) && !left.grouped => {
                return Err(Diagnostic::new("a range has no step")
                    .at(&whole)
                    .with_help("for every second number, write [2k for k in 1..n]"));
            }
            Rule::range => return Ok(Expr::new(Kind::Range([left, right].into()), whole)),
            Rule::comparison if matches!(left.kind, Kind::Compare(..)) && !left.grouped => {
                return Err(Diagnostic::new("comparisons cannot be chained")
                    .at(&whole)
                    .with_help("join them with `and`, as in 0 < x and x < 1"));
            }
            Rule::comparison => {
                let relation = match next(&mut parts(node.clone())).as_rule() {
                    Rule::equal => Relation::Equal,
                    Rule::unequal => Relation::Unequal,
                    Rule::less => Relation::Less,
                    Rule::at_most => Relation::AtMost,
                    Rule::greater => Relation::Greater,
                    _ => Relation::AtLeast,
                };
                return Ok(Expr::new(Kind::Compare(relation, [left, right].into()), whole));
            }
            Rule::adjacent => self.check_adjacent(&left, &right).map(|()| Operator::Multiply)?,
            Rule::add => Operator::Add,
            Rule::subtract => Operator::Subtract,
            Rule::multiply => Operator::Multiply,
            Rule::divide => Operator::Divide,
            Rule::and => Operator::And,
            _ => Operator::Or,
        };
        let level = |operator: Operator| match operator {
            Operator::Subtract => Operator::Add,
            Operator::Divide => Operator::Multiply,
            Operator::Add | Operator::Multiply | Operator::And | Operator::Or => operator,
        };
        match &mut left.kind {
            Kind::Chain(_, rest) if !left.grouped && level(rest[0].0) == level(operator) => {
                rest.push((operator, right))
            }
            _ => return Ok(Expr::new(Kind::Chain(left.into(), vec![(operator, right)]), whole)),
        }
        Ok(Expr { range: whole, ..left })
    }
}
