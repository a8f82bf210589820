// The examples, read from examples/ and exercises/ when the site is built.

import { Gallery } from "./gallery";

export const GALLERY = new Gallery(
  import.meta.glob<string>(["../../../examples/*/*.{soj,prism}", "../../../exercises/*.soj"], {
    query: "?raw",
    import: "default",
    eager: true,
  }),
);
