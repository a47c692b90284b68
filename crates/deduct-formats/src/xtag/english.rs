//! What the English release takes for granted, and its known slips.

use deduct_tag::Placement::{self, Infix, Prefix, Suffix, Word};
use deduct_tag::Spelling;

use super::Oddity;

/// What people type, and its tokens in the manner of the Penn Treebank. The first that fits holds.
const SPELLINGS: &[(Placement, &str, &[&str])] = &[
    (Infix, "(", &["-LRB-"]),
    (Infix, ")", &["-RRB-"]),
    (Infix, "[", &["-LSB-"]),
    (Infix, "]", &["-RSB-"]),
    (Infix, "{", &["-LCB-"]),
    (Infix, "}", &["-RCB-"]),
    (Infix, "[", &["-LRB-"]),
    (Infix, "]", &["-RRB-"]),
    (Infix, "{", &["-LRB-"]),
    (Infix, "}", &["-RRB-"]),
    (Prefix, "\"", &["``"]),
    (Suffix, "\"", &["''"]),
    (Prefix, "“", &["``"]),
    (Suffix, "”", &["''"]),
    (Prefix, "«", &["``"]),
    (Suffix, "»", &["''"]),
    (Prefix, "'", &["`"]),
    (Prefix, "‘", &["`"]),
    (Infix, "—", &["--"]),
    (Infix, "--", &["--"]),
    (Infix, "---", &["--"]),
    (Word, "–", &["--"]),
    (Infix, "…", &["..."]),
    (Infix, "…", &["."]),
    (Infix, "...", &["..."]),
    (Infix, "...", &["."]),
    (Infix, "....", &["."]),
    (Word, "&", &["and"]),
    (Suffix, "n't", &["n't"]),
    (Suffix, "n't", &["not"]),
    (Word, "can't", &["can", "not"]),
    (Word, "cannot", &["can", "not"]),
    (Word, "won't", &["will", "not"]),
    (Word, "shan't", &["shall", "not"]),
    (Word, "ain't", &["is", "not"]),
    (Word, "let's", &["let", "us"]),
    (Word, "gonna", &["going", "to"]),
    (Word, "gotta", &["got", "to"]),
    (Word, "wanna", &["want", "to"]),
];

/// Words and initials whose stop ends no sentence. The morphology has those that it knows without it.
const ABBREVIATIONS: &str = "Mr Mrs Ms Messrs Dr Prof Rev Hon St Mt Jr Sr Gen Col Capt Lt Sgt Gov Sen \
    Rep Pres Co Corp Inc Ltd Bros Ave Blvd Rd Dept Jan Feb Mar Apr Jun Jul Aug Sep Sept Oct Nov Dec \
    etc vs approx A B C D E F G H J K L M N O P Q R S T U V W X Y Z";

/// The spellings that lead to words which a release `knows`.
pub(super) fn spellings(is_english: bool, knows: impl Fn(&str) -> bool) -> Vec<Spelling> {
    let mut spellings: Vec<Spelling> = Vec::new();
    for &(placement, typed, tokens) in SPELLINGS {
        // A release that has the typed form means it, except that its `'` only closes.
        let is_needed = !knows(typed) || tokens == [typed] || typed == "'";
        let is_new = !spellings.iter().any(|s| (s.placement(), s.typed()) == (placement, typed));
        if is_needed && is_new && tokens.iter().all(|token| knows(token)) {
            spellings.push(Spelling::new(placement, typed, tokens.iter().copied()));
        }
    }
    for word in ABBREVIATIONS.split_whitespace() {
        let typed = format!("{word}.");
        if (is_english || (word.len() > 1 && knows(word))) && !knows(&typed) {
            spellings.push(Spelling::new(Word, typed, [word]));
        }
    }
    spellings
}

/// Whether the release of 2001 has this oddity. The manual lists these, in place of a warning on
/// every run.
pub(super) fn is_known(oddity: Oddity, name: &str) -> bool {
    match oddity {
        Oddity::AbsentNode => true,
        Oddity::UntypedConstraint => name.ends_with("nx0ARBPnx1"),
        Oddity::UnknownCode => name == "PASSIVE",
        Oddity::IndexNotAWord => name == "derogate",
        Oddity::NoTreeFits => name == "off",
        Oddity::EmptyWord => ["not", "\u{6}_P"].contains(&name),
        _ => false,
    }
}
