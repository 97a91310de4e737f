//! The bounds on the size of a job.

/// A bound on the size of a job, checked against an estimate before the work starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Depth of brackets, and of lists within lists.
    Nesting,
    /// Depth of calls of user functions.
    Recursion,
    /// Degree of a polynomial.
    Degree,
    /// Terms of a polynomial, or items of a list.
    Terms,
    /// Bits of one exact number.
    Number,
    /// Bits of a float's significand.
    Precision,
    /// Rows or columns of a matrix.
    Matrix,
    /// Roots of a system, with multiplicity.
    Roots,
    /// Megabytes of one value.
    Memory,
    /// Boxes that one search by subdivision may look at. One in software floats counts as many.
    Boxes,
}

struct Record {
    name: &'static str,
    unit: &'static str,
    default: u64,
    /// The most that the representation or the stack can bear.
    ceiling: u64,
}

impl Limit {
    pub(crate) const ALL: [Self; 10] = [
        Self::Nesting,
        Self::Recursion,
        Self::Degree,
        Self::Terms,
        Self::Number,
        Self::Precision,
        Self::Matrix,
        Self::Roots,
        Self::Memory,
        Self::Boxes,
    ];

    pub(crate) fn default_value(self) -> u64 {
        self.record().default
    }

    fn record(self) -> Record {
        let (name, unit, default, ceiling) = match self {
            Self::Nesting => ("nesting", "levels of nesting", 256, 2_000),
            Self::Recursion => ("recursion", "nested calls", 2_000, 20_000),
            Self::Degree => ("degree", "as a degree", 100_000, 1 << 30),
            Self::Terms => ("terms", "terms or items", 5_000_000, 1 << 32),
            Self::Number => ("number", "bits in one number", 4_000_000, 1 << 34),
            Self::Precision => ("precision", "bits of precision", 200_000, 1 << 28),
            Self::Matrix => ("matrix", "rows or columns", 4_000, 100_000),
            Self::Roots => ("roots", "roots", 20_000, 1 << 24),
            Self::Memory => ("memory", "megabytes", 1_000, 1 << 24),
            Self::Boxes => ("boxes", "boxes", 10_000_000, 1 << 40),
        };
        Record { name, unit, default, ceiling }
    }

    /// The name by which users raise it.
    pub fn name(self) -> &'static str {
        self.record().name
    }

    pub(crate) fn unit(self) -> &'static str {
        self.record().unit
    }

    pub(crate) fn ceiling(self) -> u64 {
        self.record().ceiling
    }

    pub(crate) fn describe(self, amount: f64) -> String {
        match amount {
            ..1e9 => format!("{amount:.0} {}", self.unit()),
            ..1e300 => format!("about {amount:.0e} {}", self.unit()),
            _ => format!("over 1e300 {}", self.unit()),
        }
    }
}
