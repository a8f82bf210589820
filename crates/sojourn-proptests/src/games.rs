//! In the game, the player who is right wins: the engine against any reader, and a reader who plays well against the engine.

use crate::generate::{ALL, PARALLEL, model, operator};
use crate::tally::Tally;
use crate::{for_all, from_each_state, meter, network, pairs, plainly};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use sojourn_base::automaton::Network;
use sojourn_base::collections::Set;
use sojourn_base::question::{Claim, Relation};
use sojourn_relations::Pair;
use sojourn_relations::evidence::{Analysis, Game, Role, Turn};
use std::collections::VecDeque;

fn options(game: &Game) -> usize {
    match &game.turn {
        Turn::Attack(moves) | Turn::Answer(moves) => moves.len(),
        Turn::Pair(pairs) => pairs.len(),
        Turn::Over(_) => 0,
    }
}

fn winner(game: &Game) -> Option<Role> {
    if let Turn::Over(ending) = game.turn { Some(ending.winner()) } else { None }
}

fn after(game: &Game, analysis: &Analysis, option: usize) -> Game {
    let mut next = game.clone();
    next.choose(analysis, option, &mut meter()).unwrap();
    next
}

/// Whether some way through the reader's options wins. The engine's replies depend on the two states alone.
fn can_be_won(analysis: &Analysis, role: Role) -> bool {
    let (mut open, mut seen) = (VecDeque::from([Game::new(analysis, role, &mut meter()).unwrap()]), Set::default());
    while let Some(game) = if role == Role::Attacker { open.pop_front() } else { open.pop_back() } {
        if winner(&game) == Some(role) {
            return true;
        }
        let is_promising = match game.turn {
            Turn::Attack(_) => seen.insert(game.states),
            _ => role == Role::Attacker || analysis.are_equivalent(game.states),
        };
        open.extend((0..options(&game)).filter(|_| is_promising).map(|option| after(&game, analysis, option)));
    }
    false
}

fn is_fair(sides: [&Network; 2], relation: Relation, dice: &[usize], tally: &mut Tally) -> TestCaseResult {
    let Some(are_equivalent) = plainly(sides[0], relation, sides[1]) else { return Ok(()) };
    let (claim, right, wrong) = match are_equivalent {
        true => (Claim::Equivalent, Role::Defender, Role::Attacker),
        false => (Claim::Different, Role::Attacker, Role::Defender),
    };
    let mut analysis = Analysis::new(Pair::new(sides), relation, claim, Default::default(), &mut meter()).unwrap();
    analysis.classify(&mut meter()).unwrap();
    for dice in dice.chunks(dice.len() / 3) {
        let (mut game, mut dice) = (Game::new(&analysis, wrong, &mut meter()).unwrap(), dice.iter().cycle());
        while options(&game) > 0 {
            game = after(&game, &analysis, dice.next().unwrap() % options(&game));
        }
        prop_assert_eq!(winner(&game), Some(right), "{} after {} rounds", relation, game.rounds.len());
        tally.saw(format!("{relation}: the engine wins as {right:?}"));
        if game.rounds.len() > 2 {
            tally.saw("a long game");
        }
    }
    prop_assert!(can_be_won(&analysis, right), "{} as {:?}", relation, right);
    Ok(())
}

fn dice() -> impl Strategy<Value = Vec<usize>> {
    prop::collection::vec(0usize..720, 30)
}

#[test]
fn the_right_player_wins_between_components() {
    for_all(200, (model(ALL, 6), dice()), |((flavour, text), dice), tally| {
        for (left, right) in pairs(&from_each_state(&network(&text, "Both"))) {
            for &relation in flavour.relations() {
                is_fair([left, right], relation, &dice, tally)?;
            }
        }
        Ok(())
    })
    .at_least(8400, "strong: the engine wins as Attacker")
    .at_least(330, "strong: the engine wins as Defender")
    .at_least(6800, "weak: the engine wins as Attacker")
    .at_least(1900, "weak: the engine wins as Defender")
    .at_least(6800, "eds: the engine wins as Attacker")
    .at_least(1900, "eds: the engine wins as Defender")
    .at_least(2500, "timed: the engine wins as Attacker")
    .at_least(700, "timed: the engine wins as Defender")
    .at_least(3200, "a long game");
}

#[test]
fn the_right_player_wins_between_networks() {
    for_all(300, (model(PARALLEL, 6), operator(), dice()), |((_, text), operator, dice), tally| {
        let [left, right] = ["S0", "T0"].map(|root| network(&text, &format!("{root} {operator} C0")));
        for relation in [Relation::Strong, Relation::Weak, Relation::Eds] {
            is_fair([&left, &right], relation, &dice, tally)?;
        }
        Ok(())
    })
    .at_least(50, "eds: the engine wins as Attacker")
    .at_least(390, "eds: the engine wins as Defender")
    .at_least(670, "a long game");
}
