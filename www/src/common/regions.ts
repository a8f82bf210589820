// The regions of a view, of which an embed may show only some.

export const REGIONS = ["text", "sliders", "verdicts", "graphs", "explanation", "tools", "link"] as const;

export type Region = (typeof REGIONS)[number];

export const ALL_REGIONS: ReadonlySet<Region> = new Set(REGIONS);

export function without(regions: ReadonlySet<Region>, ...hidden: Region[]): Set<Region> {
  return new Set([...regions].filter((region) => !hidden.includes(region)));
}
