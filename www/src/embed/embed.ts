// <sojourn-check>: a comparison inside another page. Its attributes are a public interface; see docs/embedding.md.

import { html, LitElement, nothing, type PropertyValues, type TemplateResult, unsafeCSS } from "lit";
import { define } from "../common/element";
import { isRelation } from "../common/relations";
import { messageOf } from "../common/text";
import { diagnosticList } from "../editor/diagnostics";
import "../editor/source-view";
import { Engine } from "../engine/engine";
import type { Diagnostic } from "../generated/sojourn";
import type { Pair } from "../session/pairs";
import { isBusy } from "../session/phase";
import { Session } from "../session/session";
import { encodeLink } from "../share/link";
import { asPlaces, type Places } from "../share/places";
import { withPlainLineEnds } from "../share/view";
import "../results/results-view";
import styles from "./embed.css?inline";
import { type Attempt, quiz } from "./quiz";

/** The site's scripts lie at its root or in assets/. The npm package has no site. */
const HOME = import.meta.env.MODE === "package" ? undefined : import.meta.url.replace(/(assets\/)?[^/]*$/, "");

/** Without the indentation of the HTML around it. */
function dedented(text: string): string {
  const lines = withPlainLineEnds(text)
    .replace(/^\s*\n/, "")
    .trimEnd()
    .split("\n");
  const margin = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines.map((line) => line.slice(margin)).join("\n");
}

function placesIn(attribute: string | null | undefined): Places | undefined {
  try {
    return attribute ? asPlaces(JSON.parse(attribute)) : undefined;
  } catch {
    throw new Error("the attribute `places` is damaged; copy it again from Embed in the playground, or remove it");
  }
}

class SojournCheck extends LitElement {
  static override styles = unsafeCSS(styles);
  static override properties = {
    relation: {},
    src: {},
    left: {},
    right: {},
    process: {},
    places: {},
    playground: {},
    editable: { type: Boolean },
    quiz: { type: Boolean },
  };
  declare relation: string | null;
  declare src: string | null;
  declare left: string | null;
  declare right: string | null;
  declare process: string | null;
  declare places: string | null;
  declare playground: string | null;
  declare editable: boolean;
  declare quiz: boolean;

  readonly #session = new Session(new Engine(), () => this.requestUpdate());
  readonly #edits = new MutationObserver(() => void this.#load());
  readonly #sightings = new IntersectionObserver(
    (sightings) => sightings.some((each) => each.isIntersecting) && this.#start(),
    {
      rootMargin: "200px",
    },
  );
  #isStarted = false;
  #loads = 0;
  #diagnostics: Diagnostic[] = [];
  #attempt: Attempt | undefined;
  #link: { key: string; fragment: string } | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    this.#sightings.observe(this);
    this.#edits.observe(this, { childList: true, characterData: true, subtree: true });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#sightings.disconnect();
    this.#edits.disconnect();
    this.#session.close();
  }

  protected override render(): TemplateResult {
    const session = this.#session;
    const veiled = this.quiz && !this.#attempt;
    const home = this.playground ?? HOME;
    const onAttempt = (attempt: Attempt): void => {
      this.#attempt = attempt;
      this.requestUpdate();
      this.renderRoot.querySelector<HTMLElement>(".quiz")?.focus();
    };
    const comparison = html`<sojourn-source .session=${session} .editable=${this.editable} .veiled=${veiled}></sojourn-source>
      ${this.quiz ? quiz(session, this.#attempt, onAttempt) : nothing}
      <sojourn-results .session=${session} .editable=${this.editable} .veiled=${veiled} .home=${home || undefined}></sojourn-results>`;
    const link =
      home &&
      this.#link &&
      html`<a href=${home + this.#link.fragment} target="_blank" rel="noopener">Open in Sojourn</a>`;
    const content =
      this.#diagnostics.length > 0
        ? diagnosticList(this.#diagnostics)
        : this.#isStarted
          ? comparison
          : html`<div class="waiting"></div>`;
    return html`<div class="sojourn">${content}<div class="credit">${link ?? nothing}</div></div>`;
  }

  protected override updated(changes: PropertyValues): void {
    if (["relation", "src", "left", "right", "process", "places"].some((name) => changes.has(name))) void this.#load();
    if (!isBusy(this.#session.phase) && this.#session.menu) void this.#relink();
  }

  /** An element that was moved in its page goes on where it was. */
  #start(): void {
    this.#sightings.disconnect();
    if (this.#isStarted && this.#session.text) this.#session.resume();
    else {
      this.#isStarted = true;
      void this.#load();
    }
  }

  async #load(): Promise<void> {
    if (!this.#isStarted) return;
    const [load, { left, right, process }, relation] = [
      ++this.#loads,
      this,
      this.relation?.trim().toLowerCase() ?? "eds",
    ];
    let errors: Diagnostic[] = [];
    try {
      if (!isRelation(relation)) throw new Error("the attribute `relation` must be `strong`, `weak`, `eds` or `timed`");
      if (!left !== !right) throw new Error("the attributes `left` and `right` go together");
      if (process && (left || this.quiz))
        throw new Error("`process` shows one model, so it does not go with `left`, `right` or `quiz`");
      const places = placesIn(this.places);
      const pair: Pair | undefined = process ? [process, process] : left && right ? [left, right] : undefined;
      const { text, diagnostics } = this.src
        ? await this.#fetch(this.src)
        : { text: dedented(this.textContent), diagnostics: [] };
      if (load !== this.#loads) return;
      if (text === undefined) errors = diagnostics;
      else {
        const mustCompare = this.quiz || Boolean(this.relation);
        this.#session.open({ text, relation, pair, alone: Boolean(process), places }, { pinned: pair, mustCompare });
      }
    } catch (error) {
      errors = [{ severity: "error", message: messageOf(error) }];
    }
    if (load !== this.#loads) return;
    [this.#diagnostics, this.#attempt] = [errors, undefined];
    this.requestUpdate();
  }

  /** The core decodes the file, whatever its encoding. */
  async #fetch(address: string): Promise<{ text?: string; diagnostics: Diagnostic[] }> {
    const response = await fetch(address).catch(() => undefined);
    if (!response?.ok)
      throw new Error(`\`${address}\` could not be fetched${response ? ` (status ${response.status})` : ""}`);
    const { text, diagnostics } = await this.#session.engine.open(address, await response.blob());
    if (text !== undefined) return { text: withPlainLineEnds(text), diagnostics };
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    return {
      diagnostics: errors.length > 0 ? errors : [{ severity: "error", message: "`src` must name a `.soj` file" }],
    };
  }

  async #relink(): Promise<void> {
    const { view } = this.#session;
    const key = JSON.stringify(view);
    if (key === this.#link?.key) return;
    this.#link = { key, fragment: await encodeLink(view).catch(() => "") };
    this.requestUpdate();
  }
}

define("sojourn-check", SojournCheck);
