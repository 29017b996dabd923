// What several panels read from a frame in the same way.
import { isKnownAt, stepAt } from "../../model/curves.js";
import { figureText } from "../../model/numbers.js";

/** @typedef {import("../../model/frame.js").Frame} Frame */

export const REST_COLOUR = "#808080";
export const INK = "var(--sv-ink)";

/** @param {string} text */
export const capitalised = (text) => text.slice(0, 1).toUpperCase() + text.slice(1);

/** One of the data's times, as in "2.31 years". @param {import("../../model/scene.js").Words} words @param {number} time */
export const timeText = ({ factor, unit }, time) =>
  `${figureText(time * factor)}${unit ? ` ${unit}` : ""}`;

/** While a later round is on show in training, the subgroups that steer it. @param {Frame} frame */
export const steeringOf = ({ kind, scene }) =>
  kind === "replay" || kind === "live" ? scene.others.steering : [];

/** Each curve's height at the time that the sentence quotes, or none if one does not get there.
 * @param {Frame} frame */
export function sharesOf({ own, ink, curves: { compared }, scene: { resting } }) {
  if (!ink.mark) return [];
  if (!own) return resting.shares;
  // Rounding must not move the time before the events that happened at that very time.
  const time = Number(resting.time.toPrecision(12));
  if (!compared.every(({ curve }) => isKnownAt(curve, time))) return [];
  return compared.map(({ curve }) => curve.estimate[stepAt(curve, time)]);
}
