//! The bisimulation game as the reader sees it. Until it is over, nothing here reveals a verdict or a class.

use crate::lighting::Lighting;
use crate::naming::{distinct, step_name};
use crate::panes::Needed;
use crate::picture::TransitionView;
use crate::states::{StateView, Viewer};
use serde::Serialize;
use sojourn_base::automaton::State;
use sojourn_base::budget::{Meter, Work};
use sojourn_base::collections::Interner;
use sojourn_base::question::Side;
use sojourn_relations::evidence::{Game, GameMove, Narrator, Prose, Role, Turn};
use tsify::Tsify;

/// How many of the latest rounds are described.
const ROUNDS_TO_TELL: usize = 4;

#[derive(Serialize, Tsify)]
pub struct GameView {
    states: [StateView; 2],
    /// The last rounds by their numbers, each with its attack and perhaps its answer.
    rounds: Vec<(usize, Vec<Prose>)>,
    /// Left and right: the moves of the last round.
    lit: [Lighting; 2],
    turn: TurnView,
    options: Vec<OptionView>,
    /// What each option is called in a link.
    names: Vec<String>,
    /// How many of the reader's choices were on offer.
    taken: usize,
}

#[derive(Serialize, Tsify)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum TurnView {
    Attack,
    Answer,
    Pair,
    /// `slip` is the round in which the reader let an equivalent pair become different, or a different one equivalent.
    Over {
        winner: Role,
        reason: Prose,
        slip: Option<usize>,
    },
}

#[derive(Serialize, Tsify)]
pub struct OptionView {
    /// The side that moves. Absent for a pair.
    side: Option<Side>,
    title: Prose,
    /// Left and right: the ids of the states that it leads to.
    ends: [Vec<String>; 2],
    /// The keys of the transitions that it takes.
    transitions: Vec<String>,
}

/// A game with the reader's choices so far, so that the next one need not play them again.
pub(crate) struct Match {
    game: Game,
    choices: Vec<String>,
}

impl Match {
    /// The game after the options of these names, up to the first that is not on offer. It always starts from the roots.
    pub fn after(
        last: Option<Match>,
        narrator: Narrator,
        role: Role,
        choices: &[String],
        meter: &mut Meter,
    ) -> Work<Match> {
        let mut played = match last.filter(|last| last.game.role == role && choices.starts_with(&last.choices)) {
            Some(last) => last,
            None => Match { game: Game::new(narrator.analysis, role, meter)?, choices: Vec::new() },
        };
        for choice in &choices[played.choices.len()..] {
            let Some(option) = played.option_names(narrator).iter().position(|name| name == choice) else { break };
            played.game.choose(narrator.analysis, option, meter)?;
            played.choices.push(choice.clone());
        }
        Ok(played)
    }

    fn option_names(&self, narrator: Narrator) -> Vec<String> {
        let of_move = |each: &GameMove| {
            let side = narrator.analysis.side(each.play.start).name();
            format!("{side}: {}", step_name(narrator, each.label, each.ends.keys().map(|(_, end)| end)))
        };
        distinct(match &self.game.turn {
            Turn::Attack(moves) | Turn::Answer(moves) => moves.iter().map(of_move).collect(),
            Turn::Pair(pairs) => {
                pairs.iter().map(|it| it.map(|state| narrator.plain_name(state)).join(" and ")).collect()
            }
            Turn::Over(_) => Vec::new(),
        })
    }

    pub fn view(&self, narrator: Narrator, meter: &mut Meter) -> Work<GameView> {
        let (game, analysis, viewer) = (&self.game, narrator.analysis, Viewer { narrator, classified: None });
        let mut lit = <[Lighting; 2]>::default();
        for each in game.rounds.last().into_iter().flatten() {
            lit[analysis.side(each.play.start)] = Lighting::of_play(analysis, &each.play, meter)?;
        }
        let attack = |each: &GameMove| move_option(viewer, each, narrator.title(each.label, &each.play));
        let answer = |each: &GameMove| move_option(viewer, each, narrator.answer_title(each));
        let (turn, options) = match &game.turn {
            Turn::Attack(moves) => (TurnView::Attack, moves.iter().map(attack).collect()),
            Turn::Answer(moves) => (TurnView::Answer, moves.iter().map(answer).collect()),
            Turn::Pair(pairs) => (TurnView::Pair, pairs.iter().map(|&pair| pair_option(viewer, pair)).collect()),
            &Turn::Over(ending) => {
                let (winner, reason) = (ending.winner(), narrator.ending(ending));
                (TurnView::Over { winner, reason, slip: game.turning_point }, Vec::new())
            }
        };
        let told = game.rounds.iter().enumerate().skip(game.rounds.len().saturating_sub(ROUNDS_TO_TELL));
        let rounds = told.map(|(at, moves)| (at + 1, moves.iter().map(|each| narrator.move_made(each)).collect()));
        Ok(GameView {
            states: game.states.map(|state| viewer.state(state)),
            rounds: rounds.collect(),
            lit,
            turn,
            options,
            names: self.option_names(narrator),
            taken: self.choices.len(),
        })
    }
}

impl GameView {
    pub(crate) fn needed(&self, side: Side) -> Needed {
        let ends = self.options.iter().flat_map(|option| &option.ends[side]).cloned();
        Needed::new(Some(self.states[side].id.clone()), ends.chain(self.lit[side].states()).collect())
    }
}

fn move_option(viewer: Viewer, each: &GameMove, title: Prose) -> OptionView {
    let (analysis, mut ends) = (viewer.narrator.analysis, <[Vec<String>; 2]>::default());
    let side = analysis.side(each.play.start);
    let timely = each.play.ends.keys().chain(each.ends.keys()).filter(|&(duration, _)| !analysis.is_later(duration));
    ends[side] =
        timely.map(|(_, end)| end).collect::<Interner<State>>().into_iter().map(|end| viewer.id(end)).collect();
    let passages = each.play.transitions().filter_map(|(flow, transition)| analysis.passage(flow.state, transition));
    let transitions =
        passages.map(|it| TransitionView::new(&it.source, &it.label, it.targets.iter().cloned()).key).collect();
    OptionView { side: Some(side), title, ends, transitions }
}

fn pair_option(viewer: Viewer, pair: [State; 2]) -> OptionView {
    let names = pair.map(|state| Prose::state(viewer.narrator.plain_name(state)));
    let (title, ends) = (Prose::joined(names.into(), "", " and "), pair.map(|state| vec![viewer.id(state)]));
    OptionView { side: None, title, ends, transitions: Vec::new() }
}
