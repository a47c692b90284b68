//! Reading a derivation off the steps of a proof.

use deduct_core::Proof;
use smallvec::SmallVec;

use super::{Derivation, Use};
use crate::grammar::NodeId;
use crate::selection::{Action, Instance, Selection, Step, Transitions};
use crate::text::{Input, Pos};

/// What a proof says about one use of an elementary tree.
#[derive(Default)]
struct Piece {
    instance: Option<Instance>,
    /// For a tree that is entered, the piece whose steps go on before that.
    host: usize,
    words: SmallVec<[usize; 2]>,
    /// The steps that attach, each with the index of the attached piece.
    steps: SmallVec<[(Step, usize); 3]>,
    /// The same by site, in order.
    attached: SmallVec<[(NodeId, usize); 3]>,
}

impl Piece {
    fn instance(&self) -> Instance {
        self.instance.expect(
            "the proof of a tree needs a `Step` for each leaf: `scan` for a word, `pass` for ε and ⊥",
        )
    }

    fn root(&self, selection: &Selection) -> NodeId {
        selection.grammar().root(selection.instance(self.instance()).tree).id()
    }
}

impl Derivation {
    /// Panics if the schema broke the contract of [`Step`].
    pub(crate) fn new(selection: &Selection, proof: &Proof<Step>) -> Self {
        let mut pieces = pieces(selection, proof);
        // A piece comes after the one that it is attached to.
        (0..pieces.len()).rev().for_each(|piece| find_sites(selection, &mut pieces, piece));

        let mut uses: Vec<Use> = Vec::with_capacity(pieces.len());
        let mut stack = vec![(0, None::<(usize, NodeId)>)];
        while let Some((next, site)) = stack.pop() {
            let (index, tree) = (uses.len(), &mut pieces[next]);
            if let Some((parent, _)) = site {
                uses[parent].children.push(index);
            }
            tree.words.sort_unstable();
            uses.push(Use {
                anchored: selection.instance(tree.instance()).clone(),
                entries: selection.entries(tree.instance()).into(),
                words: std::mem::take(&mut tree.words),
                site,
                children: SmallVec::new(),
            });
            stack.extend(
                tree.attached.iter().rev().map(|&(node, child)| (child, Some((index, node)))),
            );
        }
        let (grammar, input) = (selection.grammar().clone(), selection.input().clone());
        let derivation = Self { grammar, input, uses, path: Vec::new(), ln_weight: None };
        match selection.transitions() {
            Some(lattice) => derivation.along_path(lattice, proof),
            None => derivation,
        }
    }

    /// Makes this a derivation of the sentence that it chose in a lattice.
    fn along_path(mut self, lattice: &Transitions, proof: &Proof<Step>) -> Self {
        let mut tokens: Vec<_> = self.uses.iter().flat_map(|tree| &tree.words).copied().collect();
        tokens.sort_unstable();
        let renumber = |token: usize| tokens.partition_point(|&other| other < token);
        for Use { anchored, words, .. } in &mut self.uses {
            words.iter_mut().for_each(|word| *word = renumber(*word));
            anchored.anchors.iter_mut().for_each(|at| *at = Pos::new(renumber(at.index())));
        }
        self.input = Input::from_tokens(tokens.iter().filter_map(|&token| self.input.token(token)));

        let skips = proof.labels().filter(|step| step.action == Action::Skip);
        let (path, of_path) = lattice.path(&tokens, &skips.map(Step::number).collect::<Vec<_>>());
        Self { path, ln_weight: Some(self.ln_weight() + of_path), ..self }
    }
}

/// Sorts the steps by the use of a tree that they belong to. The top tree is the first.
fn pieces(selection: &Selection, proof: &Proof<Step>) -> Vec<Piece> {
    let mut pieces = Vec::with_capacity(proof.steps().len().min(selection.input().len() + 1));
    pieces.push(Piece::default());
    // The piece of each premise that is still to come.
    let mut owners = vec![0];
    for step in proof.steps() {
        let (mut owner, next) = (owners.pop().unwrap_or_default(), pieces.len());
        let mut premises = step.premises();
        if let Some(step @ Step { at, action, .. }) = step.label() {
            let piece = &mut pieces[owner];
            piece.instance = piece.instance.or_else(|| selection.head(step));
            match action {
                Action::Scan => piece.words.push(selection.token(at)),
                Action::Pass | Action::Skip | Action::Name => {}
                Action::Enter => owner = piece.host,
                Action::LeaveOutwards | Action::LeaveInwards => {
                    piece.steps.push((step, next));
                    pieces.push(Piece { host: owner, ..Piece::default() });
                    owner = next;
                }
                Action::Attach
                | Action::Interleave
                | Action::StackOutwards
                | Action::StackInwards => {
                    premises = premises
                        .checked_sub(1)
                        .expect("`Step::attach` needs a premise that proves the attached tree");
                    piece.steps.push((step, next));
                    pieces.push(Piece::default());
                    owners.push(next);
                }
            }
        }
        (0..premises).for_each(|_| owners.push(owner));
    }
    pieces
}

/// Fills in `attached` for one piece. Those that are attached to it must have theirs.
fn find_sites(selection: &Selection, pieces: &mut [Piece], index: usize) {
    let piece = &pieces[index];
    let instance = piece.instance();
    let place =
        |&(step, child): &(Step, usize)| (selection.site(instance, step.node), step.action, child);
    let mut attached: SmallVec<[_; 4]> = piece.steps.iter().map(place).collect();
    attached.sort_unstable_by_key(|&(site, action, child)| (site, height(action, child)));
    for stack in attached.chunk_by(|a, b| a.0 == b.0) {
        if stack.iter().all(|&(_, action, _)| action == Action::Attach) {
            pieces[index].attached.extend(stack.iter().map(|&(site, _, child)| (site, child)));
            continue;
        }
        let (site, _, mut inner) = stack[0];
        pieces[index].attached.push((site, inner));
        for &(_, _, outer) in &stack[1..] {
            let outermost = outermost(selection, pieces, inner);
            let root = pieces[outermost].root(selection);
            pieces[outermost].attached.insert(0, (root, outer));
            inner = outer;
        }
    }
}

/// Orders the trees at one site from the innermost. The later a step, the lower its piece's index.
fn height(action: Action, piece: usize) -> isize {
    match action {
        Action::StackInwards | Action::LeaveInwards | Action::Interleave => piece as isize,
        _ => -(piece as isize),
    }
}

/// The last piece of the stack that begins with `piece`.
fn outermost(selection: &Selection, pieces: &[Piece], mut piece: usize) -> usize {
    while let Some(&(site, next)) = pieces[piece].attached.first()
        && site == pieces[piece].root(selection)
    {
        piece = next;
    }
    piece
}
