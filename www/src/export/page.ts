// One HTML file that needs no server and no network. It is frame.html with a link, and with the site's own scripts and
// engine packed into it, so that the site need not hold a second copy of them.

import { deflated, toBinary } from "../share/bytes";
import { encodeLink } from "../share/link";
import { attribute, escaped } from "../share/snippets";
import type { View } from "../share/view";

/** What Vite says of each script that it has built, by its source. */
type Manifest = Record<string, { file: string; imports?: string[]; dynamicImports?: string[]; assets?: string[] }>;

const ENTRY = "frame.html";

/**
 * Runs in the file, where it stands as text, so it must use nothing from outside itself. Each script gets an address in
 * memory, under which the others find it by its name.
 */
async function unpackAndRun(): Promise<void> {
  const [scripts, others]: [Map<string, string>, Map<string, string>] = [new Map(), new Map()];
  const address = (content: BlobPart, type: string): string => URL.createObjectURL(new Blob([content], { type }));
  for (const { dataset, textContent } of document.querySelectorAll<HTMLElement>("[data-file]")) {
    const bytes = Uint8Array.from(atob(textContent), (character) => character.charCodeAt(0));
    const [name = "", file] = [
      dataset.file,
      new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw"))),
    ];
    if (name.endsWith(".js")) scripts.set(name, await file.text());
    else others.set(name, address(await file.blob(), ""));
  }
  const imports: Record<string, string> = {};
  for (let [name, code] of scripts) {
    for (const other of scripts.keys()) code = code.replaceAll(`./${other}`, other);
    for (const [other, place] of others) code = code.replaceAll(other, place);
    imports[name] = address(code, "text/javascript");
  }
  const add = (settings: object): void =>
    document.head.append(Object.assign(document.createElement("script"), settings));
  add({ type: "importmap", textContent: JSON.stringify({ imports }) });
  add({ type: "module", src: Object.values(imports)[0] });
}

async function fetched(home: URL, path: string): Promise<Response> {
  const response = await fetch(new URL(path, home)).catch(() => undefined);
  if (!response?.ok) throw new Error(`\`${path}\` could not be fetched from the site, and the file needs it`);
  return response;
}

/** The entry first. */
function filesOf(manifest: Manifest): Set<string> {
  const [sources, files] = [new Set([ENTRY]), new Set<string>()];
  for (const source of sources) {
    const { file, imports = [], dynamicImports = [], assets = [] } = manifest[source] as Manifest[string];
    for (const each of [file, ...assets]) files.add(each);
    for (const each of [...imports, ...dynamicImports]) sources.add(each);
  }
  return files;
}

/** `home` is the address of the playground, and `flags` are those of an iframe. */
export async function pageInOneFile(home: URL, view: View, flags: string[], title: string): Promise<string> {
  const pack = async (path: string): Promise<string> => {
    const content = btoa(toBinary(await deflated(await (await fetched(home, path)).blob())));
    return `<script type="text/plain" data-file="${path.split("/").at(-1)}">${content}</script>\n`;
  };
  const files = await Promise.all([...filesOf(await (await fetched(home, "manifest.json")).json())].map(pack));
  const [frame, notices] = await Promise.all([ENTRY, "third-party-licenses.md"].map((path) => fetched(home, path)));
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
    `${files.join("")}<script>(${unpackAndRun})().catch(reportError)</script>
<template ${attribute("title", "The licences of the libraries in this file")}>${escaped(await (notices as Response).text())}</template>`,
  );
  return `<!doctype html>\n${page.documentElement.outerHTML}`;
}
