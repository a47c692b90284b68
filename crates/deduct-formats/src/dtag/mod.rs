//! `.dtag`, deduct's own format. It can hold every grammar that deduct reads.
//!
//! ```
//! let text = "\
//! start S
//! tree saw weight 0.5 = (S NP! (VP (V \"saw\") NP!))
//! tree she = (NP \"she\")
//! ";
//! let grammar = deduct_formats::dtag::parse(text)?;
//! assert_eq!(deduct_formats::dtag::write(&grammar), text);
//! # Ok::<(), deduct_formats::ReadError>(())
//! ```

mod declarations;
mod features;
mod layout;
mod scanner;
mod trees;
mod write;

pub(crate) use declarations::read;
use deduct_tag::Grammar;
pub(crate) use scanner::begins_with_declaration;
pub use write::write;

use crate::ReadError;
use crate::draft::Draft;

/// Reads a grammar from text. [`Reader`](crate::Reader) reads files, and keeps the warnings' places.
pub fn parse(text: &str) -> Result<Grammar, ReadError> {
    Draft::parse(text, read)
}
