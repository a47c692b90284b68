//! The formats of a grammar's file.

use std::path::Path;

use crate::neighbours::has_extension;

/// The format of a grammar, for [`Reader::with_format`](crate::Reader::with_format). An XTAG release is a
/// folder, and needs none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// deduct's own format.
    Dtag,
    /// NLTK's notation, without probabilities.
    Cfg,
    /// NLTK's notation, with probabilities.
    Pcfg,
    /// Alto's format for TAG.
    Tulipac,
    /// The XML that XMG compiles.
    Xmg,
}

impl Format {
    /// The format that a file's name shows.
    pub(crate) fn of(path: &Path) -> Self {
        let is_shown = |format: &Self| has_extension(path, format.names().1);
        [Self::Cfg, Self::Pcfg, Self::Tulipac, Self::Xmg]
            .into_iter()
            .find(is_shown)
            .unwrap_or(Self::Dtag)
    }

    /// Its name, and the extension of its files.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Dtag => ("dtag", "dtag"),
            Self::Cfg => ("cfg", "cfg"),
            Self::Pcfg => ("pcfg", "pcfg"),
            Self::Tulipac => ("tulipac", "tag"),
            Self::Xmg => ("xmg", "xml"),
        }
    }
}

/// How the user chooses a grammar's format.
#[derive(Clone, Copy, Default)]
pub(crate) enum Choice {
    ByExtension,
    #[default]
    ByArgument,
}

impl Choice {
    /// What to do so that the grammar is read as `format`.
    pub(crate) fn advice(self, format: Format) -> String {
        let (name, extension) = format.names();
        match self {
            Self::ByExtension => format!("give the file a name that ends in `.{extension}`"),
            Self::ByArgument => format!("read it in the format `{name}`"),
        }
    }
}
