// A session in Node, on the real core. Each call to the core waits until the test lets it through.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as idle } from "node:timers/promises";
import { generated } from "../../scripts/wasm.js";
import { initSync, Workbench } from "../../www/src/generated/sojourn.js";
import { Session } from "../../www/src/session/session";

initSync({ module: readFileSync(join(generated, "sojourn_bg.wasm")) });

/** Stands in for the engine and its worker. Like them, it cannot call back the one call that is running. */
export class HeldEngine {
  files = new Map();
  waiting = [];
  #workbench = new Workbench(() => true);

  ask(method, ...parameters) {
    return this.#hold(`${method} ${parameters[1]}`, () => this.#workbench[method](...parameters));
  }

  scene(subject, tab, onNews) {
    const name = onNews ? "verdicts and scene" : tab.sketch ? "sketch" : "scene";
    return this.#hold(name, () => this.#workbench.scene(subject, tab, onNews));
  }

  measure(subject, request, onValues) {
    return this.#hold("measure", () => this.#workbench.measure(subject, request, onValues));
  }

  /** The engine for work aside holds its calls in a line of its own. */
  aside() {
    this.other = new HeldEngine();
    return this.other;
  }

  mirror() {}

  release() {}

  interrupt() {
    for (const { reject } of this.waiting.splice(1)) reject(new DOMException("stopped", "AbortError"));
  }

  #hold(name, work) {
    return new Promise((resolve, reject) => this.waiting.push({ name, work, resolve, reject }));
  }
}

export class SessionRig {
  #engine = new HeldEngine();
  /** The phases that the session has shown, without repetitions. */
  phases = [];
  session = new Session(this.#engine, () => {
    if (this.phases.at(-1) !== this.session.phase) this.phases.push(this.session.phase);
  });

  /** Lets the oldest call through, and gives its name. */
  async step() {
    const { name, work, resolve, reject } = this.#engine.waiting.shift();
    await Promise.resolve().then(work).then(resolve, reject);
    await idle();
    return name;
  }

  /** Makes the oldest call fail. */
  async fail(message) {
    this.#engine.waiting.shift().reject(new Error(message));
    await idle();
  }

  /** Lets all calls through, and gives their names. */
  async settle() {
    const names = [];
    await idle();
    while (this.#engine.waiting.length > 0) names.push(await this.step());
    return names;
  }

  /** Opens a text and waits for all of it. */
  async opened(text) {
    this.session.open({ text });
    await this.settle();
    this.phases = [];
    return this.session;
  }
}
