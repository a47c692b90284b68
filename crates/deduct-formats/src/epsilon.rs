//! The ways in which textbooks write the empty string.

/// Whether a bare symbol is likely to be meant as the empty string.
pub(crate) fn is_epsilon(symbol: &str) -> bool {
    const SIGNS: [&str; 9] = ["ε", "ϵ", "ɛ", "𝜀", "𝜖", "λ", "Λ", "∅", "Ø"];
    const NAMES: [&str; 7] = ["eps", "epsilon", "varepsilon", "lambda", "empty", "null", "nil"];
    let name = symbol.trim_matches(['<', '>', '\\', '%']);
    SIGNS.contains(&symbol) || NAMES.iter().any(|known| known.eq_ignore_ascii_case(name))
}
