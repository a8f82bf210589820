//! Explores a system as a network of its groups, or else as one automaton.

use crate::Read;
use crate::explore::{Explorer, ModuleGroup, Urgency, initial_states};
use crate::explored::ExploredModel;
use crate::groups::Groups;
use crate::network_shape::{ActionGroup, NetworkShape, shape};
use crate::system::{Port, SyncVector, System, VariableRole};
use sojourn_base::automaton::{Actions, Name, ShapeNode};
use sojourn_base::budget::{Halt, Meter, allowance};
use sojourn_base::collections::{Interner, Set};
use sojourn_base::text::RawDiagnostic;
use std::ops::ControlFlow;

/// The state bound for exploring a group on its own, where it may be infinite without its partners.
const MOST_IN_TRIAL: usize = 100_000;

/// Each group's share of the vectors, and how the groups are put together.
struct Plan<'s> {
    parts: Vec<ModuleGroup<'s>>,
    shape: NetworkShape,
    /// The names that were made up for silent vectors between groups.
    hidden: Vec<Name>,
}

/// The model for a measure, which needs no components.
pub(crate) fn explore_whole(
    system: &System,
    urgency: Urgency,
    warnings: &mut Vec<RawDiagnostic>,
    meter: &mut Meter,
) -> Read<ExploredModel> {
    let whole = Explorer::new(system, &whole(system), urgency).explore(None, warnings, meter)?;
    Ok(ExploredModel::new(system, vec![whole], vec![ShapeNode::Component], Vec::new()))
}

/// Explores a system as a network where possible. `joins` gets the warnings about modules that had to be joined.
pub(crate) fn explore(
    system: &System,
    urgency: Urgency,
    joins: &mut Vec<RawDiagnostic>,
    warnings: &mut Vec<RawDiagnostic>,
    meter: &mut Meter,
) -> Read<ExploredModel> {
    let mut starts = 0;
    initial_states(system, meter, |_, _| {
        starts += 1;
        Ok(if starts > 1 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    })?;
    let mut groups = Groups::new(system, starts == 1);
    // Components synchronise by their actions, so those can be hidden only in the product.
    let hides_actions =
        urgency == Urgency::All && system.vectors.iter().any(|vector| !system.ports[vector.ports[0]].has_rates);
    let plan = if groups.count() > 1 && !hides_actions { plan(system, &mut groups, meter)? } else { None };
    joins.append(&mut groups.warnings);
    let Some(Plan { parts, shape, hidden }) = plan else {
        let whole = explore_whole(system, urgency, warnings, meter)?;
        return Ok(ExploredModel { is_flattened: groups.count() > 1, ..whole });
    };
    let (mut components, mut reached) = (Vec::new(), None);
    for part in shape.order.iter().map(|&group| &parts[group]) {
        let explorer = || Explorer::new(system, part, Urgency::Silent);
        let trial =
            |meter: &mut Meter| meter.up_to_states(MOST_IN_TRIAL, |meter| explorer().explore(None, warnings, meter));
        components.push(match meter.within(allowance::MODULE_TRIAL, trial) {
            Ok(component) => component,
            Err(error) if error == Halt::Stopped.into() => return Err(error),
            // The error or the size may be unreachable, so explore only the local states that the whole model reaches.
            Err(_) => {
                if reached.is_none() {
                    reached =
                        Some(Explorer::new(system, &whole(system), urgency).explore(None, warnings, meter)?.valuations);
                }
                explorer().explore(reached.as_ref(), warnings, meter)?
            }
        });
    }
    Ok(ExploredModel::new(system, components, shape.nodes, hidden))
}

/// The action that a vector results in. `None` if it is silent or has only rates.
fn action_of(system: &System, vector: &SyncVector) -> Option<Name> {
    let mut commands = system.modules[system.ports[vector.ports[0]].module].commands.iter();
    let is_instant = !system.ports[vector.ports[0]].has_rates
        || commands.any(|it| it.port == Some(vector.ports[0]) && !it.is_timed());
    vector.result.clone().filter(|_| is_instant)
}

fn title(system: &System, modules: &[usize]) -> String {
    modules.iter().map(|&module| &*system.modules[module].word.name).collect::<Vec<_>>().join(", ")
}

fn whole(system: &System) -> ModuleGroup<'_> {
    let modules: Vec<usize> = (0..system.modules.len()).collect();
    ModuleGroup {
        title: title(system, &modules),
        modules,
        slots: system.slots().filter(|&slot| system.variables[slot].role == VariableRole::State).collect(),
        vectors: system.vectors.iter().map(|vector| (vector.ports.clone(), action_of(system, vector))).collect(),
        labels: system.labels.iter().collect(),
    }
}

