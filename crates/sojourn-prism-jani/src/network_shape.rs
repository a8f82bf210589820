//! Finds a tree of parallel operators that is equivalent to a set of synchronisation vectors.
//!
//! Each operator either synchronises its two sides on an action or interleaves them. So at each operator, the vectors
//! of one action must either each stay on one side, or be every combination of a vector on the left with one on the
//! right. PRISM's default composition always fits, since it has one vector for each action.

use crate::system::Port;
use sojourn_base::automaton::{Actions, Name, ShapeNode};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Interner;

/// Up to this many components, every split is tried. Beyond, only those that keep their order or take one out.
const MOST_TO_SEARCH: usize = 12;

/// The ports that take part in one vector, each with its component.
pub(crate) type Meeting = Vec<(usize, Port)>;

/// All vectors that result in one action.
pub(crate) struct ActionGroup {
    pub action: Name,
    pub meetings: Interner<Meeting>,
}

#[derive(Default)]
pub(crate) struct NetworkShape {
    pub nodes: Vec<ShapeNode>,
    /// The components in the order of the nodes.
    pub order: Vec<usize>,
}

struct Split {
    sync: Vec<Name>,
    sides: [(Vec<usize>, Vec<ActionGroup>); 2],
}

enum Task {
    Shape(Vec<usize>, Vec<ActionGroup>),
    Join(Actions),
}

/// `None` if there is no such tree.
pub(crate) fn shape(components: usize, families: Vec<ActionGroup>, meter: &mut Meter) -> Work<Option<NetworkShape>> {
    let (mut shape, mut tasks) = (NetworkShape::default(), vec![Task::Shape((0..components).collect(), families)]);
    while let Some(task) = tasks.pop() {
        match task {
            Task::Join(sync) => shape.nodes.push(ShapeNode::Parallel { sync, operands: 2 }),
            Task::Shape(members, _) if members.len() == 1 => {
                shape.nodes.push(ShapeNode::Component);
                shape.order.extend(members);
            }
            Task::Shape(members, families) => {
                let Some(Split { sync, sides: [left, right] }) = first_split(&members, &families, meter)? else {
                    return Ok(None);
                };
                tasks.extend([
                    Task::Join(Actions::new(sync)),
                    Task::Shape(right.0, right.1),
                    Task::Shape(left.0, left.1),
                ]);
            }
        }
    }
    Ok(Some(shape))
}

fn first_split(members: &[usize], families: &[ActionGroup], meter: &mut Meter) -> Work<Option<Split>> {
    let count = members.len();
    let tails = (1..count).rev().map(|at| members[at..].to_vec());
    let singles = members.iter().map(|&member| vec![member]);
    let subset = |mask: usize| (1..count).filter(|at| mask >> (at - 1) & 1 == 1).map(|at| members[at]).collect();
    let subsets = (1..if count <= MOST_TO_SEARCH { 1 << (count - 1) } else { 1 }).map(subset);
    let size: usize = families.iter().flat_map(|family| &family.meetings).map(Vec::len).sum();
    for right in tails.chain(singles).chain(subsets) {
        meter.pay(cost::SHAPING, size)?;
        if let Some(split) = split(members, right, families) {
            return Ok(Some(split));
        }
    }
    Ok(None)
}

/// Splits off `right`, a sorted subset of `members`. `None` if no operator between the two sides fits the vectors.
fn split(members: &[usize], right: Vec<usize>, families: &[ActionGroup]) -> Option<Split> {
    let is_right = |component: &usize| right.binary_search(component).is_ok();
    let (mut sync, mut halves) = (Vec::new(), [Vec::new(), Vec::new()]);
    for ActionGroup { action, meetings } in families {
        let (mut sides, mut crossing) = ([Interner::default(), Interner::default()], 0);
        for meeting in meetings {
            let (on_right, on_left): (Meeting, Meeting) =
                meeting.iter().partition(|(component, _)| is_right(component));
            crossing += usize::from(!on_left.is_empty() && !on_right.is_empty());
            for (side, own) in sides.iter_mut().zip([on_left, on_right]).filter(|(_, own)| !own.is_empty()) {
                side.insert(own);
            }
        }
        if crossing > 0 {
            if crossing != meetings.len() || crossing != sides[0].len() * sides[1].len() {
                return None;
            }
            sync.push(action.clone());
        }
        for (half, meetings) in halves.iter_mut().zip(sides).filter(|(_, meetings)| !meetings.is_empty()) {
            half.push(ActionGroup { action: action.clone(), meetings });
        }
    }
    let (left, [on_left, on_right]) = (members.iter().copied().filter(|member| !is_right(member)).collect(), halves);
    Some(Split { sync, sides: [(left, on_left), (right, on_right)] })
}
