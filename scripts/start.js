// `npm start`: builds the site and serves it. Further arguments go to the server, as in `npm start -- --port 8080`.

import "./build.js";
import { run } from "./shell.js";

run(["vite", "preview", "www", ...process.argv.slice(2)]);
