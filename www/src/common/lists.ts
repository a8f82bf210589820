// Lists that run in parallel, such as the nodes of a picture and their places.

/** The item at a position that is known to exist. */
export function item<T>(items: T[], position: number): T {
  return items[position] as T;
}

/** As `Map.groupBy`, which Node 20 lacks. */
export function grouped<T, Key>(all: Iterable<T>, keyOf: (each: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const each of all) {
    const key = keyOf(each);
    if (!groups.get(key)?.push(each)) groups.set(key, [each]);
  }
  return groups;
}
