// The page inside an iframe, and the page in one file: one element, made from a link.

import { html, nothing, render } from "lit";
import { messageOf, prose } from "../common/text";
import { checksum } from "../share/bytes";
import { decodeLink } from "../share/link";
import { exerciseOption } from "../share/options";
import { asOutlook } from "../share/outlook";
import type { View } from "../share/view";
import "./elements";

const main = document.querySelector("main") as HTMLElement;

function elementFor(view: View, options: URLSearchParams, id: string): HTMLElement {
  const { text, pair: [left, right] = [], alone, relation, symbols, places, files } = view;
  const common = {
    textContent: text,
    id,
    show: options.get("show") ?? exerciseOption(view, "show"),
    height: options.get("height"),
  };
  if (view.exercise) return Object.assign(document.createElement("sojourn-exercise"), common);
  const models = alone ? { process: left } : { left, right, quiz: options.has("quiz") };
  const settings = { relation, symbols, places: JSON.stringify(places), editable: options.has("editable"), files };
  return Object.assign(document.createElement("sojourn-check"), common, models, settings, {
    view: options.has("quiz") ? undefined : JSON.stringify(asOutlook(view)),
    playground: main.dataset.playground,
  });
}

async function show(): Promise<void> {
  // A page in one file has no address of its own.
  const { link = location.hash, options: search = location.search } = main.dataset;
  const options = new URLSearchParams(search);
  try {
    const view = await decodeLink(link);
    // A note says what to see, which a quiz must not.
    const { title, note } = options.has("quiz") ? { title: undefined, note: undefined } : view;
    if (title) document.title = title;
    const heading = html`${title ? html`<h1>${prose(title)}</h1>` : nothing}${note ? html`<p>${prose(note)}</p>` : nothing}`;
    render(html`${heading}${elementFor(view, options, `link-${checksum(search + link)}`)}`, main);
  } catch (error) {
    render(html`<p role="alert">${messageOf(error)}</p>`, main);
  }
}

/** The host may be on any origin, and learns nothing but what happens in the frame that it has put there. */
function post(type: string, detail: object): void {
  if (parent !== window) parent.postMessage({ type, ...detail }, "*");
}

for (const type of ["sojourn-change", "sojourn-result"])
  main.addEventListener(type, (event) => post(type, (event as CustomEvent).detail));
new ResizeObserver(() => post("sojourn-height", { height: Math.ceil(main.getBoundingClientRect().height) })).observe(
  main,
);

document.documentElement.classList.toggle("whole-page", parent === window);
document.getElementById("starting")?.remove();
addEventListener("hashchange", show);
void show();
