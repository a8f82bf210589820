// Runs the examples of the manual. Its Rust examples are doctests, and page/manual.spec.js has those that are pages.

import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, test } from "@playwright/test";
import { root } from "../scripts/shell.js";
import { command, sojourn } from "./support/command.js";
import { blocksOf, PAGES } from "./support/manual.js";

/** What to do with a block, by its language. `sh` is for set-up, which `npm run test:installs` and `test:hosts` try. */
const RUNNERS = {
  sh: () => {},
  yaml: () => {},
  python: () => {},
  text: () => {},
  rust: () => {},
  html: () => {},
  markdown: () => {},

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
};

for (const file of PAGES) {
  test(`the examples and links of ${file} work`, () => {
    const cwd = test.info().outputDir;
    mkdirSync(cwd, { recursive: true });
    const text = readFileSync(join(root, file), "utf8");
    for (const { lang, text: code } of blocksOf(file)) RUNNERS[lang]({ code: `${code}\n`, cwd });
    const links = [...text.matchAll(/\]\((?!http|#)([^)#]+)/g)].map(([, path]) => path);
    expect(links.filter((path) => !existsSync(join(root, dirname(file), path)))).toEqual([]);
  });
}

test("each definition of the paper stands above the code that the architecture names for it", () => {
  const map = readFileSync(join(root, "docs/architecture.md"), "utf8");
  const rows = [...map.matchAll(/^\| (\w+ \d\.\d+(?:, condition \d)?).*\| `(\w+)` +\| `(\S+\.rs)` +\|$/gm)];
  for (const [, cited, name, file] of rows) {
    const source = readFileSync(join(root, "crates", `sojourn-${file.replace("/", "/src/")}`), "utf8");
    const item = new RegExp(`((?: *(?:///|#).*\\n)+).*\\b(?:fn|struct|type) ${name}\\b`);
    expect(source.match(item)?.[1] ?? "", `the comment on ${name} in ${file}`).toContain(cited);
  }
  const definitions = new Set(rows.flatMap(([, cited]) => cited.match(/(?<=Definition )\S{3}/) ?? []));
  expect([...definitions]).toEqual(["2.1", "2.2", "2.3", "2.4", "2.5", "3.1", "3.2", "3.6", "4.1", "4.2"]);
});

test("no two types of the crates have one name", () => {
  const files = readdirSync(join(root, "crates"), { recursive: true }).filter((file) => /\/src\/.*\.rs$/.test(file));
  const declared = files.flatMap(
    (file) =>
      readFileSync(join(root, "crates", file), "utf8").match(/(?<=^(pub\S* )?(struct|enum|trait|type) )\w+/gm) ?? [],
  );
  expect(declared.length).toBeGreaterThan(400);
  expect(declared.filter((name, at) => declared.indexOf(name) < at)).toEqual([]);
});
