// Single subjects' curves over the groups', and the area that is a subject's exceptionality.
import { clamp } from "../../model/numbers.js";
import { placeIn } from "../../model/steps.js";
import { INK, REST_COLOUR, timeText } from "./shared.js";

const MOST_CURVES = 60;
const UNIT = 65535;

/**
 * A line through the points within the window, and through where it crosses the window's ends.
 * @param {number[]} x @param {ArrayLike<number>} y
 */
function clipped(x, y) {
  const kept = [...x.keys()].filter((k) => (x[k + 1] ?? x[k]) > 0 && (x[k - 1] ?? x[k]) < 1);
  const height = (/** @type {number} */ k) => {
    const inner = x[k] < 0 ? k + 1 : k - 1;
    if (x[k] === clamp(x[k])) return y[k];
    return y[k] + ((y[inner] - y[k]) * (clamp(x[k]) - x[k])) / (x[inner] - x[k]);
  };
  return { x: kept.map((k) => clamp(x[k])), y: kept.map(height) };
}

/**
 * Some subjects' curves; then the area, the average and the curve of the one who is pointed at.
 * @param {import("../../model/frame.js").Frame} frame @param {boolean} on
 * @returns {{layers: import("./all.js").Layer[], note: string}}
 */
export function individualOf({ scene, explorer: { hovered, window }, members, ink }, on) {
  const { individual, exceptionality, subjects, words } = scene;
  /** @type {import("./all.js").Layer[]} */
  const layers = [0.7, 0, 1.5, 1.5].map((width, k) => ({ width, dashed: k === 2, lines: [] }));
  if (!on || !individual || !exceptionality) return { layers, note: "" };
  const { times, survival, average } = individual;
  if (times.length < 2)
    return { layers, note: "All events are at one time, so there are no curves to draw." };
  const x = Array.from(times, (time) => placeIn(window, time));
  const curve = (/** @type {number} */ dot) =>
    clipped(
      x,
      survival.subarray(dot * x.length, (dot + 1) * x.length).map((each) => each / UNIT),
    );
  const [noise] = subjects.noise;
  const sample = [...noise.keys()].sort((a, b) => noise[a] - noise[b]).slice(0, MOST_CURVES);
  layers[0].lines = sample.map((dot) => ({
    ...curve(dot),
    colour: members[subjects.dots[dot]] ? ink.colour : REST_COLOUR,
    opacity: hovered === null ? 0.3 : 0.08,
  }));
  if (hovered === null) return { layers, note: "" };
  const [own, mean] = [curve(hovered), clipped(x, average)];
  const outline = { x: [...own.x, ...mean.x.toReversed()], y: [...own.y, ...mean.y.toReversed()] };
  layers[1].lines = [{ ...outline, colour: INK, fill: 0.3 }];
  layers[2].lines = [{ ...mean, colour: INK }];
  layers[3].lines = [{ ...own, colour: INK }];
  const area = timeText(words, exceptionality[hovered]);
  return { layers, note: `Exceptionality ${area}: this subject against the average (dashed)` };
}
