// Runs the examples of the manual. Its Rust examples are doctests.

import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import { marked } from "marked";
import { serve } from "../scripts/serve.js";
import { root } from "../scripts/shell.js";
import { command, sojourn } from "./support/command.js";
import { expect, test } from "./support/site.js";

const PAGES = [
  "README.md",
  "CHANGELOG.md",
  "CONTRIBUTING.md",
  ...readdirSync(join(root, "docs"))
    .filter((file) => file.endsWith(".md"))
    .map((file) => `docs/${file}`),
];

/** What to do with a block, by its language. `sh` is for set-up, which `npm run test:installs` and `test:hosts` try. */
const RUNNERS = {
  sh: () => {},
  yaml: () => {},
  python: () => {},
  text: () => {},
  rust: () => {},

  /** A first line such as `# name.soj` saves the block for later ones. */
  sojourn({ code, cwd }) {
    // An exercise has no query. It is tried on its page of the built manual.
    if (code.startsWith("#| target")) return;
    const prism = code.match(/^\/\/ (\S+\.prism)\n/)?.[1];
    const { status, stdout, stderr } = sojourn(prism ? ["compose", "-"] : ["check", "-", "--verify"], code);
    expect({ status, stderr }, code + stdout).toEqual({ status: 0, stderr: "" });
    writeFileSync(join(cwd, prism ?? code.match(/^# (\S+\.soj)\n/)?.[1] ?? "last.soj"), code);
  },

  console({ code, cwd }) {
    const env = { ...process.env, PATH: [dirname(command), process.env.PATH].join(delimiter) };
    for (const [, line, printed] of code.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      expect(spawnSync("sh", ["-c", `${line} 2>&1`], { cwd, env, encoding: "utf8" }).stdout.trim(), line).toBe(
        printed.trim(),
      );
    }
  },

  /** Each `console.log` is followed by a comment with what it prints. */
  js({ code }) {
    const { stdout, stderr } = spawnSync("node", ["--input-type=module"], {
      cwd: root,
      input: code,
      encoding: "utf8",
      env: { PATH: process.env.PATH },
    });
    expect(stdout + stderr).toBe(
      [...code.matchAll(/console\.log.* \/\/ (.*\n)/g)].map(([, printed]) => printed).join(""),
    );
  },

  markdown(block) {
    const script = '<script type="module" src="https://example.org/sojourn/embed.js"></script>';
    return RUNNERS.html({ ...block, code: script + marked.parse(block.code) });
  },

  async html({ code, cwd, page, site, origins }) {
    writeFileSync(
      join(cwd, "index.html"),
      `<meta charset="utf-8">${code.replaceAll("https://example.org/sojourn/", site.address)}`,
    );
    const host = await serve(cwd);
    origins.push(new URL(host.address).origin);
    await page.goto(host.address);
    await expect((code.includes("<iframe") ? page.frameLocator("iframe") : page).locator("sojourn-graph")).toHaveCount(
      2,
    );
    host.close();
  },
};

for (const file of PAGES) {
  test(`the examples and links of ${file} work`, async ({ page, site, origins }, { outputDir: cwd }) => {
    mkdirSync(cwd, { recursive: true });
    const text = readFileSync(join(root, file), "utf8");
    const blocks = marked.lexer(text).filter(({ type }) => type === "code");
    for (const { lang, text: code } of blocks) await RUNNERS[lang]({ code: `${code}\n`, cwd, page, site, origins });
    const links = [...text.matchAll(/\]\((?!http|#)([^)#]+)/g)].map(([, path]) => path);
    expect(links.filter((path) => !existsSync(join(root, dirname(file), path)))).toEqual([]);
  });

  test(`${file} is on the site, with its models live and its links whole`, async ({ page, site }) => {
    const name = basename(file, ".md").toLowerCase().replace("readme", "index");
    const models = marked.lexer(readFileSync(join(root, file), "utf8")).filter(({ lang }) => lang === "sojourn");
    await page.goto(`${site.address}manual/${name}.html`);
    await expect(page.locator(".scene[aria-busy=false]:has(sojourn-graph)")).toHaveCount(models.length);
    await expect(page.locator(".diagnostics")).toHaveCount(0);
    const links = await page.evaluate(() => [...document.links].map(({ href }) => href));
    for (const link of new Set(links.filter((each) => each.startsWith(site.address)))) {
      const [response, anchor] = [await fetch(link), new URL(link).hash.slice(1)];
      expect(response.ok, link).toBe(true);
      if (anchor) expect((await response.text()).includes(`id="${anchor}"`), link).toBe(true);
    }
  });
}

test("each definition of the paper stands above the code that the architecture names for it", () => {
  const map = readFileSync(join(root, "docs/architecture.md"), "utf8");
  const rows = [...map.matchAll(/^\| (\w+ \d\.\d+(?:, condition \d)?).*\| `(\w+)` +\| `(\S+\.rs)` +\|$/gm)];
  for (const [, cited, name, file] of rows) {
    const source = readFileSync(
      join(root, "crates", file.startsWith("automaton/") ? "sojourn-base" : "sojourn", "src", file),
      "utf8",
    );
    const item = new RegExp(`((?: *(?:///|#).*\\n)+).*\\b(?:fn|struct|type) ${name}\\b`);
    expect(source.match(item)?.[1] ?? "", `the comment on ${name} in ${file}`).toContain(cited);
  }
  const definitions = new Set(rows.flatMap(([, cited]) => cited.match(/(?<=Definition )\S{3}/) ?? []));
  expect([...definitions]).toEqual(["2.1", "2.2", "2.3", "2.4", "2.5", "3.1", "3.2", "3.6", "4.1", "4.2"]);
});
