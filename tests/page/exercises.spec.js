import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { marked } from "marked";
import { root } from "../../scripts/shell.js";
import { sojourn } from "../support/command.js";
import { expect, test } from "../support/host.js";

const LISTENER =
  '<script>results = []; addEventListener("sojourn-result", ({ detail }) => results.push(detail))</script>';
const exercise = (attributes, text = "Spec = rate(2) . rate(2) . done . 0\nAnswer = 0") =>
  `<pre><sojourn-exercise ${attributes}>\n${text}\n</sojourn-exercise></pre>`;

/** Types an answer, checks it by keyboard, and gives the place of the feedback. */
async function answer(within, text) {
  const editor = within.getByRole("textbox", { name: "Model text" });
  await editor.press("ControlOrMeta+a");
  await editor.page().keyboard.insertText(text);
  await editor.press("ControlOrMeta+Enter");
  await within.locator(".marking .verdict").waitFor();
  return within.locator(".marking");
}

test("an exercise tells nothing before Check, and then the difference, the bound or success", async ({
  page,
  host,
  script,
}) => {
  await host(script + LISTENER + exercise('relation="eds" target="Spec" max-states="3"'));
  await expect(page.locator(".given")).toHaveText("Spec = rate(2) . rate(2) . done . 0");
  await expect(page.getByRole("textbox")).toHaveText("Answer = 0");
  const answers = [
    ["Answer = rate(4) . done . 0", "Answer is not eds-bisimilar to Spec."],
    ["Answer = rate(2) . rate(2) . done . 0", "Answer has 4 states, but may have at most 3."],
    ["Answer = Mine\nMine = Spec", "line 2: Spec is the target, which an answer cannot call"],
    ["Answer = X(0)\nX(n) = when(n != -1) a . X(n + 1)", "There is a mistake"],
    ["Other = 0", "does not define Answer"],
    ["Answer = rate(1) . End\nEnd = done . 0", "Correct."],
  ];
  for (const [text, feedback] of answers) await expect(await answer(page, text)).toContainText(feedback);
  expect(await page.evaluate("results")).toEqual(answers.map(([text], at) => ({ correct: at === 5, text })));

  await page.reload();
  await expect(page.locator(".disc")).toHaveCount(7);
  await expect(page.locator(".verdict, .slice, .lit, .panel, a")).toHaveCount(0);
  await answer(page, answers[0][0]);
  await expect(page.locator(".sentence")).toContainText("1/4");
  await expect(page.getByRole("button", { name: "Minimise" })).toHaveCount(0);
});

test("the reader starts from Answer and what it calls, and sees the rest", async ({ page, host, script }) => {
  const text = `const r = (1 + 1) # both use it
# Fill the gap.
Answer = rate(?) . Mine; const own = 3
Spec = rate(r) . End  End = done . 0
Mine = rate(own) . End
check Spec, Answer`;
  await host(script + exercise('target="Spec"', text));
  await expect(page.locator(".given")).toHaveText(
    "const r = (1 + 1) # both use it Spec = rate(r) . End End = done . 0",
  );
  expect(await page.locator("sojourn-exercise").evaluate((element) => element.text)).toBe(
    "# Fill the gap.\nAnswer = rate(?) . Mine;\nconst own = 3\nEnd = done . 0\nMine = rate(own) . End",
  );
});

const SECRET = "Spec = a . (b . 0 + tau . Inner)\nInner = c . unreached . 0\nAnswer = 0";

test("a secret exercise says only right or wrong", async ({ page, host, script }) => {
  await host(script + exercise('relation="weak" target="Spec" secret', SECRET));
  await expect(await answer(page, "Answer = a . b . 0")).toContainText("Not yet");
  expect(await page.locator(".sojourn").innerHTML()).not.toMatch(/Inner|unreached|>c</);
  await expect(await answer(page, "Answer = a . (b . 0 + tau . c . unreached . 0)")).toContainText("Correct");
});

