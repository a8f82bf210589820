// The built site under a sub-path, and a reader's handle on it.
// Every test also fails if the page throws, opens a dialog, or asks another origin for anything.

import { readFileSync } from "node:fs";
import { test as base, expect } from "@playwright/test";
import { serve } from "../../scripts/serve.js";
import { dist } from "../../scripts/shell.js";

export { expect };

export class Playground {
  constructor(page, address) {
    Object.assign(this, { page, address });
    this.editor = page.getByRole("textbox", { name: "Model text" });
    this.story = page.locator(".story");
  }

  async visit(fragment = "") {
    await this.page.goto(this.address + fragment);
    await this.editor.waitFor();
    await this.settled();
    return this;
  }

  /** Until the engine is idle, and the page has drawn what it said. */
  async settled() {
    const frames = () =>
      this.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    await frames();
    await this.page.locator(".scene[aria-busy=false]").waitFor();
    await frames();
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: typeof name === "string" });
  }

  async press(name) {
    await this.button(name).first().click();
    await this.settled();
  }

  async example(title) {
    await this.press("Examples");
    await this.page.getByRole("dialog").getByRole("button", { name: title, exact: true }).click();
    await this.settled();
  }

  async write(text) {
    await this.editor.click();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  async type(text) {
    await this.write(text);
    await this.settled();
  }

  text() {
    return this.page
      .locator(".cm-line")
      .evaluateAll((lines) =>
        lines
          .map((line) =>
            [...line.childNodes]
              .map((part) => (part.matches?.(".line-verdicts, .cm-placeholder") ? "" : part.textContent))
              .join(""),
          )
          .join("\n"),
      );
  }

  async expectVerdicts(answers) {
    await expect(this.page.locator(".relations .verdict")).toHaveText(answers.split(" "));
  }

  pane(side) {
    return this.page.locator(".pane").nth(side);
  }

  /** The labels of the lit edges, sorted. */
  async lit(side) {
    return (await this.pane(side).locator(".edge.lit .label").allTextContents()).sort();
  }

  state(side, name) {
    return this.pane(side).getByRole("button", { name: new RegExp(`^${name.replace(/\W/g, "\\$&")}(,|$)`) });
  }

  async drop(name, bytes) {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, bytes]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.fromBase64(bytes)], name));
        return transfer;
      },
      [name, Buffer.from(bytes).toString("base64")],
    );
    await this.editor.dispatchEvent("drop", { dataTransfer });
  }

  async link() {
    await this.press("Share");
    const link = await this.page.getByRole("dialog").getByRole("textbox").inputValue();
    await this.press("Close");
    return link;
  }

  /** Opens the snippets for a course page. */
  async embedding() {
    await this.press("Share");
    await this.press("In a course page");
  }

  /** With the Export dialog open. */
  async download(button) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.button(button).first().click()]);
    return readFileSync(await download.path());
  }
}

export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  site: async ({}, use) => {
    const site = await serve(dist);
    await use(site);
    site.close();
  },

  /** The origins that the page may ask. */
  origins: ({ site }, use) => use([new URL(site.address).origin]),

  page: async ({ page, origins }, use) => {
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
    await page.context().route(
      (url) => url.protocol.startsWith("http") && !origins.includes(url.origin),
      (route) => faults.push(`request: ${route.request().url()}`) && route.abort(),
    );
    await use(page);
    expect(faults).toEqual([]);
  },

  app: async ({ page, site }, use) => use(await new Playground(page, site.address).visit()),
});
