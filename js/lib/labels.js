// Labels along an axis that keep clear of each other.

const LETTER = 8;
const LINE = 16;
const GAP = 8;

/** @typedef {{at: number, text: string}} Label */

/** The pixels that a label takes along its axis. @param {string} text @param {"x" | "y"} along */
const extent = (text, along) => (along === "x" ? LETTER * text.length + GAP : LINE);

/**
 * Every bound keeps its label, and two that would touch move apart. Ticks take the room left.
 * No number stands twice.
 * @param {Label[]} ends At most two, in order.
 * @param {Label[]} ticks
 * @param {"x" | "y"} along
 * @param {number} length The axis's, in pixels.
 */
export function spaced(ends, ticks, along, length) {
  const alike = ends.length === 2 && ends[0].text === ends[1].text;
  const bounds = alike ? [{ ...ends[0], at: (ends[0].at + ends[1].at) / 2 }] : ends;
  /** How far two labels overlap, as a share of the axis. @param {Label} a @param {Label} b */
  const overlap = (a, b) =>
    (extent(a.text, along) + extent(b.text, along)) / 2 / length - Math.abs(a.at - b.at);
  const push = bounds.length === 2 ? Math.max(overlap(bounds[0], bounds[1]), 0) / 2 : 0;
  const placed = bounds.map((each, upper) => ({ ...each, at: each.at + (upper ? push : -push) }));
  /** @type {Label[]} */
  const kept = [];
  for (const tick of ticks) {
    const clear = (/** @type {Label} */ other) =>
      overlap(tick, other) <= 0 && other.text !== tick.text;
    if ([...placed, ...kept].every(clear)) kept.push(tick);
  }
  return { bounds: placed, ticks: kept };
}