test("where its author asks for explanations, a secret target's states are only numbered", async ({
  page,
  host,
  script,
}) => {
  await host(script + exercise('relation="weak" target="Spec" secret show="text graphs explanation"', SECRET));
  await expect(await answer(page, "Answer = a . (b . 0 + c . unreached . 0)")).toContainText(/Not yet.*state \d/s);
  await expect(page.locator(".pane")).toHaveCount(1);
  expect(await page.locator(".sojourn").innerHTML()).not.toContain("Inner");
});

test("a secret exercise's link does not hand out its text", async ({ app, page }) => {
  await app.example("A black box");
  for (const open of [() => app.press("Share"), () => app.embedding(), () => app.press("Export")]) {
    await open();
    await page
      .getByRole("dialog")
      .getByRole("button", { name: /Copy|Save/ })
      .first()
      .waitFor();
    const fields = await page.locator("dialog textarea").evaluateAll((all) => all.map(({ value }) => value));
    expect(fields.join()).not.toContain("delay(");
    await expect(app.button(/\.soj|grade/)).toHaveCount(0);
    await app.press("Close");
  }
});

test("a text with a gap shows the target alone, also after a reset, which can be undone", async ({
  page,
  host,
  script,
}) => {
  await host(script + exercise('show="text graphs"', "Spec = rate(2) . 0\nAnswer = rate(?) . 0"));
  const [titles, wrong] = [page.locator(".scene:not(.stale) .title code"), "Answer = rate(3) . 0"];
  await expect(page.locator(".diagnostics")).toContainText("put a number in its place");
  await expect(titles).toHaveText(["Spec"]);
  // Without the part `explanation`, a wrong answer does not learn the right number.
  await expect((await answer(page, wrong)).getByRole("status")).toHaveText(
    "Not yet. Answer is not eds-bisimilar to Spec.",
  );
  await expect(titles).toHaveText(["Spec", "Answer"]);
  await expect(page.locator(".panel, .lit")).toHaveCount(0);
  await page.reload();
  await page.getByRole("button", { name: "Reset the text" }).press("Enter");
  await expect(titles).toHaveText(["Spec"]);
  await page.keyboard.press("Enter");
  await expect(page.getByRole("textbox")).toHaveText(wrong);
});

test("a faulty exercise tells its author why", async ({ page, host, script }) => {
  await host(script + ['target="Spek"', 'max-states="few"', 'relation="timed"'].map((each) => exercise(each)).join(""));
  await expect(page.locator(".diagnostics")).toHaveText([
    /did you mean Spec/,
    /whole number/,
    /timed is for fixed delays/,
  ]);
});

test("an exercise made in the playground lacks its solution, and is the same in every form", async ({
  app,
  page,
  host,
}, { outputDir }) => {
  await app.type(
    "const r = 3\n# Two stages\nSlow = rate(r) . rate(r) . go . 0\n\nSolution = rate(r / 2) . go . 0\ncheck Slow, Solution",
  );
  await app.press("Share");
  await page.getByLabel("Exercise: readers").check();
  await page.getByLabel("Most states").fill("3");
  await page.getByText("Title and note").click();
  await page.getByLabel("Title").fill("Week 1");
  await page.locator(".products[aria-busy=false]").waitFor();
  await expect(page.getByRole("dialog")).toContainText("it is correct, with 3 states.");
  const link = await page.getByRole("textbox", { name: /^Link/ }).inputValue();
  const file = String(await app.download(/^Save for/));
  expect(file).toBe(
    "#| target: Slow\n#| relation: eds\n#| max-states: 3\nconst r = 3\n# Two stages\nSlow = rate(r) . rate(r) . go . 0\n\nAnswer = 0\n",
  );
  await page.reload();
  await app.settled();
  await app.embedding();
  const snippets = [];
  for (const name of [/^Iframe/, /^Element/, /^Markdown/])
    snippets.push(await page.getByRole("textbox", { name }).inputValue());

  const right = "Answer = rate(r / 2) . go . 0";
  async function expectTheExercise(within) {
    await expect(within.locator(".task")).toHaveText("Make Answer eds-bisimilar to Slow, with at most 3 states.");
    await expect(await answer(within, right)).toContainText("Correct.");
  }
  await host(marked.parse(snippets.join("\n\n")));
  for (const within of [page.frameLocator("iframe"), ...[0, 1].map((at) => page.locator("sojourn-exercise").nth(at))]) {
    await within.locator(".task").scrollIntoViewIfNeeded();
    await expectTheExercise(within);
  }
  await page.goto(link);
  await expect(page.locator(".note h2")).toHaveText("Week 1");
  await expectTheExercise(page);
  await page.reload();
  await expect(app.editor).toHaveText(right);

  mkdirSync(`${outputDir}/in`);
  writeFileSync(`${outputDir}/in/a.soj`, await app.download("Save my answer"));
  expect(sojourn(["grade", "-", `${outputDir}/in`], file).stdout).toContain("\na.soj,1,correct,3,");
});

