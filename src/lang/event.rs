//! What running code tells the outside.

use crate::control::Progress;
use crate::present::Output;
use crate::syntax::Outcome;

/// Something that running code has to tell.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Event {
    /// A result to show.
    Output(Output),
    /// A remark on a result or on the input, which is no error.
    Note(String),
    /// How far a long computation has come. These may be skipped, and may come from any thread.
    Progress(Progress),
}

pub(super) type Sink<'a> = dyn FnMut(Event) -> Outcome<()> + 'a;
