// From a feature's values to positions on its axis, which run from 0 to 1, and back.
import { clamp, countBelow, shortestBetween } from "./numbers.js";

/**
 * @typedef {import("./scene.js").Column} Column
 * @typedef {import("./scene.js").NumberAxis} NumberAxis
 * @typedef {import("./rules.js").Condition} Condition
 * @typedef {[number, number]} Span
 * @typedef {"lower" | "upper"} Side
 */

/** Missing values lie beside the axis. @type {Span} */
export const MISSING_SPAN = [-0.11, -0.04];
export const MISSING_AT = (MISSING_SPAN[0] + MISSING_SPAN[1]) / 2;
// With more categories than this, the bars show only some.
export const FEW_LEVELS = 12;
const DRAG_PRECISION = 0.004;

/** @param {NumberAxis} axis @param {number} value */
export function place({ least, most, centre, knee, ends: [low, high] }, value) {
  const inside = clamp(value, least - 1, most + 1);
  const warped = knee ? Math.asinh((inside - centre) / knee) : inside;
  // Halves keep the largest numbers from overflowing.
  return clamp((warped / 2 - low / 2) / (high / 2 - low / 2 || 1));
}

/** @param {NumberAxis} axis @param {number} position */
function valueAt({ centre, knee, ends: [low, high] }, position) {
  const warped = low * (1 - position) + high * position;
  return knee ? centre + knee * Math.sinh(warped) : warped;
}

/** A condition's least and greatest value. "Is missing" has the lower over the upper.
 * @param {Condition} [condition] @returns {Span} */
export function limits(condition) {
  const listed = condition?.values;
  if (listed) return [Math.min(...listed), Math.max(...listed)];
  return [condition?.lower ?? -Infinity, condition?.upper ?? Infinity];
}

/** The positions of a condition's bounds, which fall between two whole numbers.
 * @param {NumberAxis} axis @param {Condition} [condition] @returns {Span} */
export function edges(axis, condition) {
  if (condition?.edges) return condition.edges;
  let [lower, upper] = limits(condition);
  if (axis.whole) {
    lower = (condition?.lowerStrict ? Math.floor(lower) + 1 : Math.ceil(lower)) - 0.5;
    upper = (condition?.upperStrict ? Math.ceil(upper) - 1 : Math.floor(upper)) + 0.5;
  }
  return [place(axis, lower), place(axis, upper)];
}

/** The short number that a dragged bound stands for; infinite if it excludes nobody.
 * @param {NumberAxis} axis @param {number} position @param {Side} side */
export function boundAt(axis, position, side) {
  const [end, open] = side === "lower" ? [axis.least, -Infinity] : [axis.most, Infinity];
  if (side === "lower" ? position <= DRAG_PRECISION : position >= 1 - DRAG_PRECISION) return open;
  const [low, high] = [-1, 1].map((by) => valueAt(axis, clamp(position + by * DRAG_PRECISION)));
  let value = low === high ? low : shortestBetween(low, high);
  if (axis.whole) value = side === "lower" ? Math.ceil(value) : Math.floor(value);
  value = clamp(value, axis.least, axis.most);
  return value === end ? open : value;
}

/** A bound moved by keyboard: each step passes a fiftieth of the values, or one.
 * @param {Column} column @param {Condition | undefined} condition @param {Side} side @param {number} steps */
export function boundAfter({ values: all, axis }, condition, side, steps) {
  const values = Float64Array.from(new Set(all.filter((value) => !Number.isNaN(value)))).sort();
  const lower = side === "lower";
  const [least, most] = limits(condition);
  const at = lower
    ? countBelow(values, least, condition?.lowerStrict)
    : countBelow(values, most, !condition?.upperStrict) - 1;
  const to = clamp(at + steps * Math.max(Math.floor(values.length / 50), 1), 0, values.length - 1);
  const beyond = values[lower ? to - 1 : to + 1];
  if (beyond === undefined) return lower ? -Infinity : Infinity;
  return axis?.whole ? values[to] : shortestBetween(beyond, values[to]);
}

/** Whether each category is let in. @param {Column} column @param {Condition} [condition] */
export function chosen({ levels }, condition) {
  const among = condition && new Set(condition.values);
  return levels.map((_, level) => !among || among.has(level));
}

/** The categories whose dots a stretch of the axis reaches. @param {Column} column @param {Span} span */
export function levelsBetween({ levels }, [start, end]) {
  return [...levels.keys()].filter((level) => {
    const middle = (level + 0.5) / levels.length;
    return Math.abs(middle - clamp(middle, start, end)) < 0.3 / levels.length;
  });
}

/** @param {Condition} [condition] */
export const admitsMissing = (condition) => !condition || Boolean(condition.missing);

/** The stretches of the axis that a condition lets in. @param {Column} column @param {Condition} [condition] */
export function spans(column, condition) {
  const { axis, name: feature, levels } = column;
  /** @type {Span[]} */
  const found = column.missing && admitsMissing(condition) ? [MISSING_SPAN] : [];
  if (!axis) {
    const on = chosen(column, condition);
    for (const [level, inside] of on.entries()) {
      if (inside && !on[level - 1]) found.push([level / levels.length, 0]);
      if (inside) found[found.length - 1][1] = (level + 1) / levels.length;
    }
    return found;
  }
  const each = condition?.values?.map((value) => ({ feature, lower: value, upper: value }));
  const own = (each ?? [condition]).map((interval) => edges(axis, interval));
  return [...found, ...own.filter(([lower, upper]) => lower <= upper)];
}

/** A dot's position. `noise` (-1 to 1) spreads the values that share a slot.
 * @param {Column} column @param {number} value @param {number} noise */
export function scattered({ axis, levels }, value, noise) {
  if (Number.isNaN(value)) return MISSING_AT + 0.3 * (MISSING_SPAN[1] - MISSING_SPAN[0]) * noise;
  if (!axis) return (value + 0.5 + 0.38 * noise) / levels.length;
  return place(axis, axis.whole ? value + 0.35 * noise : value);
}
