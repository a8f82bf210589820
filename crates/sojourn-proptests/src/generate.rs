//! Random models as text. Each has the processes `S0` and `T0`, where the second is the first after a few rewrites that
//! keep some relation, or nearly do.

use proptest::prelude::*;
use sojourn_base::number::{Parameters, Q, Vector};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flavour {
    /// Rates and chance.
    Markov,
    /// Mostly `tau` cycles and one action, where vanishing is hardest to judge.
    Tangled,
    /// Fixed delays without chance, so that `timed` applies.
    Fixed,
    /// Fixed delays and chance.
    FixedWithChance,
    /// Neither time nor chance.
    Plain,
}

#[derive(Clone, PartialEq)]
enum RandomLabel {
    Tau,
    Action(char),
    /// With its expected duration.
    Wait(Q),
}

type RandomTarget = Vector<usize>;

#[derive(Clone)]
struct Sketch {
    flavour: Flavour,
    states: Vec<Vec<(RandomLabel, RandomTarget)>>,
}

/// Turns a list of random numbers into choices.
struct Dice {
    numbers: std::vec::IntoIter<u32>,
    /// Rational functions to use in place of numbers, if there are any: probabilities, and expected durations.
    shares: Vec<Q>,
    waits: Vec<Q>,
}

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.numbers.next().expect("there are enough numbers") as usize % bound
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    fn share(&mut self) -> Q {
        if self.shares.is_empty() { Q::ratio(1, self.pick(&[2, 2, 3, 4])) } else { self.pick(&self.shares.clone()) }
    }

    fn wait(&mut self) -> Q {
        if self.waits.is_empty() { Q::ratio(1, self.pick(&[1, 1, 2, 3])) } else { self.pick(&self.waits.clone()) }
    }
}

fn mixed(share: &Q, first: &RandomTarget, second: &RandomTarget) -> RandomTarget {
    first.scaled(share).chain(second.scaled(&(&Q::ONE - share))).collect()
}

impl Sketch {
    fn new(flavour: Flavour, size: usize, dice: &mut Dice) -> Sketch {
        let shapes: &[&str] = match flavour {
            Flavour::Tangled => &["tt", "tt", "tt", "tt", "ta", "tta", "t", "a", "aa", "w", ""],
            Flavour::Plain => &["t", "tt", "a", "aa", "ta", "tta", "taa", ""],
            _ => &["t", "tt", "tt", "w", "w", "w", "w", "a", "a", "aa", "ta", "tta", "wa", ""],
        };
        let mut sketch = Sketch { flavour, states: vec![Vec::new(); size] };
        let forward = if flavour == Flavour::Tangled { 0 } else { dice.pick(&[3, 8, 10]) };
        for state in 0..size {
            for kind in if state + 1 == size { dice.pick(&["a", ""]) } else { dice.pick(shapes) }.chars() {
                let head = match kind {
                    't' => RandomLabel::Tau,
                    'a' => {
                        RandomLabel::Action(if flavour == Flavour::Tangled { 'a' } else { dice.pick(&['a', 'a', 'b']) })
                    }
                    _ => RandomLabel::Wait(dice.wait()),
                };
                let from = if dice.below(10) < forward && state + 1 < size { state + 1 } else { 0 };
                let target = sketch.target(from, dice);
                sketch.states[state].push((head, target));
            }
        }
        sketch
    }

    fn has_chance(&self) -> bool {
        !matches!(self.flavour, Flavour::Fixed | Flavour::Plain)
    }

    fn target(&self, from: usize, dice: &mut Dice) -> RandomTarget {
        let [first, second] = [(); 2].map(|()| RandomTarget::unit(from + dice.below(self.states.len() - from)));
        if self.has_chance() && dice.below(5) < 2 { mixed(&dice.share(), &first, &second) } else { first }
    }

    fn fresh(&mut self, transitions: Vec<(RandomLabel, RandomTarget)>) -> RandomTarget {
        self.states.push(transitions);
        RandomTarget::unit(self.states.len() - 1)
    }

