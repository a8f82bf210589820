// The Play tab: the bisimulation game. The reader attacks or defends, and the engine takes the other role.

import { html, nothing, type TemplateResult } from "lit";
import { isSecondClick } from "../common/element";
import { said, saidOnButton } from "../common/prose";
import { adjectiveOf } from "../common/relations";
import { SIDES, type Side } from "../common/sides";
import type { GameView, Role, Sheet, TurnView } from "../generated/sojourn";
import { takeOption } from "../session/play";
import type { Scene } from "../session/scene";
import type { Session } from "../session/session";
import { sideHeading } from "./challenges";
import { apology, OBSTACLES } from "./explanation";

type Ending = Extract<TurnView, { kind: "over" }>;

type PlaySheet = Extract<Sheet, { kind: "play" }>;

const ROLES: Record<Role, string> = { attacker: "Attack", defender: "Defend" };

const AIMS: Record<Role, string> = {
  attacker: "You claim that the two differ. You win if you make a move that the other side cannot answer.",
  defender: "You claim that the two are equivalent. You win if you can answer every move with the other side.",
};

const CALLS: Record<Exclude<TurnView["kind"], "over">, string> = {
  attack: "Your move, with either side: click an arrow, or the state that it leads to.",
  answer: "Your answer: click the state to go to.",
  pair: "The outcomes are paired off. Click a state, to go on from its pair.",
};

function options(session: Session, scene: Scene, game: GameView): TemplateResult {
  const { narrowed, role, choices } = scene.focus.game;
  const list = (side: Side | undefined): TemplateResult => {
    const button = ({ title, side: own }: GameView["options"][number], at: number): unknown =>
      own === side && (narrowed?.includes(at) ?? true)
        ? html`<li><button class="challenge" @click=${(event: Event) => isSecondClick(event) || takeOption(session, scene, at)}><span class="move">${saidOnButton(title, scene.numerals)}</span></button></li>`
        : nothing;
    return html`<ul class="bare">${game.options.map(button)}</ul>`;
  };
  return html`<div class="challenges" role="group" tabindex="0" aria-label="Your options">
    ${game.turn.kind === "pair" ? list(undefined) : SIDES.map((side) => html`${sideHeading(scene, side, game.states[side])}${list(side)}`)}
    ${narrowed ? html`<button class="quiet" @click=${() => session.look({ game: { role, choices } })}>Show all options</button>` : nothing}
  </div>`;
}

/** Who has won, and whether that was the side which is right. */
function outcome({ focus, result, numerals, subject }: Scene, { winner, reason, slip }: Ending): TemplateResult {
  const [hasWon, differ] = [winner === focus.game.role, result?.verdict === "different"];
  const couldWin = !hasWon && differ === (focus.game.role === "attacker");
  const lesson = couldWin
    ? `You could have won${slip === undefined ? "" : `: try something else in round ${slip}`}.`
    : "";
  return html`<strong>${hasWon ? "You win." : "You lose."}</strong> ${said(reason, numerals)}
    The two are <strong>${differ ? "not " : ""}${adjectiveOf(subject.relation, result)}</strong>. ${lesson}`;
}

function rounds({ numerals, focus }: Scene, game: GameView): TemplateResult {
  const players = focus.game.role === "attacker" ? ["You", "Answer"] : ["Attack", "You"];
  const round = ([number, moves]: GameView["rounds"][number]): TemplateResult =>
    html`<li value=${number}>${moves.map((move, at) => html`<div><span class="muted">${players[at]}:</span> ${said(move, numerals)}</div>`)}</li>`;
  return html`<ol class="rounds" aria-label="Rounds, the last first">${game.rounds.toReversed().map(round)}</ol>`;
}

export function game(session: Session, scene: Scene, { game: view, obstacle }: PlaySheet): TemplateResult {
  if (!view) return html`<div class="story">${apology(scene, `There is no game: ${OBSTACLES[obstacle]}.`)}</div>`;
  const [{ role, narrowed }, { turn }] = [scene.focus.game, view];
  const choices = scene.focus.game.choices.slice(0, view.taken);
  const play = (role: Role, choices: string[]) => (): void => session.look({ game: { role, choices } });
  const roleButton = (each: Role): TemplateResult =>
    html`<button aria-pressed=${each === role} @click=${play(each, [])}>${ROLES[each]}</button>`;
  const call =
    turn.kind === "over"
      ? outcome(scene, turn)
      : narrowed
        ? "Several options fit. Pick one from the list."
        : CALLS[turn.kind];
  return html`${options(session, scene, view)}
    <div class="story" role="group" tabindex="0" aria-label="Game">
      <div class="row">
        <fieldset class="roles row" aria-label="Your role">${(Object.keys(ROLES) as Role[]).map(roleButton)}</fieldset>
        <button class="quiet" aria-disabled=${choices.length === 0} @click=${play(role, choices.slice(0, -1))}>Undo</button>
        <button class="quiet" aria-disabled=${choices.length === 0} @click=${play(role, [])}>Start again</button>
      </div>
      <div class="turn" aria-live="polite">
        ${choices.length === 0 ? html`<p>${AIMS[role]}</p>` : nothing}
        <p class="sentence">${call}</p>
        ${rounds(scene, view)}
      </div>
    </div>`;
}
