//! Systems from PHCpack's files.

use super::reader::{Node, Reader, Reading, Rule};
use super::unknowns::{Unknowns, imaginary_unit};
use crate::control::Control;
use crate::error::{Error, counted};
use crate::formula::Expression;

pub(super) fn read(text: &str, unknowns: &mut Unknowns, control: &Control) -> Reading<Vec<Expression>> {
    let mut reader = Reader::new(text, control);
    let counts: Vec<Node> = reader.take(Rule::phc_counts, None, "the number of equations")?.all(Rule::count).collect();
    let number = |count: &Node| count.text().parse().unwrap_or(usize::MAX);
    let mut lookup = |name: &str| match name {
        "i" | "I" => Ok(imaginary_unit()),
        _ => unknowns.get(name).map_or_else(|| unknowns.declare(name), Ok),
    };
    let mut polynomials = Vec::new();
    while polynomials.len() < number(&counts[0]) {
        if reader.is_at_end() {
            let (wanted, found) = (counted(number(&counts[0]), "equation"), polynomials.len());
            let message = format!("the first line promises {wanted}, but the file has {found}");
            return Err(counts[0].blame(Error::undefined(message)));
        }
        for sum in reader.take(Rule::phc_polynomial, Some(';'), "`;`")?.all(Rule::sum) {
            polynomials.push(reader.sum(&sum, &mut lookup)?);
        }
    }
    match counts.get(1) {
        Some(declared) if number(declared) != unknowns.order.len() => {
            let (wanted, found) = (counted(number(declared), "unknown"), unknowns.order.len());
            let message = format!("the first line promises {wanted}, but the equations hold {found}");
            Err(declared.blame(Error::undefined(message)))
        }
        _ => Ok(polynomials),
    }
}
