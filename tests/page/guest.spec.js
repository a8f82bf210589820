import { expect, test, verdict } from "../support/host.js";

const RETRIES = `const loss = 1/4
Lossy = send . Try
Try = rate(1) . {loss: Try, 1 - loss: receive . Lossy}
Mean = send . rate(1 - loss) . receive . Mean
check Lossy, Mean`;

const LISTENER = `<script>
  heard = [];
  for (const type of ["sojourn-change", "sojourn-result"]) addEventListener(type, ({ detail }) => heard.push({ type, ...detail }));
  addEventListener("message", ({ data }) => heard.push(data));
</script>`;
const heard = async (page, type) => (await page.evaluate("heard")).filter((each) => each.type === type);
const textOf = (embed) => embed.evaluate((element) => element.text);

async function append(embed, text) {
  await embed.getByRole("textbox").click();
  await embed.page().keyboard.press("ControlOrMeta+End");
  await embed.page().keyboard.insertText(text);
}

test("each form of a fenced block goes live with its options, also one that comes later", async ({
  page,
  host,
  script,
}) => {
  const code = "#| relation: strong\n\ncheck a . 0, tau . a . 0\n";
  await host(`${script}<pre><code class="language-sojourn">${code}</code></pre>
    <pre class="sojourn" data-relation="weak"><code>check a . 0, tau . a . 0</code></pre>
    <div class="highlight-sojourn"><div class="highlight"><pre><span class="linenos">1</span>${code}</pre></div></div>
    <pre class="sojourn">#| relaton: weak\ncheck 0, 0</pre>
    <pre><code class="language-js">check 0, 0</code></pre>`);
  await page.evaluate(
    (code) => document.body.insertAdjacentHTML("beforeend", `<pre class="sojourn">${code}</pre>`),
    code,
  );
  await expect(verdict(page)).toHaveText(["no", "yes", "no", "no"]);
  await expect(page.locator(".diagnostics")).toContainText("relaton is no option");
  await expect(page.locator("body > pre")).toHaveText(["check 0, 0"]);
});

const MANGLED = {
  emphasis: ["<sojourn-check>P = 0\ncheck rate(2<em>3</em>4) . 0, P</sojourn-check>", /line 2 .* markup <em>/],
  "a stray <": ["<pre><sojourn-check>Q(n) = when(n<k) a . 0</sojourn-check></pre>", /markup <k\)>.*write &lt;/],
  "an empty line": ["<p><sojourn-check>\nP = a . 0</p><h1>note</h1><p>check P, 0\n</sojourn-check></p>", /cut off/],
  "joined lines": ["<p><sojourn-check> P = a . 0 Q = a . 0 # so check P, 0 </sojourn-check></p>", /run together/],
  "escaping twice": ["<sojourn-check>Q(n) = when(n &amp;lt; 2) a . 0</sojourn-check>", /escaped twice/],
};

for (const [damage, [body, message]] of Object.entries(MANGLED)) {
  test(`a text that is mangled by ${damage} gets no verdict`, async ({ page, host, script }) => {
    await host(`${script}${body}<p>The page goes on.</p>`);
    await expect(page.locator(".diagnostics")).toContainText(message);
    await expect(page.locator(".verdict")).toHaveCount(0);
    await expect(page.getByText("The page goes on.")).toBeVisible();
  });
}

test("a text that is whole is not taken for mangled", async ({ page, host, script }) => {
  await host(`${script}<p><sojourn-check>check a . 0, a . 0 # equal</sojourn-check></p><p>We check that, too.</p>
    <p><sojourn-check>\n# so Q = a . 0 is not\n# check P, 0\ncheck "&amp;lt;" . 0, "&amp;lt;" . 0\n</sojourn-check></p><p>P = a . 0</p>
    <sojourn-check><!-- marker --><pre><code><span>check</span> 0, 0</code></pre></sojourn-check>`);
  await expect(verdict(page)).toHaveText(["yes", "yes", "yes"]);
});

test("no key reaches the host, and each still does its job", async ({ page, host, script }) => {
  const listener =
    'keys = []; for (const type of ["keydown", "keypress", "keyup"]) addEventListener(type, ({ key }) => keys.push(key))';
  await host(`${script}<script>${listener}</script><sojourn-check editable>check a . 0, tau . a . 0</sojourn-check>`);
  await page.locator("[data-relation=strong]").press("Space");
  await expect(verdict(page)).toHaveText("no");
  await page.locator(".disc").first().press("ArrowRight");
  await page.getByRole("textbox").pressSequentially("# 1/2 ?\n");
  expect(await page.evaluate("keys")).toEqual([]);
  await page.mouse.click(2, 2);
  await page.keyboard.press("x");
  expect(await page.evaluate("keys")).toEqual(["x", "x", "x"]);
});

