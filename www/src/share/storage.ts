// The browser's storage, which may be refused altogether, or have no room.

export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
