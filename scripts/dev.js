// `npm run dev`: serves the page from its source, and reloads it when the page or the core changes. Further arguments
// go to the server, as in `npm run dev -- --port 8080`.

import "./dev-core.js";
import { run } from "./shell.js";

run(["vite", "www", ...process.argv.slice(2)]);