for (const width of [960, 600, 340]) {
  test(`in ${width} px an embed keeps to its height, with each part inside`, async ({ page, host, script }) => {
    await host(
      `${script}<div style="width: ${width}px"><sojourn-check editable height="640">${RETRIES}${"\n# more".repeat(30)}</sojourn-check></div>`,
    );
    await page.locator(".chart-shapes").first().waitFor();
    await page.getByRole("textbox").waitFor();
    const frame = await page.locator("sojourn-check").boundingBox();
    expect([frame.width, frame.height]).toEqual([width, 640]);
    for (const part of ["sojourn-source", ".verdict-bar", "sojourn-stage", ".panel", ".last-line"]) {
      const { x, y, width: across, height } = await page.locator(part).boundingBox();
      expect(height, part).toBeGreaterThan(25);
      expect(x + across <= frame.x + width && y + height <= frame.y + 640, part).toBe(true);
    }
  });
}

test("`show` picks the parts, and can be changed", async ({ page, host, script }) => {
  const PARTS = {
    text: ".listing",
    sliders: ".sliders",
    verdicts: ".relations",
    graphs: ".room",
    explanation: ".story",
    link: ".last-line a",
  };
  await host(`${script}<sojourn-check show="tools">${RETRIES}</sojourn-check>`);
  const show = (parts) =>
    page.locator("sojourn-check").evaluate((element, parts) => element.setAttribute("show", parts), parts);
  await expect(page.locator(".challenges")).toBeVisible();
  await show("graph");
  await expect(page.locator(".diagnostics")).toContainText("show has no part graph");
  for (const [part, selector] of Object.entries(PARTS)) {
    await show(part);
    await expect(page.locator(selector)).toBeVisible();
    await expect(page.locator([...Object.values(PARTS), ".challenges"].join())).toHaveCount(1);
  }
});

test("an embed that nobody has scrolled to or opened prints whole, with its bars", async ({ page, host, script }) => {
  await host(`${script}<div style="height: 500vh"></div><sojourn-check editable height="300">${RETRIES}</sojourn-check>
    <style>@media screen { .later { display: none } }</style><div class="later"><sojourn-check>${RETRIES}</sojourn-check></div>`);
  await expect(page.locator(".scene[aria-busy=false]:has(.share):has(.disc)")).toHaveCount(2);
  await page.emulateMedia({ media: "print", colorScheme: "dark" });
  await page.setViewportSize({ width: 640, height: 900 });
  await expect(page.locator(".share").first()).toHaveCSS("print-color-adjust", "exact");
  const cutOff = (parts) =>
    parts.flatMap((part) => {
      const box = part.getBoundingClientRect();
      for (let frame = part.parentElement; frame; frame = frame.parentElement) {
        const { left, right, top, bottom } = frame.getBoundingClientRect();
        const isInside =
          box.left >= left - 1 && box.right <= right + 1 && box.top >= top - 1 && box.bottom <= bottom + 1;
        if (box.width === 0 || (!isInside && getComputedStyle(frame).overflow !== "visible")) return part.textContent;
      }
      return [];
    });
  await expect
    .poll(() => page.locator(".listing, .rim, .label, .chart-shapes, .sentence").evaluateAll(cutOff))
    .toEqual([]);
  expect(await page.evaluate("scrollY")).toBe(0);
});

test("a slow model out of sight gives way to the reader", async ({ page, host, script }) => {
  const hard = `A = rate(1) . (tau . A + tau . B)  B = rate(3) . (tau . B + tau . E)
    C = rate(3) . (tau . C + tau . D)  D = rate(1) . (tau . D + tau . E)  E = rate(2) . {1/2: E, 1/2: 0}\ncheck A, C`;
  await host(
    `${script}<sojourn-check editable>check a . 0, a . 0</sojourn-check><div style="height: 300vh"></div><sojourn-check>${hard}</sojourn-check>`,
  );
  const [near, far] = await page.locator("sojourn-check").all();
  await far.locator("progress").waitFor();
  await append(near, " + b . 0");
  await expect(verdict(near)).toHaveText("no");
  await expect(far.locator(".undecided")).toHaveCount(0);
});

test("edits survive a reload and a change of attribute, each in its own element, until a reset", async ({
  page,
  host,
  script,
}) => {
  const embed = "<sojourn-check editable height=400>check a . 0, a . 0</sojourn-check>";
  await host(script + embed + embed);
  const [first, second] = [0, 1].map((at) => page.locator("sojourn-check").nth(at));
  await append(second, " + tau . a . 0");
  await second.evaluate((element) => element.setAttribute("relation", "strong"));
  await expect(verdict(second)).toHaveText("no");
  await page.reload();
  await expect.poll(() => textOf(second)).toBe("check a . 0, a . 0 + tau . a . 0");
  expect(await textOf(first)).toBe("check a . 0, a . 0");

  await second.getByRole("textbox").waitFor();
  await second.getByRole("button", { name: "Reset the text" }).click();
  expect(await textOf(second)).toBe("check a . 0, a . 0");
  expect(await page.evaluate("localStorage.length")).toBe(0);
  await second.getByRole("textbox").press("ControlOrMeta+z");
  expect(await textOf(second)).toContain("tau");
});

