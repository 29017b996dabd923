// Kaplan and Meier's survival, or Aalen and Johansen's incidence, and who is at risk along it.
// The subjects come sorted by time, so each takes one pass.
import { countBelow } from "./numbers.js";

/**
 * @typedef {import("./scene.js").Subjects} Subjects
 * @typedef {object} Curve A right-continuous step curve, from time 0 to the end of follow-up.
 * @property {number} size
 * @property {boolean} complete Whether nobody is left to have an event.
 * @property {ArrayLike<number>} times
 * @property {ArrayLike<number>} estimate
 * @property {((step: number) => [number, number]) | null} band The pointwise 95% limits.
 * @property {ArrayLike<number>} censored The distinct times.
 * @typedef {{codes: Uint8Array, code: number}} Rows The subjects who have a code.
 */

export const Z_95 = 1.959963984540054;
export const [CENSORED, EVENT, COMPETING] = [0, 1, 2];

/** @type {WeakMap<Float64Array, Uint32Array>} */
const entryOrders = new WeakMap();

/** The subjects in the order in which they enter. @param {Float64Array} entry */
export function entryOrder(entry) {
  const order =
    entryOrders.get(entry) ?? Uint32Array.from(entry.keys()).sort((a, b) => entry[a] - entry[b]);
  entryOrders.set(entry, order);
  return order;
}

/** On the log-log scale. @param {number} share @param {number} variance @returns {[number, number]} */
function limits(share, variance) {
  if (share <= 0 || share >= 1 - 1e-12) return [share, share];
  const margin = (Z_95 * Math.sqrt(Math.max(variance, 0))) / (share * -Math.log(share));
  const spread = Math.exp(Math.min(margin, 50));
  return [share ** spread, share ** (1 / spread)];
}

/**
 * The band is Greenwood's, or the delta method's. With weights or clusters there is none, as only
 * Python has the sandwich variance.
 * @param {Subjects} subjects @param {Rows} rows @param {number} cause
 * @returns {Curve}
 */
export function curveOf(subjects, { codes, code }, cause = EVENT) {
  const { time, ending, entry, weight, competing } = subjects;
  const count = time.length;
  let [size, total, least, last] = [0, 0, Infinity, 0];
  for (let k = 0; k < count; k++) {
    if (codes[k] !== code) continue;
    const own = weight ? weight[k] : 1;
    size++;
    total += own;
    last = time[k];
    if (own > 0 && own < least) least = own;
  }
  const [times, estimate, variance, censored] = [0, 1, 2, 3].map(() => new Float64Array(size + 2));
  const byEntry = entry && entryOrder(entry);
  let [atRisk, entered, step, marks] = [entry ? 0 : total, 0, 0, 0];
  let [survival, incidence, overall, linear, constant] = [1, 0, 0, 0, 0];
  estimate[0] = competing ? 0 : 1;

  for (let k = 0; k < count; ) {
    if (codes[k] !== code) {
      k++;
      continue;
    }
    const now = time[k];
    for (; entry && byEntry && entered < count && entry[byEntry[entered]] < now; entered++)
      if (codes[byEntry[entered]] === code) atRisk += weight ? weight[byEntry[entered]] : 1;
    let leaving = 0;
    let exits = 0;
    let events = 0;
    let ended = false;
    for (; k < count && time[k] === now; k++) {
      if (codes[k] !== code) continue;
      const own = weight ? weight[k] : 1;
      leaving += own;
      if (ending[k] === cause) events += own;
      if (ending[k] !== CENSORED) {
        exits += own;
        ended = true;
      } else if (!marks || censored[marks - 1] !== now) censored[marks++] = now;
    }
    if (ended) {
      const among = Math.max(atRisk, least);
      const stays = among - exits > least / 2;
      const hazard = stays ? exits / among : 1;
      const added = stays ? hazard / (among - exits) : 0;
      const perEvent = survival / among;
      const shared = (perEvent * events) / among;
      incidence = Math.min(incidence + perEvent * events, 1);
      survival *= 1 - hazard;
      overall += added;
      linear += incidence * added + shared;
      constant +=
        incidence * (incidence * added + 2 * shared) + shared * perEvent * (among - events);
      if (now > 0) step++;
      times[step] = now;
      estimate[step] = competing ? incidence : survival;
      variance[step] = competing
        ? incidence * (incidence * overall - 2 * linear) + constant
        : survival * survival * overall;
    }
    atRisk -= leaving;
  }
  if (last > times[step]) {
    step++;
    [times[step], estimate[step], variance[step]] = [last, estimate[step - 1], variance[step - 1]];
  }
  return {
    size,
    complete: survival === 0,
    times: times.subarray(0, step + 1),
    estimate: estimate.subarray(0, step + 1),
    band: subjects.independent ? (at) => limits(estimate[at], variance[at]) : null,
    censored: censored.subarray(0, marks),
  };
}

/** The step that holds at a time. The last one carries on. @param {Curve} curve @param {number} time */
export const stepAt = ({ times }, time) => Math.max(countBelow(times, time, true) - 1, 0);

/** @param {Curve} curve */
export const endOf = ({ times }) => times[times.length - 1];

/** Whether it is defined at a time. @param {Curve} curve @param {number} time */
export const isKnownAt = (curve, time) =>
  curve.size > 0 && (curve.complete || time <= endOf(curve));

/**
 * Where the subjects are at each tick: at risk, gone before it, or still to enter.
 * @param {Subjects} subjects @param {Rows} rows @param {number[]} ticks In order.
 * @returns {Record<string, number[]>}
 */
export function riskRows({ time, ending, entry, competing }, { codes, code }, ticks) {
  const gone = [CENSORED, EVENT, COMPETING].map(() => ticks.map(() => 0));
  const waiting = ticks.map(() => 0);
  let [size, next] = [0, 0];
  for (let k = 0; k < time.length; k++) {
    if (codes[k] !== code) continue;
    size++;
    while (next < ticks.length && ticks[next] <= time[k]) next++;
    if (next < ticks.length) gone[ending[k]][next]++;
    for (let tick = 0; entry && ticks[tick] < entry[k]; tick++) waiting[tick]++;
  }
  for (const counts of gone)
    for (let tick = 1; tick < ticks.length; tick++) counts[tick] += counts[tick - 1];
  return {
    "at risk": waiting.map((count, tick) =>
      gone.reduce((left, each) => left - each[tick], size - count),
    ),
    censored: gone[CENSORED],
    events: gone[EVENT],
    ...(competing && { "competing events": gone[COMPETING] }),
    ...(entry && { "not yet entered": waiting }),
  };
}
