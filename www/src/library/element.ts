// `import "sojourn/element"` defines <sojourn-check>. Where there is no DOM, as on a server, it does nothing.

if (typeof document !== "undefined") void import("../embed/embed");

export {};
