// The inputs that try the limits, under a cap of 2 GB: how long the slowest take.

import { output } from "../scripts/shell.js";
import { capped, EXTREMES } from "../tests/support/extremes.js";
import { against, mb, scratch, sojourn, table } from "./tools.js";

const SLOWEST_TO_SHOW = 5;

export function limits() {
  const runs = EXTREMES.map(({ name, input }) => {
    const file = scratch("extreme", input());
    const { status, seconds, bytes } = JSON.parse(
      output(["python3", "bench/measure.py", ...capped([sojourn, "compare", file, file, "--json"])]),
    );
    const outcome = ["done", "", "refused"][status] || `**status ${status}**`;
    return { seconds, cells: [name, outcome, mb(bytes), against(seconds, 10, "s")] };
  });
  const shown = runs
    .sort((one, other) => other.seconds - one.seconds)
    .filter(({ cells }, at) => at < SLOWEST_TO_SHOW || cells[1].includes("status"));
  table(`The slowest of ${runs.length} extreme inputs`, [
    ["Input", "Outcome", "Memory", "Time (≤ 10 s)"],
    ...shown.map(({ cells }) => cells),
  ]);
}
