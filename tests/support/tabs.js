// A browser's tabs in Node: each has a desk on the real core, a history and a storage of its own, and all share one more.

import { AsyncLocalStorage } from "node:async_hooks";
import { setImmediate as idle } from "node:timers/promises";
import { Desk } from "../../www/src/app/desk";
import { Gallery } from "../../www/src/app/gallery";
import { HeldEngine } from "./session.js";

/** The tab whose code is running. */
const running = new AsyncLocalStorage();
for (const name of ["localStorage", "sessionStorage", "history", "location"])
  Object.defineProperty(globalThis, name, { configurable: true, get: () => running.getStore()?.[name] });

/** As in a browser, its keys are its own properties. */
export class Storage {
  getItem(key) {
    return Object.hasOwn(this, key) ? this[key] : null;
  }

  setItem(key, value) {
    this[key] = String(value);
  }

  removeItem(key) {
    delete this[key];
  }
}

export const GALLERY = new Gallery({ "/tour/1-first.soj": "# First\n# A note.\n\ncheck a . 0, b . 0\n" });

export class Tab {
  sessionStorage = new Storage();
  #entries = [{ state: null, hash: "" }];
  #at = 0;
  #engine;

  constructor(localStorage) {
    this.localStorage = localStorage;
  }

  get location() {
    return { pathname: "/", search: "", hash: this.#entries[this.#at].hash };
  }

  get history() {
    const entry = (state, address) => ({ state, hash: address.slice(1) });
    return {
      state: this.#entries[this.#at].state,
      pushState: (state, _, address) => this.#entries.splice(++this.#at, Infinity, entry(state, address)),
      replaceState: (state, _, address) => this.#entries.splice(this.#at, 1, entry(state, address)),
    };
  }

  act(work) {
    return running.run(this, work, this.desk);
  }

  /** The page that was there gets no further answer. */
  load() {
    this.#engine = new HeldEngine();
    this.desk = new Desk(this.#engine, GALLERY, () => {});
    return this.act((desk) => desk.start());
  }

  /** Back or Forward, if there is such an entry. */
  async go(by) {
    if (!this.#entries[this.#at + by]) return;
    this.#at += by;
    await this.act((desk) => desk.followHistory());
  }

  /** Lets up to so many calls to the core through. */
  async answer(most = Infinity) {
    await idle();
    for (let count = 0; count < most && this.#engine.waiting.length > 0; count++) {
      const { work, resolve, reject } = this.#engine.waiting.shift();
      await this.act(() => Promise.resolve().then(work).then(resolve, reject));
      await idle();
    }
  }
}
