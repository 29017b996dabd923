// Sliders that work by pointer and by keyboard.
import { clamp } from "../model/numbers.js";

const SEND_EVERY_MS = 30;

/** @type {Record<string, number>} */
const KEY_STEPS = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -5,
  PageUp: 5,
  Home: -1e6,
  End: 1e6,
};

/**
 * Run at most one action per interval, and always the newest.
 * @returns {{run: (action: () => void) => void, cancel: () => void}}
 */
export function throttle() {
  /** @type {(() => void) | null} */
  let waiting = null;
  let resting = false;

  function flush() {
    const action = waiting;
    waiting = null;
    resting = action !== null;
    if (!action) return;
    action();
    setTimeout(flush, SEND_EVERY_MS);
  }

  return {
    run(action) {
      waiting = action;
      if (!resting) flush();
    },
    cancel() {
      waiting = null;
    },
  };
}

/**
 * Where a pointer is on an element, from 0 to 1, counting from the bottom left.
 * @param {MouseEvent} event
 * @param {Element} area
 */
export function positionOn(event, area) {
  const box = area.getBoundingClientRect();
  return {
    x: (event.clientX - box.left) / box.width,
    y: (box.bottom - event.clientY) / box.height,
  };
}

/** @typedef {{x: number, y: number}} Point */

/**
 * Follow a pointer over the nearest `.sv-track` until it is released.
 * @param {PointerEvent} start
 * @param {(from: Point, to: Point, done: boolean) => void} report Never called for a mere click.
 * @param {number} [slack] How many pixels a click may slip.
 */
export function trace(start, report, slack = 2) {
  const handle = /** @type {HTMLElement} */ (start.currentTarget);
  const track = handle.closest(".sv-track");
  if (!track || start.button !== 0) return;
  start.preventDefault();
  handle.focus({ preventScroll: true, focusVisible: false });
  const listening = new AbortController();
  const { signal } = listening;
  const place = (/** @type {PointerEvent} */ event) => {
    const { x, y } = positionOn(event, track);
    return { x: clamp(x), y: clamp(y) };
  };
  const from = place(start);
  /** @type {Point | null} */
  let latest = null;
  let last = start;

  /** @param {PointerEvent} event */
  const move = (event) => {
    if (event.clientX === last.clientX && event.clientY === last.clientY) return;
    last = event;
    const distance = Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY);
    if (latest === null && distance < slack) return;
    const to = place(event);
    latest = to;
    report(from, to, false);
  };
  const release = () => {
    listening.abort();
    if (latest !== null) report(from, latest, true);
  };
  // Where a browser has raw updates, they come at once, and not with its next frame.
  for (const kind of ["pointerrawupdate", "pointermove"])
    window.addEventListener(kind, /** @type {EventListener} */ (move), { signal });
  window.addEventListener("pointerup", release, { signal });
  window.addEventListener("pointercancel", release, { signal });
}

/**
 * The same along one axis.
 * @param {PointerEvent} start
 * @param {"x" | "y"} along
 * @param {(position: number, done: boolean) => void} report
 */
export function follow(start, along, report) {
  trace(start, (_, to, done) => report(to[along], done));
}

/**
 * Turn a slider's usual keys into a number of steps.
 * @param {KeyboardEvent} event
 * @param {(steps: number) => void} report
 */
export function stepByKey(event, report) {
  const steps = KEY_STEPS[event.key];
  if (steps === undefined) return;
  event.preventDefault();
  event.stopPropagation();
  report(steps);
}
