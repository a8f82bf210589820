// The page's Session without a browser: what it asks of the core, and what it shows at each moment.

import { test as base, expect } from "@playwright/test";
import { SessionRig } from "./support/session.js";

// biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
const test = base.extend({ rig: ({}, use) => use(new SessionRig()) });

const delays = (rate) => `Two = rate(2) . rate(2) . a . 0\nOne = rate(${rate}) . a . 0\ncheck Two, One\n`;
const [SAME, UNLIKE] = [delays(1), delays(3)];
/** Too slow for the quick pass. */
const SLOW = "Long(n) = when(n > 0) a . Long(n - 1)\nassert Long(100000) !~strong Long(99999)\n";

const verdictsOf = (session) => session.verdicts?.map(({ verdict }) => verdict).join(" ");
const pending = (session) => session.menu.outline.queries.filter(({ results }) => !results).length;

test("a keystroke costs two calls, and another tab one", async ({ rig }) => {
  const session = await rig.opened(SAME);
  expect(verdictsOf(session)).toBe("different different equivalent not-applicable");

  session.edit(UNLIKE);
  expect(await rig.settle()).toEqual(["outline quick", "verdicts and scene"]);
  expect(verdictsOf(session)).toBe("different different different not-applicable");
  expect(rig.phases).toEqual(["working", "idle"]);

  session.look({ tab: "minimise" });
  expect(await rig.settle()).toEqual(["scene"]);
  expect(session.scene.sheet.kind).toBe("minimise");
});

test("choosing what is already shown costs nothing", async ({ rig }) => {
  const session = await rig.opened(SAME);
  session.choose(["Two", "One"], "eds");
  session.visit(3);
  expect(await rig.settle()).toEqual([]);
  expect(rig.phases).toEqual([]);
});

test("an answer about an older text is dropped, however late it comes", async ({ rig }) => {
  const session = await rig.opened(SAME);
  session.edit(UNLIKE);
  await rig.step();
  session.edit(`${SAME}# again`);
  expect(await rig.step()).toBe("verdicts and scene");
  expect(verdictsOf(session)).toBe("different different equivalent not-applicable");
  expect(session.scene.subject.text).toBe(SAME);
  expect(session.phase).toBe("working");

  await rig.settle();
  expect(session.scene.subject.text).toBe(`${SAME}# again`);
  expect(session.phase).toBe("idle");
});

test("a broken text keeps the last scene, but no verdicts", async ({ rig }) => {
  const session = await rig.opened(SAME);
  const { scene } = session;
  session.edit(SAME.replace("a . 0", "a . "));
  expect(await rig.settle()).toEqual(["outline quick"]);
  expect(session.scene).toBe(scene);
  expect(session).toMatchObject({ phase: "idle", trouble: "The text has a mistake.", verdicts: undefined });

  session.edit(SAME);
  await rig.settle();
  expect(session.trouble).toBeUndefined();
  expect(session.scene).not.toBe(scene);
});

test("a failed call is told, and leaves no verdicts of another text", async ({ rig }) => {
  const session = await rig.opened(SAME);
  session.edit(UNLIKE);
  await rig.step();
  await rig.fail("the engine failed");
  expect(session).toMatchObject({ phase: "idle", trouble: "The engine failed.", verdicts: undefined });
});

test("a slow query about another pair waits for the scene", async ({ rig }) => {
  const { session } = rig;
  session.open({ text: SAME + SLOW });
  expect([await rig.step(), await rig.step()]).toEqual(["outline quick", "verdicts and scene"]);
  expect([session.phase, session.scene.subject.pair, pending(session)]).toEqual(["catching-up", ["Two", "One"], 1]);

  expect(await rig.settle()).toEqual(["outline all"]);
  expect([session.phase, pending(session)]).toEqual(["idle", 0]);
});

test("after Stop the reader can look around, and slow queries wait for Resume", async ({ rig }) => {
  const { session } = rig;
  session.open({ text: SAME + SLOW });
  await rig.step();
  await rig.step();
  session.stop();
  await rig.fail("the work was stopped");
  expect(session).toMatchObject({ phase: "stopped", trouble: undefined });

  session.look({ tab: "play" });
  expect(await rig.settle()).toEqual(["scene"]);
  expect([session.scene.sheet.kind, pending(session)]).toEqual(["play", 1]);

  session.resume();
  expect(await rig.settle()).toEqual(["scene", "outline all"]);
  expect(rig.phases).toEqual([
    "working",
    "catching-up",
    "stopped",
    "browsing",
    "stopped",
    "working",
    "catching-up",
    "idle",
  ]);
});

test("Stop before the scene is there says so", async ({ rig }) => {
  const { session } = rig;
  session.open({ text: SLOW });
  await rig.step();
  session.stop();
  expect(await rig.settle()).toEqual(["sketch"]);
  expect(session).toMatchObject({ phase: "stopped", trouble: "Stopped.", scene: undefined });
  expect(pending(session)).toBe(1);
});

