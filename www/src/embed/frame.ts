// The page inside an iframe: one embed, made from the link in its address.

import { messageOf } from "../common/text";
import { decodeLink } from "../share/link";
import "./embed";

async function content(): Promise<HTMLElement> {
  try {
    const { text, pair: [left, right] = [], alone, relation, places } = await decodeLink(location.hash);
    const flags = new URLSearchParams(location.search);
    const models = alone ? { process: left } : { left, right, quiz: flags.has("quiz") };
    const settings = { ...models, relation, places: JSON.stringify(places), editable: flags.has("editable") };
    return Object.assign(document.createElement("sojourn-check"), { textContent: text, ...settings });
  } catch (error) {
    return Object.assign(document.createElement("p"), { role: "alert", textContent: messageOf(error) });
  }
}

async function show(): Promise<void> {
  document.querySelector("main")?.replaceChildren(await content());
}

addEventListener("hashchange", show);
void show();
