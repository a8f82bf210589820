// What the reader can move: states, the lines between panes, and a graph into the whole window.

import { figure, inspect } from "../support/sight.js";
import { expect, Playground, test } from "../support/site.js";

const MODEL = "P = a . Q\nQ = rate(2) . {1/3: R, 2/3: P}\nR = b . P\ncheck P, a . 0";

const figureOf = (place) => place.locator("sojourn-graph").first().evaluate(figure);

async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

async function dragBy(app, locator, [dx, dy]) {
  const [{ mouse }, [x, y]] = [app.page, await centreOf(locator)];
  await mouse.move(x, y);
  await mouse.down();
  await mouse.move(x + dx, y + dy, { steps: 4 });
  await mouse.up();
  await app.settled();
}

/** Types the model and drags R. Gives the figure before and after. */
async function arranged(app) {
  await app.type(MODEL);
  const before = await figureOf(app.page);
  await dragBy(app, app.state(0, "R").locator(".rim"), [60, 45]);
  return [before, await figureOf(app.page)];
}

test("a state follows the pointer and the keys, alone, and can be put back", async ({ app, page }) => {
  await app.type(MODEL);
  const [own, other] = ["R", "P"].map((name) => app.state(0, name).locator(".rim"));
  const [start, fixed, plain] = [await centreOf(own), await centreOf(other), await figureOf(page)];
  await dragBy(app, own, [60, 45]);
  const expectAt = async (locator, [x, y]) => {
    const [nowX, nowY] = await centreOf(locator);
    expect(Math.hypot(nowX - x, nowY - y)).toBeLessThan(1);
  };
  await expectAt(own, [start[0] + 60, start[1] + 45]);
  await expectAt(other, fixed);
  await expect(app.state(0, "R")).toHaveAttribute("aria-pressed", "false");

  const dragged = await figureOf(page);
  await app.state(0, "R").focus();
  for (const key of ["Left", "Left", "Up"]) await page.keyboard.press(`Shift+Arrow${key}`);
  await app.settled();
  expect(await figureOf(page)).toEqual(dragged.with(2, [dragged[2][0] - 20, dragged[2][1] - 10]));
  await app.press("Reset");
  expect(await figureOf(page)).toEqual(plain);
  await expect(app.button("Reset")).toHaveCount(0);
});

test("a dragged layout survives a reload, a link, an edit and both embeds", async ({ app, page, browser }) => {
  const [plain, dragged] = await arranged(app);
  expect(dragged).not.toEqual(plain);
  await page.reload();
  await app.settled();
  expect(await figureOf(page)).toEqual(dragged);

  const fresh = await browser.newContext({ viewport: { width: 1600, height: 1000 } });
  const other = await new Playground(await fresh.newPage(), await app.link()).visit();
  const expectAlike = (found) => {
    // Another pane centres the figure anew, which rounds differently, and a smaller one may shrink it.
    const scale = Math.hypot(...found[2]) / Math.hypot(...dragged[2]);
    const errors = found.flatMap(([x, y], at) => [x - scale * dragged[at][0], y - scale * dragged[at][1]]);
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(2);
  };
  expectAlike(await figureOf(other.page));

  await app.embedding();
  for (const name of [/^Element/, /^Iframe/]) {
    await other.page.goto(`${app.address}favicon.svg`);
    await other.page.route("**/host.html", async (route) => {
      await route.fulfill({ contentType: "text/html", body: await page.getByRole("textbox", { name }).inputValue() });
    });
    await other.page.goto(`${app.address}host.html`);
    expectAlike(await figureOf(name.test("Iframe") ? other.page.frameLocator("iframe") : other.page));
  }
  await fresh.close();
  await app.press("Close");

  // The new state takes the number that R had.
  await app.type(MODEL.replace("a . Q", "a . Q + c . d . P").replace("rate(2)", "rate(7)"));
  expect((await figureOf(page)).toSpliced(2, 1)).toEqual(dragged);
});

