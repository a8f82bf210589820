// The mistakes and warnings of a pair that no query names. They show only once it is built.

import { same } from "../common/sides";
import { capitalised } from "../common/text";
import type { Engine } from "../engine/engine";
import type { Findings, Subject } from "../generated/sojourn";
import { type Menu, withDiagnostics } from "./pairs";

export const MISTAKE = "The text has a mistake.";

/** It remembers the last pair. */
export class Diagnosis {
  #known: (Findings & Subject) | undefined;

  /** Why the pair cannot be built, if it cannot. */
  async of(subject: Subject, engine: Engine): Promise<string | undefined> {
    if (this.#known?.text !== subject.text || !same(this.#known.pair, subject.pair))
      this.#known = { ...subject, ...(await engine.ask("diagnose", subject)) };
    const { refusal, diagnostics } = this.#known;
    const hasPlace = diagnostics.some((each) => each.severity === "error" && "start" in each);
    return refusal && (hasPlace ? MISTAKE : `${capitalised(refusal)}.`);
  }

  addedTo(menu: Menu): Menu {
    const outline = withDiagnostics(menu.outline, this.#known?.text === menu.text ? this.#known.diagnostics : []);
    return outline === menu.outline ? menu : { ...menu, outline };
  }
}
