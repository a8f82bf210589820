// Nothing is in the way: of typing, of the keyboard, on a phone, or under a course system's policy.

import { expect, test } from "../support/host.js";

test("Enter makes a new line, and Tab completes", async ({ app, page }) => {
  await app.type("Sender = write . ");
  await page.keyboard.type("Send");
  await page.locator(".cm-tooltip-autocomplete").getByText("Sender").waitFor();
  // The editor ignores a key that comes just as the list opens.
  await page.waitForTimeout(200);
  await page.keyboard.press("Enter");
  await page.keyboard.type("Send = msg . Sende");
  await page.locator(".cm-tooltip-autocomplete").getByText("Sender").waitFor();
  await page.waitForTimeout(200);
  await page.keyboard.press("Tab");
  expect(await app.text()).toBe("Sender = write . Send\nSend = msg . Sender");
});

test("Fix mends what was meant, and leaves the caret behind it", async ({ app, page }) => {
  await app.type("const mu = 3\nP = rate mu . a . P");
  await app.press("Fix");
  await expect(app.editor).toBeFocused();
  await page.keyboard.type(" . b");
  expect(await app.text()).toBe("const mu = 3\nP = rate(mu) . b . a . P");
});

test("Undo keeps the keyboard when it reaches the start", async ({ app, page }) => {
  for (const [text, tab] of [
    ["P = a . b . P", "Step"],
    ["check a . b . 0, a . c . 0", "Play"],
  ]) {
    await app.type(text);
    await app.press(tab);
    await app.press(/^a →/);
    await app.button("Undo").press("Enter");
    await app.settled();
    await expect(app.button("Undo")).toBeDisabled();
    await expect(app.button("Undo")).toBeFocused();
  }
  await app.editor.focus();
  for (let count = 0; count < 6; count++) await page.keyboard.press("ControlOrMeta+z");
  await expect(app.editor).toBeFocused();
});

test("a double click makes one move", async ({ app, page }) => {
  await app.type("check a . a . a . 0, a . a . a . 0 + a . a . a . 0");
  await app.press("Play");
  await page.locator(".challenge").first().dblclick({ delay: 120 });
  await app.settled();
  await expect(page.locator(".rounds li")).toHaveCount(1);
});

test("a slider writes decimals where the text has one", async ({ app, page }) => {
  await app.type("const lambda = 0.8\nP = rate(lambda) . P");
  for (let count = 0; count < 4; count++) await page.getByRole("slider").press("ArrowRight");
  expect(await app.text()).toContain("const lambda = 1.2\n");
});

test("Embed offers a bare figure", async ({ app, page, host }) => {
  await app.type("P = a . b . P");
  await app.embedding();
  await page.getByLabel("Figure: only the graphs").check();
  const snippet = page.getByRole("textbox", { name: /^Element/ });
  await expect(snippet).toHaveValue(/show="graphs"/);
  await host(await snippet.inputValue());
  await expect(page.locator(".disc")).toHaveCount(2);
  await expect(page.locator(".listing, .panel, .verdict-bar")).toHaveCount(0);
});

test("in TikZ the labels lie over all arrows, on a white ground", async ({ app }) => {
  await app.type("P = a . b . P");
  await app.press("Export");
  const tikz = String(await app.download("TikZ of P"));
  expect(tikz).toContain("arrow label/.style={fill=white");
  expect(tikz.slice(tikz.lastIndexOf("controls")).match(/node\[arrow label\]/g)).toHaveLength(2);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 375, height: 667 } });

  test("a run leaves the graph and Pause on the screen", async ({ app, page }) => {
    await app.type("P = a . (b . P + c . P + d . P + rate(1) . P)");
    await app.press("Run");
    await expect(page.locator(".trace tr").nth(6)).toBeAttached();
    await expect(app.button("Pause")).toBeInViewport({ ratio: 1 });
    await expect(app.state(0, "P")).toBeInViewport();
  });

  test("an error is on the screen while the reader types", async ({ app, page }) => {
    await app.type(`P = a . P${"\n".repeat(12)}`);
    await app.editor.evaluate((editor) => scrollBy(0, editor.getBoundingClientRect().top - 450));
    await page.keyboard.press("ControlOrMeta+Home");
    await page.keyboard.type("Q = R\n");
    await expect(page.locator(".diagnostics .error")).toBeInViewport({ ratio: 0.9 });
  });

  test("the line that Fix has mended stays on the screen as the graph appears", async ({ app, page }) => {
    await app.press("New");
    await app.type("Up = rate(0.5) . fail . down\nDown = rate(2) . {0.9: fixed . Up, 0.1: Down}");
    await app.press("Fix");
    await expect(page.locator(".disc").first()).toBeAttached();
    await expect(page.locator(".cm-line").first()).toBeInViewport({ ratio: 1 });
  });

  test("a figure fits its frame", async ({ app, page, host }) => {
    await app.embedding();
    await page.getByLabel("Figure: only the graphs").check();
    const snippet = page.getByRole("textbox", { name: /^Iframe/ });
    await expect(snippet).toHaveValue(/show=graphs/);
    await host(await snippet.inputValue());
    const frame = page.frameLocator("iframe");
    await expect(frame.locator(".pane")).toHaveCount(2);
    await expect(frame.locator(".pane").last()).toBeInViewport({ ratio: 0.99 });
  });

  test("Export's buttons have room for their words", async ({ app, page }) => {
    await app.press("Export");
    const spills = (all) => all.filter((button) => button.scrollWidth > button.clientWidth).length;
    await expect(page.locator(".exports button").first()).toBeVisible();
    expect(await page.locator(".exports button").evaluateAll(spills)).toBe(0);
  });
});

async function underPolicy(page, address, policy, body) {
  const headers = { "Content-Type": "text/html; charset=utf-8", "Content-Security-Policy": policy };
  await page.route(address, (route) => route.fulfill({ headers, body }));
  await page.goto(address);
}

test("classes have their colours under a policy that forbids inline styles", async ({ page, site, script }) => {
  const policy = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; worker-src blob:";
  const body = `<!doctype html>${script}<sojourn-check editable>check a . b . 0, a . b . 0</sojourn-check>`;
  await underPolicy(page, `${site.address}strict.html`, policy, body);
  const fills = (slices) => new Set(slices.map((slice) => getComputedStyle(slice).fill)).size;
  await expect.poll(() => page.locator(".slice").evaluateAll(fills)).toBe(3);
});

test("the HTML file works under Canvas's policy for files", async ({ app, page, site }) => {
  await app.press("Export");
  const body = await app.download("Save as one HTML file");
  await underPolicy(page, `${site.address}upload.html`, "script-src 'self' 'unsafe-eval' 'unsafe-inline'", body);
  await app.expectVerdicts("no no yes");
  await expect(page.locator(".disc")).toHaveCount(11);
  await app.write("check a . 0, tau . a . 0");
  await app.expectVerdicts("no yes yes yes");
});

test("the first screen has at most 39 controls", async ({ app, page }) => {
  await app.settled();
  const controls = page.locator("button, a[href], select, input, [role=slider], [role=separator], [role=textbox]");
  await expect(page.getByRole("slider", { name: "Duration chart" })).toBeVisible();
  expect(await controls.filter({ visible: true }).count()).toBeLessThanOrEqual(39);
});
