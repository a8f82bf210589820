// The browser's history. Each entry has the address that a text came from, if any, and the id of its draft.

/** The fragment is a link or an example's address. Without one, the entry stands for the draft alone. */
function addressOf(fragment: string): string {
  return location.pathname + location.search + fragment;
}

export function enter(draft: string, fragment: string): void {
  history.pushState({ draft }, "", addressOf(fragment));
}

/** Changes the current entry, unless it says so already. Browsers limit how often that may be done. */
export function amend(draft: string, fragment: string): void {
  if (currentDraft() !== draft || location.hash !== fragment) history.replaceState({ draft }, "", addressOf(fragment));
}

export function currentDraft(): string | undefined {
  const id: unknown = history.state?.draft;
  return typeof id === "string" ? id : undefined;
}

/** Without a fragment or a query. */
export function playgroundAddress(): URL {
  return new URL(location.pathname, location.href);
}
