import { says } from "../support/chart.js";
import { course } from "../support/course.js";
import { inspect } from "../support/sight.js";
import { expect, test } from "../support/site.js";

const labels = async (pane, kind) => (await pane.locator(`.edge.${kind} .label`).allTextContents()).sort();

test("a step is drawn as it is written, and the legend names what is drawn", async ({ app, page }) => {
  expect([await labels(app.pane(0), "rate"), await labels(app.pane(0), "probability")]).toEqual([
    ["1", "2", "2"],
    ["1/3", "2/3"],
  ]);
  await expect(page.locator(".key li")).toHaveText([
    "action",
    "rate r: waits 1/r on average",
    "probability",
    "same shape: equivalent states",
  ]);

  await app.type("const p = 0.7\nP = a . {p: delay(1.5) . 0, 1 - p: delay(1234/567) . 0}\ncheck P, tau . P");
  expect(await labels(app.pane(0), "probability")).toEqual(["0.3", "0.7"]);
  expect(await labels(app.pane(0), "duration")).toEqual(["delay 1.5", "delay ≈ 2.18"]);
  await expect(page.locator(".key")).toContainText("duration");
  await expect(page.locator(".bar").first()).toHaveText(/0\.7\s.*\s0\.3/s);
});

test("a hidden step says which action it was, and a state goes by its own definition", async ({ app }) => {
  await app.type("P = a . b . tau . 0 + c . b . tau . 0\ncheck hide {a, c} in P, hide {b} in P |[b]| b . 0");
  expect(await labels(app.pane(0), "hidden")).toEqual(["τ", "τ[a, c]"]);
  expect(await labels(app.pane(1), "hidden")).toEqual(["τ", "τ[b]"]);
  await app.example("A network of workers");
  await expect(app.state(0, "(Idle, Idle)")).toBeVisible();
});

test("states that match have a colour, and lone ones only while they matter", async ({ app, page }) => {
  await app.type(course("queue-phases"));
  await expect(page.locator(".disc")).toHaveCount(25);
  // The two states that differ, and the five in which their waits end.
  await expect(page.locator(".disc .sign")).toHaveCount(7);
  const fills = await page.locator(".disc .slice").evaluateAll((all) => all.map((each) => getComputedStyle(each).fill));
  expect(new Set(fills).size).toBe(7);
});

test("an equivalent pair opens on delays that are summed", async ({ app, page }) => {
  await app.type(course("mm1k-erlang"));
  await page.locator(".line-verdicts").first().click();
  await expect(says(page, "duration")).toHaveText(["1/3", "1/9 + 1/9 + 1/9 = 1/3"]);
});

test("a large network under hide opens on its components, which can be picked", async ({ app }) => {
  await app.type(course("repair").replace(/\nassert Sys ~eds.*/, ""));
  await app.press(/^weak/);
  await expect(app.pane(0).locator("figcaption")).toContainText("6 components, 143 states");
  await app.state(0, "R(2)").click();
  await expect(app.page.locator(".challenger").first()).toContainText("R(2))");
  await app.pane(0).getByRole("button", { name: "Components" }).click();
  await expect(app.pane(0).locator("figcaption")).toContainText("of 143 states");
});

test("the picture is there, and can be used, before the verdict and its evidence", async ({ app, page }) => {
  await app.write(course("dft-wide"));
  await expect(page.locator(".scene.sketch .pane").first()).toContainText("13 components");
  await expect(page.locator(".stale, [inert]")).toHaveCount(0);
  await app.press("Stop");
  await expect(page.locator(".stale, [inert]")).toHaveCount(0);
});

test("a graph that does not fit shows a part with a map, and the view follows the story", async ({ app, page }) => {
  await page.setViewportSize({ width: 1000, height: 640 });
  await app.type("X(n, k) = when(n < k) ask . tell . X(n + 1, k)\ncheck X(0, 30), X(0, 31)");
  const graph = app.pane(0).locator("sojourn-graph");
  const views = new Set();
  for (let step = 0; step < 45; step++) {
    await page.locator(".way button").nth(step).click();
    await app.settled();
    expect(await graph.evaluate(inspect)).toMatchObject({ faults: [], isWhole: false });
    views.add(await graph.locator(".viewport").getAttribute("transform"));
  }
  expect(views.size).toBeGreaterThan(2);
  await graph.getByRole("button", { name: /^Fit/ }).click();
  await expect(graph.locator(".minimap")).toHaveCount(0);
});

test("on a loop of delays, the classes hold for ever", async ({ app, page }) => {
  await app.type(course("retry-scales"));
  await expect(page.locator(".key")).toContainText("same shape: equivalent states");
  // The fast loop has a hundred durations before the slow stage first ends, and only that tells these two apart.
  const sign = (name) => app.state(0, name).locator(".sign");
  await expect(sign("X(100, 9/10, 1, 4/5)")).toHaveCount(1);
  const shapes = (name) => sign(name).evaluateAll((all) => all.map((each) => each.getAttribute("d")));
  expect(await shapes("Y(1, 4/5)")).not.toEqual(await shapes("X(100, 9/10, 1, 4/5)"));
});