/// The groups with their slots and labels, but no vectors yet.
fn parts<'s>(system: &'s System, groups: &Groups) -> Vec<ModuleGroup<'s>> {
    let (numbers, all) = (groups.numbers(), whole(system));
    let part = |group: usize| {
        let modules: Vec<usize> = all.modules.iter().copied().filter(|&module| numbers[module] == group).collect();
        ModuleGroup {
            title: title(system, &modules),
            modules,
            slots: Vec::new(),
            vectors: Vec::new(),
            labels: Vec::new(),
        }
    };
    let mut parts: Vec<ModuleGroup> = (0..groups.count()).map(part).collect();
    for &slot in &all.slots {
        parts[numbers[groups.home_of_slot(slot)]].slots.push(slot);
    }
    for label in all.labels {
        parts[numbers[groups.home_of(&label.condition)]].labels.push(label);
    }
    parts
}

/// `None` if the groups had to be joined after all.
fn plan<'s>(system: &'s System, groups: &mut Groups, meter: &mut Meter) -> Read<Option<Plan<'s>>> {
    let (numbers, mut parts) = (groups.numbers(), parts(system, groups));
    let group_of = |port: Port| numbers[system.ports[port].module];
    let mut names: Interner<Name> = system.actions().cloned().collect();
    let mut families: Vec<ActionGroup> = Vec::new();
    let (mut hidden, mut first_hidden, mut shares) = (Vec::new(), None, Set::default());
    for vector in &system.vectors {
        let members: Interner<usize> = vector.ports.iter().map(|&port| group_of(port)).collect();
        let action = match action_of(system, vector) {
            Some(action) => action,
            None if members.len() == 1 => {
                parts[members[0]].vectors.push((vector.ports.clone(), None));
                continue;
            }
            None => {
                first_hidden.get_or_insert(vector.place);
                hidden.push(fresh(&system.ports[vector.ports[0]].action.name, &mut names));
                hidden[hidden.len() - 1].clone()
            }
        };
        for &group in &members {
            let own: Vec<Port> = vector.ports.iter().copied().filter(|&port| group_of(port) == group).collect();
            if shares.insert((own.clone(), action.clone())) {
                parts[group].vectors.push((own, Some(action.clone())));
            }
        }
        let number = names.insert_full(action).0;
        families.extend(
            (families.len()..=number)
                .map(|at| ActionGroup { action: names[at].clone(), meetings: Interner::default() }),
        );
        families[number].meetings.insert(vector.ports.iter().map(|&port| (group_of(port), port)).collect());
    }
    let Some(mut shape) = shape(parts.len(), families, meter)? else {
        groups.join_all(
            system.vectors.first().map(|vector| vector.place),
            "no parallel operator synchronises as these vectors do",
        );
        return Ok(None);
    };
    if let Some(place) = first_hidden {
        let message =
            "automata synchronise silently here, so as under `hide` the model is one component, which matters to `eds`";
        groups.warnings.push(RawDiagnostic::warning(place, message));
    } else if let Some(ShapeNode::Parallel { sync, .. }) = shape.nodes.last_mut() {
        // `eds` sees an offered action even if no vector takes it, so it gets a fresh name that is always blocked.
        let used: Set<Port> = system.vectors.iter().flat_map(|vector| vector.ports.iter().copied()).collect();
        let mut actions: Vec<Name> = sync.iter().cloned().collect();
        for port in
            (0..system.ports.len()).map(Port::new).filter(|port| !used.contains(port) && !system.ports[*port].has_rates)
        {
            actions.push(fresh(&system.ports[port].action.name, &mut names));
            parts[group_of(port)].vectors.push((vec![port], actions.last().cloned()));
        }
        *sync = Actions::new(actions);
    }
    Ok(Some(Plan { parts, shape, hidden }))
}

/// `name`, or else `name (2)` and so on.
fn fresh(name: &str, taken: &mut Interner<Name>) -> Name {
    let (mut candidate, mut number): (Name, usize) = (name.into(), 1);
    while !taken.insert(candidate.clone()) {
        // After 100 tries, jump past the number of names in use, so that many equal names do not take quadratic time.
        number = if number < 100 { number + 1 } else { number.max(taken.len()) + 1 };
        candidate = format!("{name} ({number})").into();
    }
    candidate
}