test("an edit opens as it was first stored", async ({ page, host, script }) => {
  // It must open for ever: never replace it.
  await page.addInitScript(() =>
    localStorage.setItem("sojourn.v1.edit./courses/tools/sojourn/ 919291345 0", "check a . 0, 0"),
  );
  await host(`${script}<sojourn-check editable>check 0, 0</sojourn-check>`);
  await expect(verdict(page)).toHaveText("no");
});

test("a script reads and sets the text, and hears of changes and results", async ({ page, host, script }) => {
  await host(`${script}${LISTENER}<sojourn-check editable relation="weak">check a . 0, a . 0</sojourn-check>`);
  const embed = page.locator("sojourn-check");
  const result = (text, right, verdict) => ({
    type: "sojourn-result",
    text,
    left: "a . 0",
    right,
    relation: "weak",
    verdict,
  });
  const texts = ["check a . 0, a . 0", "check a . 0, a . 0 + b . 0", "check a . 0, tau . a . 0"];
  await expect.poll(() => page.evaluate("heard.length")).toBe(1);
  await append(embed, " + b . 0");
  await expect.poll(() => page.evaluate("heard.length")).toBe(3);
  expect(await embed.evaluate((element, text) => Object.assign(element, { text }).text, texts[2])).toBe(texts[2]);
  await expect
    .poll(() => page.evaluate("heard"))
    .toEqual([
      result(texts[0], "a . 0", "equivalent"),
      { type: "sojourn-change", text: texts[1] },
      result(texts[1], "a . 0 + b . 0", "different"),
      { type: "sojourn-change", text: texts[2] },
      result(texts[2], "tau . a . 0", "equivalent"),
    ]);
});

test("a text that is set before the script has loaded is the model", async ({ page, host, script }) => {
  await host(
    `${script}<sojourn-check></sojourn-check><script>document.querySelector("sojourn-check").text = "check a . 0, 0"</script>`,
  );
  await expect(verdict(page)).toHaveText("no");
});

test("the iframe posts the same, and its height", async ({ app, page, host }) => {
  await app.type("check a . 0, a . 0");
  const address = (await app.link()).replace("#", "frame.html?editable#");
  await host(`${LISTENER}<iframe src="${address}" width="800" height="400"></iframe>`);
  const embed = page.frameLocator("iframe").locator("sojourn-check");
  await append(embed, " + b . 0");
  await expect.poll(async () => (await heard(page, "sojourn-result")).at(-1)?.verdict).toBe("different");
  expect(await heard(page, "sojourn-change")).toEqual([{ type: "sojourn-change", text: "check a . 0, a . 0 + b . 0" }]);
  const misfit = async () =>
    (await heard(page, "sojourn-height")).at(-1).height - Math.ceil((await embed.boundingBox()).height);
  await expect.poll(misfit).toBe(0);
});

test("a quiz asks each query in turn, and gives nothing away before its guess", async ({ page, host, script }) => {
  await host(`${script}${LISTENER}<sojourn-check quiz editable relation="strong">
    check a . 0, tau . a . 0
    assert a . 0 ~weak tau . a . 0
    check b . 0, b . 0
  </sojourn-check>`);
  const [quiz, press] = [page.locator(".quiz"), (name) => page.getByRole("button", { name, exact: true }).click()];
  async function expectQuestion(words, guesses) {
    await expect(quiz).toContainText(words);
    await expect(page.getByRole("button", { name: "Yes" })).toBeEnabled();
    await expect(page.locator(".scene[aria-busy=false] sojourn-graph")).toHaveCount(2);
    await expect(page.locator(".verdict, .slice, .lit, .panel, a")).toHaveCount(0);
    await expect(page.getByRole("textbox")).not.toContainText("~");
    expect((await heard(page, "sojourn-result")).map(({ correct }) => correct)).toEqual(guesses);
  }
  await expectQuestion(/1 of 3\s*Are a \. 0 and tau \. a \. 0 strongly/, []);
  await press("Yes");
  await expect(quiz).toContainText("Not quite. The answer is no.");
  await page.locator(".slice").first().waitFor();
  // The explanation would say that the two are weakly bisimilar, which is the next question.
  await expect(page.locator(".relations, .line-verdicts, .panel, a")).toHaveCount(0);
  await press("Next question");
  await expectQuestion(/2 of 3.* weakly/s, [false]);
  await press("Yes");
  await expect(page.locator(".sentence")).toBeVisible();
  await press("Next question");
  await expectQuestion(/3 of 3\s*Are b \. 0 and b \. 0 strongly/, [false, true]);
  await press("Yes");
  await expect(quiz).toContainText("You got 2 of 3 right.");
  await expect(verdict(page)).toHaveText("yes");
  await expect(page.getByRole("link", { name: "Open in Sojourn" })).toBeVisible();
  await press("Start again");
  await expectQuestion("1 of 3", [false, true, true]);
});
