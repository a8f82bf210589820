// Lists that run in parallel, such as the nodes of a picture and their places.

/** The item at a position that is known to exist. */
export function item<T>(items: T[], position: number): T {
  return items[position] as T;
}
