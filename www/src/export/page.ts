// One HTML file that needs no server and no network. It is frame.html with a link, and with the frame's script and the
// engine packed into it.

import engineAddress from "../generated/sojourn_bg.wasm?url";
import { deflated, toBinary } from "../share/bytes";
import { carrying } from "../share/carrying";
import { encodeLink } from "../share/link";
import { attribute, escaped } from "../share/snippets";
import type { View } from "../share/view";

/** The frame's script with all that it imports; see vite.config.js. */
const SCRIPT = "assets/whole-frame.js";

/**
 * Runs in the file, where it stands as text, so it must use nothing from outside itself. A course system may allow only
 * inline scripts and `eval`, as Canvas does. The workers' code then runs in the page itself.
 */
async function unpackAndRun(): Promise<void> {
  const unpacked = (id: string): Promise<Blob> => {
    const bytes = Uint8Array.from(atob(document.getElementById(id)?.textContent ?? ""), (each) => each.charCodeAt(0));
    return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw"))).blob();
  };
  const hasWorkers = await new Promise((settle) => {
    const probe = new Worker(URL.createObjectURL(new Blob(["postMessage(0);close()"], { type: "text/javascript" })));
    [probe.onmessage, probe.onerror] = [() => settle(true), () => settle(false)];
  }).catch(() => false);
  type Receiver = { onmessage?: (event: { data: unknown }) => void };
  const deliver = (receiver: Receiver, message: unknown): void => {
    const data = structuredClone(message);
    setTimeout(() => receiver.onmessage?.({ data }));
  };
  function workerInPage(address: string): Receiver {
    const scope: Receiver = Object.create({ URL, location });
    const started = fetch(address).then(async (code) =>
      new Function("self", "postMessage", await code.text())(scope, (message: unknown) => deliver(worker, message)),
    );
    const worker = Object.assign(new EventTarget() as Receiver, {
      postMessage: (message: unknown) => started.then(() => deliver(scope, message)),
      terminate: () => delete worker.onmessage,
    });
    return worker;
  }
  if (!hasWorkers) Object.assign(globalThis, { Worker: workerInPage });
  const [script, engine] = await Promise.all([unpacked("script"), unpacked("engine")]);
  const textContent = (await script.text()).replace(/[\w-]+\.wasm\b/g, URL.createObjectURL(engine));
  document.head.append(Object.assign(document.createElement("script"), { type: "module", textContent }));
}

async function fetched(home: URL, path: string): Promise<Response> {
  const response = await fetch(new URL(path, home)).catch(() => undefined);
  if (response?.ok) return response;
  throw new Error(`\`${path}\` could not be fetched from the site, and the file needs it`);
}

/** `home` is the address of the playground, `files` are the opened ones, and `flags` are those of an iframe. */
export async function pageInOneFile(
  home: URL,
  shown: View,
  files: Map<string, Blob>,
  flags: string[],
  title: string,
): Promise<string> {
  const view = await carrying(shown, files, "page");
  if (!view) throw new Error("the opened file is larger than 1 MB, the limit for an HTML file; minimise it first");
  const pack = async (id: string, path: string): Promise<string> => {
    const content = btoa(toBinary(await deflated(await (await fetched(home, path)).blob())));
    return `<script type="text/plain" id="${id}">${content}</script>\n`;
  };
  const packed = await Promise.all([pack("script", SCRIPT), pack("engine", engineAddress)]);
  const [frame, notices] = await Promise.all(
    ["frame.html", "third-party-licenses.md"].map((path) => fetched(home, path)),
  );
  const page = new DOMParser().parseFromString(await (frame as Response).text(), "text/html");
  for (const outside of page.querySelectorAll("script[src], link")) outside.remove();
  page.title = title;
  Object.assign((page.querySelector("main") as HTMLElement).dataset, {
    link: await encodeLink(view),
    options: flags.join("&"),
    playground: home.href,
  });
  page.head.insertAdjacentHTML("beforeend", '<link rel="icon" href="data:,">');
  page.body.insertAdjacentHTML(
    "beforeend",
    `${packed.join("")}<script>(${unpackAndRun})().catch(reportError)</script>
<template ${attribute("title", "The licences of the libraries in this file")}>${escaped(await (notices as Response).text())}</template>`,
  );
  return `<!doctype html>\n${page.documentElement.outerHTML}`;
}
