//! Files that are easily taken for a grammar: what each is, and what to do next.

use std::path::Path;

use crate::dtag::begins_with_declaration;
use crate::format::{Choice, Format};
use crate::nltk::{FEATURE_GRAMMAR, Notation, notation_of};

/// What a file was given as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Dtag,
    Tulipac,
    Nltk(Notation),
    XmgTrees,
    XmgLemmas,
    XmgMorphs,
}

const KINDS: [Kind; 5] =
    [Kind::XmgTrees, Kind::XmgLemmas, Kind::XmgMorphs, Kind::Dtag, Kind::Tulipac];

impl From<Format> for Kind {
    fn from(format: Format) -> Self {
        match format {
            Format::Dtag => Self::Dtag,
            Format::Cfg => Self::Nltk(Notation::Cfg),
            Format::Pcfg => Self::Nltk(Notation::Pcfg),
            Format::Tulipac => Self::Tulipac,
            Format::Xmg => Self::XmgTrees,
        }
    }
}

impl Kind {
    /// What a grammar without a file's name is taken for.
    pub(crate) fn of(text: &str) -> Self {
        let (notation, lines) = (notation_of(text), Text(text));
        let is_tulipac = Self::Tulipac.is_shown_by(&lines)
            || lines.has_line(|line| line.starts_with("#include"));
        match notation.filter(|_| !begins_with_declaration(text)) {
            _ if text.trim_start().starts_with('<') => Self::XmgTrees,
            Some(Notation::Pcfg) => Self::Nltk(Notation::Pcfg),
            Some(_) => Self::Nltk(Notation::Cfg),
            None if is_tulipac && !Self::Dtag.is_shown_by(&lines) => Self::Tulipac,
            None => Self::Dtag,
        }
    }

    fn is_shown_by(self, text: &Text<'_>) -> bool {
        match self {
            Self::Dtag => text.has_line(|line| declares_tree(line, '=')),
            Self::Tulipac => text.has_line(|line| declares_tree(line, ':')) && text.0.contains('{'),
            Self::Nltk(_) => notation_of(text.0).is_some(),
            Self::XmgTrees => text.has_element("entry") && text.has_element("node"),
            Self::XmgLemmas => text.has_element("lemma"),
            Self::XmgMorphs => text.has_element("morph"),
        }
    }

    fn advice(self, choice: Choice) -> String {
        let (what, format) = match self {
            Self::Dtag => ("a grammar in deduct's own format", Format::Dtag),
            Self::Tulipac => ("a tulipac grammar", Format::Tulipac),
            Self::Nltk(Notation::Cfg) => ("a context-free grammar in NLTK's notation", Format::Cfg),
            Self::Nltk(Notation::Pcfg) => {
                ("a probabilistic grammar in NLTK's notation", Format::Pcfg)
            }
            Self::Nltk(Notation::Fcfg) => return FEATURE_GRAMMAR.into(),
            Self::XmgTrees => ("an XMG grammar, which goes after --grammar", Format::Xmg),
            Self::XmgLemmas => return "an XMG lemma file; it goes after --lemmas".into(),
            Self::XmgMorphs => return "an XMG morph file; it goes after --morphs".into(),
        };
        format!("{what}; {}", choice.advice(format))
    }
}

struct Neighbour {
    extensions: &'static [&'static str],
    is_shown_by: fn(&Text<'_>) -> bool,
    advice: &'static str,
}

