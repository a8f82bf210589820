//! What became of each state in a reduction: usually one new state, a mixture if it vanishes, or nothing.
//!
//! Along a chain of coins the probabilities of the mixtures get ever longer, and most are never asked for. So a mixture
//! may be of earlier mixtures, and is worked out only on demand.

use super::{Distribution, State};
use crate::budget::{Meter, Work, cost};
use crate::number::{Q, Vector};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum StateImage {
    Nothing,
    Point(State),
    /// By its position.
    Mixture(u32),
}

#[derive(Clone)]
pub struct StateMap {
    images: Vec<StateImage>,
    /// Each has at least two parts, which are points or earlier mixtures.
    mixtures: Vec<Vector<StateImage>>,
}

/// The distribution `parts / scale`. Long fractions are added over a common denominator, and not put in lowest terms.
#[derive(Clone, Default)]
struct Unreduced {
    parts: Distribution,
    scale: Q,
}

impl FromIterator<Option<State>> for StateMap {
    fn from_iter<I: IntoIterator<Item = Option<State>>>(points: I) -> StateMap {
        let images = points.into_iter().map(|point| point.map_or(StateImage::Nothing, StateImage::Point));
        StateMap { images: images.collect(), mixtures: Vec::new() }
    }
}

impl StateMap {
    /// The one new state that a state became, if there is just one.
    #[inline(always)]
    pub fn point(&self, state: State) -> Option<State> {
        if let StateImage::Point(new) = self.images[state] { Some(new) } else { None }
    }

    /// The image of a state. If it is a mixture, it must have been [set](Self::set) or [worked out](Self::work_out).
    pub fn get(&self, state: State) -> impl Iterator<Item = (State, &Q)> {
        const ONE: &Q = &Q::ONE;
        let parts =
            if let StateImage::Mixture(at) = self.images[state] { &self.mixtures[at as usize][..] } else { &[] };
        let points = parts.iter().map(|(part, mass)| match part {
            StateImage::Point(new) => (*new, mass),
            _ => unreachable!("it has been worked out"),
        });
        points.chain(self.point(state).map(|new| (new, ONE)))
    }

    /// Lets a state become this distribution of new states.
    pub fn set(&mut self, state: State, image: &Distribution) {
        self.images[state] = self.mixture(image.map_keys(|&new| StateImage::Point(new)));
    }

    /// Lets a state become what these old states have become.
    pub fn follow(&mut self, state: State, onward: &Distribution) {
        self.images[state] = self.mixture(onward.map_keys(|&old| self.images[old]));
    }

    fn mixture(&mut self, parts: Vector<StateImage>) -> StateImage {
        match parts[..] {
            [] | [(StateImage::Nothing, _), ..] => StateImage::Nothing,
            [(only, _)] => only,
            _ => {
                self.mixtures.push(parts);
                StateImage::Mixture(self.mixtures.len() as u32 - 1)
            }
        }
    }

    /// Forgets the states from this one on.
    pub fn truncate(&mut self, states: usize) {
        self.images.truncate(states);
    }

    /// This map followed by `next`.
    pub fn then(mut self, mut next: StateMap) -> StateMap {
        let mut moved = Vec::new();
        let follow = |image: StateImage, next: &StateMap, moved: &[StateImage]| match image {
            StateImage::Nothing => StateImage::Nothing,
            StateImage::Point(state) => next.images[state],
            StateImage::Mixture(at) => moved[at as usize],
        };
        for parts in &self.mixtures {
            let parts = parts.map_keys(|&part| follow(part, &next, &moved));
            moved.push(next.mixture(parts));
        }
        self.images.iter_mut().for_each(|image| *image = follow(*image, &next, &moved));
        StateMap { images: self.images, mixtures: next.mixtures }
    }

    /// Turns the mixtures of these states into mixtures of new states.
    pub fn work_out(&mut self, states: &mut dyn Iterator<Item = State>, meter: &mut Meter) -> Work<()> {
        let position = |image: StateImage| if let StateImage::Mixture(at) = image { Some(at as usize) } else { None };
        let mut is_wanted = vec![false; self.mixtures.len()];
        for at in states.filter_map(|state| position(self.images[state])) {
            is_wanted[at] = true;
        }
        // For each mixture, the last one that needs it.
        let mut last_use = vec![None; self.mixtures.len()];
        for at in (0..self.mixtures.len()).rev() {
            if is_wanted[at] || last_use[at].is_some() {
                for part in self.mixtures[at].keys().filter_map(position) {
                    last_use[part].get_or_insert(at);
                }
            }
        }
        let mut known = vec![Unreduced::default(); self.mixtures.len()];
        for (at, parts) in self.mixtures.iter_mut().enumerate() {
            if !is_wanted[at] && last_use[at].is_none() {
                continue;
            }
            let own = Unreduced::mixture(parts, &known);
            meter.pay(cost::BYPASS, own.parts.len())?;
            for part in parts.keys().filter_map(position).filter(|&part| last_use[part] == Some(at)) {
                known[part] = Unreduced::default();
            }
            if is_wanted[at] {
                *parts = own.parts.scaled(&own.scale.inverse()).map(|(new, it)| (StateImage::Point(new), it)).collect();
            }
            known[at] = own;
        }
        Ok(())
    }

    /// The image of each state.
    pub fn distributions(&self, meter: &mut Meter) -> Work<Vec<Distribution>> {
        let (mut map, states) = (self.clone(), (0..self.images.len()).map(State::new));
        map.work_out(&mut states.clone(), meter)?;
        Ok(states.map(|state| map.get(state).map(|(new, mass)| (new, mass.clone())).collect()).collect())
    }
}

impl Unreduced {
    fn mixture(parts: &Vector<StateImage>, known: &[Unreduced]) -> Unreduced {
        let earlier =
            |part: StateImage| if let StateImage::Mixture(at) = part { Some(&known[at as usize]) } else { None };
        let factor =
            |(part, mass): &(StateImage, Q)| earlier(*part).map_or_else(|| mass.clone(), |it| mass / &it.scale);
        let is_long = |number: &Q| number.as_small().is_none() && number.function().is_none();
        let is_plain = |it: &Unreduced| it.scale.is_one() && !it.parts.iter().any(|(_, mass)| is_long(mass));
        let mut scale = Q::ONE;
        if !parts.keys().filter_map(earlier).all(is_plain) {
            for factor in parts.iter().map(factor).filter(|factor| factor.function().is_none()) {
                scale = &scale * &(&scale * &factor).denominator();
            }
        }
        let mut terms = Vec::new();
        for part in parts.iter() {
            let weight = &factor(part) * &scale;
            match part.0 {
                StateImage::Point(new) => terms.push((new, weight)),
                other => terms.extend(earlier(other).into_iter().flat_map(|it| it.parts.scaled(&weight))),
            }
        }
        Unreduced { parts: terms.into_iter().collect(), scale }
    }
}
