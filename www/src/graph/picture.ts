// Reading the core's pictures.

import type { Picture, PictureState } from "../generated/sojourn";

export function statesOf({ nodes }: Picture): PictureState[] {
  return nodes.flatMap(({ state }) => state ?? []);
}
