//! Partition refinement by signatures: states stay in one block while they have the same set of (label, distribution
//! over blocks). That gives strong bisimilarity.
//!
//! The same loop finds a branching bisimulation, which shrinks an automaton before `weak` is decided. There a state
//! joins the successor of an inert `tau` if it adds nothing to that successor's signature.

use super::colours::colours;
use super::{Block, Partition, Round};
use crate::automaton::{Automaton, Branch, Reduction, State, TauLoops, Transition};
use crate::budget::{Meter, Work, cost};
use crate::collections::{ListInterner, Lists};
use crate::number::{DurationId, Numbers};
use crate::solve::Sccs;

/// A signature entry has a label in its upper half. The lower half is a block, or one of these flags with a number.
const DISTRIBUTION: u64 = 1 << 31;
const GROUP: u64 = 1 << 30;
/// Stands for the group of a state whose signature has not changed in this round.
const UNCHANGED: u32 = (1 << 30) - 1;

pub struct Refinement<'a> {
    automaton: &'a Automaton,
    /// For branching: the SCCs of the graph of sure `tau` transitions, each of which is a single state.
    inert_order: Option<&'a Sccs>,
    partition: Partition,
    /// Each signature ends with its block, so its number is a group for [`Partition::split`].
    signatures: ListInterner<u64>,
    groups: Vec<u32>,
    distributions: ListInterner<Branch>,
    numbers: Numbers,
    signature: Vec<u64>,
    block_branches: Vec<Branch>,
}

/// One state for each class of strong bisimilarity.
pub fn strong_quotient(automaton: &Automaton, meter: &mut Meter) -> Work<Reduction> {
    let partition = Refinement::new(automaton, None).starting_with(&colours(automaton, meter)?).run(None, meter)?;
    if partition.len() == automaton.len() {
        return Ok(Reduction::identity(automaton.clone()));
    }
    quotient(automaton, &partition, |members| members[0], TauLoops::Keep, meter)
}

/// The branching quotient. The sure `tau` transitions must have no cycle, and `order` holds the SCCs of their graph.
pub fn branching_quotient(automaton: &Automaton, order: &Sccs, meter: &mut Meter) -> Work<Reduction> {
    let partition = Refinement::new(automaton, Some(order)).run(None, meter)?;
    let bottom = |members: &[State]| members.iter().copied().min_by_key(|&state| order.of[state]).unwrap_or_default();
    quotient(automaton, &partition, bottom, TauLoops::Remove, meter)
}

/// Numbers the classes in the order of their first states, which keeps neighbours close in memory.
fn quotient(
    automaton: &Automaton,
    partition: &Partition,
    representative: impl Fn(&[State]) -> State,
    tau_loops: TauLoops,
    meter: &mut Meter,
) -> Work<Reduction> {
    let (mut class_of, mut representatives) = (vec![None; partition.len()], Vec::new());
    let mut class = |block: Block| {
        *class_of[block].get_or_insert_with(|| {
            representatives.push(representative(partition.members(block)));
            State::new(representatives.len() - 1)
        })
    };
    let map = automaton.states().map(|state| Some(class(partition.block(state)))).collect();
    automaton.image(representatives.into_iter().map(|state| automaton.transitions(state)), map, tau_loops, meter)
}

/// The sources of the transitions into each state: `silent` for those that may be inert, and `plain` for the rest.
struct Predecessors {
    plain: Lists<State>,
    silent: Lists<State>,
}

impl<'a> Refinement<'a> {
    pub fn new(automaton: &'a Automaton, inert_order: Option<&'a Sccs>) -> Self {
        Refinement {
            automaton,
            inert_order,
            partition: Partition::new(automaton.len()),
            signatures: ListInterner::default(),
            groups: vec![UNCHANGED; automaton.len()],
            distributions: ListInterner::default(),
            numbers: automaton.numbers.clone(),
            signature: Vec::new(),
            block_branches: Vec::new(),
        }
    }

    /// Starts with these groups of states apart. No two states of different groups may be equivalent.
    fn starting_with(mut self, groups: &[(State, u32)]) -> Self {
        self.partition.split(groups, Round::START, &mut Vec::new());
        self
    }

