// Random rows of edits, looks, reloads, Back and deletions in several tabs. No typed text is lost, none that was deleted
// comes back, and nothing stale is on show.

import { deepEqual, equal, ok } from "node:assert/strict";
import { test } from "@playwright/test";
import { randomInt, randomLcg } from "d3-random";
import { SEED } from "./support/seed.js";
import { GALLERY, Storage, Tab } from "./support/tabs.js";

/** The two are eds-bisimilar if the rate is 1. Without one the text is broken. The comment makes each text a new one. */
const textOf = (rate, query, serial) =>
  `Two = rate(2) . rate(2) . a . 0\nOne = rate(${rate}) . a . 0\n${query ? "check Two, One" : ""} # ${serial}`;

function expectNothingStale({ session }, isSettled) {
  const { text, currentScene: scene, currentResult: result, relation, pair, trouble } = session;
  const [, rate] = /One = rate\((\d*)\)/.exec(text) ?? [];
  if (rate === "") deepEqual([scene, result], [undefined, undefined]);
  if (result && rate) equal(result.verdict === "equivalent", relation === "eds" && rate === "1");
  if (scene) deepEqual([scene.subject, scene.focus.tab], [{ text, pair, relation, symbols: false }, session.focus.tab]);
  if (scene && rate && scene.sheet.kind !== "minimise") {
    const rates = scene.panes[1].picture.edges.flatMap(({ number }) => number?.exact.numerator ?? []);
    deepEqual(rates, [rate]);
  }
  if (!isSettled) return;
  equal(session.verdicts === undefined, result === undefined);
  equal(scene === undefined, trouble !== undefined);
  if (session.scene && !scene) equal(trouble, "The text has a mistake.");
}

async function play(seed) {
  const below = (count) => randomInt.source(source)(count)();
  const pick = (all) => all[below(all.length)];
  const [source, shared] = [randomLcg(seed), new Storage()];
  const tabs = [new Tab(shared)];
  /** The texts that were typed, and that nobody has changed or deleted since. */
  const [kept, deleted, log] = [new Set(), new Set(), []];
  const stored = (tab) => tab.act((desk) => desk.shelf.all());

  const actions = {
    type(tab) {
      const text = textOf(pick([1, 1, 3, 4, ""]), below(2), log.length);
      kept.delete(tab.desk.session.text);
      kept.add(text);
      tab.act(({ session }) => session.edit(text));
    },
    relation: (tab) => tab.act(({ session }) => session.choose(session.pair, pick(["strong", "weak", "eds"]))),
    tab: (tab) => tab.act(({ session }) => session.lookAfresh(pick(["explain", "play", "minimise"]))),
    example: (tab) => tab.act((desk) => desk.openExample(GALLERY.examples[0])),
    new: (tab) => tab.act((desk) => desk.open("Untitled", { text: "" })),
    draft: (tab) => stored(tab).length > 0 && tab.act((desk) => desk.switchTo(pick(stored(tab)))),
    back: (tab) => tab.go(-1),
    forward: (tab) => tab.go(1),
    delete(tab) {
      const others = stored(tab).filter(({ id }) => id !== tab.desk.draft.id);
      if (others.length === 0) return;
      const draft = pick(others);
      kept.delete(draft.view.text);
      deleted.add(draft.view.text);
      tab.act((desk) => desk.discard(draft));
    },
    async reload(tab) {
      await tab.answer();
      const { view, draft } = tab.desk;
      await tab.load();
      await tab.answer();
      if (kept.has(view.text) || !draft.edited) deepEqual(tab.desk.view, view);
      ok(!deleted.has(tab.desk.view.text));
    },
    async another() {
      tabs[1 + below(Math.min(tabs.length, 2))] = new Tab(shared);
      await tabs.find(({ desk }) => !desk).load();
    },
  };

  await tabs[0].load();
  for (let count = 0; count < 80; count++) {
    const [tab, name] = [pick(tabs), pick(["type", "type", "type", ...Object.keys(actions)])];
    log.push(`${name} in ${tabs.indexOf(tab)}`);
    await actions[name](tab);
    expectNothingStale(tab.desk, false);
    const answers = pick([0, 1, 2, Infinity]);
    await tab.answer(answers);
    expectNothingStale(tab.desk, answers === Infinity);
    const texts = stored(tab).map(({ view }) => view.text);
    deepEqual(texts.toSorted(), [...kept].toSorted(), `seed ${seed}: ${log.join(", ")}`);
  }
}

test("no typed text is lost, none that was deleted comes back, and nothing stale is on show", async () => {
  for (let row = 0; row < 60; row++) await play(SEED + row);
});
