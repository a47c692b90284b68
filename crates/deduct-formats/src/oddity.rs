//! What makes a reader skip one entry of a file, and read on.

use deduct_tag::{NodeKind, Tree};

/// Why an entry cannot be used.
#[derive(Debug)]
pub(crate) struct Oddity {
    /// Oddities of one cause are told once.
    pub(crate) cause: &'static str,
    pub(crate) offset: usize,
    pub(crate) message: String,
}

pub(crate) type Usable<T> = Result<T, Oddity>;

pub(crate) fn odd<T>(cause: &'static str, offset: usize, message: impl Into<String>) -> Usable<T> {
    Err(Oddity { cause, offset, message: message.into() })
}

/// Checks that `tree` is an elementary tree. `offsets` are those of its nodes, in preorder.
pub(crate) fn check_shape(tree: &Tree, offsets: &[usize]) -> Usable<()> {
    let root = tree.root();
    if matches!(root.kind(), NodeKind::Word | NodeKind::Empty) {
        return odd("word as root", offsets[0], "the root is a word, and a root needs a category");
    }
    let mut has_foot = false;
    for (node, &offset) in root.preorder().zip(offsets) {
        let label = node.label();
        match node.kind() {
            NodeKind::Foot if has_foot => return odd("two feet", offset, "this is a second foot"),
            NodeKind::Foot if label != root.label() => {
                let message = format!("the foot is `{label}` but the root is `{}`", root.label());
                return odd("foot unlike root", offset, message);
            }
            NodeKind::Foot => has_foot = true,
            NodeKind::Inner if node.children().is_empty() => {
                return odd("no children", offset, format!("`{label}` has no children"));
            }
            _ => {}
        }
    }
    Ok(())
}
