// The reader's places follow their states through edits and renamings.

import { expect, test } from "@playwright/test";
import { nameOf, pinsFor, placedGraph, withMove } from "../www/src/graph/pins";
import { SessionRig } from "./support/session.js";

const SPOT = [123, 45];

/** Drags a state of the first text, and gives the name of the state at that spot after each further text. */
async function followed(state, first, ...edits) {
  const rig = new SessionRig();
  const session = await rig.opened(first);
  const [pane] = session.scene.panes;
  const layout = { pane: [400, 400], nodes: pane.picture.nodes.map((_, at) => ({ at: [at, 0] })) };
  const node = pane.picture.nodes.findIndex((each) => each.state?.name === state);
  session.update({ places: withMove(undefined, nameOf(pane), pane.picture, layout, [node, SPOT]) });
  const names = [];
  for (const text of edits) {
    session.edit(text);
    await rig.settle();
    const [now] = session.scene.panes;
    const pins = pinsFor(now.picture, placedGraph(session.places, nameOf(now)));
    names.push(now.picture.nodes[pins.findIndex((pin) => String(pin) === String(SPOT))]?.state.name);
  }
  return names;
}

const MODEL = "P = a . rate(2) . b . c . P";
const DRAGGED = "rate(2) . b . c . P";

test("through a new rate, and then a step before it", async () => {
  const names = await followed(DRAGGED, MODEL, "P = a . rate(3) . b . c . P", "P = a . x . rate(3) . b . c . P");
  expect(names).toEqual(["rate(3) . b . c . P", "rate(3) . b . c . P"]);
});

test("through steps before and after it at once", async () => {
  expect(await followed(DRAGGED, MODEL, "P = x . a . rate(5) . y . b . c . P")).toEqual(["rate(5) . y . b . c . P"]);
});

test("through a renaming that is typed bit by bit, and a step after that", async () => {
  const edits = [
    "Pump = a . rate(2) . b . c . P",
    "Pump = a . rate(2) . b . c . Pump",
    "Pump = x . a . rate(2) . b . c . Pump",
  ];
  expect((await followed(DRAGGED, MODEL, ...edits)).slice(1)).toEqual(Array(2).fill("rate(2) . b . c . Pump"));
});

test("through a renamed action, and a renamed family", async () => {
  expect(await followed("b . c . P", MODEL, "P = a . rate(2) . beep . c . P")).toEqual(["beep . c . P"]);
  const queue = (name) =>
    `${name}(n) = when(n < 3) put . ${name}(n + 1) + when(n > 0) get . ${name}(n - 1)\ncheck ${name}(0), 0`;
  expect(await followed("Q(2)", queue("Q"), queue("Buffer"))).toEqual(["Buffer(2)"]);
});

test("a state that is cut out passes its place to no other, and gets it back", async () => {
  const names = await followed(DRAGGED, MODEL, "P = a . b . c . P", "P = x . a . b . c . P", MODEL);
  expect(names).toEqual([undefined, undefined, DRAGGED]);
});

test("another model takes no places", async () => {
  expect(await followed(DRAGGED, MODEL, "Q = x . y . z . u . Q")).toEqual([undefined]);
});

test("a renamed model keeps its places and stays on show, and no model like it takes them", async () => {
  const text = (own, call) => `A = a . b . A\nB = a . b . B\n${own} = a . b . ${call}`;
  const rig = new SessionRig();
  const session = await rig.opened(text("C", "C"));
  session.choose(["A", "C"]);
  await rig.settle();
  const pane = session.scene.panes[1];
  const layout = { pane: [400, 400], nodes: pane.picture.nodes.map((_, at) => ({ at: [at, 0] })) };
  session.update({ places: withMove(undefined, nameOf(pane), pane.picture, layout, [1, SPOT]) });
  for (const edited of [text("Cup", "C"), text("Cup", "Cup")]) {
    session.edit(edited);
    await rig.settle();
  }
  expect([session.pair, session.places.map(({ model }) => model)]).toEqual([["A", "Cup"], ["Cup"]]);
});