    fn rewrite(&mut self, dice: &mut Dice) {
        let state = dice.below(self.states.len());
        let Some(at) = (!self.states[state].is_empty()).then(|| dice.below(self.states[state].len())) else { return };
        let (mut head, old) = self.states[state][at].clone();
        let (next, own) = (self.states[old[0].0].clone(), RandomTarget::unit(self.states.len()));
        let target = match (dice.below(if matches!(head, RandomLabel::Wait(_)) { 10 } else { 6 }), head.clone()) {
            (0, _) => self.fresh(vec![(RandomLabel::Tau, old)]),
            (1, _) if self.has_chance() => self.fresh(vec![(RandomLabel::Tau, mixed(&dice.share(), &own, &old))]),
            (1, _) => self.fresh(vec![(RandomLabel::Tau, own), (RandomLabel::Tau, old)]),
            (2, _) => {
                let shadow = next.into_iter().filter(|(head, _)| !matches!(head, RandomLabel::Wait(_))).take(1);
                self.fresh(shadow.chain([(RandomLabel::Tau, old)]).collect())
            }
            (3, _) => self.target(0, dice),
            (4 | 5, RandomLabel::Tau | RandomLabel::Action(_)) => {
                let after = |(next, mass): &(usize, Q)| {
                    let tau = self.states[*next].iter().find(|(head, _)| *head == RandomLabel::Tau);
                    tau.map_or(RandomTarget::unit(*next), |(_, target)| target.clone()).scaled(mass).collect::<Vec<_>>()
                };
                let saturated: RandomTarget = old.iter().flat_map(after).collect();
                let extra = if self.has_chance() && dice.below(2) == 0 {
                    mixed(&dice.share(), &saturated, &old)
                } else {
                    saturated
                };
                self.states[state].push((head.clone(), extra));
                old
            }
            (kind, RandomLabel::Wait(whole)) => {
                let first = &whole * &dice.share();
                let second = RandomLabel::Wait(&whole - &first);
                head = RandomLabel::Wait(first);
                let choices: Vec<RandomTarget> =
                    next.into_iter().filter(|(head, _)| *head == RandomLabel::Tau).map(|(_, to)| to).collect();
                match kind {
                    4..=6 if !choices.is_empty() => {
                        let hoisted = choices
                            .into_iter()
                            .map(|to| (RandomLabel::Tau, self.fresh(vec![(second.clone(), to)])))
                            .collect();
                        self.fresh(hoisted)
                    }
                    7 => old
                        .into_iter()
                        .map(|(to, mass)| (self.fresh(vec![(second.clone(), RandomTarget::unit(to))])[0].0, mass))
                        .collect(),
                    _ => self.fresh(vec![(second, old)]),
                }
            }
            _ => old,
        };
        self.states[state][at] = (head, target);
    }

    fn text(&self, prefix: char) -> String {
        let transition = |(head, target): &(RandomLabel, RandomTarget)| {
            let head = match head {
                RandomLabel::Tau => "tau".into(),
                RandomLabel::Action(name) => name.to_string(),
                RandomLabel::Wait(duration) if matches!(self.flavour, Flavour::Markov | Flavour::Tangled) => {
                    format!("rate({})", duration.inverse().expression())
                }
                RandomLabel::Wait(duration) => format!("delay({})", duration.expression()),
            };
            let branches: Vec<String> =
                target.iter().map(|(state, mass)| format!("{}: {prefix}{state}", mass.expression())).collect();
            format!("{head} . {{{}}}", branches.join(", "))
        };
        let definition = |(state, transitions): (usize, &Vec<_>)| {
            let summands: Vec<String> =
                transitions.iter().map(transition).chain(transitions.is_empty().then(|| "0".into())).collect();
            format!("{prefix}{state} = {}\n", summands.join(" + "))
        };
        self.states.iter().enumerate().map(definition).collect()
    }
}

/// Also defines `C0`, a small unrelated process, and `Both`, from which the states of `S0` and `T0` are reachable.
pub fn model(flavours: &'static [Flavour], size: usize) -> impl Strategy<Value = (Flavour, String)> {
    numbers()
        .prop_map(move |numbers| rolled(flavours, size, &mut Dice { numbers, shares: Vec::new(), waits: Vec::new() }))
}

/// The same, but it uses the rates `l` and `m` and the probabilities `p` and `q`, which it does not define.
pub fn model_with_parameters(flavours: &'static [Flavour], size: usize) -> impl Strategy<Value = String> {
    numbers().prop_map(move |numbers| {
        let half = Q::ratio(1, 2);
        let parameters =
            Parameters::new(&["l", "m", "p", "q"].map(Into::into), &[Q::ONE, Q::ONE, half.clone(), half.clone()]);
        let [l, m, p, q] = &parameters.each()[..] else { unreachable!() };
        let shares = vec![half, p.clone(), p.clone(), q.clone(), &Q::ONE - p];
        let waits = vec![l.inverse(), l.inverse(), m.inverse(), (l + l).inverse(), Q::ONE];
        rolled(flavours, size, &mut Dice { numbers, shares, waits }).1
    })
}

fn numbers() -> impl Strategy<Value = std::vec::IntoIter<u32>> {
    prop::collection::vec(any::<u32>(), 400).prop_map(Vec::into_iter)
}

fn rolled(flavours: &[Flavour], size: usize, dice: &mut Dice) -> (Flavour, String) {
    let flavour = dice.pick(flavours);
    let left = Sketch::new(flavour, 3 + dice.below(size - 2), dice);
    let mut right = left.clone();
    for _ in 0..1 + dice.below(4) {
        right.rewrite(dice);
    }
    let context = Sketch::new(flavour, 2 + dice.below(2), dice);
    (flavour, format!("{}{}{}Both = left . S0 + right . T0\n", left.text('S'), right.text('T'), context.text('C')))
}

pub const ALL: &[Flavour] =
    &[Flavour::Markov, Flavour::Markov, Flavour::Tangled, Flavour::Fixed, Flavour::FixedWithChance, Flavour::Plain];
/// Those that may stand in a network.
pub const PARALLEL: &[Flavour] = &[Flavour::Markov, Flavour::Markov, Flavour::Markov, Flavour::Tangled, Flavour::Plain];

pub fn operator() -> impl Strategy<Value = &'static str> {
    prop::sample::select(&["|||", "|[a]|", "|[a, b]|"][..])
}

impl Flavour {
    pub fn relations(self) -> &'static [crate::Relation] {
        &crate::Relation::ALL[..if matches!(self, Flavour::Fixed | Flavour::Plain) { 4 } else { 3 }]
    }
}
