//! A parametric pair of models: two processes in which some constants are parameters.

use crate::region::Region;
use sojourn_base::automaton::{Name, Network};
use sojourn_base::budget::{Halt, Meter, Work, cost};
use sojourn_base::collections::Sorting;
use sojourn_base::number::{MOST_PARAMETERS, Need, Parameters, Q, Quotient};
use sojourn_base::question::{Relation, Side};
use sojourn_base::text::RawDiagnostic;
use sojourn_language::{self as language, Body, Built, Clocks, Constant, Hiding, Program};
use sojourn_relations::marked;
use std::rc::Rc;

/// The most valuations that are tried in the search for one at which a model can be built.
const MOST_BUILDS: usize = 30;

/// What a model was made from.
#[derive(Clone)]
pub enum ModelSource {
    Text(Rc<Program>, Body),
    /// A model that is not from Sojourn's language, and so has no constants.
    Fixed(Network),
}

pub enum Failure {
    Halt(Halt),
    /// The errors from building the models. There is at least one.
    Mistakes(Vec<RawDiagnostic>),
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Failure {
        Failure::Halt(halt)
    }
}

#[derive(Clone)]
pub struct Family {
    pub origins: [ModelSource; 2],
    pub hiding: Hiding,
    /// The parameters. A *valuation* has a value for each.
    pub names: Vec<Name>,
    /// The valuation that the text gives.
    pub values: Vec<Q>,
    /// A constant whose definition in the text is replaced by this rational function of the parameters.
    pub solved: Option<(Name, Quotient)>,
}

/// The two sides with rational functions for their numbers.
pub struct General {
    pub parameters: Rc<Parameters>,
    pub sides: [Network; 2],
}

impl ModelSource {
    /// The constants that the model uses, with their values.
    pub fn constants(&self) -> Vec<(&Constant, Q)> {
        let ModelSource::Text(program, body) = self else { return Vec::new() };
        let with_value = |constant| Some((constant, Q::clone(program.values.get(&Constant::name(constant))?)));
        program.constants_of(*body).into_iter().filter_map(with_value).collect()
    }
}

impl Family {
    pub fn new(origins: [ModelSource; 2], hiding: Hiding, parameters: Vec<(Name, Q)>) -> Family {
        let (names, values) = parameters.into_iter().unzip();
        Family { origins, hiding, names, values, solved: None }
    }

    /// Makes a parameter of each constant but `unknown` that is a plain positive number, decides no `when`, and occurs
    /// in a rate, delay or weight, but in none that is 0. Those past [`MOST_PARAMETERS`] stay numbers.
    pub fn of_constants(
        origins: [ModelSource; 2],
        hiding: Hiding,
        unknown: Option<&str>,
        meter: &mut Meter,
    ) -> Result<(Family, General), Failure> {
        let used = [origins[Side::Left].constants(), origins[Side::Right].constants()].concat();
        let mut parameters: Vec<(usize, Name, Q)> = Vec::new();
        for (constant, value) in &used {
            let name = constant.name();
            // Two files may mean different things by one name.
            let is_clear =
                used.iter().all(|(other, theirs)| other.name() != name || other.is_plain() && theirs == value);
            if is_clear && value.is_positive() && Some(&*name) != unknown && parameters.iter().all(|it| it.1 != name) {
                parameters.push((constant.word.place.start, name, value.clone()));
            }
        }
        parameters.order_by_key(|parameter| parameter.0);
        let mut parameters: Vec<(Name, Q)> = parameters.into_iter().map(|(_, name, value)| (name, value)).collect();
        let room = MOST_PARAMETERS - usize::from(unknown.is_some());
        loop {
            let family = Family::new(origins.clone(), hiding, parameters[..parameters.len().min(room)].to_vec());
            let near = Parameters::new(&family.names, &family.values);
            let built = family.at(&near.each(), meter);
            let is_on_border = |it: &Quotient| it.at(&family.values).is_none_or(|value| value.is_zero());
            let positive = near.needed(Need::Positive);
            let borders = positive.iter().filter(|it| is_on_border(it)).cloned();
            let mut fixed: Vec<usize> =
                near.needed(Need::Fixed).into_iter().chain(borders).flat_map(|it| it.parameters()).collect();
            if fixed.is_empty() && built.is_ok() {
                let used: Vec<usize> = positive.iter().flat_map(Quotient::parameters).collect();
                fixed.extend((0..family.names.len()).filter(|parameter| !used.contains(parameter)));
            }
            if fixed.is_empty() {
                return Ok((family, General { parameters: near, sides: built? }));
            }
            parameters.retain(|(name, _)| fixed.iter().all(|&parameter| family.names[parameter] != *name));
        }
    }

