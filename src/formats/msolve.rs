//! Systems from msolve's files.

use super::reader::{Reader, Reading, Rule};
use super::unknowns::Unknowns;
use crate::control::Control;
use crate::error::Error;
use crate::formula::Expression;

pub(super) fn read(text: &str, unknowns: &mut Unknowns, control: &Control) -> Reading<Vec<Expression>> {
    let mut reader = Reader::new(text, control);
    unknowns
        .declare_all(reader.take(Rule::msolve_unknowns, Some('\n'), "`,` between the unknowns")?.all(Rule::name))?;
    let characteristic = reader.take(Rule::count, None, "the characteristic, 0")?;
    if characteristic.text().contains(|digit| digit != '0') {
        let error =
            Error::undefined(format!("the characteristic {:.30} is not supported: only 0 is", characteristic.text()));
        return Err(
            characteristic.blame(error.with_help("roots are found in the complex numbers, not in a finite field"))
        );
    }
    let mut lookup = |name: &str| {
        unknowns
            .get(name)
            .ok_or_else(|| Error::undefined(format!("`{name}` is not among the unknowns in the first line")))
    };
    let polynomials = reader.take(Rule::msolve_polynomials, None, "`,` or an operator")?;
    polynomials.all(Rule::sum).map(|sum| reader.sum(&sum, &mut lookup)).collect()
}
