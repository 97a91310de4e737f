//! The playground's side of the program. The page in `page/` starts it once for each request, as WebAssembly.
//!
//! A request is one JSON object on standard input, and the answers are lines of JSON on standard output. Places are
//! counted in UTF-16 units, as a browser counts them.

mod editing;
mod requests;

pub use requests::answer_page;
