//! What the leading monomials of a Gröbner basis tell about its roots.

use crate::control::Control;
use crate::error::Result;
use crate::order::Order;

/// The dimension of the set of roots, or `None` if it is empty: how many unknowns are left after the fewest that meet
/// every leading monomial.
pub(crate) fn dimension(shape: &[Vec<u32>], unknowns: usize, control: &Control) -> Result<Option<usize>> {
    fn fewest(supports: &[&Vec<usize>], allowed: usize, control: &Control) -> Result<usize> {
        control.check()?;
        let Some(smallest) = supports.iter().min_by_key(|support| support.len()) else { return Ok(0) };
        smallest.iter().try_fold(allowed, |best, unknown| {
            let rest: Vec<_> = supports.iter().copied().filter(|support| !support.contains(unknown)).collect();
            Ok(if best <= 1 { best } else { best.min(1 + fewest(&rest, best - 1, control)?) })
        })
    }
    let mut supports: Vec<Vec<usize>> = shape.iter().map(|e| (0..e.len()).filter(|&k| e[k] > 0).collect()).collect();
    supports.order();
    supports.dedup();
    Ok(unknowns.checked_sub(fewest(&supports.iter().collect::<Vec<_>>(), unknowns + 1, control)?))
}

/// The number of roots with multiplicity, which must be finite: that of the monomials that no leading one divides.
pub(crate) fn size(shape: &[&[u32]]) -> usize {
    if shape.iter().any(|exponents| exponents.iter().all(|&e| e == 0)) {
        return 0;
    }
    let slice = |power: u32| {
        size(
            &shape
                .iter()
                .filter(|exponents| exponents[0] <= power)
                .map(|exponents| &exponents[1..])
                .collect::<Vec<_>>(),
        )
    };
    if shape.is_empty() { 1 } else { (0..).map(slice).take_while(|&count| count > 0).sum() }
}