const NEIGHBOURS: [Neighbour; 14] = [
    Neighbour {
        extensions: &[],
        is_shown_by: |text| text.has_element("type_info") || text.has_element("hierarchy"),
        advice: "an XMG type hierarchy, which deduct does not need; give it the compiled trees, \
                 lemmas and morphs",
    },
    Neighbour {
        extensions: &[],
        is_shown_by: |text| text.has_element("frame"),
        advice: "an XMG file of frames without trees, which deduct does not need; give it the \
                 compiled trees, lemmas and morphs",
    },
    Neighbour {
        extensions: &["mg"],
        is_shown_by: |text| {
            text.has_line(|line| line.starts_with("class "))
                && (text.0.contains("<syn>") || text.has_line(|line| line.starts_with("value ")))
        },
        advice: "the source of an XMG metagrammar; compile it with XMG, and give deduct the `.xml` \
                 file that results",
    },
    Neighbour {
        // BitPar's lexicons end in `.lex` too.
        extensions: &[],
        is_shown_by: |text| text.has_line(|line| line.starts_with("*ENTRY")),
        advice: "the source of a lemma file; convert it to XML with lexConverter, and give that \
                 after --lemmas",
    },
    Neighbour {
        extensions: &["mph"],
        is_shown_by: |text| text.has_line(|line| line.contains("[pos") && line.ends_with(";]")),
        advice: "the source of a morph file; convert it to XML with lexConverter, and give that \
                 after --morphs",
    },
    Neighbour {
        extensions: &[],
        is_shown_by: |text| {
            let defines = |set| text.has_line(|line| line.replace(' ', "").starts_with(set));
            defines("N={") && defines("T={")
        },
        advice: "a grammar in CL-Toolbox's notation, and not tulipac or `.dtag`; write its trees \
                 in a `.dtag` file, as in `tree t = (S \"word\" NP!)`",
    },
    Neighbour {
        extensions: &["irtg", "irtb", "tirtg"],
        is_shown_by: |text| {
            text.has_line(|line| line.starts_with("interpretation ") && line.contains(':'))
        },
        advice: "an IRTG, Alto's own format; give deduct the tulipac `.tag` file that it was made \
                 from, or parse with Alto",
    },
    Neighbour {
        extensions: &["trees", "gram", "flat"],
        is_shown_by: |text| {
            [":UNIFICATION-EQUATIONS", "(defgrammar", "<<INDEX>>"]
                .iter()
                .any(|m| text.0.contains(m))
        },
        advice: "one file of an XTAG release; give deduct the release's whole folder, which holds \
                 the `.gram` file",
    },
    Neighbour {
        extensions: &[],
        is_shown_by: |text| text.has_line(|line| is_token_row(line) && line.contains("<>")),
        advice: "a supertagger's output, which needs no grammar; parse it with `deduct supertags`",
    },
    Neighbour {
        extensions: &["conllu", "conll"],
        is_shown_by: |text| {
            text.has_line(|line| is_token_row(line) && line.split('\t').count() == 10)
        },
        advice: "a treebank in CoNLL-U or CoNLL format, and no grammar; give deduct a file of \
                 elementary trees",
    },
    Neighbour {
        extensions: &["mrg", "ptb"],
        is_shown_by: |text| text.0.trim_start().starts_with('('),
        advice: "a list of bracketed trees, as in a treebank; a `.dtag` grammar names each tree and \
                 quotes its words, as in `tree t = (S \"word\" NP!)`",
    },
    Neighbour {
        extensions: &["geni"],
        is_shown_by: |_| false,
        advice: "a grammar for the generator GenI; give deduct the XMG `.xml` file that it was made \
                 from",
    },
    Neighbour {
        extensions: &["rcg", "srcg", "lcfrs", "mcfg", "pmcfg"],
        is_shown_by: |_| false,
        advice: "a range concatenation grammar or LCFRS, which is not TAG; parse with TuLiPA or \
                 disco-dop",
    },
    Neighbour { extensions: &["fcfg"], is_shown_by: |_| false, advice: FEATURE_GRAMMAR },
];

const WEIGHTED_RULES: &str = "a list of weighted rules, like BitPar's; write them in NLTK's \
    notation in a `.pcfg` file, as in `VP -> 'sees' NP [0.5]`, with weights that sum to 1 for each \
    left side";

/// What a file that could not be read really is, if it is not of the `expected` kind.
pub(crate) fn identify(path: &Path, text: &str, expected: Kind, choice: Choice) -> Option<String> {
    let text = Text(text);
    if expected.is_shown_by(&text) {
        // Other notations have NLTK's arrow.
        let is_other = matches!(expected, Kind::Nltk(_)) && text.has_weighted_rules();
        return is_other.then(|| format!("this is {WEIGHTED_RULES}"));
    }
    let by_name = |neighbour: &&Neighbour| {
        neighbour.extensions.iter().any(|extension| has_extension(path, extension))
    };
    // A `.dtag` file may have a colon by mistake, but it has no `word`.
    let is_other = |kind: &Kind| {
        kind.is_shown_by(&text) && (*kind != Kind::Tulipac || text.0.contains("word"))
    };
    let by_content = || NEIGHBOURS.iter().find(|neighbour| (neighbour.is_shown_by)(&text));
    let advice = match KINDS.into_iter().find(is_other) {
        Some(kind) => kind.advice(choice),
        None => match by_content().or_else(|| NEIGHBOURS.iter().find(by_name)) {
            Some(neighbour) => neighbour.advice.into(),
            None if text.has_weighted_rules() => WEIGHTED_RULES.into(),
            // Last, since several of the neighbours have arrows too.
            None => Kind::Nltk(notation_of(text.0)?).advice(choice),
        },
    };
    Some(format!("this is {advice}"))
}

