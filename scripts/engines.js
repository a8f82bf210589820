// Firefox and WebKit, for the tests that run in them too. Outside CI, the project can be tested without either.

import { existsSync, readdirSync } from "node:fs";
import { tryPackages } from "./debian.js";
import { fail, which } from "./shell.js";

/** @returns {string | undefined} */
export function firefox() {
  const onMac = "/Applications/Firefox.app/Contents/MacOS/firefox";
  return process.env.FIREFOX ?? which("firefox-esr", "firefox") ?? (existsSync(onMac) ? onMac : undefined);
}

/**
 * WebKitGTK's small browser, if all that drives it is there too.
 * @returns {string | undefined}
 */
export function webkit() {
  if (!["WebKitWebDriver", "xvfb-run", "xauth", "dbus-run-session"].every((name) => which(name))) return undefined;
  const folders = readdirSync("/usr/lib").filter((name) => name.endsWith("-linux-gnu"));
  const builds = ["webkit2gtk-4.1", "webkit2gtk-4.0", "webkitgtk-6.0"];
  const paths = folders.flatMap((folder) => builds.map((build) => `/usr/lib/${folder}/${build}/MiniBrowser`));
  return paths.find((path) => existsSync(path));
}

const ENGINES = [
  { name: "Firefox", find: firefox, packages: ["firefox-esr"] },
  { name: "WebKit", find: webkit, packages: ["webkit2gtk-driver", "xvfb", "xauth", "dbus-x11"] },
];

/** Under `CI=true`, one that cannot be had ends the script. */
export function installEngines() {
  for (const { find, packages } of ENGINES) if (!find()) tryPackages(packages);
  if (process.env.CI !== "true" || ENGINES.every(({ find }) => find())) return;
  reportMissingEngines();
  fail("Under CI=true the tests must run in every browser.");
}

export function reportMissingEngines() {
  for (const { name, packages } of ENGINES.filter(({ find }) => !find())) {
    console.error(`\nNOT TESTED IN ${name.toUpperCase()}: it is missing, and could not be installed. On Debian, run:`);
    console.error(`  sudo apt-get install --no-install-recommends ${packages.join(" ")}`);
  }
}
