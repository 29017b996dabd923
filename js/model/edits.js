// What each gesture makes of a rule. A condition that no longer excludes anything is taken out.
import { columnOf, conditionOn, withCondition, without } from "./rules.js";
import {
  admitsMissing,
  boundAfter,
  boundAt,
  chosen,
  FEW_LEVELS,
  levelsBetween,
  limits,
} from "./scales.js";

/**
 * @typedef {import("./rules.js").Rule} Rule
 * @typedef {import("./rules.js").Condition} Condition
 * @typedef {import("./scene.js").Column} Column
 * @typedef {import("./scales.js").Side} Side
 * @typedef {[feature: string, start: number, end: number][]} Box
 */

/** @param {number} bound */
const finite = (bound) => (Number.isFinite(bound) ? bound : undefined);

/** @param {Condition} condition */
const isOpen = ({ labels, lower, upper }) => !labels && lower === undefined && upper === undefined;

/** @param {Rule} rule @param {Condition} condition @param {boolean} idle */
const put = (rule, condition, idle) =>
  idle ? without(rule, condition.feature) : withCondition(rule, condition);

/** @param {Column} column @param {number[]} levels @returns {Condition} */
const oneOf = (column, levels) => ({
  feature: column.name,
  labels: levels.map((level) => column.levels[level]),
  values: levels,
});

/** @param {Rule} rule @param {string} feature @param {Side} side @param {number} bound */
function withBound(rule, feature, side, bound) {
  const old = conditionOn(rule, feature);
  const [lower, upper] = limits(old?.labels?.length === 0 ? undefined : old);
  const moved =
    side === "lower"
      ? {
          lower: finite(Math.min(bound, upper)),
          upper: finite(upper),
          upperStrict: old?.upperStrict,
        }
      : {
          upper: finite(Math.max(bound, lower)),
          lower: finite(lower),
          lowerStrict: old?.lowerStrict,
        };
  const condition = { feature, ...moved, missing: old?.missing };
  return put(rule, condition, isOpen(condition));
}

/** @param {Rule} rule @param {Column} column @param {Side} side @param {number} position */
export const dragged = (rule, { name, axis }, side, position) =>
  axis ? withBound(rule, name, side, boundAt(axis, position, side)) : rule;

/** @param {Rule} rule @param {Column} column @param {Side} side @param {number} steps */
export function nudged(rule, column, side, steps) {
  const bound = boundAfter(column, conditionOn(rule, column.name), side, steps);
  return withBound(rule, column.name, side, bound);
}

/** The rule with the box's sides put elsewhere. @param {Rule} rule @param {import("./rules.js").Columns} columns @param {Box} box */
export function boxed(rule, columns, box) {
  return box.reduce((sofar, [feature, start, end]) => {
    if (!feature) return sofar; // The blank axis of a single feature.
    const column = columnOf(columns, feature);
    if (!column.axis) {
      const levels = levelsBetween(column, [start, end]);
      return put(sofar, oneOf(column, levels), levels.length === column.levels.length);
    }
    const ends = [boundAt(column.axis, start, "lower"), boundAt(column.axis, end, "upper")];
    const [lower, upper] = [Math.min(...ends), Math.max(...ends)].map(finite);
    const condition = { feature, lower, upper, missing: conditionOn(sofar, feature)?.missing };
    return put(sofar, condition, isOpen(condition));
  }, rule);
}

/** @param {Rule} rule @param {Column} column @param {Condition} condition */
function changed(rule, column, condition) {
  const everyValue = column.axis ? isOpen(condition) : chosen(column, condition).every(Boolean);
  return put(rule, condition, everyValue && (Boolean(condition.missing) || !column.missing));
}

/** @param {Rule} rule @param {Column} column @param {string} label */
export function levelToggled(rule, column, label) {
  const old = conditionOn(rule, column.name);
  // Among many categories, the first click picks one. Among few, it rules one out.
  if (!old && column.levels.length > FEW_LEVELS)
    return withCondition(rule, oneOf(column, [column.levels.indexOf(label)]));
  const on = chosen(column, old);
  const levels = [...on.keys()].filter((level) => on[level] !== (column.levels[level] === label));
  const missing = column.missing > 0 && admitsMissing(old);
  return changed(rule, column, { ...oneOf(column, levels), missing });
}

/** @param {Rule} rule @param {Column} column */
export function missingToggled(rule, column) {
  const old = conditionOn(rule, column.name);
  const known = {
    feature: column.name,
    values: column.axis ? undefined : [...column.levels.keys()],
  };
  return changed(rule, column, old ? { ...old, missing: !old.missing } : known);
}
