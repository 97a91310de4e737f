//! What the leading monomials of a Gröbner basis tell about its roots.

use crate::control::Control;
use crate::error::Result;
use crate::order::{Order, distinct_in_order};

/// The dimension of the set of roots, or `None` if it is empty: how many unknowns are left after the fewest that meet
/// every leading monomial.
pub(crate) fn dimension(shape: &[Vec<u32>], unknowns: usize, control: &Control) -> Result<Option<usize>> {
    fn fewest(supports: &[&Vec<usize>], allowed: usize, control: &Control) -> Result<usize> {
        control.check()?;
        let Some(smallest) = supports.iter().min_by_key(|support| support.len()) else { return Ok(0) };
        // Supports that have nothing in common each need an unknown of their own.
        let mut apart: Vec<&Vec<usize>> = Vec::new();
        for support in supports {
            apart.extend(apart.iter().all(|other| other.iter().all(|k| !support.contains(k))).then_some(support));
        }
        smallest.iter().try_fold(allowed, |best, unknown| {
            let rest: Vec<_> = supports.iter().copied().filter(|support| !support.contains(unknown)).collect();
            Ok(if best <= apart.len() { best } else { best.min(1 + fewest(&rest, best - 1, control)?) })
        })
    }
    let mut supports: Vec<Vec<usize>> = shape.iter().map(|e| (0..e.len()).filter(|&k| e[k] > 0).collect()).collect();
    supports.order();
    supports.dedup();
    Ok(unknowns.checked_sub(fewest(&supports.iter().collect::<Vec<_>>(), unknowns + 1, control)?))
}

/// The highest degree of a *corner*: a monomial that no leading one divides, though one divides its product with each unknown.
pub(crate) fn highest_corner(shape: &[Vec<u32>], unknowns: usize, control: &Control) -> Result<Option<u32>> {
    /// `dividing` are the leading monomials that fit below the exponents so far. For each of those exponents,
    /// `witnesses` has the ones that would if it were one higher.
    fn search(
        dividing: &[&[u32]],
        witnesses: &[Vec<&[u32]>],
        unknowns: usize,
        control: &Control,
    ) -> Result<Option<u32>> {
        control.check()?;
        let (k, mut best) = (witnesses.len(), None);
        if witnesses.iter().any(Vec::is_empty) || dividing.iter().any(|e| e[k..].iter().all(|&power| power == 0)) {
            return Ok(None);
        } else if k == unknowns {
            return Ok(Some(0));
        }
        for power in distinct_in_order(dividing.iter().filter_map(|e| e[k].checked_sub(1))) {
            let mut kept: Vec<Vec<_>> =
                witnesses.iter().map(|all| all.iter().copied().filter(|e| e[k] <= power).collect()).collect();
            kept.push(dividing.iter().copied().filter(|e| e[k] == power + 1).collect());
            let rest: Vec<_> = dividing.iter().copied().filter(|e| e[k] <= power).collect();
            best = best.max(search(&rest, &kept, unknowns, control)?.map(|degree| degree + power));
        }
        Ok(best)
    }
    search(&shape.iter().map(Vec::as_slice).collect::<Vec<_>>(), &[], unknowns, control)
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