test("a dragged layout is in each export", async ({ app, page }) => {
  const [, dragged] = await arranged(app);
  await app.press("Export");
  const expectFigure = (text, pattern, [scaleX, scaleY]) => {
    const points = [...String(text).matchAll(pattern)].map(([, x, y]) => [x / scaleX, y / scaleY]);
    const errors = dragged.flatMap(([x, y], at) => [
      points[at][0] - points[0][0] - x,
      points[at][1] - points[0][1] - y,
    ]);
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(2);
    return points;
  };
  const svg = String(await app.download("SVG of P"));
  const points = expectFigure(svg, /class="disc"[^>]*translate\(([-\d.]+),([-\d.]+)\)/g, [1, 1]);
  expectFigure(await app.download("TikZ of P"), /\\node\[state.* at \((\d+),(\d+)\)/g, [12 / 11, 12 / 11]);
  expectFigure(await app.download("DOT of P"), /pos="(\d+),(-\d+)!", xlabel="[PQR]"/g, [12 / 11, -12 / 11]);

  const origin = svg
    .match(/<g transform="translate\(([-\d.]+),([-\d.]+)\)"/)
    .slice(1)
    .map(Number);
  const isInked = await page.evaluate(
    async ([png, places]) => {
      const image = await createImageBitmap(new Blob([Uint8Array.fromBase64(png)]));
      const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
      pen.drawImage(image, 0, 0);
      return places.map(([x, y]) => pen.getImageData(3 * x, 3 * y, 1, 1).data[0] < 230);
    },
    [
      (await app.download("PNG of P")).toString("base64"),
      // Four points on the rim of R.
      [
        [11, 0],
        [-11, 0],
        [0, 11],
        [0, -11],
      ].map(([x, y]) => [origin[0] + points[2][0] + x, origin[1] + points[2][1] + y]),
    ],
  );
  expect(isInked).toEqual([true, true, true, true]);
});

test("the same text gives the same picture, typed or linked", async ({ app, page, context }) => {
  await app.type(MODEL.replace("b . P", "b . c . Q"));
  await app.type(MODEL);
  const other = await new Playground(await context.newPage(), await app.link()).visit();
  if (await other.button("Dismiss").isVisible()) await other.press("Dismiss");
  expect(await figureOf(other.page)).toEqual(await figureOf(page));
});

test("panes are resized by pointer and by keys, and one graph can have the window", async ({ app, page }) => {
  await app.type(MODEL);
  const line = (name) => page.getByRole("separator", { name, exact: true });
  const before = await app.pane(0).boundingBox();
  await dragBy(app, line("Between the graphs and the panel"), [0, 150]);
  await dragBy(app, line("Between the text and the graphs"), [-200, 0]);
  const larger = await app.pane(0).boundingBox();
  expect([larger.height - before.height, before.x - larger.x].map(Math.round)).toEqual(
    [151, 200].map((length) => expect.closeTo(length, -0.5)),
  );
  await line("Between the graphs").press("ArrowRight");
  await app.settled();
  expect((await app.pane(0).boundingBox()).width - larger.width).toBeCloseTo(24, -0.5);

  await app.press("Whole window: P");
  expect((await app.pane(0).boundingBox()).width).toBe(1440);
  await expect(page.locator(".pane")).toHaveCount(1);
  await page.keyboard.press("Escape");
  await expect(page.locator(".pane")).toHaveCount(2);
  await expect(app.button("Whole window: P")).toBeFocused();
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true });

  test("the first screen shows a graph, whose states follow a finger", async ({ app, page, context }) => {
    const graph = page.locator("sojourn-graph").first();
    const { y, height } = await graph.boundingBox();
    expect(y + height).toBeLessThan(667);
    expect(await graph.evaluate(inspect)).toMatchObject({ faults: [], isWhole: true });

    const rim = app.state(0, "Post").locator(".rim");
    const [[x, top], device] = [await centreOf(rim), await context.newCDPSession(page)];
    for (const [type, down] of [["touchStart", 0], ["touchMove", 15], ["touchMove", 30], ["touchEnd"]]) {
      await device.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: down === undefined ? [] : [{ x, y: top + down }],
      });
    }
    await expect.poll(async () => Math.round((await centreOf(rim))[1] - top)).toBe(30);
    expect(await page.evaluate(() => scrollY)).toBe(0);
  });
});
