// A plain static server on a loopback port of its own, for tests and benchmarks.

import { createServer } from "node:http";
import sirv from "sirv";

const SUB_PATH = "/courses/tools/sojourn/";

/**
 * Serves a folder under a sub-path, and to other origins too, as GitHub Pages does. Nothing may be cached, so
 * `requests` counts every download. A file is sent gzipped if its `.gz` lies beside it.
 * @param {string} folder
 * @returns {Promise<{ address: string, requests: string[], close: () => void }>}
 */
export async function serve(folder) {
  /** @type {string[]} */
  const requests = [];
  const files = sirv(folder, { dev: true, gzip: true });
  const server = createServer((request, response) => {
    const { url = "" } = request;
    requests.push(url);
    response.setHeader("Access-Control-Allow-Origin", "*");
    if (url.startsWith(SUB_PATH)) files(Object.assign(request, { url: url.slice(SUB_PATH.length - 1) }), response);
    else response.writeHead(404).end();
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", () => listening(undefined)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return {
    address: `http://127.0.0.1:${port}${SUB_PATH}`,
    requests,
    close: () => server.close().closeAllConnections(),
  };
}
