// `import "sojourn/element"` defines <sojourn-check> and <sojourn-exercise>. Where there is no DOM, as on a server, it does nothing.

if (typeof document !== "undefined") void import("../embed/elements");

export {};
