// Firefox and WebKit behind one small interface. Playwright drives only its own builds of them, so Firefox goes through
// Puppeteer, and WebKit through WebDriver. Clicks and keys are real input.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { expect } from "@playwright/test";
import puppeteer from "puppeteer-core";
import { firefox, webkit } from "../../scripts/engines.js";

const [WIDTH, HEIGHT] = [1280, 900];

const FIREFOX_SETTINGS = {
  // Without it, a page on a disk could load what no reader's can.
  "security.fileuri.strict_origin_policy": true,
  // Firefox would otherwise try to reach its maker's servers.
  "toolkit.telemetry.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "app.update.enabled": false,
  "app.normandy.enabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disabled": true,
};

async function startFirefox() {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: firefox(),
    extraPrefsFirefox: FIREFOX_SETTINGS,
    defaultViewport: { width: WIDTH, height: HEIGHT },
    timeout: 120_000,
  });
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  return {
    goto: (address) => page.goto(address),
    run: (code) => page.evaluate(code),
    clickAt: (x, y) => page.mouse.click(x, y),
    type: (text) => page.keyboard.type(text),
    screenshot: async () => Buffer.from(await page.screenshot()),
    close: () => browser.close(),
  };
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function startWebkit() {
  const port = await freePort();
  const command = ["--auto-servernum", "dbus-run-session", "WebKitWebDriver", "--host=127.0.0.1", `--port=${port}`];
  const driver = spawn("xvfb-run", [`--server-args=-screen 0 ${WIDTH + 100}x${HEIGHT + 100}x24`, ...command], {
    detached: true,
    stdio: "ignore",
  });
  const call = async (method, path, body) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error}: ${value.message}`);
    return value;
  };
  await expect(() => call("GET", "/status")).toPass({ timeout: 120_000 });
  const alwaysMatch = { "webkitgtk:browserOptions": { binary: webkit(), args: ["--automation"] } };
  const session = `/session/${(await call("POST", "/session", { capabilities: { alwaysMatch } })).sessionId}`;
  await call("POST", `${session}/window/rect`, { width: WIDTH, height: HEIGHT });
  const act = (type, actions) => call("POST", `${session}/actions`, { actions: [{ type, id: type, actions }] });
  const stroke = (value) => ["keyDown", "keyUp"].map((type) => ({ type, value }));
  return {
    goto: (url) => call("POST", `${session}/url`, { url }),
    run: (code) => call("POST", `${session}/execute/sync`, { script: `return ${code}`, args: [] }),
    clickAt: (x, y) =>
      act("pointer", [
        { type: "pointerMove", x, y },
        { type: "pointerDown", button: 0 },
        { type: "pointerUp", button: 0 },
      ]),
    type: (text) => act("key", [...text].flatMap(stroke)),
    screenshot: async () => Buffer.from(await call("GET", `${session}/screenshot`), "base64"),
    close: () => call("DELETE", session).finally(() => process.kill(-driver.pid)),
  };
}

/** Runs in the page: the visible elements that match, also in shadow roots, and that have the text or label. */
function findAll(selector, text = "", root = document) {
  const shadows = [...root.querySelectorAll("*")].flatMap((each) => each.shadowRoot ?? []);
  const isIt = (each) => each.getClientRects().length > 0 && (each.ariaLabel ?? each.textContent).includes(text);
  return [
    ...[...root.querySelectorAll(selector)].filter(isIt),
    ...shadows.flatMap((each) => findAll(selector, text, each)),
  ];
}

class Reader {
  constructor(driver) {
    Object.assign(this, driver);
  }

  /** `work` runs in the page, and gets the elements that are found. */
  on(selector, text, work) {
    return this.run(`(${work})((${findAll})(${JSON.stringify(selector)}, ${JSON.stringify(text)}))`);
  }

  texts(selector) {
    return this.on(selector, "", (all) => all.map((each) => (each.value ?? each.textContent).trim()));
  }

  async expectTexts(selector, texts) {
    await expect.poll(() => this.texts(selector), selector).toEqual(texts);
  }

  /** Waits until the page is idle and the element has come to rest. */
  async click(selector, text = "") {
    const centreOf = ([first]) => {
      first?.scrollIntoView({ block: "nearest" });
      const box = first?.getBoundingClientRect();
      return box && !first.disabled ? [box.x + box.width / 2, box.y + box.height / 2].map(Math.round) : null;
    };
    let centre;
    await expect(async () => {
      const before = centre;
      centre = await this.on(selector, text, centreOf);
      expect(await this.texts("[aria-busy=true]")).toEqual([]);
      expect(centre, `${selector} ${text}`).not.toBeNull();
      expect(centre).toEqual(before);
    }).toPass({ timeout: 60_000, intervals: [150] });
    await this.clickAt(...centre);
  }

  /** What the button would save. */
  async download(name) {
    await this.run(`void (window.saved = undefined, HTMLAnchorElement.prototype.click = async function () {
      const bytes = new Uint8Array(await (await fetch(this.href)).arrayBuffer());
      window.saved = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
    })`);
    await this.click("button", name);
    await expect.poll(() => this.run("typeof window.saved"), name).toBe("string");
    return Buffer.from(await this.run("window.saved"), "base64");
  }
}

export const ENGINES = [
  { name: "Firefox", isThere: Boolean(firefox()), start: async () => new Reader(await startFirefox()) },
  { name: "WebKit", isThere: Boolean(webkit()), start: async () => new Reader(await startWebkit()) },
];
