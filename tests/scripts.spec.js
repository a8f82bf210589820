import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "@playwright/test";
import { root } from "../scripts/shell.js";

function packagesImportedBy(file) {
  const imports = readFileSync(file, "utf8").matchAll(/^import (?:[^"]+ from )?"(?!node:)([^"]+)";$/gm);
  return [...imports].flatMap(([, name]) =>
    name.startsWith(".") ? packagesImportedBy(join(dirname(file), name)) : [name],
  );
}

// Node resolves every static import before it runs any, so before the set-up has installed the packages.
for (const [name, command] of Object.entries(JSON.parse(readFileSync(join(root, "package.json"))).scripts)) {
  test(`npm run ${name} starts with no package installed`, () => {
    expect(packagesImportedBy(join(root, command.split(" ")[1]))).toEqual([]);
  });
}
