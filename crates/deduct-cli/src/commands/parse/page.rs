//! The self-contained page that `--html` writes.

use std::path::Path;

use crate::exit::{Failure, Outcome};
use crate::files::{Kind, OutputFile};

/// Every release begins its pages so, which tells them from other people's.
const PAGE: Kind = Kind {
    name: "a page that deduct wrote",
    signature: "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
        <meta name=\"viewport\" content=\"width=device-width\">\n<title>deduct parse</title>\n",
};

pub struct Page(OutputFile);

impl Page {
    pub fn create(path: &Path) -> Result<Self, Failure> {
        let mut page = Self(OutputFile::create(path, &PAGE)?);
        page.add(PAGE.signature)?;
        page.add(concat!("<style>\n", include_str!("page.css"), "</style>\n<body>\n"))?;
        Ok(page)
    }

    pub fn add(&mut self, html: &str) -> Result<(), Failure> {
        self.0.write(html)
    }

    /// Ends the page of a run, and passes the run's outcome on.
    pub fn finish(mut self, outcome: Outcome) -> Outcome {
        let status = outcome.inspect_err(|_| self.0.abandon())?;
        let finished = self.add("</body>\n</html>\n").and_then(|()| self.0.finish(status));
        finished.map(|()| status).map_err(|failure| failure.after(status))
    }
}
