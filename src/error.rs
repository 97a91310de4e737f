//! The ways in which a computation can end without a value.

use crate::limit::Limit;

/// The result of a computation that can be refused or cancelled.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a computation gave no value.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// [`Control::cancel`](crate::Control::cancel) was called.
    #[error("interrupted")]
    Cancelled,
    /// The job is larger than a limit allows.
    #[error("this needs {}, and the limit `{}` is {allowed}", limit.describe(*needed), limit.name())]
    Limit {
        /// The limit that would be passed.
        limit: Limit,
        /// An estimate of what the job needs.
        needed: f64,
        /// The limit's present value.
        allowed: u64,
    },
    /// The question has no answer, such as the inverse of a singular matrix.
    #[error("{message}")]
    Undefined {
        /// What is wrong.
        message: String,
        /// What to do about it.
        help: Option<String>,
    },
    /// The question has an answer, but the method did not reach it.
    #[error("{message}")]
    Failed {
        /// What did not work.
        message: String,
        /// What to try instead.
        help: Option<String>,
    },
}

impl Error {
    pub(crate) fn undefined(message: impl Into<String>) -> Self {
        Self::Undefined { message: message.into(), help: None }
    }

    pub(crate) fn failed(message: impl Into<String>) -> Self {
        Self::Failed { message: message.into(), help: None }
    }

    pub(crate) fn with_help(mut self, text: impl Into<String>) -> Self {
        if let Self::Undefined { help, .. } | Self::Failed { help, .. } = &mut self {
            *help = Some(text.into());
        }
        self
    }

    /// What the user can do about the error.
    pub fn help(&self) -> Option<String> {
        match self {
            Self::Cancelled => None,
            Self::Undefined { help, .. } | Self::Failed { help, .. } => help.clone(),
            Self::Limit { limit, needed, .. } if *needed > limit.ceiling() as f64 => {
                Some("make the problem smaller".into())
            }
            Self::Limit { .. } => Some("raise it with `Control::set_limit`".into()),
        }
    }
}

/// "1 root", "2 roots".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The items with commas between them.
pub(crate) fn joined<T: std::fmt::Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}
