// Remembers the last few results of some work, by a key.

export class Recent<T> {
  readonly #most: number;
  /** The latest is last. */
  readonly #results = new Map<string, T>();

  constructor(most: number) {
    this.#most = most;
  }

  get(key: string, work: () => T): T {
    const result = this.#results.get(key) ?? work();
    this.#results.delete(key);
    this.#results.set(key, result);
    for (const old of [...this.#results.keys()].slice(0, -this.#most)) this.#results.delete(old);
    return result;
  }
}
