// The questions of the course models, which tests and a benchmark open one by one.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./shell.js";

const FOLDER = join(root, "tests/course");

/**
 * Each `check` and each `assert` about eds, with the definitions of its file. A file without either gives its first query.
 * @returns {{ name: string, text: string }[]}
 */
export function courseQuestions() {
  return readdirSync(FOLDER).flatMap((file) => {
    const lines = readFileSync(join(FOLDER, file), "utf8").split("\n");
    const queries = lines.filter((line) => /^(assert|check) /.test(line));
    const wanted = queries.filter((query) => /^check |~eds/.test(query));
    const definitions = lines.filter((line) => !queries.includes(line)).join("\n");
    return (wanted.length > 0 ? wanted : queries.slice(0, 1)).map((query, at) => ({
      name: `${file}, question ${at + 1}`,
      text: `${definitions}\n${query}`,
    }));
  });
}
