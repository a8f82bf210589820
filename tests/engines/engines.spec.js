import { mkdirSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import { serve } from "../../scripts/serve.js";
import { dist } from "../../scripts/shell.js";
import { ENGINES } from "../support/engines.js";

const VERDICTS = ".relations .verdict";

for (const { name, isThere, start } of ENGINES) {
  test.describe(`in ${name}`, () => {
    test.skip(!isThere && process.env.CI !== "true", `${name} is not installed`);
    // One browser serves all, and each test has a site, and so a storage, of its own.
    test.describe.configure({ mode: "default" });
    let [reader, site, host, folder] = [];

    test.beforeAll(async () => {
      reader = await start();
    });
    test.afterAll(() => reader?.close());
    test.beforeEach(async () => {
      folder = test.info().outputDir;
      mkdirSync(folder, { recursive: true });
      [site, host] = [await serve(dist), await serve(folder)];
    });
    test.afterEach(async () => {
      writeFileSync(`${folder}/last.png`, await reader.screenshot());
      site.close();
      host.close();
    });

    async function visit(name, body) {
      writeFileSync(`${folder}/${name}`, `<!doctype html><meta charset="utf-8">${body}`);
      await reader.goto(host.address + name);
    }

    test("the main path works, a link brings it back, and the backdrop closes a dialog", async () => {
      await reader.goto(site.address);
      await reader.expectTexts(VERDICTS, ["no", "no", "yes"]);
      await reader.expectTexts(".says-probability", ["2/3", "2/3", "1/3", "1/3"]);
      await reader.click("button", "New");
      await reader.click(".cm-content");
      await reader.type("check a . 0, tau . a . 0");
      await reader.expectTexts(VERDICTS, ["no", "yes", "yes", "yes"]);
      await reader.click("[data-relation=strong]");
      await reader.expectTexts(".headline strong", ["not strongly bisimilar"]);

      await reader.click("button", "Share");
      await reader.expectTexts("dialog .copyable textarea", [expect.stringContaining("#v2.")]);
      const [link] = await reader.texts("dialog .copyable textarea");
      await reader.clickAt(5, 400);
      await reader.expectTexts("dialog h2", []);
      await reader.goto("about:blank");
      await reader.goto(link);
      await reader.expectTexts(".note, .headline strong", ["not strongly bisimilar"]);
      await reader.expectTexts(
        ".label",
        ["a", "τ", "a"].map(() => expect.stringMatching(/^[aτ]$/)),
      );
    });

    test("a fenced block and an exercise work on another origin, and keep their keys and edits", async () => {
      await visit(
        "page.html",
        `<script type="module" src="${site.address}embed.js"></script>
        <script>
          heard = [];
          addEventListener("keydown", ({ key }) => heard.push(key));
          addEventListener("sojourn-result", ({ detail }) => "correct" in detail && heard.push(detail.correct));
        </script>
        <pre><sojourn-exercise relation="weak" target="Spec" height="400">Spec = tau . a . 0\nAnswer = a . 0</sojourn-exercise></pre>
        <pre class="sojourn"><code>#| height: 380\ncheck rate(2*3*4) . 0, rate(24) . 0</code></pre>`,
      );
      await reader.expectTexts(VERDICTS, ["yes", "yes", "yes"]);
      await reader.click("button", "Check");
      await reader.expectTexts(".marking .verdict", ["Correct."]);
      await reader.click(".cm-content");
      await reader.type(" # 1/2");
      await reader.expectTexts(".cm-line", ["Answer = a . 0 # 1/2"]);
      expect(await reader.run("heard")).toEqual([true]);
      await reader.goto(`${host.address}page.html?id=2`);
      await reader.expectTexts(".cm-line", ["Answer = a . 0"]);
      await reader.goto(`${host.address}page.html`);
      await reader.expectTexts(".cm-line", ["Answer = a . 0 # 1/2"]);
      await reader.click("button", "Check");
      await reader.expectTexts(".marking .verdict", ["Correct."]);
    });

    test("a walk and its draft outlive a reload, an example and Back", async () => {
      await reader.goto(site.address);
      await reader.expectTexts(".says-probability", ["2/3", "2/3", "1/3", "1/3"]);
      await reader.click("button", "New");
      await reader.click(".cm-content");
      await reader.type("Clock = tick . tock . Clock");
      await reader.expectTexts(".challenge > span", [expect.stringMatching(/tick → tock \. Clock/)]);
      await reader.click(".challenge");
      const trace = [expect.stringMatching(/^1.*tick.*tock \. Clock$/s)];
      await reader.expectTexts(".trace tr:has(td)", trace);
      await reader.run("setTimeout(() => location.reload()), (document.body.textContent = '')");
      await reader.expectTexts(".trace tr:has(td)", trace);

      await reader.click("button", "Examples");
      await reader.click("dialog button", "Chance");
      await reader.expectTexts(".message p", ["Your earlier text is kept under Drafts."]);
      await reader.run("history.back()");
      await reader.expectTexts(".trace tr:has(td)", trace);
      await reader.click("button", "Undo");
      await reader.expectTexts(".trace tr:has(td)", []);
      await reader.click("button", "Drafts");
      await reader.expectTexts(".drafts strong", ["Clock"]);
    });

    test("a pair is measured and plotted", async () => {
      await reader.goto(`${site.address}#example=kept/mean-not-curve`);
      await reader.expectTexts(".agreement", ["=", "=", "="]);
      await reader.expectTexts(".is-name", ["One, mean 1", "Two, mean 1"]);
    });

    test("pictures export, and the HTML file works from a disk and in a sandbox", async () => {
      await reader.goto(site.address);
      await reader.expectTexts(".says-probability", ["2/3", "2/3", "1/3", "1/3"]);
      await reader.click("button", "Export");
      for (const picture of ["both graphs", "the duration chart"]) {
        expect(String(await reader.download(`SVG of ${picture}`))).toMatch(/<text[^>]* fill="rgb[^>]*>2\/3</);
        expect(String((await reader.download(`PNG of ${picture}`)).subarray(1, 4))).toBe("PNG");
        expect(String(await reader.download(`TikZ of ${picture}`))).toContain("{2/3};");
      }
      writeFileSync(`${folder}/model.html`, await reader.download("Save as one HTML file"));
      site.close();

      await visit(
        "course.html",
        `<script>addEventListener("message", ({ data }) => data.verdict && (document.title = data.verdict))</script>
        <iframe sandbox="allow-scripts" src="model.html" width="900" height="700"></iframe>`,
      );
      await expect.poll(() => reader.run("document.title")).toBe("equivalent");
      await reader.goto(pathToFileURL(`${dist}/index.html`).href);
      await reader.expectTexts("#starting", [expect.stringContaining("does not load its scripts from a disk")]);
      await reader.goto(pathToFileURL(`${folder}/model.html`).href);
      await reader.expectTexts(VERDICTS, ["no", "no", "yes"]);
      await expect.poll(async () => (await reader.texts(".disc")).length).toBe(11);
    });
  });
}
