// A place in a round's history, and the clock that moves it.
import { clamp, countBelow } from "./numbers.js";
import { columnOf, conditionOn } from "./rules.js";
import { boundAt, edges } from "./scales.js";

/**
 * @typedef {import("./scene.js").State} State
 * @typedef {import("./rules.js").Rule} Rule
 */

// A state that lingers, such as a step of pruning, holds still until this long before the next.
const LONGEST_GLIDE = 0.2;

/** It starts at the end. Whenever it is not playing, it stands on a recorded state. */
export class Playback {
  playing = false;
  #starts = [0];
  #elapsed;

  /** @param {State[]} states */
  constructor(states) {
    this.states = states;
    for (const { seconds } of states.slice(0, -1)) this.#starts.push(this.#length + seconds);
    this.#elapsed = this.#length;
  }

  get #length() {
    return this.#starts[this.#starts.length - 1];
  }

  get index() {
    return countBelow(this.#starts, this.#elapsed, true) - 1;
  }

  get atEnd() {
    return this.#elapsed >= this.#length;
  }

  /** How far the picture has moved from the state on show towards the next, from 0 to 1. */
  get fraction() {
    if (!this.playing) return 0;
    const glide = Math.min(this.states[this.index].seconds, LONGEST_GLIDE);
    return clamp(1 - (this.#starts[this.index + 1] - this.#elapsed) / glide);
  }

  /** @param {number} [index] Without one it plays on, or from the start if it is at the end. */
  play(index = this.atEnd ? 0 : this.index) {
    this.goTo(index);
    this.playing = !this.atEnd;
  }

  /** @param {number} index */
  goTo(index) {
    this.playing = false;
    this.#elapsed = this.#starts[clamp(index, 0, this.states.length - 1)];
  }

  /** Go to the state nearest a position on the timeline. @param {number} position */
  seek(position) {
    const distances = this.states.map((state) => Math.abs(state.position - position));
    this.goTo(distances.indexOf(Math.min(...distances)));
  }

  /** @param {number} seconds */
  advance(seconds) {
    if (!this.playing) return;
    this.#elapsed = Math.min(this.#elapsed + seconds, this.#length);
    this.playing = !this.atEnd;
  }
}

/**
 * A rule on its way to another. Bounds glide along their axes, and a missing one lies at the end.
 * Categories have nothing in between, and so stay until the next state.
 * @param {Rule} from @param {Rule} to @param {number} fraction @param {import("./rules.js").Columns} columns
 * @returns {Rule}
 */
export function between(from, to, fraction, columns) {
  const features = new Set([...from, ...to].map(({ feature }) => feature));
  return [...features].flatMap((feature) => {
    const [before, after] = [from, to].map((rule) => conditionOn(rule, feature));
    const { axis } = columnOf(columns, feature);
    if (!axis || before?.labels || after?.labels) return before ? [before] : [];
    const [start, end] = [edges(axis, before), edges(axis, after)];
    /** @type {import("./rules.js").Condition} */
    const moving = { missing: before?.missing ?? (!before && after?.missing), ...before, feature };
    moving.edges = [...start];
    for (const [k, side] of /** @type {const} */ (["lower", "upper"]).entries()) {
      if (start[k] === end[k]) continue;
      moving.edges[k] += fraction * (end[k] - start[k]);
      const bound = boundAt(axis, moving.edges[k], side);
      moving[side] = Number.isFinite(bound) ? bound : undefined;
      moving[`${side}Strict`] = false;
    }
    const idle = !before && moving.lower === undefined && moving.upper === undefined;
    return idle ? [] : [moving];
  });
}
