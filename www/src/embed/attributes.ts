// Reads the attributes of the elements. A value that makes no sense is an error for the page's author.

import { REGIONS, type Region } from "../common/regions";
import { isRelation } from "../common/relations";
import type { Diagnostic, Relation } from "../generated/sojourn";
import { asOutlook, type Outlook } from "../share/outlook";
import { asPlaces, type Places } from "../share/places";

/** Why an element shows no model. */
export class Refusal extends Error {
  readonly diagnostics: Diagnostic[];

  constructor(diagnostics: Diagnostic[]) {
    super(diagnostics[0]?.message);
    this.diagnostics = diagnostics;
  }
}

/** An attribute that is absent is null, or undefined if it has never been there. */
export type Attribute = string | null | undefined;

/** The attributes of `<sojourn-check>` that say which models it opens on, and how it shows them. */
export const OPENING_ATTRIBUTES = ["left", "right", "process", "measure", "symbols", "places", "view"];

export function relationIn(attribute: Attribute): Relation | undefined {
  const name = attribute?.trim().toLowerCase();
  if (name === undefined || isRelation(name)) return name;
  throw new Error("the attribute `relation` must be `strong`, `weak`, `eds` or `timed`");
}

function jsonIn(attribute: Attribute, name: string): unknown {
  try {
    return attribute ? JSON.parse(attribute) : undefined;
  } catch {
    throw new Error(`the attribute \`${name}\` is damaged; copy it again from Embed in the playground, or remove it`);
  }
}

export function placesIn(attribute: Attribute): Places | undefined {
  return asPlaces(jsonIn(attribute, "places"));
}

export function outlookIn(attribute: Attribute): Outlook {
  return asOutlook(jsonIn(attribute, "view"));
}

/** As a length of CSS. */
export function heightIn(attribute: Attribute): string | undefined {
  const value = String(attribute ?? "").trim();
  if (!value || value === "auto") return undefined;
  const length = /^[\d.]+$/.test(value) ? `${value}px` : value;
  if (CSS.supports("height", length)) return length;
  throw new Error("the attribute `height` must be a number of pixels, or a length such as `30em`");
}

export function regionsIn(attribute: Attribute): Set<Region> | undefined {
  const names = attribute?.toLowerCase().match(/[^\s,]+/g);
  const unknown = names?.find((name) => !REGIONS.includes(name as Region));
  if (unknown) throw new Error(`\`show\` has no part \`${unknown}\`; the parts are \`${REGIONS.join("`, `")}\``);
  return names ? new Set(names as Region[]) : undefined;
}

export function boundIn(name: string, attribute: Attribute): number | undefined {
  const value = String(attribute ?? "").trim();
  if (!value) return undefined;
  if (/^\d{1,9}$/.test(value)) return Number(value);
  throw new Error(`the attribute \`${name}\` must be a whole number`);
}
