// Step curves as the few points that a screen can tell apart, and round times for their axis.
import { endOf, stepAt } from "./curves.js";
import { clamp, countBelow } from "./numbers.js";

/**
 * @typedef {import("./curves.js").Curve} Curve
 * @typedef {import("./scales.js").Span} Span
 * @typedef {{x: number[], y: number[], kept: number[]}} Steps `kept` are the curve's own steps.
 */

// The time per frame grows with this.
const [MOST_STEPS, MOST_MOVING_STEPS, MOST_BAND_STEPS] = [120, 70, 60];
// Past this many, the marks would merge into a thick line.
const MOST_CENSOR_MARKS = 80;
/** @type {Record<string, number[]>} */
const CALENDAR_STEPS = {
  weeks: [1, 2, 4, 8, 13, 26, 52],
  months: [1, 2, 3, 6, 12, 24, 36, 60, 120],
};

/** @param {Span} window @param {number} time */
export const placeIn = ([start, end], time) => (time - start) / (end - start || 1);

/** @param {Span} span @param {number} position */
export const within = ([start, end], position) => start + position * (end - start);

/** At most `most` steps between two times, all in the unit that is shown.
 * @param {string | null} unit @param {Span} window @param {number} most */
export function timeTicks(unit, [start, end], most) {
  const rough = (end - start) / most || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const calendar = (rough > 0.5 && CALENDAR_STEPS[unit ?? ""]) || [];
  const steps = [...calendar, ...[1, 2, 5, 10].map((factor) => factor * power)];
  const step = steps.find((each) => each >= rough * (1 - 1e-9)) ?? rough;
  const first = Math.ceil(start / step - 1e-9);
  const length = Math.floor(end / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, k) => step * (first + k));
}

/** Every step if there are few; else enough that what is skipped is a pixel or two high.
 * @param {Curve} curve @param {Span} window @returns {Steps} */
export function stepsIn(curve, window, moving = false) {
  const most = moving ? MOST_MOVING_STEPS : MOST_STEPS;
  const { times, estimate } = curve;
  const [first, last] = window.map((time) => stepAt(curve, time));
  const whole = Math.abs(estimate[last] - estimate[first]);
  const level = last - first < most ? 0 : whole / (most - 2);
  const kept = [first];
  for (let step = first + 1, next = level; step <= last; step++) {
    const moved = Math.abs(estimate[step] - estimate[first]);
    if (moved < next && step < last) continue;
    kept.push(step);
    next = level && level * (Math.floor(moved / level) + 1);
  }
  const ends = [...kept.map((step) => times[step]), Math.min(endOf(curve), window[1])];
  kept.push(last);
  const x = ends.map((time) => clamp(placeIn(window, time)));
  return { x, y: kept.map((step) => estimate[step]), kept };
}

/** The band's outline, in about as many points as a long curve has, which it still holds.
 * @param {Curve} curve @param {Steps} steps */
export function bandOutline({ band }, { x, kept }) {
  if (!band) return null;
  const stride = x.length > MOST_BAND_STEPS ? 2 : 1;
  const limits = kept.map(band);
  /** @type {number[][]} */
  const [along, upper, lower] = [[], [], []];
  for (let at = 0; at < x.length - 1; at += stride) {
    const both = limits.slice(at, at + stride).flat();
    along.push(x[at]);
    upper.push(Math.max(...both));
    lower.push(Math.min(...both));
  }
  along.push(x[x.length - 1]);
  // On the way back, each step is reached from its other end.
  return {
    x: [...along, ...along.toReversed()],
    y: [...upper, upper[upper.length - 1], ...lower.toReversed(), lower[0]],
  };
}

/** Upright strokes as one broken line, whose last point is a number.
 * @param {Curve} curve @param {Span} window @param {number} height */
export function censorMarks(curve, window, height) {
  const { censored, estimate } = curve;
  const [from, to] = [countBelow(censored, window[0]), countBelow(censored, window[1], true)];
  if (to === from || to - from > MOST_CENSOR_MARKS) return null;
  /** @type {number[][]} */
  const [x, y] = [[], []];
  for (let mark = from; mark < to; mark++) {
    const [at, middle] = [placeIn(window, censored[mark]), estimate[stepAt(curve, censored[mark])]];
    x.push(at, at, at);
    y.push(middle - height / 2, middle + height / 2, Number.NaN);
  }
  return { x: x.slice(0, -1), y: y.slice(0, -1) };
}
