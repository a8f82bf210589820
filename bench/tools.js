// Measuring commands, and printing what was measured.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fail, output, root, targetFolder } from "../scripts/shell.js";

/** @typedef {{ json: any, seconds: number, bytes: number }} Measurement */

export const sojourn = join(targetFolder, "release", "sojourn");
export const ROUNDS = 5;

const scratchFolder = mkdtempSync(join(tmpdir(), "sojourn-bench-"));
process.on("exit", () => rmSync(scratchFolder, { recursive: true }));

/**
 * The path of a scratch file, which is written if there is content.
 * @param {string} name
 * @param {string | Uint8Array} [content]
 */
export function scratch(name, content) {
  const path = join(scratchFolder, name);
  if (content !== undefined) writeFileSync(path, content);
  return path;
}

/**
 * A family's definitions and its asserts, perhaps with another `n`.
 * @param {string} name
 * @param {number} [n]
 */
export function family(name, n) {
  const text = readFileSync(join(root, "bench", "families", `${name}.soj`), "utf8");
  const lines = text.replace(/^const n = \d+/m, (line) => (n ? `const n = ${n}` : line)).split("\n");
  const asserts = lines.filter((line) => line.startsWith("assert"));
  return { definitions: `${lines.filter((line) => !asserts.includes(line)).join("\n")}\n`, asserts };
}

/**
 * Runs a command that prints JSON on its last line. A failure ends the benchmark, so no wrong verdict is ever timed.
 * @param {string[]} command
 * @param {number} [expected] its exit status
 * @returns {Measurement}
 */
export function measure(command, expected = 0) {
  const { output: printed, status, ...rest } = JSON.parse(output(["python3", "bench/measure.py", ...command]));
  if (status !== expected) fail(`${command.join(" ")} failed:\n${printed.slice(0, 2000)}`);
  return { json: JSON.parse(printed.trim().split("\n").at(-1)), ...rest };
}

/**
 * Runs the commands in turn, several times over, and keeps the fastest run of each.
 * @param {string[][]} commands
 * @param {(measurement: Measurement) => number} [time]
 * @returns {Measurement[]}
 */
export function race(commands, time = ({ seconds }) => seconds) {
  const rounds = Array.from({ length: ROUNDS }, () => commands.map((command) => measure(command)));
  return rounds.reduce((best, round) => best.map((run, at) => (time(round[at]) < time(run) ? round[at] : run)));
}

/**
 * The rows of a table with tabs, by the names in its first line.
 * @param {string} path
 * @returns {Record<string, string>[]}
 */
export function rowsOf(path) {
  const [columns, ...lines] = readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split("\t"));
  return lines.map((cells) => Object.fromEntries(columns.map((column, at) => [column, cells[at]])));
}

/**
 * The text of so many items, joined.
 * @param {number} count
 * @param {(at: number) => string} item
 * @param {string} [separator]
 */
export const each = (count, item, separator = "\n") =>
  Array.from({ length: count }, (_, at) => item(at)).join(separator);

/** @param {number[]} ratios */
export const geometricMean = (ratios) => ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length);

/** @param {number} seconds */
export const ms = (seconds) => `${(1000 * seconds).toFixed(seconds < 0.1 ? 1 : 0)} ms`;

/** @param {number} bytes */
export const mb = (bytes) => `${Math.round(bytes / 1e6)} MB`;

/**
 * A figure beside its target.
 * @param {number} value
 * @param {number} most
 * @param {string} [unit]
 */
export function against(value, most, unit = "×") {
  return `${value >= 100 ? Math.round(value) : value.toPrecision(2 + Number(value >= 10))} ${unit}${value > most ? " **miss**" : ""}`;
}

/**
 * Prints a table as Markdown.
 * @param {string} title
 * @param {(string | number)[][]} rows the heading first
 */
export function table(title, [heading, ...rows]) {
  const lines = [heading, heading.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`\n### ${title}\n\n${lines.join("\n")}`);
}
