//! Partition refinement for `strong` as it is done on a board: in each round, every block splits by what its states
//! can do into the blocks of the round before.

use crate::states::{MixtureView, mixture_view};
use serde::Serialize;
use sojourn_base::automaton::{Automaton, Component, Label, LabelId, State};
use sojourn_base::collections::{Interner, Sorting};
use sojourn_base::number::Numeral;
use sojourn_base::refine::{Class, Mixture};
use tsify::Tsify;

/// A larger model is not drawn whole, and has no rounds.
const MOST_STATES: usize = 64;

/// A state's transitions, each as its label and its distribution over blocks.
type Signature = Vec<(LabelId, Mixture)>;

/// For each round, the block of each state. The first has one block, and in the last none can split. A block that
/// splits gives its number up, so that each number stands for one set of states.
pub(crate) struct BoardRounds<'a> {
    model: &'a Component,
    pub blocks: Vec<Vec<Class>>,
}

#[derive(Serialize, Tsify)]
pub struct BoardView {
    /// The round on show, where 0 is the start, and the last one that splits a block.
    round: usize,
    last: usize,
    /// How many blocks there are after the round.
    blocks: usize,
    splits: Vec<SplitView>,
}

#[derive(Serialize, Tsify)]
pub struct SplitView {
    block: u32,
    parts: Vec<NewBlockView>,
}

#[derive(Serialize, Tsify)]
pub struct NewBlockView {
    block: u32,
    states: Vec<String>,
    /// What its states can do, but not all states of the old block.
    moves: Vec<BlockMoveView>,
    /// For each other part that can do all of those: one more thing that it can do, and these states cannot.
    lacks: Vec<BlockMoveView>,
}

#[derive(Serialize, Tsify)]
pub struct BlockMoveView {
    /// An action, `τ`, `rate` or `delay`.
    label: String,
    number: Option<Numeral>,
    target: MixtureView,
}

fn signature(automaton: &Automaton, state: State, blocks: &[Class]) -> Signature {
    let over_blocks = |it| (automaton.label_id(it), automaton.target(it).map_keys(|&next| blocks[next]));
    let mut moves: Signature = automaton.transitions(state).map(over_blocks).collect();
    moves.order_by_key(|(label, target)| (*label, target.to_vec()));
    moves.dedup();
    moves
}

impl<'a> BoardRounds<'a> {
    /// `None` if the model is too large.
    pub fn new(model: &'a Component) -> Option<BoardRounds<'a>> {
        let automaton = &*model.automaton;
        let mut blocks = vec![Some(vec![Class(0); automaton.len()]).filter(|all| all.len() <= MOST_STATES)?];
        let mut used = 1;
        loop {
            let old = &blocks[blocks.len() - 1];
            let keys = Vec::from_iter(automaton.states().map(|state| (old[state], signature(automaton, state, old))));
            let splits = |key: &(Class, Signature)| keys.iter().any(|other| other.0 == key.0 && other.1 != key.1);
            let mut parts = Interner::default();
            let number = |key| if splits(key) { Class::new(used + parts.insert_full(key).0) } else { key.0 };
            let new = keys.iter().map(number).collect();
            if parts.is_empty() {
                return Some(BoardRounds { model, blocks });
            }
            used += parts.len();
            blocks.push(new);
        }
    }

    pub fn last(&self) -> usize {
        self.blocks.len() - 1
    }

    pub fn count(&self, round: usize) -> usize {
        Interner::<&Class>::from_iter(&self.blocks[round]).len()
    }

    pub fn view(&self, round: usize) -> BoardView {
        let (automaton, old, new) =
            (&*self.model.automaton, &self.blocks[round.saturating_sub(1)], &self.blocks[round]);
        let moved = Vec::from_iter(automaton.states().filter(|&state| old[state] != new[state]));
        let split = |&block: &Class| {
            let members = Vec::from_iter(moved.iter().copied().filter(|&state| old[state] == block));
            let signatures = Vec::from_iter(members.iter().map(|&state| signature(automaton, state, old)));
            let part = |&part: &Class| {
                let own = Vec::from_iter(members.iter().copied().filter(|&state| new[state] == part));
                let moves = signature(automaton, own[0], old);
                let richer = signatures.iter().filter(|other| moves.iter().all(|each| other.contains(each)));
                let lacks = Interner::from_iter(richer.filter_map(|other| other.iter().find(|it| !moves.contains(it))));
                let is_telling = |each: &&(LabelId, Mixture)| !signatures.iter().all(|other| other.contains(each));
                let view = |(label, target): &(LabelId, Mixture)| BlockMoveView::new(&automaton.labels[*label], target);
                NewBlockView {
                    block: part.0,
                    states: own.iter().map(|&state| self.model.names.name(state)).collect(),
                    moves: moves.iter().filter(is_telling).map(view).collect(),
                    lacks: lacks.into_iter().map(view).collect(),
                }
            };
            let parts: Interner<Class> = members.iter().map(|&state| new[state]).collect();
            SplitView { block: block.0, parts: parts.iter().map(part).collect() }
        };
        let split_blocks: Interner<Class> = moved.iter().map(|&state| old[state]).collect();
        BoardView {
            round,
            last: self.last(),
            blocks: self.count(round),
            splits: split_blocks.iter().map(split).collect(),
        }
    }
}

impl BlockMoveView {
    fn new(label: &Label, target: &Mixture) -> BlockMoveView {
        let (label, number) = match label {
            Label::Tau => ("τ".into(), None),
            Label::Rate(rate) => ("rate".into(), Some(rate.numeral())),
            Label::Delay(length) => ("delay".into(), Some(length.numeral())),
            action => (action.to_string(), None),
        };
        BlockMoveView { label, number, target: mixture_view(target) }
    }
}
