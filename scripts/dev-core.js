// Builds the core for `npm run dev`. It is a program of its own so that a failed build does not end the server.

import { buildWasm } from "./wasm.js";

buildWasm("wasm-dev");
