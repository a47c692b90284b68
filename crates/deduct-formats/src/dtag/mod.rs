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

use std::path::Path;

pub(crate) use declarations::read;
use deduct_tag::Grammar;
pub use write::write;

use crate::draft::Draft;
use crate::source::Source;
use crate::{Loaded, ReadError};

/// Reads a grammar from text. [`Reader`](crate::Reader) reads files, and keeps the warnings' places.
pub fn parse(text: &str) -> Result<Grammar, ReadError> {
    let mut draft = Draft::default();
    let file = draft.add_source(Source::from_text(Path::new("<text>"), text));
    read(&mut draft, &file);
    draft.finish(&[]).map(Loaded::into_grammar)
}