/// What to do with a file whose first bytes show that it is no text.
pub(crate) fn identify_bytes(bytes: &[u8]) -> Option<&'static str> {
    const FST: &[u8] = b"\xd6\xfd\xb2\x7e";
    let after_key = bytes.splitn(2, |&byte| byte == b' ').nth(1).unwrap_or_default();
    let is_tar = bytes.get(257..).is_some_and(|rest| rest.starts_with(b"ustar")) && bytes[99] == 0;
    Some(match bytes {
        [0x1f, 0x8b, ..] => "this is compressed with gzip; unpack it first",
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => {
            "this is compressed with bzip2; unpack it first"
        }
        [0xfd, b'7', b'z', b'X', b'Z', ..] => "this is compressed with xz; unpack it first",
        [0x28, 0xb5, 0x2f, 0xfd, ..] => "this is compressed with zstd; unpack it first",
        [0x04, 0x22, 0x4d, 0x18, ..] => "this is compressed with lz4; unpack it first",
        [0x5d, 0, 0, _, _, 0xff, 0xff, ..] => "this is compressed with lzma; unpack it first",
        [b'L', b'Z', b'I', b'P', 1, ..] => "this is compressed with lzip; unpack it first",
        [0x1f, 0x9d, ..] => "this is compressed with compress (`.Z`); unpack it first",
        [b'R', b'a', b'r', b'!', 0x1a, ..] => "this is a RAR archive; unpack it first",
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => "this is a zip archive; unpack it first",
        [b'7', b'z', 0xbc, 0xaf, ..] => "this is a 7z archive; unpack it first",
        [b'%', b'P', b'D', b'F', b'-', ..] => "this is a PDF document; give deduct a file of text",
        _ if bytes.starts_with(FST) => {
            "this is a binary file of OpenFst; `fstprint --acceptor` makes a lattice of it"
        }
        _ if after_key.starts_with(FST) => {
            "this is a binary archive of Kaldi; `lattice-copy ark:FILE ark,t:-` writes it as text"
        }
        _ if is_tar => "this is a tar archive; unpack it first",
        _ => return None,
    })
}

pub(crate) fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

struct Text<'a>(&'a str);

impl Text<'_> {
    fn has_line(&self, wanted: impl Fn(&str) -> bool) -> bool {
        self.0.lines().map(str::trim).any(wanted)
    }

    fn has_weighted_rules(&self) -> bool {
        let is_comment = |line: &str| ["#", "%", "//"].iter().any(|mark| line.starts_with(mark));
        let lines = self.0.lines().map(str::trim).filter(|l| !l.is_empty() && !is_comment(l));
        2 * lines.clone().filter(|line| is_weighted_rule(line)).count() > lines.count()
    }

    /// Whether this is XML with such an element.
    fn has_element(&self, name: &str) -> bool {
        let ends_name =
            |rest: &str| rest.starts_with(|c: char| c.is_whitespace() || "/>".contains(c));
        self.0.trim_start().starts_with('<')
            && self.0.split('<').any(|tag| tag.strip_prefix(name).is_some_and(ends_name))
    }
}

/// Whether the line is `tree NAME`, with `sign` before any other. A quoted name may hold both.
fn declares_tree(line: &str, sign: char) -> bool {
    let Some(rest) = line.strip_prefix("tree").filter(|rest| rest.starts_with([' ', '\t'])) else {
        return false;
    };
    let mut chars = rest.trim_start().chars().peekable();
    if let Some(quote) = chars.next_if(|c| "`'\"".contains(*c)) {
        while let Some(c) = chars.next().filter(|&c| c != quote) {
            // Only `.dtag` has backticks and escapes.
            if (quote, c) == ('`', '\\') {
                chars.next();
            }
        }
    }
    chars.find(|c| ":=".contains(*c)) == Some(sign)
}

/// Whether the line has a token's number, and then further columns.
fn is_token_row(line: &str) -> bool {
    line.split_once('\t').is_some_and(|(number, _)| number.parse::<usize>().is_ok())
}

/// Whether the line has symbols, and a weight at one end that is not in NLTK's brackets.
fn is_weighted_rule(line: &str) -> bool {
    let is_weight = |field: &str| {
        let named = field.rsplit('=').next().unwrap_or(field);
        let mut parts = named.trim_matches(|c| "()<>{}:;,".contains(c)).splitn(2, '/');
        parts.all(|part| part.parse().is_ok_and(f64::is_finite))
    };
    let uncommented = line.split_once('#').map_or(line, |(rule, _)| rule);
    [line, uncommented].iter().any(|rule| match rule.split_whitespace().collect::<Vec<_>>()[..] {
        // Two numbers begin a lattice's arc.
        [first, second, ..] if is_weight(first) && is_weight(second) => false,
        [first, second, _, ..] if is_weight(first.trim_matches(['[', ']'])) => second != "->",
        [_, "->", _] | [.., "|", _] => false,
        [_, _, .., last] => is_weight(last),
        _ => false,
    })
}
