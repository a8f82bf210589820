//! Lists the extreme spans of a local state, cut at a horizon. Every other span is a mixture of those.

use super::Trees;
use super::exits::Exits;
use super::projected::{ProjectedTree, Span, TreeEnd};
use smallvec::SmallVec;
use sojourn_base::automaton::{Distribution, State};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::{Interner, Map, Set};
use sojourn_base::number::Q;
use sojourn_base::solve::extreme_points;
use std::rc::Rc;

/// Past this many spans of one state, finding the mixtures among them costs more than keeping them.
const MOST_TO_PRUNE: usize = 64;

/// What the enumeration of spans has come across.
#[derive(Default)]
pub struct Survey {
    /// The least duration that the horizon cut off.
    pub first_cut: Option<Q>,
    /// Whether a tree had a choice on a loop of delays, or after one.
    pub has_choice: bool,
}

/// The spans of all components, as far as they have been asked for.
pub(super) struct Enumeration<'f> {
    pub trees: &'f [Rc<Trees>],
    pub survey: Survey,
    exits: &'f mut [Option<Exits>],
    horizon: Option<&'f Q>,
    /// The steps of the budget that are left for listing spans.
    allowance: u64,
    known: Map<(usize, State), Rc<[Span]>>,
}

impl<'f> Enumeration<'f> {
    pub fn new(trees: &'f [Rc<Trees>], exits: &'f mut [Option<Exits>], horizon: Option<&'f Q>, allowance: u64) -> Self {
        Enumeration { trees, survey: Survey::default(), exits, horizon, allowance, known: Map::default() }
    }

    /// Frees the memory of the spans so far.
    pub fn forget_spans(&mut self) {
        self.known.clear();
    }

    /// The spans of a state of the component that has `self.trees[index]`.
    pub fn spans(&mut self, index: usize, root: State, meter: &mut Meter) -> Work<Rc<[Span]>> {
        if let Some(known) = self.known.get(&(index, root)) {
            return Ok(Rc::clone(known));
        }
        let (trees, before) = (&self.trees[index], meter.used());
        let exits = self.exits[index].get_or_insert_with(|| Exits::new(trees));
        let mut grower = Grower { trees, exits, horizon: self.horizon, survey: &mut self.survey };
        let spans: Rc<[Span]> = meter.within(self.allowance, |meter| grower.spans(root, meter))?.into();
        self.allowance = self.allowance.saturating_sub(meter.used() - before);
        self.known.insert((index, root), Rc::clone(&spans));
        Ok(spans)
    }
}

/// Grows the trees of one component.
struct Grower<'a> {
    trees: &'a Trees,
    exits: &'a mut Exits,
    horizon: Option<&'a Q>,
    survey: &'a mut Survey,
}

impl Grower<'_> {
    /// Grows all trees in order of duration. Mass that meets in one state at one duration chooses together, which is
    /// enough for the extreme spans, and makes `n` coins with equal delays cost `n²` instead of `2ⁿ`.
    fn spans(&mut self, root: State, meter: &mut Meter) -> Work<Vec<Span>> {
        let mut spans = Interner::default();
        let mut growing = vec![ProjectedTree::rooted_at(root)];
        // Trees with all their mass in the same node have the same continuations, so only one of them is grown.
        let mut bottlenecks = Set::default();
        'trees: while let Some(mut tree) = growing.pop() {
            while let Some(((duration, state), probability)) = tree.next_node() {
                if probability.is_one() && self.survey.has_choice && !bottlenecks.insert((duration.clone(), state)) {
                    continue 'trees;
                }
                meter.pay(cost::TREE_NODE, tree.open_count().min(cost::WIDEST_TREE))?;
                let mut ways = self.ways_on(&duration, state, meter)?;
                self.survey.has_choice |= duration.is_positive() && ways.len() > 1 && self.trees.follows_loop(state);
                // This tree takes the last way, and a copy of it takes each of the others.
                let last = ways.pop().expect("a sure state has a way on");
                for way in ways {
                    meter.pay(cost::TREE_COPY, tree.open_count() + tree.leaf_count())?;
                    let mut copy = tree.clone();
                    copy.add_children(&way, &probability, self.trees);
                    growing.push(copy);
                }
                tree.add_children(&last, &probability, self.trees);
            }
            meter.pay(cost::TREE_LEAVES, tree.leaf_count())?;
            spans.insert(tree.into_span());
        }
        let spans: Vec<Span> = spans.into_iter().collect();
        if spans.len() > MOST_TO_PRUNE { Ok(spans) } else { extreme_points(spans, meter) }
    }

    /// The distinct ways to go on from a node, each up to a leaf or through the next delay.
    fn ways_on(&mut self, duration: &Q, state: State, meter: &mut Meter) -> Work<Vec<Span>> {
        let Some(exits) = self.exits.of(state, self.trees, meter)? else {
            return Ok(vec![self.through_delay(duration, &Distribution::unit(state), meter)?]);
        };
        let mut ways = Vec::new();
        for exit in exits.iter() {
            // Definition 3.2, condition 4: no path may reach a leaf before its first delay.
            if duration.is_positive() || !exit.keys().any(|next| self.trees.is_leaf(next)) {
                ways.push(self.through_delay(duration, exit, meter)?);
            }
        }
        if ways.len() > 1 {
            ways = Interner::from_iter(ways).into_iter().collect();
        }
        Ok(ways)
    }

    /// Lets each state of `exit` take its delay, which adds its mean to the duration. A leaf stays where it is.
    fn through_delay(&mut self, duration: &Q, exit: &Distribution, meter: &mut Meter) -> Work<Span> {
        let mut children = SmallVec::<[(TreeEnd, Q); 2]>::new();
        for (state, mass) in exit.iter() {
            let Some((transition, mean)) = self.trees.delay(*state) else {
                children.push((TreeEnd::At(duration.clone(), *state), mass.clone()));
                continue;
            };
            let then = duration + &mean;
            for (next, weight) in self.trees.automaton.weighted_successors(transition) {
                children.push((self.arrival(&then, next, meter)?, mass * weight));
            }
        }
        meter.pay(cost::TREE_EFFECT, children.len())?;
        Ok(children.into_iter().collect())
    }

    /// Mass that cannot reach a leaf by the horizon is cut off at once.
    fn arrival(&mut self, duration: &Q, state: State, meter: &mut Meter) -> Work<TreeEnd> {
        if let Some(horizon) = self.horizon {
            let earliest = duration + &self.trees.least_durations(meter)?[state];
            if earliest > *horizon {
                if self.survey.first_cut.as_ref().is_none_or(|first| earliest < *first) {
                    self.survey.first_cut = Some(earliest);
                }
                return Ok(TreeEnd::Later);
            }
        }
        Ok(TreeEnd::At(duration.clone(), state))
    }
}
