// The examples in their order, and which of them an address or a draft stands for.

import type { Relation } from "../generated/sojourn";
import type { View } from "../share/view";

export interface Example {
  section: string;
  /** The fragment that opens it, such as `#example=tour/chance`. */
  address: string;
  title: string;
  note: string;
  view: View;
}

export const SECTIONS: Record<string, string> = {
  tour: "A tour of the language",
  paper: "From the paper",
  textbook: "Textbook models",
  surprises: "Surprises",
  kept: "What eds keeps",
  exercises: "Exercises",
};

const ADDRESS = "#example=";

/** A file starts with comments: its title, its note, and perhaps its relation or what to measure. `#=>` marks what tests expect. */
function parse(section: string, path: string, file: string): Example {
  const [header = "", ...body] = file.replaceAll("\r", "").split("\n\n");
  const [title = "", ...lines] = header.split("\n").map((line) => line.replace(/^\S+ /, ""));
  const [setting, relation, goal] = lines.at(-1)?.match(/^Relation: (\w+)$|^Measure: (\w+)$/) ?? [];
  const text = body.join("\n\n").replace(/ *#=>.*/g, "");
  // The number of a file only gives the order, which may change.
  const address = `${ADDRESS}${section}/${path.replace(/^.*\/\d+-|\.\w+$/g, "")}`;
  const note = (setting ? lines.slice(0, -1) : lines).join(" ");
  const opening = {
    text,
    relation: relation as Relation | undefined,
    ...(goal && { measure: { goal } }),
    ...(section === "paper" && { symbols: true }),
  };
  const view = section === "exercises" ? { text, exercise: true, title, note } : opening;
  return { section, address, title, note, view };
}

export class Gallery {
  readonly examples: Example[];

  /** `files` has the text of each path. */
  constructor(files: Record<string, string>) {
    this.examples = Object.keys(SECTIONS).flatMap((section) =>
      Object.entries(files).flatMap(([path, file]) =>
        path.includes(`/${section}/`) ? [parse(section, path, file)] : [],
      ),
    );
  }

  /** Undefined unless the fragment is meant as an example's address. Throws an error for the reader if it names none. */
  exampleAt(fragment: string): Example | undefined {
    if (!fragment.startsWith(ADDRESS)) return undefined;
    const meant = fragment.toLowerCase().replace("%2f", "/");
    const example = this.examples.find(({ address }) => address === meant.replace(/[./)]+$/, ""));
    if (!example) throw new Error("No example has this address. They are all under Examples.");
    return example;
  }

  /** The example that a draft began as, while its note still applies: while half of its lines are left, but for numbers. */
  exampleIn(title: string, text: string): Example | undefined {
    const example = this.examples.find((each) => each.title === title);
    const linesOf = (source: string): string[] =>
      source
        .slice(0, 10_000)
        .replace(/[\d/ ]/g, "")
        .split("\n")
        .filter(Boolean);
    const [original, present] = [linesOf(example?.view.text ?? ""), linesOf(text)];
    return 2 * original.filter((line) => present.includes(line)).length >= original.length ? example : undefined;
  }
}
