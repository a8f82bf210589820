// What a reader sees of the duration chart, and of the explanation around it.

/** The chart's texts of one kind: "duration", "parting", "probability", "note" or "name". */
export const says = (page, role) => page.locator(`.chart-shapes .says-${role}`);

/** Moves the pointer to the bar whose tick has this text. */
export async function pointAt(page, duration) {
  const tick = await says(page, "duration").getByText(duration, { exact: true }).first().boundingBox();
  await page.mouse.move(tick.x + tick.width / 2, tick.y - 20);
}

/** All that is cut off, scrolls sideways, overlaps or is too long to read, in words. It runs in the page, on the sheet. */
export function faultsOfSheet(sheet) {
  const boxOf = (element) => element.getBoundingClientRect();
  const all = (selector) => [...sheet.querySelectorAll(selector)];
  const isWithin = (a, b) =>
    a.left >= b.left - 1 && a.right <= b.right + 1 && a.top >= b.top - 1 && a.bottom <= b.bottom + 1;
  const meet = (a, b) => a.left + 1 < b.right && b.left + 1 < a.right && a.top + 3 < b.bottom && b.top + 3 < a.bottom;
  const faults = [];

  for (const box of [document.documentElement, sheet, ...all(".story, .challenges, .way, .outcomes")])
    if (box.scrollWidth > box.clientWidth + 1) faults.push(`${box.className || "the page"} scrolls sideways`);
  const long = [...sheet.querySelectorAll("p, button, li, text")]
    .map((each) => each.textContent)
    .join(" ")
    .match(/\d{13,}|\d{6,}\/\d{6,}/);
  if (long) faults.push(`${long} is too long to read`);
  for (const challenge of all(".challenge"))
    if (
      boxOf(challenge).height > 2.6 * Number.parseFloat(getComputedStyle(challenge).fontSize) &&
      !challenge.querySelector(".fraction")
    )
      faults.push(`${challenge.textContent} takes more than a line`);

  const [chart] = all(".chart > svg");
  if (!chart) return faults;
  if (![sheet, all(".story")[0]].every((frame) => isWithin(boxOf(chart), boxOf(frame))))
    faults.push("the chart is cut off");
  for (const shape of all(".chart-shapes :is(text, rect)"))
    if (!isWithin(boxOf(shape), boxOf(chart))) faults.push(`${shape.textContent || "a bar"} is cut off`);
  const texts = all(".chart-shapes text");
  for (const [at, text] of texts.entries()) {
    const pixels = Number.parseFloat(getComputedStyle(text).fontSize) * chart.getScreenCTM().a;
    if (pixels < 11) faults.push(`${text.textContent} has ${pixels} px`);
    const isApart = (other) => !text.closest(".formula")?.contains(other);
    for (const other of [...texts.slice(0, at).filter(isApart), ...all(".chart .tools")])
      if (meet(boxOf(text), boxOf(other)))
        faults.push(`${text.textContent} overlaps ${other.textContent.trim() || "a button"}`);
  }
  return faults;
}
