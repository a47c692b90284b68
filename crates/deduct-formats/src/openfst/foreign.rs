//! Lattices of other formats: what each is, and what to do next.

pub(super) const KALDI: &str = "leave out the utterances' ids, give words for their numbers, and \
    make one cost of each of Kaldi's pairs: the graph's cost plus the scaled acoustic one";
const HTK: &str = "this is a lattice in HTK's format (SLF); write each link as the arc \
    `S E W COST`, with the cost -(a + lmscale * l), and the last node as a final state";
const PLF: &str = "this is a lattice in Moses's format (PLF); write each edge as the arc \
    `FROM TO WORD COST`, and the last node as a final state";

/// What to say of a lattice whose first `line`, comments aside, shows another format.
pub(super) fn identify(line: &str) -> Option<String> {
    let mut fields = super::line::fields(line);
    let first = fields.next()?;
    let is_name = |name: &str| !name.is_empty() && name.bytes().all(|c| c.is_ascii_alphabetic());
    if first.split_once('=').is_some_and(|(name, _)| is_name(name)) {
        Some(HTK.into())
    } else if first.starts_with("((") {
        Some(PLF.into())
    } else if fields.next().is_none() && first.parse::<u64>().is_err() {
        Some(format!("expected a state, found `{first}`; if this is a Kaldi archive, {KALDI}"))
    } else {
        None
    }
}
