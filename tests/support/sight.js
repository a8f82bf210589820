// What a reader sees of a graph. These functions run in the page, on a <sojourn-graph>.

/** All that would make it hard to read, in words, and how much of it is in sight. */
export function inspect(graph) {
  const boxOf = (element) => element.getBoundingClientRect();
  const frame = boxOf(graph);
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const isInside = (a) =>
    a.left >= frame.left && a.right <= frame.right && a.top >= frame.top && a.bottom <= frame.bottom;
  const all = (selector) => [...graph.querySelectorAll(selector)];
  const faults = [];

  const texts = all(".drawing text").filter((text) => meet(boxOf(text), frame));
  for (const [at, text] of texts.entries()) {
    const pixels = Number.parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a;
    if (pixels < 11) faults.push(`${text.textContent} has ${pixels} px`);
    for (const other of [...texts.slice(0, at), ...all(".rim")]) {
      if (meet(boxOf(text), boxOf(other)))
        faults.push(`${text.textContent} overlaps ${other.textContent || "a state"}`);
    }
  }
  for (const edge of all(".edge:not(.initial)")) {
    if (!edge.querySelector(".label")) faults.push(`${edge.textContent.trim()} has no label`);
  }

  // Two arrows have merged if they run within 2.5 px of each other for 24 px or more.
  const lines = all(".edge .line").map((line) =>
    Array.from({ length: Math.ceil(line.getTotalLength() / 3) }, (_, at) => line.getPointAtLength(3 * at)),
  );
  const boxes = all(".edge .line").map((line) => line.getBBox());
  const mayTouch = (a, b) =>
    a.x < b.x + b.width + 3 && b.x < a.x + a.width + 3 && a.y < b.y + b.height + 3 && b.y < a.y + a.height + 3;
  for (const [at, line] of lines.entries()) {
    for (const other of lines.filter((_, earlier) => earlier < at && mayTouch(boxes[at], boxes[earlier]))) {
      const near = line.filter(({ x, y }) => other.some((point) => Math.hypot(point.x - x, point.y - y) < 2.5));
      if (near.length >= 8) faults.push(`${all(".edge")[at].textContent.trim()} merges with another arrow`);
    }
  }

  const isWhole = all(".rim, .drawing text").every((element) => isInside(boxOf(element)));
  if (!isWhole && !graph.querySelector(".minimap")) faults.push("nothing shows where the rest is");
  const [selected, lit] = [all("[aria-pressed=true] .rim"), all(".edge.lit .line")];
  if (selected.length > 0 && !selected.some((rim) => isInside(boxOf(rim))))
    faults.push("the selection is out of sight");
  if (lit.length > 0 && !lit.some((line) => isInside(boxOf(line)))) faults.push("the highlight is out of sight");
  return { faults, isWhole, states: all(".rim").length };
}

/** The centres of the states, in the units of the layout and from the first of them. */
export function figure(graph) {
  const centres = [...graph.querySelectorAll(".disc")].map((disc) =>
    disc
      .getAttribute("transform")
      .match(/-?[\d.]+/g)
      .map(Number),
  );
  return centres.map(([x, y]) => [Math.round(x - centres[0][0]), Math.round(y - centres[0][1])]);
}
