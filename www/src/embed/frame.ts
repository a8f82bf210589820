// The page inside an iframe: one embed, made from the link in its address.

import { messageOf } from "../common/text";
import { decodeLink } from "../share/link";
import "./embed";

async function content(): Promise<HTMLElement> {
  try {
    const { text, pair: [left, right] = [], relation } = await decodeLink(location.hash);
    const flags = new URLSearchParams(location.search);
    const settings = { relation, left, right, editable: flags.has("editable"), quiz: flags.has("quiz") };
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
