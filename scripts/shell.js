// Running other programs from the project's root.

import { spawnSync, spawn as start } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

/** @typedef {{ cwd?: string, env?: Record<string, string | undefined>, input?: string }} Settings */

export const root = fileURLToPath(new URL("..", import.meta.url));

/** The built site. */
export const dist = join(root, "dist");

/** Where Cargo builds. */
export const targetFolder = process.env.CARGO_TARGET_DIR ?? join(root, "target");

/**
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(`\n${message}`);
  process.exit(1);
}

/**
 * @param {string} program
 * @param {Settings} settings
 */
function spawning(program, { cwd = root, env }) {
  const path = [join(root, "node_modules", ".bin"), process.env.PATH].join(delimiter);
  // On Windows, npm and the programs that it installs are batch files.
  const shell = process.platform === "win32" && !/^(cargo|rust)|[\\/]/.test(program);
  return { cwd, env: { ...process.env, PATH: path, ...env }, shell };
}

/**
 * @param {string[]} command
 * @param {Settings} settings
 * @param {"inherit" | "pipe"} stdio
 */
function spawn([program = "", ...rest], settings, stdio) {
  const { input } = settings;
  return spawnSync(program, rest, {
    ...spawning(program, settings),
    input,
    stdio,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
}

/**
 * Runs a command in view of the user, and ends the script if it fails.
 * @param {string[]} command
 * @param {Settings} [settings]
 */
export function run(command, settings = {}) {
  console.error(`\n$ ${command.join(" ")}`);
  const { status, error } = spawn(command, settings, "inherit");
  if (status !== 0) fail(`${command[0]} failed${error ? `: ${error.message}` : ""}`);
}

/**
 * Runs each list of commands in order, and the lists side by side, since a linker leaves all cores but one idle.
 * Ends the script after all lists have stopped, if a command has failed.
 * @param {string[][][]} lists
 */
export async function sideBySide(...lists) {
  const work = async (/** @type {string[][]} */ commands) => {
    for (const [program = "", ...rest] of commands) {
      console.error(`\n$ ${[program, ...rest].join(" ")}`);
      const child = start(program, rest, { ...spawning(program, {}), stdio: "inherit" });
      const status = await new Promise((end) => child.on("exit", end).on("error", end));
      if (status !== 0) return `${[program, ...rest].join(" ")} failed`;
    }
  };
  const failures = (await Promise.all(lists.map(work))).filter(Boolean);
  if (failures.length > 0) fail(failures.join("\n"));
}

/**
 * What a command prints, or undefined if it fails.
 * @param {string[]} command
 * @param {Settings} [settings]
 * @returns {string | undefined}
 */
export function probe(command, settings = {}) {
  const { status, stdout } = spawn(command, settings, "pipe");
  return status === 0 ? stdout.trim() : undefined;
}

/**
 * What a command prints. Ends the script if it fails.
 * @param {string[]} command
 * @param {Settings} [settings]
 * @returns {string}
 */
export function output(command, settings = {}) {
  const { status, stdout, stderr, error } = spawn(command, settings, "pipe");
  return status === 0 ? stdout.trim() : fail(`${command.join(" ")} failed:\n${error?.message ?? stdout + stderr}`);
}

/**
 * The path of the first of these programs that is on `PATH`.
 * @param {string[]} names
 * @returns {string | undefined}
 */
export function which(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}