    /// The values that constants get at a valuation. `None` if one would divide by zero.
    pub fn given(&self, valuation: &[Q]) -> Option<Vec<(Name, Q)>> {
        let mut given: Vec<(Name, Q)> = self.names.iter().cloned().zip(valuation.iter().cloned()).collect();
        if let Some((name, function)) = &self.solved {
            given.push((name.clone(), function.at(valuation)?));
        }
        Some(given)
    }

    /// The two sides at a valuation, whose values may be rational functions.
    pub fn at(&self, valuation: &[Q], meter: &mut Meter) -> Result<[Network; 2], Failure> {
        let mistake = |message| Failure::Mistakes(vec![RawDiagnostic::error(None, message)]);
        let given = self.given(valuation).ok_or_else(|| mistake("a constant divides by zero"))?;
        given[valuation.len()..].iter().for_each(|(_, solved)| solved.need(Need::Positive));
        let mut diagnostics = Vec::new();
        let built = self.origins.each_ref().map(|origin| match origin {
            ModelSource::Fixed(network) => {
                Some(Built { entries: Vec::new(), network: network.clone(), clocks: Clocks::default() })
            }
            ModelSource::Text(program, body) => {
                language::build(program, &program.values_with(&given), *body, self.hiding, &mut diagnostics, meter)
            }
        });
        // Building reports an exhausted budget as a diagnostic. Paying here turns that into a `Halt`.
        meter.pay(cost::SAMPLE, valuation.len())?;
        let [Some(left), Some(right)] = built else {
            diagnostics.retain(RawDiagnostic::is_error);
            return Err(if diagnostics.is_empty() {
                mistake("a constant divides by zero")
            } else {
                Failure::Mistakes(diagnostics)
            });
        };
        match Clocks::clash([(&left.network, left.clocks), (&right.network, right.clocks)]) {
            Some(clash) => Err(Failure::Mistakes(vec![clash])),
            None => {
                // The marks for `eds` do no harm to the other relations.
                let sides = [left.network, right.network];
                Ok(marked(sides.each_ref(), Relation::Eds, meter)?.unwrap_or(sides))
            }
        }
    }

    /// The two sides at a valuation of numbers. `None` if building them reports an error.
    pub fn plain(&self, valuation: &[Q], meter: &mut Meter) -> Work<Option<[Network; 2]>> {
        match self.at(valuation, meter) {
            Ok(sides) => Ok(Some(sides)),
            Err(Failure::Mistakes(_)) => Ok(None),
            Err(Failure::Halt(halt)) => Err(halt),
        }
    }

    /// The two parametric sides. Their rational functions are compared by their values at `valuation`.
    pub fn near(&self, valuation: &[Q], meter: &mut Meter) -> Result<General, Failure> {
        let parameters = Parameters::new(&self.names, valuation);
        Ok(General { sides: self.at(&parameters.each(), meter)?, parameters })
    }

    /// The domain, which is where every rate, delay and weight with a parameter is positive, and one of its valuations.
    ///
    /// The conditions turn up only while building, which stops at a negative one. So this may take several tries.
    pub fn domain(&self, meter: &mut Meter) -> Result<(Region, Vec<Q>, General), Failure> {
        let mut domain = Region::default();
        for seed in 0..MOST_BUILDS {
            let Some(valuation) = domain.sample(&self.values, seed, meter)? else { break };
            let parameters = Parameters::new(&self.names, &valuation);
            let built = self.at(&parameters.each(), meter);
            let conditions = parameters.needed(Need::Positive);
            let signs: Vec<Q> = conditions.iter().map(|it| it.at(&valuation).unwrap_or_default()).collect();
            match built {
                // The build succeeded, so a negative condition belongs to a state that the network never reaches.
                Ok(sides) if !signs.iter().any(Q::is_zero) => {
                    let holding = conditions.into_iter().zip(signs).filter(|(_, sign)| sign.is_positive());
                    return Ok((
                        Region::default().with(holding.map(|(it, _)| it)),
                        valuation,
                        General { parameters, sides },
                    ));
                }
                Err(failure) if signs.iter().all(Q::is_positive) || !parameters.needed(Need::Fixed).is_empty() => {
                    return Err(failure);
                }
                _ => domain = domain.with(conditions),
            }
        }
        let message = "no values of the symbols were found at which all rates, delays and weights are positive";
        Err(Failure::Mistakes(vec![RawDiagnostic::error(None, message)]))
    }
}