test("a selection outlives a change of numbers, but not of the verdict or of the structure", async ({ rig }) => {
  const session = await rig.opened(UNLIKE);
  const selectionAfter = async (text) => {
    session.look({ selection: session.scene.sheet.selection });
    await rig.settle();
    expect(session.view.selection).toBeDefined();
    session.edit(text);
    await rig.settle();
    return session.view.selection;
  };
  expect(await selectionAfter(delays(4))).toBeDefined();
  expect(await selectionAfter(SAME)).toBeUndefined();
  expect(await selectionAfter(SAME.replace("a . 0", "tau . a . 0"))).toBeUndefined();
});

test("the pair follows the caret, and its query through a renaming", async ({ rig }) => {
  const text = `${SAME}assert One !~weak Two\n`;
  const session = await rig.opened(text);
  session.visit(4);
  await rig.settle();
  expect(session.view).toMatchObject({ pair: ["One", "Two"], relation: "weak" });

  session.edit(text.replaceAll("One", "Single"), 2);
  await rig.settle();
  expect(session.scene.subject).toMatchObject({ pair: ["Single", "Two"], relation: "weak" });
});

const shown = ({ isAlone, pair }) => (isAlone ? pair[0] : pair.join(" and "));

test("what is on show follows the text until the reader chooses", async ({ rig }) => {
  const session = await rig.opened("P = a . 0");
  const after = async (change) => {
    change();
    await rig.settle();
    return shown(session);
  };
  expect([shown(session), session.verdicts, session.scene.panes.length]).toEqual(["P", undefined, 1]);
  expect(await after(() => session.edit("P = a . 0\nQ = b . 0"))).toBe("P and Q");
  expect(verdictsOf(session)).toBe("different different different different");
  // Q has become a piece of P.
  expect(await after(() => session.edit("P = a . Q\nQ = b . P"))).toBe("P");
  expect(session.verdicts).toBeUndefined();
  expect(await after(() => session.edit("P = a . Q\nQ = b . P\nR = Q ||| Q"))).toBe("R");

  expect(await after(() => session.chooseAlone("Q"))).toBe("Q");
  expect(await after(() => session.edit("P = a . Q\nQ = c . P\nR = Q ||| Q\nS = 0"))).toBe("Q");
  expect(await after(() => session.choose(["S", "P"]))).toBe("S and P");
  expect(await after(() => session.edit("P = a . 0\nQ = 0\nS = 0"))).toBe("S and P");
});

test("a stored pair of one model with itself opens so, and then follows the text", async ({ rig }) => {
  const { session } = rig;
  session.open({ text: "P = a . 0", pair: ["P", "P"] });
  await rig.settle();
  expect(shown(session)).toBe("P and P");
  session.edit("P = a . 0\nQ = b . 0");
  await rig.settle();
  expect(shown(session)).toBe("P and Q");
});

test("the pictures come before a slow verdict", async ({ rig }) => {
  const { session } = rig;
  session.open({ text: SLOW });
  expect([await rig.step(), await rig.step()]).toEqual(["outline quick", "sketch"]);
  expect([session.verdicts, session.scene.sheet.kind]).toEqual([undefined, "sketch"]);
  expect(session.scene.panes.map(({ size }) => size.states)).toEqual([100_001, 100_000]);
  expect(await rig.settle()).toEqual(["outline all", "verdicts and scene"]);
  expect(session.scene.sheet.kind).toBe("explain");
});

for (const [mistake, model] of Object.entries({
  "a lost bound": "Q(n) = a . Q(n + 1)\nP = Q(0)",
  "a negative rate": "Q(n) = rate(n - 2) . 0\nP = Q(1)",
  "wrong weights": "Q(n) = a . {0.33: 0, 0.33: Q(n), 0.33: b . 0}\nP = Q(1)",
  "a misspelt action": "A = send . A\nB = sned . B\nP = A |[send]| B",
})) {
  test(`${mistake} gets the same word with a query and without`, async ({ rig }) => {
    const found = async (text) => {
      const { menu, trouble } = await rig.opened(text);
      return { diagnostics: menu.outline.diagnostics, trouble };
    };
    const asked = await found(`${model}\ncheck P, P`);
    expect(asked.diagnostics).toMatchObject([{ line: expect.any(Number) }]);
    expect(await found(model)).toEqual(asked);
  });
}

test("a refusal leaves no scene of another relation behind it", async ({ rig }) => {
  const session = await rig.opened(SAME);
  session.lookAfresh("minimise");
  await rig.settle();
  session.choose(session.pair, "timed");
  await rig.settle();
  expect([session.scene, session.trouble]).toEqual([undefined, expect.stringContaining("rate")]);
  expect(verdictsOf(session)).toBe("different different equivalent not-applicable");
});

test("a view names states and challenges, and opens again where the core numbers them otherwise", async ({ rig }) => {
  const text = (choice) => `P = ${choice}\nA = x . P + y . 0\nB = z . P\nQ = a . A + b . B\ncheck P, Q`;
  const session = await rig.opened(text("a . A + b . B"));
  session.look({ selection: { states: ["1", "1"], challenge: [0, 1] } });
  await rig.settle();
  const { view } = session;
  expect(view.selection).toEqual({ names: ["A", "A"], challenge: [0, "y → 0"] });
  session.open({ ...view, text: text("b . B + a . A") });
  await rig.settle();
  expect(session.focus.selection.states).toEqual(["2", "1"]);
  expect(session.view.selection).toEqual(view.selection);
});