    pub fn run(mut self, until: Option<[State; 2]>, meter: &mut Meter) -> Work<Partition> {
        let all: Vec<State> = match self.inert_order {
            Some(order) => order.members.items().iter().copied().map(State).collect(),
            None => self.automaton.states().collect(),
        };
        let (mut stale, mut is_stale, mut predecessors) = (all.clone(), vec![false; all.len()], None);
        let (mut grouped, mut moved) = (Vec::new(), Vec::new());
        for round in (1..).map(Round) {
            for &state in &stale {
                if !self.partition.is_alone(state) {
                    self.groups[state] = self.group(state);
                    grouped.push((state, self.groups[state]));
                    meter.pay(cost::SIGNATURE, self.automaton.transitions(state).len())?;
                }
            }
            self.partition.split(&grouped, round, &mut moved);
            for (state, _) in grouped.drain(..) {
                self.groups[state] = UNCHANGED;
            }
            self.signatures.clear();
            self.distributions.clear();
            if moved.is_empty() || until.is_some_and(|pair| self.partition.are_apart(pair)) {
                break;
            }
            // When many states moved, a sweep in order is cheaper than following their edges backwards.
            if moved.len() > all.len() / 8 {
                stale.clone_from(&all);
            } else {
                let predecessors = predecessors.get_or_insert_with(|| self.predecessors());
                self.find_stale(&moved, predecessors, &mut is_stale, &mut stale);
            }
            meter.pay(cost::STALE_SIGNATURES, stale.len())?;
            moved.clear();
        }
        Ok(self.partition)
    }

    #[inline(always)]
    fn may_be_inert(&self, transition: Transition) -> bool {
        self.inert_order.is_some()
            && self.automaton.is_tau(transition)
            && self.automaton.branches(transition).len() == 1
    }

    fn predecessors(&self) -> Predecessors {
        let automaton = self.automaton;
        let silent = match self.inert_order {
            Some(_) => automaton.sources(|transition| self.may_be_inert(transition)),
            None => Lists::empty(automaton.len()),
        };
        Predecessors { plain: automaton.sources(|transition| !self.may_be_inert(transition)), silent }
    }

    /// Finds exactly the states whose signatures mention a new block, successors first.
    fn find_stale(&self, moved: &[State], predecessors: &Predecessors, is_stale: &mut [bool], stale: &mut Vec<State>) {
        stale.clear();
        let mut mark = |state: State, stale: &mut Vec<State>| {
            if !std::mem::replace(&mut is_stale[state], true) {
                stale.push(state);
            }
        };
        for &state in moved {
            let outside =
                predecessors.silent.get(state).iter().filter(|&&source| self.partition.are_apart([source, state]));
            for &source in predecessors.plain.get(state).iter().chain(outside) {
                mark(source, stale);
            }
        }
        if let Some(order) = self.inert_order {
            let mut done = 0;
            while let Some(&state) = stale.get(done) {
                let inside =
                    predecessors.silent.get(state).iter().filter(|&&source| !self.partition.are_apart([source, state]));
                for &source in inside {
                    mark(source, stale);
                }
                done += 1;
            }
            let mut ranks: Vec<u32> = stale.drain(..).map(|state| order.of[state]).collect();
            ranks.sort_unstable();
            stale.extend(ranks.into_iter().map(|rank| State(order.members.items()[rank as usize])));
        }
        for &state in &*stale {
            is_stale[state] = false;
        }
    }

    fn group(&mut self, state: State) -> u32 {
        let (automaton, block) = (self.automaton, self.partition.block(state));
        self.signature.clear();
        // Of the inert successors, only the one with the newest signature can include the signatures of the others.
        let mut newest = None;
        for transition in automaton.transitions(state) {
            let target = match automaton.branches(transition) {
                [only] if only.duration == DurationId::ZERO => {
                    let reached = self.partition.block(only.state);
                    if reached == block && self.may_be_inert(transition) {
                        let group = self.groups[only.state];
                        newest = newest.max(Some(group).filter(|&group| group != UNCHANGED));
                        GROUP | u64::from(group)
                    } else {
                        u64::from(reached.0)
                    }
                }
                branches => self.over_blocks(branches),
            };
            self.signature.push(u64::from(automaton.label_id(transition).0) << 32 | target);
        }
        self.signature.sort_unstable();
        self.signature.dedup();
        self.signature.push(u64::from(block.0));
        let joins = |&group: &u32| {
            let mut theirs = self.signatures.get(group).iter();
            self.signature.iter().all(|&entry| entry == GROUP | u64::from(group) || theirs.any(|&other| other == entry))
        };
        newest.filter(joins).unwrap_or_else(|| self.signatures.intern(&self.signature))
    }

    /// Numbers the distribution over blocks that these branches amount to.
    fn over_blocks(&mut self, branches: &[Branch]) -> u64 {
        self.block_branches.clear();
        self.block_branches
            .extend(branches.iter().map(|b| Branch { state: State(self.partition.block(b.state).0), ..*b }));
        let first = self.block_branches[0];
        if self.block_branches.iter().all(|branch| branch.state == first.state && branch.duration == DurationId::ZERO) {
            return u64::from(first.state.0);
        }
        Branch::normalise(&mut self.block_branches, 0, &mut self.numbers);
        DISTRIBUTION | u64::from(self.distributions.intern(&self.block_branches))
    }
}
