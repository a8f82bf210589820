//! A partition of states that can be refined, and that remembers when any two states parted.

use super::Class;
use crate::automaton::State;
use crate::collections::index_type;
use crate::question::Claim;

index_type! {
    /// A block of a [`Partition`].
    Block
}

index_type! {
    /// A round of a refinement. They count from 1.
    Round
}

impl From<Block> for Class {
    fn from(block: Block) -> Class {
        Class(block.0)
    }
}

impl Round {
    /// Before the first round.
    pub const START: Round = Round(0);

    pub fn next(self) -> Round {
        Round(self.0 + 1)
    }

    pub fn previous(self) -> Round {
        Round(self.0 - 1)
    }
}

#[derive(Clone, Copy, Default)]
struct BlockRange {
    /// The block's range in `order`.
    start: u32,
    end: u32,
    parent: Block,
    born: Round,
    /// During a split: the block's largest group.
    largest: Option<u32>,
}

pub struct Partition {
    block: Vec<Block>,
    order: Vec<State>,
    position: Vec<u32>,
    /// Whether a state has its block to itself. Looking that up in `extents` would be a cache miss.
    alone: Vec<bool>,
    extents: Vec<BlockRange>,
    /// During a split: each group's block, size and next free position.
    groups: Vec<(Block, u32, u32)>,
}

impl Partition {
    /// One block that holds all states.
    pub fn new(states: usize) -> Partition {
        Partition {
            block: vec![Block(0); states],
            order: (0..states).map(State::new).collect(),
            position: (0..states as u32).collect(),
            alone: vec![states == 1; states],
            extents: vec![BlockRange { end: states as u32, ..BlockRange::default() }],
            groups: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.extents.len()
    }

    pub fn blocks(&self) -> impl Iterator<Item = Block> + use<> {
        (0..self.len()).map(Block::new)
    }

    #[inline(always)]
    pub fn block(&self, state: State) -> Block {
        self.block[state]
    }

    pub fn members(&self, block: Block) -> &[State] {
        &self.order[self.extents[block].start as usize..self.extents[block].end as usize]
    }

    #[inline(always)]
    pub fn is_alone(&self, state: State) -> bool {
        self.alone[state]
    }

    /// The state's block as a class, for a refinement that has ended.
    pub fn class(&self, state: State) -> Class {
        self.block[state].into()
    }

    pub fn claim(&self, pair: [State; 2]) -> Claim {
        Claim::by(pair.map(|state| self.block[state]))
    }

    pub fn are_apart(&self, [left, right]: [State; 2]) -> bool {
        self.block[left] != self.block[right]
    }

    /// The state's block once the splits up to `round` were done.
    pub fn block_at(&self, state: State, round: Round) -> Block {
        let mut block = self.block[state];
        while self.extents[block].born > round {
            block = self.extents[block].parent;
        }
        block
    }

    /// The round that parted two states.
    pub fn parting(&self, pair: [State; 2]) -> Option<Round> {
        let ([mut older, mut younger], mut round) = (pair.map(|state| self.block[state]), None);
        while older != younger {
            if older > younger {
                std::mem::swap(&mut older, &mut younger);
            }
            round = Some(self.extents[younger].born);
            younger = self.extents[younger].parent;
        }
        round
    }

    /// Takes each group of states out of its block. Groups are numbered from 0 without gaps, and none spans two blocks.
    ///
    /// The largest part of a block keeps its number, so no state is renumbered more than logarithmically often.
    /// Those that are renumbered are added to `moved`.
    pub fn split(&mut self, grouped: &[(State, u32)], round: Round, moved: &mut Vec<State>) {
        let (mut groups, known) = (std::mem::take(&mut self.groups), self.len());
        for &(state, group) in grouped {
            if group as usize >= groups.len() {
                groups.resize(group as usize + 1, Default::default());
            }
            groups[group as usize] = (self.block[state], groups[group as usize].1 + 1, 0);
        }
        for group in 0..groups.len() {
            let (block, size, _) = groups[group];
            let extent = &mut self.extents[block];
            extent.end -= size;
            groups[group].2 = extent.end;
            if extent.largest.is_none_or(|largest| groups[largest as usize].1 < size) {
                extent.largest = Some(group as u32);
            }
        }
        for &(state, group) in grouped {
            let (from, to) = (self.position[state], groups[group as usize].2);
            groups[group as usize].2 += 1;
            self.position[self.order[to as usize]] = from;
            self.position[state] = to;
            self.order.swap(from as usize, to as usize);
        }
        for (group, (block, size, end)) in (0..).zip(groups.drain(..)) {
            let mut range = (end - size, end);
            let extent = &mut self.extents[block];
            if extent.largest.take_if(|largest| *largest == group).is_some() && size > extent.end - extent.start {
                range = (std::mem::replace(&mut extent.start, range.0), std::mem::replace(&mut extent.end, range.1));
            }
            if range.0 < range.1 {
                let new = Block::new(self.extents.len());
                self.extents.push(BlockRange {
                    start: range.0,
                    end: range.1,
                    parent: block,
                    born: round,
                    largest: None,
                });
                let members = &self.order[range.0 as usize..range.1 as usize];
                for &member in members {
                    self.block[member] = new;
                }
                moved.extend_from_slice(members);
            }
        }
        for new in (known..self.len()).map(Block::new) {
            for part in [new, self.extents[new].parent] {
                if let [only] = *self.members(part) {
                    self.alone[only] = true;
                }
            }
        }
        self.groups = groups;
    }
}
