// Builds the manual into dist/manual/. Its models are live, by the same fenced blocks as in any other page.

import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { Marked } from "marked";
import { gfmHeadingId } from "marked-gfm-heading-id";
import { dist, root } from "./shell.js";

/** Files of the project that the pages link to, and the names under which a browser shows them. */
const ATTACHMENTS = new Map([
  ["LICENSE", "licence.txt"],
  ["CITATION.cff", "citation.txt"],
]);

/** @param {string} path of a page's source, or a link to it */
function addressOf(path) {
  const name = basename(path);
  return (
    ATTACHMENTS.get(name) ??
    name.replace("README.md", "index.md").replace(/^[\w-]+\.md/, (file) => `${file.slice(0, -3).toLowerCase()}.html`)
  );
}

const markdown = new Marked(gfmHeadingId(), {
  walkTokens(token) {
    if (token.type === "link" && !/^(https?:|#)/.test(token.href)) token.href = addressOf(token.href);
  },
  // The README's picture is of the playground, which is one click away here.
  renderer: { image: () => "" },
});

/** @param {string} source */
function bodyOf(source) {
  return markdown
    .parse(source, { async: false })
    .replaceAll('<code class="language-sojourn"', '<code class="language-sojourn" data-editable')
    .replaceAll("<pre>", '<pre tabindex="0">')
    .replaceAll("<table>", '<table tabindex="0">');
}

/**
 * @param {string} title
 * @param {string} body
 * @param {string} navigation
 */
function page(title, body, navigation) {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} – Sojourn's manual</title>
<link rel="icon" href="../favicon.svg">
<link rel="stylesheet" href="manual.css">
${body.includes('class="language-sojourn"') ? '<script type="module" src="../embed.js"></script>' : ""}
<header><a href="index.html"><img src="../favicon.svg" alt=""> Sojourn's manual</a><a href="../index.html">Open the playground</a></header>
<nav aria-label="Pages">${navigation}</nav>
<main>${body}</main>
</html>
`;
}

export function buildManual() {
  const folder = join(dist, "manual");
  const read = (/** @type {string} */ path) => readFileSync(join(root, path), "utf8");
  const docs = readdirSync(join(root, "docs")).filter((file) => file.endsWith(".md"));
  const listed = [...read("README.md").matchAll(/^### (.*)|^\| \[(.*?)\]\((docs\/\S+)\)/gm)];
  mkdirSync(folder, { recursive: true });
  for (const path of ["README.md", "CHANGELOG.md", "CONTRIBUTING.md", ...docs.map((file) => `docs/${file}`)]) {
    const links = listed.map(([, group, name, to = ""]) =>
      group
        ? `<strong>${group}</strong>`
        : `<a href="${addressOf(to)}"${to === path ? ' aria-current="page"' : ""}>${name}</a>`,
    );
    const source = read(path);
    writeFileSync(
      join(folder, addressOf(path)),
      page(source.match(/^# (.*)/)?.[1] ?? "", bodyOf(source), links.join("")),
    );
  }
  for (const [file, name] of ATTACHMENTS) copyFileSync(join(root, file), join(folder, name));
}
