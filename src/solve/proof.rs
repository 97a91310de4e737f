//! The one place that decides what a result may claim.

/// What a count of roots rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proof {
    /// The certified roots are as many as Bézout's bound or the mixed volume allows.
    Bound,
    /// Exact arithmetic over the rationals.
    Exact,
    /// Computations modulo two random primes that agree. It is wrong only if both are unlucky in the same way.
    Modular,
    /// Interval arithmetic shows that the rest of a box holds no root.
    Subdivision,
}

impl Proof {
    /// For a result that is put together from two others in exact arithmetic.
    pub(super) fn with(self, other: Self) -> Self {
        if self == Self::Modular || other == Self::Modular { Self::Modular } else { Self::Exact }
    }

    pub(crate) fn name(self) -> &'static str {
        ["bound", "exact", "modular", "subdivision"][self as usize]
    }
}

/// How the number of roots was found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Method {
    Bound,
    Elimination,
    Primes,
}

/// Everything that a result relies on, apart from the certificates of its roots.
#[derive(Clone, Copy)]
pub(super) struct Evidence {
    pub count: Method,
    /// A search knows multiplicities only from primes.
    pub has_multiple_roots: bool,
}

impl Evidence {
    /// A result is as weak as the weakest thing that it relies on.
    pub fn proof(self) -> Proof {
        match self.count {
            Method::Bound => Proof::Bound,
            Method::Elimination if !self.has_multiple_roots => Proof::Exact,
            Method::Elimination | Method::Primes => Proof::Modular,
        }
    }
}