test("an exercise with a context is made in the dialog, and its reader writes only their part", async ({
  app,
  page,
  host,
}) => {
  await app.type(`Spec = acc . del . Spec
Sender = acc . put . ack . Sender
Recv(b) = put . Hand(b)
Hand(b) = del . ack . Recv(b)
System = hide {put, ack} in Sender |[put, ack]| Recv(0)
check Spec, System`);
  await app.embedding();
  await page.getByLabel("Exercise: readers").check();
  await page.getByRole("combobox", { name: /^Readers write/ }).selectOption("Recv(b)");
  await page.getByLabel("Most states").fill("3");
  await expect(page.getByRole("dialog")).toContainText(
    "Readers do not see Recv. As their answer: it is correct, with 3",
  );
  await page.locator(".products[aria-busy=false]").waitFor();
  const snippets = [];
  for (const name of [/^Element/, /^Markdown/]) snippets.push(await page.getByRole("textbox", { name }).inputValue());
  expect(snippets.join()).not.toContain("Hand");

  await host(marked.parse(snippets.join("\n\n")));
  for (const within of [0, 1].map((at) => page.locator("sojourn-exercise").nth(at))) {
    await within.locator(".task").scrollIntoViewIfNeeded();
    await expect(within.locator(".task")).toHaveText(
      "Write Recv, with at most 3 states, so that Answer is eds-bisimilar to Spec.",
    );
    await expect(within.locator(".given")).toContainText("Answer = System");
    await expect(await answer(within, "Recv(b) = 0\nAnswer = acc . del . Answer")).toContainText("Answer is fixed");
    await expect(await answer(within, "Recv(b) = put . del . ack . Recv(b)")).toContainText("Correct.");
  }
});

test("a secret exercise shows its context, and nothing of its target", async ({ page, host, script }) => {
  const text = "Spec = a . unseen . 0\nMine = 0\nAnswer = a . Mine";
  await host(script + exercise('target="Spec" fill="Mine" secret', text));
  await expect(page.locator(".given")).toHaveText("Answer = a . Mine");
  expect(await page.locator(".sojourn").innerHTML()).not.toContain("unseen");
});

for (const width of [1440, 360]) {
  test(`at ${width} px the gallery's exercises lead from one to the next, and can be solved`, async ({ app, page }) => {
    await page.setViewportSize({ width, height: 900 });
    const files = readdirSync(join(root, "exercises")).filter((file) => file.endsWith(".soj"));
    await app.example("Two delays in one");
    for (const [at, file] of files.entries()) {
      if (at > 0) await app.press("Next");
      await expect(page.locator(".note")).toContainText(`${at + 1} of ${files.length}`);
      await app.press("Check");
      await expect(page.locator(".marking")).toContainText("Not yet.");
      const solution = readFileSync(join(root, "exercises/solutions", file.slice(3)), "utf8");
      await expect(await answer(page, solution)).toContainText("Correct.");
      expect(await page.evaluate(() => document.documentElement.scrollWidth), file).toBe(width);
    }
  });
}
